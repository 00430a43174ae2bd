package blend

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// model is a block model that explains the graph.
type model struct {
	*meanfield.Fit
	spectrum *meanfield.Spectrum // from which it started
	extra    []string            // the further kinds of evidence that are in its logits
}

// hasExcessTriangles is a posterior predictive check, with room for three Poisson standard deviations.
func hasExcessTriangles(g *graph.Graph, fit *meanfield.Fit, rng *rand.Rand) bool {
	seen, expected := fit.Triangles(g, rng)
	return seen > tuned.slack*expected+3*math.Sqrt(expected+1)
}

// hasEvenDegrees reports whether a model without degree correction allows the spread of the
// degrees within the blocks. Their index of dispersion would be 1, with a variance of 2/n.
func hasEvenDegrees(g *graph.Graph, labels []int, blocks int) bool {
	return meanfield.Dispersion(g, labels, blocks) < tuned.slack+3*math.Sqrt(2/float64(g.Order()))
}

// mayHaveEvenDegrees is the same test with twice the slack, for a fit that is only a first guess.
func mayHaveEvenDegrees(g *graph.Graph, fit *meanfield.Fit) bool {
	return meanfield.Dispersion(g, fit.Labels(), len(fit.Sizes)) < 2*tuned.slack
}

func (t *Task) searchOptions() meanfield.SearchOptions {
	return meanfield.SearchOptions{Sweeps: meanfield.LearningSweeps, Brief: t.Graph.Order() >= tuned.largeOrder}
}

func (t *Task) modelOf(seeds []Seed, corrected bool) meanfield.Model {
	labels, _ := meanfield.Compact(t.labels(seeds), meanfield.MaxBlocks(t.Graph.Order()))
	return meanfield.Model{Graph: t.Graph, Labels: labels, Corrected: corrected, Workers: t.Workers}
}

// adequateModel returns a block model that explains the graph and the seeds, or nil if it
// finds none. It prefers a model without degree correction, which also learns from the degrees.
func (t *Task) adequateModel(ctx context.Context, rng *rand.Rand) (corrected *model, err error) {
	if t.Survey != nil && t.Survey.corrected {
		corrected, err = t.search(ctx, t.Survey.spectrum, true, rng)
	}
	if err != nil || t.Survey == nil || !t.Survey.plain || corrected != nil && !mayHaveEvenDegrees(t.Graph, corrected.Fit) {
		return corrected, err
	}
	plain, err := t.search(ctx, t.Survey.spectrum, false, rng)
	return cmp.Or(plain, corrected), err
}

// search returns the best block model of one kind, or nil if it fails a test.
func (t *Task) search(ctx context.Context, spectrum *meanfield.Spectrum, corrected bool, rng *rand.Rand) (*model, error) {
	fit, err := t.solver.Search(ctx, t.modelOf(t.Seeds, corrected), spectrum, t.searchOptions(), rng)
	if err != nil || fit.Evidence <= 0 || hasExcessTriangles(t.Graph, fit, rng) {
		return nil, err
	}
	// On a graph with finer structure, the survey's many blocks do better.
	if corrected && fit.Evidence < t.Survey.evidence {
		return nil, nil
	}
	// A block of one vertex explains any hub, and so nothing.
	if !corrected && (slices.Min(fit.Sizes) < 1.5 || !hasEvenDegrees(t.Graph, fit.Labels(), len(fit.Sizes))) {
		return nil, nil
	}
	m, err := t.finish(ctx, fit, spectrum)
	if err != nil || t.contradicts(m.Fit) {
		return nil, err
	}
	return m, nil
}

// finish shrinks similar edge probabilities together, and adds the further evidence.
func (t *Task) finish(ctx context.Context, fit *meanfield.Fit, spectrum *meanfield.Spectrum) (_ *model, err error) {
	if !fit.Corrected {
		if fit, err = t.solver.Pool(ctx, t.modelOf(t.Seeds, false), fit); err != nil {
			return nil, err
		}
	}
	m := &model{Fit: fit, spectrum: spectrum}
	return m, t.addExtra(ctx, m, t.Seeds)
}

// contradicts reports whether the fit all but rules out too many seeds of the target. A seed's
// log-odds ignore its label, so the Bayes factor against it is the prior odds over the posterior odds.
func (t *Task) contradicts(fit *meanfield.Fit) bool {
	logOdds, prior := fit.LogOdds(), math.Log(fit.Sizes[0]/dense.Sum(fit.Sizes[1:]))
	allowed := 1.0
	for _, s := range t.Seeds {
		if s.Block == 0 {
			allowed += tuned.vetoShare
			if prior-logOdds[s.Vertex] > math.Log(tuned.vetoOdds) {
				allowed--
			}
		}
	}
	return allowed < -1e-9
}
