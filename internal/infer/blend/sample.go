package blend

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
)

// weighExamples decides how far the seeds outside the target can replace the background.
//
// Some may be a random sample, and others rejected nominees, which resemble the target. A pilot
// fit that takes them all for background tells these apart: the share p of the background that
// outscores a seed is uniform for the former, and near 0 for the latter. So their number is
// estimated as m₀ = 2·#{p > ½}, and the k-th highest has the q-value min(m₀·p/k) over it and
// those below (Storey 2002). Its weight is twice that, the local false discovery rate if the
// density of p falls as p^−½, and at most 1.
func (f *folds) weighExamples(ctx context.Context, rng *rand.Rand) error {
	var others []*example
	pilot := &folds{Task: f.Task, examples: slices.Clone(f.examples)}
	for i, e := range f.examples {
		pilot.scored = append(pilot.scored, e.Vertex)
		if e.Block != 0 && !e.background {
			others = append(others, &f.examples[i])
			pilot.examples[i].background, pilot.examples[i].hiddenFrom = true, half(i)
		}
	}
	if len(others) == 0 {
		return nil
	}
	stack, err := pilot.features(ctx, rng)
	if err != nil {
		return err
	}
	var scores []float64
	var isSeed []bool
	for i, score := range stack.scores(stack.coefficients(noFold)) {
		if e := f.examples[i]; e.Block != 0 {
			scores, isSeed = append(scores, score), append(isSeed, !e.background)
		}
	}
	sampled := 0.0
	for i, below := range ranking.Placements(scores, isSeed) {
		others[i].weight = 1 - below // p, for now
		if below <= 0.5 {
			sampled = min(sampled+2, float64(len(others)))
		}
	}
	slices.SortStableFunc(others, func(a, b *example) int { return cmp.Compare(a.weight, b.weight) })
	weight := 1.0
	for k, e := range slices.Backward(others) {
		weight = min(weight, 2*sampled*e.weight/float64(k+1))
		e.weight = weight
	}
	f.reliance = sampled / (sampled + tuned.halfReliance)
	for i := len(f.Seeds); i < len(f.examples); i++ {
		f.examples[i].weight = tuned.backgroundWeight.at(f.reliance)
	}
	return nil
}
