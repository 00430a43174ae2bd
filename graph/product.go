package graph

import "github.com/vertexnom/vertexnom/internal/host/parallel"

// MulVec sets dst = A·x, where A is the adjacency matrix. See [Graph.MulMat].
func (g *Graph) MulVec(dst, x []float64, workers int) { g.MulMat(dst, x, 1, workers) }

// MulMat sets dst = A·x, where A is the adjacency matrix and dst and x are n×k
// row-major matrices that do not overlap. It panics if either is shorter than
// n·k. The result does not depend on workers, for which 0 means all cores, but
// its last bits may depend on the instruction set.
//
// On a sparse graph, the first call with at most four columns and n·k of half a million
// or more makes a second copy of the edges, of eight bytes each, to speed up the rest.
func (g *Graph) MulMat(dst, x []float64, k, workers int) {
	n := g.Order()
	if k < 0 || len(dst) < n*k || len(x) < n*k {
		panic("graph: operands are not n×k")
	}
	switch {
	case n*k == 0:
	case g.Dense():
		g.bits.Mul(dst, x, k, workers)
	case g.gainsFromTiles(k):
		g.tiled.Do(func() { g.tiles = newTiles(g, workers) })
		g.tiles.mul(dst, x, n, k, workers)
	default:
		// A piece should take longer than it does to wake a worker.
		rowCost := (1 + len(g.neighbors)/n) * parallel.Chunks(k, 4)
		parallel.For(workers, n, parallel.Chunks(1<<16, rowCost), func(lo, hi int) {
			g.sumRows(dst, x, k, g.sumRowsFast(dst, x, k, lo, hi), hi)
		})
	}
}

// sumRows computes rows [lo, hi) of the sparse product.
func (g *Graph) sumRows(dst, x []float64, k, lo, hi int) {
	for v := lo; v < hi; v++ {
		neighbors, sums := g.neighbors[g.offsets[v]:g.offsets[v+1]], dst[v*k:][:k]
		c := 0
		for ; c+4 <= k; c += 4 {
			var s0, s1, s2, s3 float64
			for _, u := range neighbors {
				row := (*[4]float64)(x[int(u)*k+c:])
				s0 += row[0]
				s1 += row[1]
				s2 += row[2]
				s3 += row[3]
			}
			sums[c], sums[c+1], sums[c+2], sums[c+3] = s0, s1, s2, s3
		}
		for ; c < k; c++ {
			var s float64
			for _, u := range neighbors {
				s += x[int(u)*k+c]
			}
			sums[c] = s
		}
	}
}
