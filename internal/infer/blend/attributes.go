package blend

import (
	"context"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/reason"
)

func init() {
	register(70, Attributes{})
	register(80, Surroundings{})
}

// Attributes learns from a vertex's own attributes, by a line and by a forest.
type Attributes struct{}

// Name implements [Source].
func (Attributes) Name(*Task) string { return "attributes" }

// Features implements [Source].
func (Attributes) Features(ctx context.Context, t *Folds, rng *rand.Rand, add func(Feature)) error {
	p := t.Profiles
	if p == nil {
		return nil
	}
	l := t.learner(ctx, rng, Feature{Prior: 1, Kind: reason.Attribute, Doubtful: !p.patterned, CoversIsolated: true}, add)
	l.regress(p.own(), 0, 0.5)
	l.grow(p.own())
	return l.err
}

// Surroundings learns from the attributes around a vertex together with its own:
// smoothed into one, and kept apart by distance.
type Surroundings struct{}

// Name implements [Source].
func (Surroundings) Name(*Task) string { return "attributes of neighbours" }

// Features implements [Source].
func (Surroundings) Features(ctx context.Context, t *Folds, rng *rand.Rand, add func(Feature)) error {
	p := t.Profiles
	if p == nil || t.Survey == nil {
		return nil
	}
	l := t.learner(ctx, rng, Feature{Prior: 1, Kind: reason.Surroundings, Doubtful: !p.patterned, CoversIsolated: true}, add)
	l.regress(p.smooth, 0, 0.5)
	l.regress(p.smooth, 1, 0.3)
	l.regress(p.context, 0, 0.1)
	l.grow(p.context)
	return l.err
}
