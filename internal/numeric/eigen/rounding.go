package eigen

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// A Ritz vector with residual r, whose value is δ from the others, takes a weight of at most
// min(1, r/δ) from the next Lanczos vector. So the products may grow less exact as it converges
// (Simoncini 2005), which saves time if a product is faster for a vector with fewer bits.

const (
	// roundingShare is the part of a pair's allowance that the rounding of one vector may use up.
	roundingShare = 0.05
	// probeRounding is the relative error of the vectors of a probe, which finds no eigenvector.
	probeRounding = 1e-4
)

// rounded returns the unit vector x with a relative error of at most about s.rounding.
func (s *solver) rounded(x []float64) []float64 {
	if !s.Round || s.rounding == 0 {
		return x
	}
	// The error of an entry is uniform, with a variance of unit²/12.
	_, exponent := math.Frexp(s.rounding * math.Sqrt(12/float64(s.n)))
	shift := math.Ldexp(1.5, 52+exponent-1) // its last bit is that unit
	s.scratch = s.scratch[:0]
	for _, value := range x {
		s.scratch = append(s.scratch, float64(value+shift)-shift)
	}
	return s.scratch
}

// relax sets the rounding from the first k Ritz pairs.
func (s *solver) relax(ritz *Result, k int, beta float64) {
	s.rounding = probeRounding
	for i, value := range ritz.Values[:k] {
		gap := 0.0
		if len(ritz.Values) > k {
			gap = math.Inf(1)
		}
		for j, other := range ritz.Values {
			if j != i {
				gap = min(gap, math.Abs(math.Abs(other)-math.Abs(value)))
			}
		}
		weight := min(1, (residual(ritz, i, beta)+negligible*s.norm)/gap)
		s.rounding = min(s.rounding, roundingShare*s.allowance(value)/(weight*s.typical))
	}
	if !(s.rounding > negligible) {
		s.rounding = 0
	}
}

// verified checks the eigenvectors in the first rows of the basis by one exact product with their
// sum, each in units of its allowance. It reports false if the residual of that sum is more than
// converged pairs could have together; it does not bound the residual of each.
func (s *solver) verified(ctx context.Context, values []float64) (bool, error) {
	sum, image := make([]float64, s.n), make([]float64, s.n)
	for i, value := range values {
		floats.AddScaled(sum, 1/s.allowance(value), s.basis.Row(i))
	}
	s.rounding = 0
	if err := s.multiply(ctx, image, sum); err != nil {
		return false, err
	}
	for i, value := range values {
		floats.AddScaled(image, -value/s.allowance(value), s.basis.Row(i))
	}
	return math.Sqrt(dense.Dot(image, image)) <= float64(len(values)), nil
}
