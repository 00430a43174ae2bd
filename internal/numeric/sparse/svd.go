package sparse

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// SVD approximates the k leading singular triplets of m, whose transpose is mt, by
// some passes of randomised subspace iteration (Halko, Martinsson and Tropp 2011). It returns UΣ
// and VΣ, with a row for each row and each column of m, and fewer than k columns
// if the rank is lower. Singular values that lie close to the k-th mix, which
// does no harm to an embedding.
func SVD(ctx context.Context, m, mt *Matrix, k, passes int, rng *rand.Rand, workers int) (left, right dense.Matrix, err error) {
	const spare = 8
	width := (min(k, m.Rows(), m.Cols) + spare) / dense.Lanes * dense.Lanes
	left = dense.New(m.Rows(), width)
	right = dense.New(m.Cols, width)
	for i := range right.Data {
		right.Data[i] = rng.Float64() - 0.5
	}
	var values []float64
	for range passes {
		m.Mul(left.Data, right.Data, width, workers)
		if err := ctx.Err(); err != nil {
			return left, right, err
		}
		orthonormalise(left, workers)
		mt.Mul(right.Data, left.Data, width, workers)
		values = orthonormalise(right, workers)
	}
	m.Mul(left.Data, right.Data, width, workers)
	for i := range right.Rows {
		floats.Mul(right.Row(i), values)
	}
	rank := min(k, len(slices.DeleteFunc(slices.Clone(values), func(value float64) bool { return value == 0 })))
	return narrowed(left, rank), narrowed(right, rank), ctx.Err()
}

// narrowed keeps the first columns of x, in x's storage.
func narrowed(x dense.Matrix, cols int) dense.Matrix {
	for i := range x.Rows {
		copy(x.Data[i*cols:][:cols], x.Row(i))
	}
	return dense.Matrix{Rows: x.Rows, Cols: cols, Stride: cols, Data: x.Data[:x.Rows*cols]}
}

// orthonormalise replaces the columns of a tall matrix by its left singular
// vectors, and returns its singular values in falling order. One that is lost in
// rounding gives a column of zeros.
func orthonormalise(x dense.Matrix, workers int) []float64 {
	k := x.Cols
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(k, dense.Gram(x, workers).Data), true)
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	squares := eigen.Values(nil)
	values := make([]float64, k)
	turn := dense.New(k, k)
	for j := 0; j < k && squares[k-1-j] > 1e-12*squares[k-1]; j++ {
		values[j] = math.Sqrt(squares[k-1-j])
		for i := range k {
			turn.Row(i)[j] = vectors.At(i, k-1-j) / values[j]
		}
	}
	const grain = 256
	parallel.For(workers, x.Rows, 16*grain, func(lo, hi int) {
		old := dense.New(grain, k)
		for ; lo < hi; lo += grain {
			rows := x.Slice(lo, min(lo+grain, hi), 0, k)
			copy(old.Data, rows.Data)
			clear(rows.Data)
			dense.MulAdd(rows, old.Slice(0, rows.Rows, 0, k), turn)
		}
	})
	return values
}
