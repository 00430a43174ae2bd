package sim

import (
	"math"
	"math/rand/v2"
	"slices"
)

// propensities draws θ for each vertex; it is nil for the plain model.
func (m Model) propensities(rng *rand.Rand, blocks []int) []float64 {
	if m.DegreeExponent == 0 {
		return nil
	}
	theta := make([]float64, len(blocks))
	total := make([]float64, len(m.Sizes))
	for v, k := range blocks {
		theta[v] = math.Exp(rng.ExpFloat64() / (m.DegreeExponent - 1))
		total[k] += theta[v]
	}
	for v, k := range blocks {
		theta[v] *= float64(m.Sizes[k]) / total[k]
	}
	if m.MeanDegree > 0 {
		root := math.Sqrt(m.degreeFactor(blocks, theta))
		for v := range theta {
			theta[v] *= root
		}
	}
	return theta
}

// degreeFactor returns the c at which the expected sum of the degrees,
//
//	F(c) = Σ min(1, c·θu·θv·Λ) over the ordered pairs u ≠ v,
//
// is n·MeanDegree. F is concave and piecewise linear, so Newton's method from 0
// rises to the solution, and ends there.
func (m Model) degreeFactor(blocks []int, theta []float64) float64 {
	rising := make([][]float64, len(m.Sizes))
	for v, k := range blocks {
		rising[k] = append(rising[k], theta[v])
	}
	for _, own := range rising {
		slices.Sort(own)
	}
	goal := m.MeanDegree * float64(len(blocks))
	for c := 0.0; ; {
		certain, slope := m.degreeLine(rising, c)
		next := (goal - certain) / slope
		if slope <= 0 || next <= c*(1+1e-9) {
			return c
		}
		c = next
	}
}

// degreeLine returns the linear piece of F at c: the number of pairs that are certain
// to be edges, and the sum of θu·θv·Λ over the others. Each block's θ are in rising order.
// The conversions keep every processor from fusing a product with a sum.
func (m Model) degreeLine(rising [][]float64, c float64) (certain, slope float64) {
	for k, own := range rising {
		for l, others := range rising {
			lambda := m.Lambda[k][l]
			below, sum := 0, 0.0 // of the others with which an edge is not certain
			for i, x := range slices.Backward(own) {
				for below < len(others) && c*x*others[below]*lambda < 1 {
					sum += others[below]
					below++
				}
				above, partners := len(others)-below, sum
				if k == l && i < below {
					partners -= x
				} else if k == l {
					above--
				}
				certain += float64(above)
				slope += float64(x * partners * lambda)
			}
		}
	}
	return certain, slope
}
