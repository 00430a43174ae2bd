package dense

import (
	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
)

// Transpose returns a copy of m with its rows as columns.
func Transpose(m Matrix) Matrix {
	t := New(m.Cols, m.Rows)
	TransposeTo(t, m)
	return t
}

// TransposeTo sets t to the transpose of m.
func TransposeTo(t, m Matrix) {
	const band = 64 // rows whose cache lines are kept while their columns are dealt out
	for lo := 0; lo < m.Rows; lo += band {
		for j := range m.Cols {
			column := t.Row(j)[lo:min(lo+band, m.Rows)]
			for i := range column {
				column[i] = m.Data[(lo+i)*m.Stride+j]
			}
		}
	}
}

// Gram returns xᵀx for a tall matrix. Unlike the other functions here it uses up
// to workers goroutines, on which the result does not depend.
func Gram(x Matrix, workers int) Matrix {
	const band = 256
	k, grain := x.Cols, band*max(4, parallel.Chunks(x.Rows, 32*band))
	partial := New(parallel.Chunks(x.Rows, grain), k*k)
	parallel.For(workers, x.Rows, grain, func(lo, hi int) {
		sum, t := Matrix{k, k, k, partial.Row(lo / grain)}, New(k, band)
		for ; lo < hi; lo += band {
			rows := x.Slice(lo, min(lo+band, hi), 0, k)
			TransposeTo(t, rows)
			MulAdd(sum, t.Slice(0, k, 0, rows.Rows), rows)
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
