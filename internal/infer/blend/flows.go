package blend

import (
	"context"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/reason"
)

func init() { register(50, Flows{}) }

// Flows learns from whom a vertex sends to and receives from, and how much.
type Flows struct{}

// Name implements [Source].
func (Flows) Name(t *Task) string { return t.Ties.positionName }

// Features implements [Source].
func (Flows) Features(ctx context.Context, t *Folds, rng *rand.Rand, add func(Feature)) error {
	if t.Ties == nil || t.Ties.positionName == "" {
		return nil
	}
	l := t.learner(ctx, rng, Feature{Prior: t.tiesPrior(), Kind: reason.Flow}, add)
	l.grow(t.Ties.position)
	l.regress(t.Ties.vectors, 1, 0.3)
	return l.err
}

// tiesPrior is above that of other features, as ties that have a pattern mostly say more
// than the bare edges. But not against the background, which is too weak a guide to
// take the weight away again where they do not.
func (f *Folds) tiesPrior() float64 {
	if f.background {
		return 0.5
	}
	return 2
}
