package trust

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// option is a value of a parameter of the curve, with its prior probability.
type option struct{ value, prior float64 }

// The prior of the curve. A ceiling lies that share of the way from chance to 1: some vertices
// are like the target in every way, and yet outside it. A floor is that share of chance: some
// targets, such as isolated ones, may lie anywhere in the list.
var (
	ceilings = []option{{1, 0.91}, {0.7, 0.02}, {0.45, 0.07}}
	floors   = []option{{0.005, 0.97}, {0.15, 0.02}, {0.5, 0.01}}
)

const (
	// slopePower makes the prior of log b proportional to that power of b. It leans to steep
	// curves, as a list from all the seeds is better than those that the held-out seeds came in.
	slopePower = 1.3
	// Held-out seeds cannot show how the curve goes on above the highest of them, so it is
	// moved up by this many times the distance between two of them in a perfect list.
	spacings = 1.5
)

// Probabilities returns the probability of being a target at each position of the
// list, given how many of the ambiguous vertices are targets. It never rises.
//
// The model is the four-parameter logistic curve (Barton and Lord 1981) p = lo + (hi − lo)·σ(a + b·Φ⁻¹(u)), where u
// is the share of the list below a position, and a is set so that the probabilities add up
// to the targets. A held-out target then lands at a position with probability p/targets, and any
// other seed with (1−p)/(ambiguous−targets). The result is the posterior mean of p.
func (t *Trials) Probabilities(targets float64) []float64 {
	n := float64(t.Ambiguous)
	targets = max(0.5, min(targets, n-0.5))
	chance := targets / n
	knots, widths := knots(t.Ambiguous)
	in, out := t.countAt(knots)
	offset, x := spacings*targets/(floats.Sum(in)+1), make([]float64, len(knots))
	for i, position := range knots {
		x[i] = distuv.UnitNormal.Quantile(1 - (position+0.5+offset)/(n+offset))
	}
	var curves [][]float64
	var posteriors []float64
	for slope := 0.05; slope < 50; slope *= 1.25 {
		for _, floor := range floors {
			for _, ceiling := range ceilings {
				lo, hi := floor.value*chance, chance+ceiling.value*(1-chance)
				p := curve(x, widths, slope, n*(chance-lo)/(hi-lo))
				posterior := math.Log(floor.prior*ceiling.prior) + slopePower*math.Log(slope)
				for i := range p {
					const mislabelled = 0.01 // such a seed may land anywhere
					p[i] = lo + (hi-lo)*p[i]
					if in[i]+out[i] > 0 {
						posterior += in[i]*math.Log(p[i]/chance+mislabelled) + out[i]*math.Log((1-p[i])/(1-chance)+mislabelled)
					}
				}
				curves, posteriors = append(curves, p), append(posteriors, posterior)
			}
		}
	}
	mean, total := make([]float64, len(knots)), floats.LogSumExp(posteriors)
	for i, p := range curves {
		floats.AddScaled(mean, math.Exp(posteriors[i]-total), p)
	}
	return interpolate(knots, mean, t.Ambiguous)
}

// countAt returns how many held-out seeds in and outside the target came near each knot.
// The latter are left out unless the seeds can be a random sample, as rejected nominees
// lie at the top by their choice.
func (t *Trials) countAt(knots []float64) (in, out []float64) {
	in, out = make([]float64, len(knots)), make([]float64, len(knots))
	random := t.RandomSample()
	for _, trial := range t.All {
		i := min(sort.SearchFloat64s(knots, (1-trial.Above)*float64(t.Ambiguous)-0.5), len(knots)-1)
		if trial.Target {
			in[i]++
		} else if random {
			out[i]++
		}
	}
	return in, out
}

// knots returns positions of a list, from 0: each at either end, and fewer between.
// The widths, for the trapezium rule, add up to n.
func knots(n int) (knots, widths []float64) {
	for i := 0; i < n; i += 1 + min(i, n-1-i)/20 {
		knots = append(knots, float64(i))
	}
	padded := slices.Concat([]float64{-1}, knots, []float64{float64(n)})
	for i := range knots {
		widths = append(widths, (padded[i+2]-padded[i])/2)
	}
	return knots, widths
}

// curve returns the logistic of a + slope·x, for falling x, with a found by bisection so that
// the values times the widths add up to total.
func curve(x, widths []float64, slope, total float64) []float64 {
	p, odds := make([]float64, len(x)), make([]float64, len(x))
	for i := range x {
		odds[i] = math.Exp(slope * (x[0] - x[i])) // against, at a = −slope·x[0]
	}
	lo, hi := -30.0, min(700, slope*(x[0]-x[len(x)-1])+30)
	for range 24 {
		a, sum := (lo+hi)/2, 0.0
		scale := math.Exp(-a)
		for i := range p {
			p[i] = 1 / (1 + scale*odds[i])
			sum += p[i] * widths[i]
		}
		if sum < total {
			lo = a
		} else {
			hi = a
		}
	}
	return p
}

func interpolate(knots, values []float64, n int) []float64 {
	all := slices.Repeat([]float64{min(values[0], 1)}, n)
	for i, k := 1, 1; i < n; i++ {
		if float64(i) > knots[k] {
			k++
		}
		share := (knots[k] - float64(i)) / (knots[k] - knots[k-1])
		all[i] = min(all[i-1], values[k]+share*(values[k-1]-values[k]))
	}
	return all
}
