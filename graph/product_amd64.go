package graph

import "github.com/vertexnom/vertexnom/internal/host/simd"

//go:generate go run -C ../tools/asmgen ./rows -out ../../graph/kernels_amd64.s -stubs ../../graph/kernels_amd64.go -pkg graph
//go:generate go run -C ../tools/asmgen ./neon ../../graph

const (
	kernelColumns = 48 // the most that sumRowsAVX2 takes
	linesAhead    = 64 // about how many cache lines it has on order
)

// laneMasks, read from 3-i on, selects the first i+1 of four lanes.
var laneMasks = [7]int64{-1, -1, -1, -1}

// sumRowsFast begins the work of sumRows, with the same rounding, and returns
// the row at which it stopped.
func (g *Graph) sumRowsFast(dst, x []float64, k, lo, hi int) int {
	if simd.Active < simd.AVX2 {
		return lo
	}
	// The kernel reads ahead in the list of neighbours, and must stay within it.
	ahead := max(linesAhead/(1+k/8), 8)
	for hi > lo && g.offsets[hi]+ahead >= len(g.neighbors) {
		hi--
	}
	for c := 0; c < k && hi > lo; c += kernelColumns {
		columns := min(k-c, kernelColumns)
		sumRowsAVX2(&dst[lo*k+c], &x[c], 8*k, columns, &g.offsets[lo], hi-lo,
			&g.neighbors[0], &g.neighbors[ahead], &laneMasks[3-(columns-1)%4])
	}
	return hi
}

var tileKernels = [tiledColumns]func(sums, x *float64, entries *uint32, count int){addEntries1AVX2, addEntries2AVX2, addEntries3AVX2, addEntries4AVX2}

func addEntries(sums, x []float64, k int, entries []uint32) {
	if simd.Active < simd.AVX2 || len(entries) == 0 {
		addEntriesGo(sums, x, k, entries)
		return
	}
	tileKernels[k-1](&sums[0], &x[0], &entries[0], len(entries))
}
