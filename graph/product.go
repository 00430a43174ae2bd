package graph

import "github.com/vertexnom/vertexnom/internal/parallel"

// MulVec sets dst = A·x.
func (g *Graph) MulVec(dst, x []float64, workers int) { g.MulMat(dst, x, 1, workers) }

// MulMat sets dst = A·x for n×k row-major matrices.
func (g *Graph) MulMat(dst, x []float64, k, workers int) {
	parallel.For(workers, g.Order(), 1024, func(lo, hi int) {
		var buf []int32
		for v := lo; v < hi; v++ {
			sum := dst[v*k:][:k]
			clear(sum)
			buf = g.Neighbors(buf, v)
			for _, u := range buf {
				for c, xc := range x[int(u)*k:][:k] {
					sum[c] += xc
				}
			}
		}
	})
}
