package eigen

import (
	"context"
	"fmt"
	"math"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// maxRestarts ends a run that would otherwise seem to hang.
const maxRestarts = 5000

// iterate finds k eigenpairs, and then the copies of them that a single
// starting vector cannot reach.
func (s *solver) iterate(ctx context.Context, k int) (*Result, error) {
	s.basis = newBasis(basisSize(s.n, k)+1, s.n, s.Workers)
	values, err := s.lanczos(ctx, 0, k)
	if err != nil {
		return nil, err
	}
	if s.Round {
		if s.Round, err = s.verified(ctx, values); err != nil {
			return nil, err
		}
		if !s.Round {
			return s.iterate(ctx, k)
		}
	}
	if s.Tolerance <= copyTolerance {
		if err := s.addCopies(ctx, values); err != nil {
			return nil, err
		}
	}
	r := &Result{Values: make([]float64, k)}
	if !s.ValuesOnly {
		r.Vectors = dense.New(k, s.n)
	}
	for i, j := range s.ranking(values) {
		r.Values[i] = values[j]
		if !s.ValuesOnly {
			copy(r.Vectors.Row(i), s.basis.Row(j))
		}
	}
	return r, nil
}

// lanczos returns the k leading eigenvalues on the complement of the first
// locked rows of the basis, and leaves their vectors in the next k rows.
func (s *solver) lanczos(ctx context.Context, locked, k int) ([]float64, error) {
	b := s.basis
	size := b.Rows - 1 - locked
	keep := k + (size-k)*2/5
	// t is A in the basis, upper triangle only. It is tridiagonal, but for the
	// column that joins the vectors kept at a restart to those that follow.
	t := dense.New(size, size+1)
	b.randomise(locked, s.rng)
	s.drift = newDrift(s.n, s.Tolerance)
	s.rounding = 0
	for j, kept, unchecked, restarts := 0, 0, 0, 0; restarts <= maxRestarts; {
		coupled := j - 1
		if j == kept {
			coupled = 0
		}
		alpha, beta, err := s.step(ctx, locked+coupled, locked+j)
		if err != nil {
			return nil, err
		}
		if j == 0 {
			s.typical = math.Hypot(alpha, beta)
		}
		t.Row(j)[j], t.Row(j)[j+1] = alpha, beta
		j++
		unchecked++
		if j < k || j < size && !s.worthChecking(j, unchecked) {
			continue
		}
		unchecked = 0
		ritz, err := s.leading(t.Slice(0, j, 0, j), min(j, keep))
		if err != nil {
			return nil, err
		}
		if s.converged(ritz, k, beta) {
			return ritz.Values[:k], b.combine(ctx, locked, ritz.Vectors.Slice(0, k, 0, j))
		}
		if locked == 0 { // a further copy is not verified
			s.relax(ritz, k, beta)
		}
		if j < size {
			continue
		}
		if err := b.combine(ctx, locked, ritz.Vectors); err != nil {
			return nil, err
		}
		copy(b.Row(locked+keep), b.Row(locked+size))
		clear(t.Data)
		for i, value := range ritz.Values {
			t.Row(i)[i], t.Row(i)[keep] = value, beta*ritz.Vectors.Row(i)[size-1]
		}
		j, kept = keep, keep
		restarts++
		s.drift.restart(s.Tolerance)
	}
	return nil, fmt.Errorf("the eigenvalues lie too close together to converge in %d products: try a lower dimension", s.products)
}

// step makes row j+1 of the basis from A times row j, which in exact arithmetic
// is orthogonal to the rows before coupled. It returns the components of that
// product along rows j and j+1.
func (s *solver) step(ctx context.Context, coupled, j int) (alpha, beta float64, err error) {
	b := s.basis
	if err := s.multiply(ctx, b.Row(j+1), b.Row(j)); err != nil {
		return 0, 0, err
	}
	components, beta := b.project(j+1, coupled, j+1)
	alpha = components[j-coupled]
	if s.drift.exceeds(b, j+1, beta) {
		beta = b.orthogonalise(j + 1)
	}
	if !finite(alpha + beta) {
		return 0, 0, errNotFinite
	}
	s.norm = max(s.norm, math.Abs(alpha), beta)
	if beta <= negligible*s.norm {
		// The basis spans an invariant subspace, so carry on outside it.
		b.randomise(j+1, s.rng)
		return alpha, 0, nil
	}
	b.scale(j+1, 1/beta)
	return alpha, beta, nil
}

// worthChecking reports whether the steps since the last test of convergence
// have cost several times what a test on j vectors will.
func (s *solver) worthChecking(j, steps int) bool { return steps*s.n*(j+100) >= 120*j*j*j }

// converged tests the first k Ritz pairs.
func (s *solver) converged(ritz *Result, k int, beta float64) bool {
	for i, value := range ritz.Values[:k] {
		if residual(ritz, i, beta) > s.allowance(value) {
			return false
		}
	}
	return true
}

// residual is that of a Ritz pair: beta times its weight on the last vector of the basis.
func residual(ritz *Result, i int, beta float64) float64 {
	return math.Abs(beta * ritz.Vectors.Row(i)[ritz.Vectors.Cols-1])
}
