package blend

import (
	"context"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/reason"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func init() { register(20, Similarity{}) }

// Similarity gives kernel regressions on the spectral embedding, from coarse to
// fine, and on the roles; and a forest on both, which also sees the points' lengths.
type Similarity struct{}

// Name implements [Source].
func (Similarity) Name(*Task) string { return "similarity of position and role" }

// Features implements [Source].
func (Similarity) Features(ctx context.Context, t *Folds, rng *rand.Rand, add func(Feature)) error {
	if t.Survey == nil {
		return nil
	}
	const noise = 0.7
	spectrum, roles, l := t.Survey.spectrum, t.Survey.roles, t.learner(ctx, rng, Feature{Prior: 1, Kind: reason.Position}, add)
	for _, view := range []struct {
		dim       int
		sharpness float64
	}{{3, 0.7}, {8, 2}, {24, 0.7}, {64, 2}} {
		l.regress(spectrum.Points(view.dim, true), view.sharpness, noise)
	}
	l.regress(roles, 2, noise)
	l.grow(dense.Stack(spectrum.Points(fewVectors(t.Graph.Order()), false), roles))
	return l.err
}
