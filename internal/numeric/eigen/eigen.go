// Package eigen finds the leading eigenpairs of a symmetric matrix that is
// known only by its products with vectors.
package eigen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

const (
	// DefaultTolerance is the relative residual that Solve reaches unless told otherwise.
	DefaultTolerance = 1e-8
	// negligible, times the norm of the matrix, is the size of rounding error.
	negligible = 1e-13
	// smallOrder is the order up to which a full decomposition is the faster.
	smallOrder = 48
)

// Options adjusts Solve. The zero value is ready for use.
type Options struct {
	Algebraic  bool    // rank eigenvalues by value instead of by magnitude
	ValuesOnly bool    // leave Vectors empty, to save memory
	Tolerance  float64 // 0 means DefaultTolerance
	Round      bool    // the product is faster for a vector with fewer significant bits
	Workers    int     // for the vector arithmetic; 0 means all cores
}

// Result holds eigenpairs, the leading one first.
type Result struct {
	Values   []float64
	Vectors  dense.Matrix // k×n, with orthonormal rows
	Products int          // the number of calls of the product
}

// Solve returns the k leading eigenpairs of the symmetric n×n matrix A for
// which product sets dst = A·x, by the thick-restart Lanczos method (Wu and
// Simon 2000). It stops when the recurrence gives ‖Au − λu‖ ≤ Tolerance·|λ|, or
// rounding error if that is more, for every pair.
//
// At a tolerance of up to 0.05, repeated eigenvalues appear as often as they occur, though the residual of a
// further copy may include those of the other pairs. Of λ and −λ the positive
// comes first, and values within rounding error of zero are zero. The first of
// the largest entries of each vector is positive. The result does not depend on
// Workers. Solve fails if the eigenvalues lie too close together to converge.
func Solve(ctx context.Context, n, k int, product func(dst, x []float64), rng *rand.Rand, opt Options) (*Result, error) {
	if k < 1 || k > n {
		return nil, fmt.Errorf("cannot find %d eigenpairs of a matrix of order %d: ask for 1 to %[2]d", k, n)
	}
	opt.Tolerance = cmp.Or(opt.Tolerance, DefaultTolerance)
	s := &solver{Options: opt, n: n, product: product, rng: rng}
	solve := s.iterate
	if n <= max(smallOrder, basisSize(n, k)+1) {
		solve = s.decompose
	}
	r, err := solve(ctx, k)
	if err != nil {
		return nil, err
	}
	r.Products = s.products
	for i, value := range r.Values {
		if math.Abs(value) <= 10*negligible*s.norm {
			r.Values[i] = 0
		}
	}
	if opt.ValuesOnly {
		r.Vectors = dense.Matrix{}
	}
	for i := range r.Vectors.Rows {
		fixSign(r.Vectors.Row(i))
	}
	return r, nil
}

type solver struct {
	Options
	n        int
	product  func(dst, x []float64)
	rng      *rand.Rand
	basis    *basis
	drift    *drift
	products int
	norm     float64 // the greatest lower bound on ‖A‖ met so far

	rounding float64 // the relative error that the next product may have
	typical  float64 // ‖Ax‖ for a random unit vector
	scratch  []float64
}

func (s *solver) multiply(ctx context.Context, dst, x []float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	s.products++
	s.product(dst, s.rounded(x))
	return nil
}

// merit is greatest for the leading eigenvalue. It favours λ over −λ by more
// than rounding error, so that a bipartite graph has one answer.
func (s *solver) merit(value float64) float64 {
	if s.Algebraic || value >= 0 {
		return value
	}
	return -value * (1 - 1e-10)
}

// ranking returns the indices of values, the leading one first.
func (s *solver) ranking(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(s.merit(values[j]), s.merit(values[i])) })
	return order
}

// allowance is the residual at which an eigenvalue counts as converged.
func (s *solver) allowance(value float64) float64 {
	return max(s.Tolerance*math.Abs(value), negligible*s.norm)
}

// decompose forms the matrix and decomposes it in full.
func (s *solver) decompose(ctx context.Context, k int) (*Result, error) {
	a := dense.New(s.n, s.n)
	unit := make([]float64, s.n)
	for i := range unit {
		unit[i] = 1
		if err := s.multiply(ctx, a.Row(i), unit); err != nil {
			return nil, err
		}
		unit[i] = 0
	}
	return s.leading(a, k)
}

var errNotFinite = errors.New("the eigensolver met a value that is not finite: check the matrix for NaN and overflow")

// leading returns the k leading eigenpairs of the symmetric matrix with the
// upper triangle of a.
func (s *solver) leading(a dense.Matrix, k int) (*Result, error) {
	sym := mat.NewSymDense(a.Rows, nil)
	for i := range a.Rows {
		for j := i; j < a.Rows; j++ {
			sym.SetSym(i, j, a.Row(i)[j])
		}
	}
	var eig mat.EigenSym
	if !finite(floats.Sum(sym.RawSymmetric().Data)) || !eig.Factorize(sym, true) {
		return nil, errNotFinite
	}
	values := eig.RawValues()
	vectors := eig.RawQ()
	s.norm = max(s.norm, floats.Norm(values, math.Inf(1)))
	r := &Result{Values: make([]float64, k), Vectors: dense.New(k, a.Rows)}
	for i, j := range s.ranking(values)[:k] {
		r.Values[i] = values[j]
		mat.Col(r.Vectors.Row(i), j, vectors)
	}
	return r, nil
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// fixSign makes the first of the largest entries positive. Entries that differ
// by no more than the solver's error count as equally large.
func fixSign(u []float64) {
	large := 0.9999 * max(floats.Max(u), -floats.Min(u))
	if u[slices.IndexFunc(u, func(x float64) bool { return math.Abs(x) >= large })] < 0 {
		floats.Scale(-1, u)
	}
}
