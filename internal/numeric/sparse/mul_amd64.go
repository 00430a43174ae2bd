package sparse

import "github.com/vertexnom/vertexnom/internal/host/simd"

//go:generate go run -C ../../../tools/asmgen ./sparse -out ../../internal/numeric/sparse/kernels_amd64.s -stubs ../../internal/numeric/sparse/kernels_amd64.go -pkg sparse

var strips = []struct {
	columns int
	kernel  func(dst, x *float64, strideBytes int, offsets *int, rows int, index, ahead *int32, values *float32)
}{{32, strip32}, {16, strip16}, {8, strip8}, {4, strip4}}

// mulFast computes the product for rows from lo and columns from 0, and returns
// the row and the column at which it stopped.
func (m *Matrix) mulFast(dst, x []float64, k, lo, hi int) (row, column int) {
	const ahead = 12 // entries; the kernels must not read past the last
	for hi > lo && m.Offsets[hi]+ahead >= len(m.Index) {
		hi--
	}
	if simd.Active < simd.AVX2 || hi == lo {
		return lo, 0
	}
	for _, s := range strips {
		for ; column+s.columns <= k; column += s.columns {
			s.kernel(&dst[lo*k+column], &x[column], 8*k, &m.Offsets[lo], hi-lo, &m.Index[0], &m.Index[ahead], &m.Values[0])
		}
	}
	return hi, column
}
