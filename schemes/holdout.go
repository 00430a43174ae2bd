package schemes

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/trust"
)

// holdOut runs a scheme without each fifth of the seeds in turn.
func (p *Problem) holdOut(ctx context.Context, s Scheme, rng *rand.Rand) (*trust.Trials, error) {
	type known struct {
		Seed
		checked bool
	}
	var seeds []known
	for i, seed := range p.Seeds {
		seeds = append(seeds, known{seed, i >= len(p.sampled())})
	}
	trials := &trust.Trials{Field: trust.NewField(p.Graph, p.listed(), rng)}
	rng.Shuffle(len(seeds), func(i, j int) { seeds[i], seeds[j] = seeds[j], seeds[i] })
	slices.SortStableFunc(seeds, func(a, b known) int { return a.Block - b.Block })
	counts, _ := p.seedCounts()
	for fold := range trust.Folds {
		rest := *p
		held := []known(nil)
		rest.Seeds, rest.Checked, rest.Explain = nil, nil, nil
		for i, seed := range seeds {
			switch {
			case i%trust.Folds == fold && (seed.Block == NotTarget || counts[seed.Block] > 1):
				held = append(held, seed)
			case seed.checked:
				rest.Checked = append(rest.Checked, seed.Seed)
			default:
				rest.Seeds = append(rest.Seeds, seed.Seed)
			}
		}
		if len(held) == 0 {
			continue
		}
		r, err := Nominate(ctx, s, rest, rng)
		if err != nil {
			return nil, err
		}
		scores := make([]float64, len(trials.Vertices))
		for i, v := range trials.Vertices {
			scores[i] = r.order()[v]
		}
		try := trials.Rank(scores)
		for _, seed := range held {
			trials.Add(try(seed.Vertex, seed.Block == 0, seed.checked, r.order()[seed.Vertex]))
		}
	}
	return trials, nil
}
