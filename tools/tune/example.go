package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
)

// example is a task cut down to a weighted sample of its vertices, which is all that the fit needs.
type example struct {
	facts ensemble.Facts
	// values has a row for each prediction, and a column for each sampled vertex, the targets first.
	values  dense.Matrix
	targets int
	// counts says for how many vertices each one stands.
	counts []float64
	// depth is how much of the list matters most.
	depth float64
}

const (
	sampledTargets, sampledOthers = 64, 320
	// leastDepth is the depth of a small target, as a user reads more than its few members.
	leastDepth = 15
	// smoothing is the width of the step in a smooth rank.
	smoothing = 0.03
)

func newExample(t task, s *ensemble.Summary) example {
	var sides [2][]int
	for _, v := range s.Listed {
		if t.targets[v] {
			sides[0] = append(sides[0], v)
		} else if t.isScored(v) {
			sides[1] = append(sides[1], v)
		}
	}
	x := example{facts: s.Facts(ensemble.NoFold), depth: float64(max(len(sides[0]), min(leastDepth, len(sides[1])/10)))}
	rng := stream.New(seed, "sample", t.name)
	var sample []int
	for side, most := range []int{sampledTargets, sampledOthers} {
		vertices := sides[side]
		rng.Shuffle(len(vertices), func(i, j int) { vertices[i], vertices[j] = vertices[j], vertices[i] })
		chances := slices.Repeat([]float64{1}, len(vertices))
		if side == 1 && len(vertices) > most {
			chances = nearTop(s.Predictions, vertices, x.depth)
		}
		// This is systematic sampling with unequal probabilities (Madow 1949).
		scale := float64(most) / floats.Sum(chances)
		sum := rng.Float64()
		for i, v := range vertices {
			chance := min(scale*chances[i], 1)
			sum += chance
			if sum >= 1 {
				sample = append(sample, v)
				x.counts = append(x.counts, 1/chance)
				sum--
			}
		}
		if side == 0 {
			x.targets = len(sample)
		}
	}
	x.values = dense.New(len(s.Predictions), len(sample))
	for j, p := range s.Predictions {
		for i, v := range sample {
			x.values.Row(j)[i] = float64(p.Values[v])
		}
	}
	return x
}

// nearTop returns, for each vertex, the sum of 1/(depth + rank) over the predictions. Only a vertex that
// some predictor ranks high can reach the top of the list, so those are sampled more often.
func nearTop(predictions []ensemble.Prediction, vertices []int, depth float64) []float64 {
	const bins = 1024
	bin := func(x float32) int { return max(0, min(int(16*(x+4)), bins-1)) }
	sums := slices.Repeat([]float64{1 / float64(len(vertices))}, len(vertices))
	for _, p := range predictions {
		var ranks [bins + 1]float64
		for _, v := range vertices {
			ranks[bin(p.Values[v])]++
		}
		for b := bins - 1; b >= 0; b-- {
			ranks[b] += ranks[b+1]
		}
		for i, v := range vertices {
			sums[i] += 1 / (depth + ranks[bin(p.Values[v])])
		}
	}
	return sums
}

// gain returns a smooth measure of the list, and its derivatives by the weights.
//
// In the paper's average precision, a target at rank r ≤ T counts in proportion to log(T/r). Here it counts
// log(1 + T/(r + T/10))/2, for the depth T, so that those further down count a little too. Its rank is the smooth
// Σ σ((other − own)/smoothing) of Qin, Liu and Li (2010), on the inverse hyperbolic sines of the standardised scores.
func (x example) gain(weights []float64) (gain float64, by []float64) {
	n := len(x.counts)
	total := floats.Sum(x.counts)
	scores := make([]float64, n)
	for j, weight := range weights {
		floats.AddScaled(scores, weight, x.values.Row(j))
	}
	floats.AddConst(-floats.Dot(scores, x.counts)/total, scores)
	weighted := floats.MulTo(make([]float64, n), scores, x.counts)
	variance := floats.Dot(weighted, scores)/total + 1e-12
	sd := math.Sqrt(variance)
	exps := make([]float64, n)
	slopes := make([]float64, n)
	byScores := make([]float64, n)
	for i, s := range scores {
		exps[i] = math.Exp(math.Asinh(s/sd) / smoothing)
	}
	for i, own := range exps[:x.targets] {
		rank := 0.0
		for j, other := range exps {
			above := other / (other + own)
			counted := above * x.counts[j]
			rank += counted
			slopes[j] = counted - counted*above
		}
		r, part := rank+x.depth/10, 0.5/float64(x.targets)
		gain += part * math.Log1p(x.depth/r)
		byRank := -part * x.depth / (r * (r + x.depth)) / smoothing
		floats.AddScaled(byScores, byRank, slopes)
		byScores[i] -= byRank * floats.Sum(slopes)
	}
	for i, s := range scores {
		byScores[i] /= math.Sqrt(s*s + variance)
	}
	floats.AddScaled(byScores, -floats.Dot(byScores, scores)/(variance*total), weighted) // through the standard deviation
	floats.AddScaled(byScores, -floats.Sum(byScores)/total, x.counts)                    // and through the mean
	for j := range weights {
		by = append(by, floats.Dot(byScores, x.values.Row(j)))
	}
	return gain, by
}
