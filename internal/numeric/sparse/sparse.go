// Package sparse holds matrices as compressed rows, and multiplies them by many
// dense columns at once.
package sparse

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
)

// Matrix has the entries of row i at Offsets[i] to Offsets[i+1] of Index and Values.
type Matrix struct {
	Cols    int
	Offsets []int
	Index   []int32 // the column of each entry
	Values  []float32
}

// Rows returns the number of rows.
func (m *Matrix) Rows() int { return len(m.Offsets) - 1 }

// Row returns the columns and values of row i, sharing their storage.
func (m *Matrix) Row(i int) ([]int32, []float32) {
	lo, hi := m.Offsets[i], m.Offsets[i+1]
	return m.Index[lo:hi:hi], m.Values[lo:hi:hi]
}

// FromEntries returns the matrix of the entries that each yields, which must be
// the same both times that it is called. A row keeps them in their order.
func FromEntries(rows, cols int, each func(add func(i, j int32, value float32))) *Matrix {
	next := make([]int, rows+2)
	each(func(i, _ int32, _ float32) { next[i+2]++ })
	for i := range rows {
		next[i+2] += next[i+1]
	}
	m := &Matrix{Cols: cols, Offsets: next[:rows+1], Index: make([]int32, next[rows+1]), Values: make([]float32, next[rows+1])}
	each(func(i, j int32, value float32) {
		at := &next[i+1]
		m.Index[*at], m.Values[*at] = j, value
		*at++
	})
	return m
}

// Each calls visit with every entry, row by row.
func (m *Matrix) Each(visit func(i, j int32, value float32)) {
	for i := range m.Rows() {
		for at := m.Offsets[i]; at < m.Offsets[i+1]; at++ {
			visit(int32(i), m.Index[at], m.Values[at])
		}
	}
}

// Map returns the matrix with the same pattern, which it shares, and new values.
func (m *Matrix) Map(f func(i, j int32, value float32) float32) *Matrix {
	mapped := *m
	mapped.Values = make([]float32, 0, len(m.Values))
	m.Each(func(i, j int32, value float32) { mapped.Values = append(mapped.Values, f(i, j, value)) })
	return &mapped
}

// Plus returns the sum of two matrices whose rows are in rising order of column.
func (m *Matrix) Plus(other *Matrix) *Matrix {
	return FromEntries(m.Rows(), m.Cols, func(add func(i, j int32, value float32)) {
		for i := range int32(m.Rows()) {
			a, x := m.Row(int(i))
			b, y := other.Row(int(i))
			for len(a)+len(b) > 0 {
				switch {
				case len(b) == 0 || len(a) > 0 && a[0] < b[0]:
					add(i, a[0], x[0])
					a, x = a[1:], x[1:]
				case len(a) == 0 || b[0] < a[0]:
					add(i, b[0], y[0])
					b, y = b[1:], y[1:]
				default:
					add(i, a[0], x[0]+y[0])
					a = a[1:]
					x = x[1:]
					b = b[1:]
					y = y[1:]
				}
			}
		}
	})
}

// Grown returns the matrix with empty rows added up to the given number.
func (m *Matrix) Grown(rows int) *Matrix {
	grown := *m
	grown.Offsets = slices.Concat(m.Offsets, slices.Repeat([]int{len(m.Index)}, rows-m.Rows()))
	return &grown
}

// RowSums returns the sum of each row.
func (m *Matrix) RowSums() []float64 {
	sums := make([]float64, m.Rows())
	m.Each(func(i, _ int32, value float32) { sums[i] += float64(value) })
	return sums
}

// Mul sets dst = m·x for row-major matrices of k columns, which must not overlap.
// It is fastest if k is a multiple of four. The result depends neither on the
// processor nor on workers, for which 0 means all cores.
func (m *Matrix) Mul(dst, x []float64, k, workers int) {
	if len(dst) < m.Rows()*k || len(x) < m.Cols*k {
		panic("sparse: shapes do not match")
	}
	// A piece should take longer than it does to wake a worker.
	rowCost := (1 + len(m.Index)/max(m.Rows(), 1)) * (1 + k/4)
	parallel.For(workers, m.Rows(), parallel.Chunks(1<<16, rowCost), func(lo, hi int) {
		rows, columns := m.mulFast(dst, x, k, lo, hi)
		m.mulGo(dst, x, k, columns, lo, rows)
		m.mulGo(dst, x, k, 0, rows, hi)
	})
}

// mulGo computes rows [lo, hi) of the product, from the first column on.
func (m *Matrix) mulGo(dst, x []float64, k, first, lo, hi int) {
	for i := lo; i < hi && first < k; i++ {
		index, values := m.Row(i)
		values = values[:len(index)]
		c := first
		// The conversions keep each product from being fused with its sum.
		for ; c+4 <= k; c += 4 {
			var s0, s1, s2, s3 float64
			for at, j := range index {
				factor := float64(values[at])
				row := (*[4]float64)(x[int(j)*k+c:])
				s0, s1 = s0+float64(factor*row[0]), s1+float64(factor*row[1])
				s2, s3 = s2+float64(factor*row[2]), s3+float64(factor*row[3])
			}
			*(*[4]float64)(dst[i*k+c:]) = [4]float64{s0, s1, s2, s3}
		}
		for ; c < k; c++ {
			var s float64
			for at, j := range index {
				s += float64(float64(values[at]) * x[int(j)*k+c])
			}
			dst[i*k+c] = s
		}
	}
}
