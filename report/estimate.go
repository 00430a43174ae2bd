package report

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// estimate is a mean of n values, of which so many units are independent, with its standard error.
type estimate struct {
	n, units int
	mean, se float64
}

// halfWidth returns that of the 95% confidence interval, t·se, where t is Student's with one
// degree of freedom fewer than there are units. It is NaN for a single unit.
func (e estimate) halfWidth() float64 {
	if e.units < 2 {
		return math.NaN()
	}
	return e.se * distuv.StudentsT{Sigma: 1, Nu: float64(e.units - 1)}.Quantile(0.975)
}

// spread is how far a band or a bar reaches. There is none without an interval.
func (e estimate) spread() float64 {
	if width := e.halfWidth(); exists(width) {
		return width
	}
	return 0
}

// estimateMean takes the values to be independent, so the standard error is s/√n.
func estimateMean(values []float64) estimate {
	n := len(values)
	switch n {
	case 0:
		return estimate{0, 0, math.NaN(), math.NaN()}
	case 1:
		return estimate{1, 1, values[0], math.NaN()}
	}
	mean, variance := stat.MeanVariance(values, nil)
	return estimate{n, n, mean, math.Sqrt(max(variance, 0) / float64(n))}
}

// estimateScores allows for the folds of one set being correlated. With G sets, whose
// residuals from the mean add up to e₁, e₂ and so on, the cluster-robust standard error is
//
//	√(G/(G−1) · Σ eᵢ²) / n
//
// (Liang and Zeger 1986). It is never taken to be less than s/√n, and one set has none.
func estimateScores(scores []score) estimate {
	values := make([]float64, len(scores))
	for i, s := range scores {
		values[i] = s.ap
	}
	e := estimateMean(values)
	if e.n == 0 || scores[0].set == "" {
		return e
	}
	sets := groupBy(scores, func(s score) string { return s.set })
	e.units = len(sets)
	if e.units == 1 {
		e.se = math.NaN()
		return e
	}
	squares := 0.0
	for _, set := range sets {
		residual := 0.0
		for _, s := range set {
			residual += s.ap - e.mean
		}
		squares += residual * residual
	}
	e.se = max(e.se, math.Sqrt(squares*float64(e.units)/float64(e.units-1))/float64(e.n))
	return e
}
