package ensemble

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
)

// weighExamples decides how far the vertices that are known to lie outside the target can replace
// the background. Checked ones do so in part: they show what the top of the list gets wrong,
// but nothing of the regions that it has not reached.
func (f *folds) weighExamples(ctx context.Context, rng *rand.Rand) error {
	sampled, err := f.weighSeeds(ctx, rng)
	wrong := 0.0
	for _, s := range f.Seeds[len(f.Seeds)-f.Checked:] {
		if s.Block != 0 {
			wrong += tuned.checkedReliance
		}
	}
	reliance := func(count float64) float64 { return count / (count + tuned.halfReliance) }
	f.reliance = reliance(sampled + wrong)
	f.feedback = float64(f.Checked) / (float64(f.Checked) + tuned.checksPerSeed*float64(len(f.Seeds)-f.Checked))
	for i := len(f.Seeds); i < len(f.examples); i++ {
		f.examples[i].weight = min(tuned.backgroundWeight.at(reliance(sampled)), math.Pow(tuned.checkedBackground, reliance(wrong)))
	}
	return err
}

// weighSeeds weighs the seeds outside the target, and returns how many can be a random sample.
//
// Some may be a random sample, and others rejected nominees, which resemble the target. A pilot
// fit that takes them all for background tells these apart: the share p of the background that
// outscores a seed is uniform for the former, and near 0 for the latter. So their number is
// estimated as m₀ = 2·#{p > ½}, and the k-th highest has the q-value min(m₀·p/k) over it and
// those below (Storey 2002). Its weight is twice that, the local false discovery rate if the
// density of p falls as p^−½, and at most 1.
func (f *folds) weighSeeds(ctx context.Context, rng *rand.Rand) (sampled float64, err error) {
	var others []*example
	pilot := &folds{Task: f.Task, examples: slices.Clone(f.examples)}
	for i, e := range f.examples {
		pilot.scored = append(pilot.scored, e.Vertex)
		if e.Block != 0 && !e.background {
			pilot.examples[i].background, pilot.examples[i].hiddenFrom = true, half(i)
			if !e.checked {
				others = append(others, &f.examples[i])
			}
		}
	}
	if len(others) == 0 {
		return 0, nil
	}
	stack, err := pilot.features(ctx, rng)
	if err != nil {
		return 0, err
	}
	var scores []float64
	var isSeed []bool
	for i, score := range stack.scores(stack.coefficients(noFold)) {
		if e := f.examples[i]; e.Block != 0 && !e.checked {
			scores, isSeed = append(scores, score), append(isSeed, !e.background)
		}
	}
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
	return sampled, nil
}
