package diffuse

import (
	"context"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
)

// Walk replaces each row of x by the mean of its neighbours' rows, the given
// number of times; an isolated vertex keeps its own. After each step, counted
// from 1, it calls visit with ranges of rows [lo, hi), several at once. It
// overwrites x.
func Walk(ctx context.Context, g *graph.Graph, x []float64, k, steps, workers int, visit func(step, lo, hi int, rows []float64)) error {
	next := make([]float64, len(x))
	for step := 1; step <= steps; step++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		g.MulMat(next, x, k, workers)
		parallel.For(workers, g.Order(), grain, func(lo, hi int) {
			for v := lo; v < hi; v++ {
				row, scale := next[v*k:][:k], 1/Weight(g, v)
				if g.Degree(v) == 0 {
					copy(row, x[v*k:])
				}
				for c := range row {
					row[c] *= scale
				}
			}
			visit(step, lo, hi, next[lo*k:hi*k])
		})
		x, next = next, x
	}
	return nil
}
