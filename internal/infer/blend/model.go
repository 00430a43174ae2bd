package blend

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func hasExcessTriangles(g *graph.Graph, fit *meanfield.Fit, rng *rand.Rand) bool {
	seen, expected := fit.Triangles(g, rng)
	return seen > slack*expected+3*math.Sqrt(expected+1)
}

// adequateModel returns a block model that explains the graph, or nil if it
// finds none. It prefers a model without degree correction, which also learns
// from the degrees.
func adequateModel(ctx context.Context, t *Task, rng *rand.Rand) (*meanfield.Fit, error) {
	s := t.Survey
	if s.clustered {
		return nil, nil
	}
	g, n := t.Graph, t.Graph.Order()
	labels, _ := meanfield.Compact(t.labels(t.Seeds), meanfield.MaxBlocks(n))
	search := func(corrected bool) (*meanfield.Fit, error) {
		m := meanfield.Model{Graph: g, Labels: labels, Corrected: corrected, Workers: t.Workers}
		fit, err := t.solver.Search(ctx, m, s.spectrum, meanfield.LearningSweeps, rng)
		// On a graph with finer structure, the survey's many blocks do better.
		if err != nil || hasExcessTriangles(g, fit, rng) || fit.Evidence <= 0 || corrected && fit.Evidence < s.evidence {
			return nil, err
		}
		return fit, nil
	}
	even := func(labels []int, blocks int) bool {
		return meanfield.Dispersion(g, labels, blocks) < slack+3*math.Sqrt(2/float64(n))
	}
	var corrected *meanfield.Fit
	if !even(make([]int, n), 1) {
		var err error
		if corrected, err = search(true); err != nil {
			return nil, err
		}
		if corrected != nil && meanfield.Dispersion(g, corrected.Labels(), len(corrected.Sizes)) > 2*slack {
			return corrected, nil
		}
	}
	plain, err := search(false)
	if plain != nil && even(plain.Labels(), len(plain.Sizes)) {
		return plain, nil
	}
	return corrected, err
}

// modelChoice returns the choice of a block model in place of the blend, or nil
// if the seeds speak against it.
func (f *Folds) modelChoice(fit *meanfield.Fit, blend *choice) *choice {
	kind := "block model"
	if fit.Corrected {
		kind = "degree-corrected block model"
	}
	c := &choice{
		description: fmt.Sprintf("mean-field: a %s of sizes %.0f (target first) fits the graph and the seeds", kind, fit.Sizes),
		scores:      fit.LogOdds(), neededZ: zSeeds,
	}
	for _, e := range f.examples {
		c.heldOut = append(c.heldOut, c.scores[e.Vertex]) // a seed's log-odds ignore its label
	}
	if f.contradicts(fit, c.scores) || f.outranks(blend, c) {
		return nil
	}
	if _, sd := f.moments(blend.scores); fit.Corrected && sd > 0 {
		// The more blocks have no seeds, the likelier the target is to span several.
		unseeded := len(fit.Sizes) - meanfield.Classes(f.labels(f.Seeds))
		temper(c.scores, c.scores)
		floats.AddScaled(c.scores, blendSay*float64(max(1, unseeded-2))/sd, blend.scores)
		c.description += ", and the blend has a say"
	}
	return c
}

// contradicts reports whether the fit all but rules out the labels of more seeds
// than it would if the target were its first block. The Bayes factor against a
// seed's label is its posterior odds over the prior odds.
func (t *Task) contradicts(fit *meanfield.Fit, logOdds []float64) bool {
	prior := math.Log(fit.Sizes[0] / dense.Sum(fit.Sizes[1:]))
	var seeds, wrong [2]float64
	for _, s := range t.Seeds {
		side, against := 0, logOdds[s.Vertex]-prior
		if s.Block == 0 {
			side, against = 1, -against
		}
		seeds[side]++
		if against > math.Log(vetoOdds) {
			wrong[side]++
		}
	}
	return wrong[0] > 1+vetoShare*seeds[0] || wrong[1] > 1+vetoShare*seeds[1]
}

// outranks reports whether a places the held-out seeds of the target higher than
// b does, by a paired test at two standard errors.
func (f *Folds) outranks(a, b *choice) bool {
	gaps, _ := f.placements(a.heldOut)
	if len(gaps) < numFolds {
		return false
	}
	theirs, _ := f.placements(b.heldOut)
	floats.Sub(gaps, theirs)
	mean, sd := stat.MeanStdDev(gaps, nil)
	return mean > leastLead+2*stat.StdErr(sd, float64(len(gaps)))
}
