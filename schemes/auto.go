package schemes

import (
	"context"
	"math/rand/v2"
)

// Auto needs no settings, and sees the graph and the seeds alone.
type Auto struct{}

// Check implements [Scheme].
func (Auto) Check(Shape) error { return nil }

// Score implements [Scheme].
func (Auto) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	return LabelSpreading{}.Score(ctx, p, rng)
}
