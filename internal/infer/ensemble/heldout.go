package ensemble

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/kernel"
)

// These make the value of a held-out label comparable with those of the listed vertices.

// restoreOdds corrects the probabilities of the labelled examples, which may have had their mean subtracted. Each was
// made without its example, and so from a smaller share of its own side than any listed vertex sees. That would put
// a held-out target below its equals, so its odds are scaled back, as for a case-control sample (Prentice and Pyke 1979).
func (j job) restoreOdds(values []float64, examples []kernel.Example, centred bool) {
	targets, others := totals(examples)
	mean := 0.0
	if centred {
		mean = targets / (targets + others)
	}
	for _, e := range examples {
		ratio := max(others-e.Weight, e.Weight) / max(others, e.Weight)
		if e.Class == 0 {
			ratio = targets / max(targets-1, 1)
		}
		values[e.Point] = scaleOdds(values[e.Point]+mean, ratio) - mean
	}
}

// totals returns the weight of the examples in and outside the target.
func totals(examples []kernel.Example) (targets, others float64) {
	for _, e := range examples {
		if e.Class == 0 {
			targets += e.Weight
		} else {
			others += e.Weight
		}
	}
	return targets, others
}

// scaleOdds multiplies the odds of a probability, and leaves any other number as it is.
func scaleOdds(p, ratio float64) float64 {
	if p <= 0 || p >= 1 {
		return p
	}
	return ratio * p / (ratio*p + 1 - p)
}

// byFolds returns what a learner gives from all the labels. A labelled vertex instead gets the value
// at the position that it had, among the listed vertices, when the learner did not see its fold.
func (j job) byFolds(learn func(without int) []float64) []float64 {
	values := learn(NoFold)
	if values == nil {
		return nil
	}
	sample := evenly(j.Listed, summarised)
	sorted := make([]float64, len(sample))
	for i, v := range sample {
		sorted[i] = values[v]
	}
	slices.Sort(sorted)
	for fold := range numFolds {
		var held []int
		for _, l := range j.labels {
			if l.Fold == fold {
				held = append(held, l.Vertex)
			}
		}
		if held == nil {
			continue
		}
		without := learn(fold)
		if without == nil {
			return nil
		}
		for i, above := range sharesAbove(asFloat32(without), held, sample) {
			values[held[i]] = sorted[min(int((1-above)*float64(len(sorted))), len(sorted)-1)]
		}
	}
	return values
}
