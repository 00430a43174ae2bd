package blend

import (
	"context"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/reason"
)

func init() { register(60, Weights{}) }

// Weights repeats [Diffusion] and [Similarity] with each edge counted by its weight.
type Weights struct{}

// Name implements [Source].
func (Weights) Name(*Task) string { return "weights" }

// Features implements [Source].
func (Weights) Features(ctx context.Context, t *Folds, rng *rand.Rand, add func(Feature)) error {
	if t.Ties == nil || t.Ties.strengths == nil {
		return nil
	}
	pattern := Feature{Prior: t.tiesPrior(), Kind: reason.Weight}
	l := t.learner(ctx, rng, pattern, add)
	l.regress(t.Ties.community, 1, 0.3)
	if l.err != nil {
		return l.err
	}
	return diffusion(ctx, t, t.Ties.strengths, walkRanges[1:4], func(f Feature) {
		pattern.Values = f.Values
		add(pattern)
	})
}
