package graph

import "github.com/vertexnom/vertexnom/internal/host/simd"

// rowKernels are by their number of columns.
var rowKernels = [...]func(dst, x *float64, stride int, offsets *int, rows int, neighbors, ahead *int32){
	1: sumRows1NEON, sumRows2NEON, sumRows3NEON, sumRows4NEON, sumRows5NEON, sumRows6NEON, sumRows7NEON, sumRows8NEON, 16: sumRows16NEON,
}

// sumRowsFast begins the work of sumRows, with the same rounding, and returns
// the row at which it stopped.
func (g *Graph) sumRowsFast(dst, x []float64, k, lo, hi int) int {
	const ahead = 16 // the kernels read so far ahead in the list of neighbours, and must stay within it
	if simd.Active == simd.Go {
		return lo
	}
	for hi > lo && g.offsets[hi]+ahead >= len(g.neighbors) {
		hi--
	}
	for c, columns := 0, 0; c < k && hi > lo; c += columns {
		columns = min(k-c, 16)
		if columns < 16 {
			columns = min(columns, 8)
		}
		first := g.offsets[lo]
		rowKernels[columns](&dst[lo*k+c], &x[c], k, &g.offsets[lo], hi-lo, &g.neighbors[first], &g.neighbors[first+ahead])
	}
	return hi
}

func addEntries(sums, x []float64, k int, entries []uint32) { addEntriesGo(sums, x, k, entries) }
