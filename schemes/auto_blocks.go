package schemes

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// slack is how many times the triangles, or the variance of the degrees, may
// exceed what a block model expects before the model counts as wrong.
const slack = 1.2

func hasExcessTriangles(g *graph.Graph, fit *meanfield.Fit, rng *rand.Rand) bool {
	seen, expected := fit.Triangles(g, rng)
	return seen > slack*expected+3*math.Sqrt(expected+1)
}

// adequateModel returns a block model that explains the graph, or nil if it
// finds none. It prefers a model without degree correction, which also learns
// from the degrees.
func (t *trial) adequateModel(ctx context.Context, solver *meanfield.Solver, s *survey, rng *rand.Rand) (*meanfield.Fit, error) {
	if s.clustered {
		return nil, nil
	}
	g, n := t.Graph, t.Graph.Order()
	seeds, _ := compactClasses(t.Seeds, meanfield.MaxBlocks(n))
	search := func(corrected bool) (*meanfield.Fit, error) {
		fit, err := solver.Search(ctx, MeanField{DegreeCorrected: corrected}.model(t.Problem, seeds), s.spectrum, learningSweeps, rng)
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

// surprises reports whether the fit all but rules out the labels of more seeds
// than it would if the target were its first block. Its log-odds for a seed
// ignore that seed's label.
func (t *trial) surprises(fit *meanfield.Fit, logOdds []float64) bool {
	const bayesFactor, allowed = 100, 0.05
	prior := math.Log(fit.Sizes[0] / dense.Sum(fit.Sizes[1:]))
	var seeds, wrong [2]float64
	for _, s := range t.Seeds {
		side, against := 0, logOdds[s.Vertex]-prior
		if s.Block == 0 {
			side, against = 1, -against
		}
		if seeds[side]++; against > math.Log(bayesFactor) {
			wrong[side]++
		}
	}
	return wrong[0] > 1+allowed*seeds[0] || wrong[1] > 1+allowed*seeds[1]
}
