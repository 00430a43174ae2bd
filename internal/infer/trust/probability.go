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
	// Checked vertices measure the ceiling, and so can choose among more.
	checkedCeilings = []option{{1, 0.4}, {0.87, 0.2}, {0.7, 0.15}, {0.5, 0.1}, {0.3, 0.1}, {0.12, 0.05}}
	floors          = []option{{0.005, 0.97}, {0.15, 0.02}, {0.5, 0.01}}
)

const (
	// slopePower makes the prior of log b proportional to that power of b. It leans to steep
	// curves, as a list from all the seeds is better than those that the held-out seeds came in.
	slopePower = 1.3
	// Held-out seeds cannot show how the curve goes on above the highest of them, so it is
	// moved up by this many times the distance between two of them in a perfect list.
	spacings = 1.5
)

// Probabilities returns the probability of being a target at each position of the list. It never rises.
//
// The model is the four-parameter logistic curve (Barton and Lord 1981) p = lo + (hi − lo)·σ(a + b·Φ⁻¹(u)), where u
// is the share of the list below a position, and a is set so that the probabilities add up
// to the targets left. A held-out target then lands at a position with probability p/targets, and any
// other seed with (1−p)/(ambiguous−targets). A checked vertex was chosen for its score alone, so it is
// a target with probability p. The result is the posterior mean of p, drawn towards chance by the doubt.
func (t *Trials) Probabilities(size Size) []float64 {
	b := t.bin()
	slopes, ceilings := 1.25, ceilings
	if t.checked != nil {
		slopes, ceilings = 1.6, checkedCeilings
	}
	var curves [][]float64
	var posteriors []float64
	listed, found := floats.Sum(b.listed), floats.Sum(b.right)
	for _, left := range t.left(size) {
		chance := left.value / listed
		x := b.quantiles(spacings * (left.value + found) / (floats.Sum(b.in) + floats.Sum(b.right) + 1))
		for slope := 0.05; slope < 50; slope *= slopes {
			for _, floor := range floors {
				for _, ceiling := range ceilings {
					lo, hi := floor.value*chance, chance+ceiling.value*(1-chance)
					p := curve(x, b.listed, slope, listed*(chance-lo)/(hi-lo))
					for i := range p {
						p[i] = lo + (hi-lo)*p[i]
					}
					posterior := math.Log(left.prior*floor.prior*ceiling.prior) + slopePower*math.Log(slope) + b.logLikelihood(p)
					curves = append(curves, p)
					posteriors = append(posteriors, posterior)
				}
			}
		}
	}
	mean := make([]float64, len(b.knots))
	total := floats.LogSumExp(posteriors)
	for i, p := range curves {
		floats.AddScaled(mean, math.Exp(posteriors[i]-total), p)
	}
	chance := floats.Dot(mean, b.listed) / listed
	kept := min(1-t.Doubt, t.MostKept(mean[0], chance))
	for i, p := range mean {
		mean[i] = p + (1-kept)*(chance-p)
	}
	all := interpolate(b.knots, mean, t.Ambiguous)
	for _, trial := range t.checked {
		all[trial.position] = -1
	}
	return slices.DeleteFunc(all, func(p float64) bool { return p < 0 })
}

// bins has counts near each of some positions of the list, the knots.
type bins struct {
	knots []float64
	// widths counts all vertices, and listed those that are not checked.
	widths, listed []float64
	in, out        []float64 // held-out seeds in and outside the target
	right, wrong   []float64 // checked vertices
}

// bin leaves out the seeds outside the target unless the seeds can be a random sample, as
// rejected nominees lie at the top by their choice.
func (t *Trials) bin() (b bins) {
	b.knots, b.widths = knots(t.Ambiguous)
	b.listed = slices.Clone(b.widths)
	for _, counts := range []*[]float64{&b.in, &b.out, &b.right, &b.wrong} {
		*counts = make([]float64, len(b.knots))
	}
	at := func(position float64) int { return min(sort.SearchFloat64s(b.knots, position), len(b.knots)-1) }
	random := t.RandomSample()
	for _, trial := range t.All {
		if i := at((1-trial.Above)*float64(t.Ambiguous) - 0.5); trial.Target {
			b.in[i]++
		} else if random {
			b.out[i]++
		}
	}
	for _, trial := range t.checked {
		i := at(float64(trial.position))
		b.listed[i] = max(0, b.listed[i]-1)
		if trial.Target {
			b.right[i]++
		} else {
			b.wrong[i]++
		}
	}
	return b
}

// quantiles returns Φ⁻¹(u) at each knot, once the list is moved down by an offset.
func (b bins) quantiles(offset float64) []float64 {
	n := floats.Sum(b.widths)
	x := make([]float64, len(b.knots))
	for i, position := range b.knots {
		x[i] = distuv.UnitNormal.Quantile(1 - (position+0.5+offset)/(n+offset))
	}
	return x
}

func (b bins) logLikelihood(p []float64) (sum float64) {
	const mislabelled = 0.01 // such a vertex may land anywhere
	chance := floats.Dot(p, b.widths) / floats.Sum(b.widths)
	for i, p := range p {
		if b.in[i]+b.out[i] > 0 {
			sum += b.in[i]*math.Log(p/chance+mislabelled) + b.out[i]*math.Log((1-p)/(1-chance)+mislabelled)
		}
		if b.right[i]+b.wrong[i] > 0 {
			sum += b.right[i]*math.Log(p+mislabelled*chance) + b.wrong[i]*math.Log(1-p+mislabelled)
		}
	}
	return sum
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
	lo := -30.0
	hi := min(700, slope*(x[0]-x[len(x)-1])+30)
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
