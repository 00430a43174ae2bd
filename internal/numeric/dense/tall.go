package dense

import (
	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
)

// Gram returns xᵀx for a tall matrix. Unlike the other functions here it uses up
// to workers goroutines, on which the result does not depend.
func Gram(x Matrix, workers int) Matrix {
	const band = 256
	k := x.Cols
	grain := band * max(4, parallel.Chunks(x.Rows, 32*band))
	partial := New(parallel.Chunks(x.Rows, grain), k*k)
	parallel.For(workers, x.Rows, grain, func(lo, hi int) {
		sum := Matrix{k, k, k, partial.Row(lo / grain)}
		t := New(k, band)
		for ; lo < hi; lo += band {
			rows := x.Slice(lo, min(lo+band, hi), 0, k)
			columns := t.Slice(0, k, 0, rows.Rows)
			TransposeTo(columns, rows)
			MulAdd(sum, columns, rows)
		}
	})
	gram := New(k, k)
	for i := range partial.Rows {
		floats.Add(gram.Data, partial.Row(i))
	}
	return gram
}

// Stack returns a copy of the rows of matrices with equally many columns.
func Stack(parts ...Matrix) Matrix {
	stack := Matrix{Cols: parts[0].Cols, Stride: parts[0].Cols}
	for _, part := range parts {
		stack.Rows += part.Rows
	}
	stack.Data = make([]float64, 0, stack.Rows*stack.Cols)
	for _, part := range parts {
		for i := range part.Rows {
			stack.Data = append(stack.Data, part.Row(i)...)
		}
	}
	return stack
}
