package schemes

import (
	"context"
	"math/rand/v2"
	"slices"
)

// Likelihood is the likelihood maximisation scheme of Fishkind et al. (2015),
// the paper's Lᴹᴸ. It seeks the most likely labelling by Frank-Wolfe. The
// vertices that this puts in the target come first, those that would cost most
// to swap out leading; then the others, those cheapest to swap in leading. The
// score is that mean log-likelihood ratio, shifted if need be to keep the two
// groups apart.
//
// The paper only cites the scheme, so this is an interpretation of it. It explains the small rise of the curve near
// position 350 in Figure 3(c). A swap moves a vertex of the target into the other's block, which costs far more for
// block 2 than for block 3, as block 2 is less like the target. So nearly all of block 3 is listed before block 2, and
// its least likely targets are followed by the likeliest of block 2. MAP reads only the first 200 positions.
type Likelihood struct{}

// Traits implements [Describer].
func (Likelihood) Traits() Traits { return Traits{InPaper: true} }

// Check implements [Scheme].
func (Likelihood) Check(Shape) error { return nil }

// Score implements [Scheme].
func (Likelihood) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	r := new(Result)
	model, err := p.posterior(ctx, rng, r)
	if err != nil {
		return nil, err
	}
	labels, err := model.Mode(ctx, p.Workers)
	if err != nil {
		return nil, err
	}
	r.Scores = model.SwapRatios(labels, p.Workers)
	ambiguous := p.ambiguous()
	var in, out []float64
	for _, v := range ambiguous {
		if labels[v] == 0 {
			r.Scores[v] = -r.Scores[v]
			in = append(in, r.Scores[v])
		} else {
			out = append(out, r.Scores[v])
		}
	}
	if len(in) > 0 && len(out) > 0 && slices.Min(in) <= slices.Max(out) {
		shift := slices.Max(out) - slices.Min(in) + 1
		for _, v := range ambiguous {
			if labels[v] == 0 {
				r.Scores[v] += shift
			}
		}
	}
	return r, nil
}
