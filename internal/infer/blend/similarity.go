package blend

import (
	"context"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/kernel"
)

func init() { register(20, Similarity{}) }

// Similarity gives kernel regressions on the spectral embedding, from coarse to
// fine, and on the roles.
type Similarity struct{}

// Name implements [Source].
func (Similarity) Name() string { return "similarity of position and role" }

// Features implements [Source].
func (Similarity) Features(ctx context.Context, t *Folds, rng *rand.Rand, add func(Feature)) error {
	const most = 500 // examples on each side
	var examples []kernel.Example
	var counts [2]int
	for _, i := range rng.Perm(len(t.examples)) {
		e, side := t.examples[i], 0
		if e.Block == 0 {
			side = 1
		}
		counts[side]++
		if counts[side] <= most {
			examples = append(examples, kernel.Example{Point: e.Vertex, Response: float64(side), Fold: e.fold})
		}
	}
	regress := func(points dense.Matrix, sharpness float64) error {
		r := kernel.Regression{Points: points, Sharpness: sharpness, Noise: 0.7, Workers: t.Workers}
		if t.background {
			r.Noise = 3 // the background holds targets too
		}
		values, err := r.Predict(ctx, examples, numFolds)
		if err == nil {
			add(Feature{Values: values, Prior: 1, UsesBackground: true})
		}
		return err
	}
	for _, view := range []struct {
		dim       int
		sharpness float64
	}{{3, 0.7}, {8, 2}, {24, 0.7}, {64, 2}} {
		if err := regress(t.Survey.spectrum.Points(view.dim, true), view.sharpness); err != nil {
			return err
		}
	}
	return regress(t.Survey.roles, 2)
}
