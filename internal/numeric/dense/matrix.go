// Package dense holds the vector kernels for short, wide matrices: a few rows
// of coordinates or basis vectors, and a column for each of many points.
//
// Every function runs on the calling goroutine. Results may differ in the last
// bits between instruction sets, but depend on nothing else.
package dense

const errShape = "dense: shapes do not match"

// Lanes is a number of columns that fills whole vectors on every processor.
// Columns past the last multiple of it may take a slower path.
const Lanes = 8

// Matrix is a row-major matrix, or a view of part of one. Element (i, j) is
// Data[i*Stride+j].
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// New returns a matrix of zeros whose Stride is cols.
func New(rows, cols int) Matrix {
	return Matrix{rows, cols, cols, make([]float64, rows*cols)}
}

// RowVector returns x as a matrix of one row, sharing its storage.
func RowVector(x []float64) Matrix { return Matrix{1, len(x), len(x), x} }

// Row returns row i, sharing its storage.
func (m Matrix) Row(i int) []float64 {
	lo := i * m.Stride
	return m.Data[lo : lo+m.Cols : lo+m.Cols]
}

// Slice returns a view of rows [i0, i1) and columns [j0, j1).
func (m Matrix) Slice(i0, i1, j0, j1 int) Matrix {
	if i0 < 0 || i1 < i0 || i1 > m.Rows || j0 < 0 || j1 < j0 || j1 > m.Cols {
		panic("dense: slice out of range")
	}
	if i0 == i1 || j0 == j1 {
		return Matrix{Rows: i1 - i0, Cols: j1 - j0}
	}
	return Matrix{i1 - i0, j1 - j0, m.Stride, m.Data[i0*m.Stride+j0 : (i1-1)*m.Stride+j1]}
}

// Columns returns a copy of the columns with the given indices.
func (m Matrix) Columns(indices []int) Matrix {
	out := New(m.Rows, len(indices))
	for i := range m.Rows {
		dst := out.Row(i)
		src := m.Row(i)
		for j, index := range indices {
			dst[j] = src[index]
		}
	}
	return out
}
