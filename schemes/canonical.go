package schemes

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/posterior"
)

// Canonical is the canonical scheme, the paper's Lᶜ. A vertex scores its exact
// posterior probability of being in the target, summed over every labelling
// that respects the seeds and block sizes. No scheme has a higher mean average
// precision under the block model, but it refuses a problem with more than 10⁹
// labellings: about 21 ambiguous vertices in three equal blocks.
type Canonical struct{}

const maxLabellings = 1e9

// Traits implements [Describer].
func (Canonical) Traits() Traits { return Traits{InPaper: true} }

// Check implements [Scheme].
func (Canonical) Check(shape Shape) error {
	if digits := posterior.LogLabellings(shape.Ambiguous) / math.Ln10; digits > math.Log10(maxLabellings) {
		return fmt.Errorf(`name = "canonical": %d ambiguous vertices have about 10^%.1f labellings, and the limit is 10^9; use canonical-sampling instead`,
			sum(shape.Ambiguous), digits)
	}
	return nil
}

// Score implements [Scheme].
func (s Canonical) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	// Whatever the estimated sizes, a large graph would need a tiny target.
	if a := p.Graph.Order() - len(p.Seeds); p.Sizes == nil && a > 2000 {
		return nil, fmt.Errorf("%d vertices without a label are too many to enumerate; use canonical-sampling instead", a)
	}
	r := new(Result)
	model, err := p.posterior(ctx, rng, r)
	if err != nil {
		return nil, err
	}
	if err := s.Check(Shape{Ambiguous: model.Sizes}); err != nil {
		return nil, err
	}
	if r.Scores, err = model.Exact(ctx); err != nil {
		return nil, err
	}
	return r, nil
}
