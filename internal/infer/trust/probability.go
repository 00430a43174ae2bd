package trust

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// links put a share of the list on the scale in which the log-odds of being a target
// are taken to be linear: the first suits normal scores, the second a heavy top.
var links = []func(above float64) float64{
	distuv.UnitNormal.Quantile,
	func(above float64) float64 { return -math.Log1p(-above) },
}

// Probabilities returns the probability of being a target at each position of the
// list, given how many of the ambiguous vertices are targets. It never rises.
//
// The model is logit p = a + b·link(share of the list below), with a set so that the
// probabilities add up to the targets. A held-out target then lands at a position
// with probability p/targets, and any other seed with (1−p)/(ambiguous−targets). The
// result is the posterior mean over the links and a log-uniform prior on b.
func (t *Trials) Probabilities(targets float64) []float64 {
	n := float64(t.Ambiguous)
	targets = max(0.5, min(targets, n-0.5))
	knots, widths := knots(t.Ambiguous)
	var seeds [2][]float64 // near each knot: the others, and the targets
	seeds[0], seeds[1] = make([]float64, len(knots)), make([]float64, len(knots))
	for _, trial := range t.All {
		side := seeds[0]
		if trial.Target {
			side = seeds[1]
		}
		side[min(sort.SearchFloat64s(knots, (1-trial.Above)*n-0.5), len(knots)-1)]++
	}
	var curves [][]float64
	var likelihoods []float64
	for _, link := range links {
		x := make([]float64, len(knots))
		for i, position := range knots {
			x[i] = link(1 - (position+0.5)/n)
		}
		for slope := 0.05; slope < 50; slope *= 1.25 {
			p, likelihood := curve(x, widths, slope, targets), 0.0
			for i := range p {
				// A few seeds are mislabelled, and may land anywhere.
				const stray = 0.01
				likelihood += seeds[1][i]*math.Log(p[i]*n/targets+stray) + seeds[0][i]*math.Log((1-p[i])*n/(n-targets)+stray)
			}
			curves, likelihoods = append(curves, p), append(likelihoods, likelihood)
		}
	}
	mean, total := make([]float64, len(knots)), floats.LogSumExp(likelihoods)
	for i, p := range curves {
		floats.AddScaled(mean, math.Exp(likelihoods[i]-total), p)
	}
	return interpolate(knots, mean, t.Ambiguous)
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

// curve returns the logistic of a + slope·x, with a found by bisection so that the
// values times the widths add up to total.
func curve(x, widths []float64, slope, total float64) []float64 {
	p, lo, hi := make([]float64, len(x)), -slope*x[0]-30, -slope*x[len(x)-1]+30
	for range 30 {
		a, sum := (lo+hi)/2, 0.0
		for i := range p {
			p[i] = 1 / (1 + math.Exp(-a-slope*x[i]))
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
