package diffuse

import (
	"cmp"
	"context"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// Walker takes random steps on a graph.
type Walker struct {
	graph     *graph.Graph
	weights   *sparse.Matrix
	strengths []float64
}

// NewWalker returns a walker that follows edges in proportion to the weights, which
// must be symmetric and positive. If they are nil, all edges are alike.
func NewWalker(g *graph.Graph, weights *sparse.Matrix) Walker {
	if weights == nil {
		return Walker{graph: g}
	}
	return Walker{g, weights, weights.RowSums()}
}

// Strength returns the total weight of a vertex's edges, or 1 if it has none.
func (w Walker) Strength(v int) float64 {
	if w.weights == nil {
		return Weight(w.graph, v)
	}
	return cmp.Or(w.strengths[v], 1)
}

// Return returns the probability that two steps from v end at v, or 0 if it is isolated.
func (w Walker) Return(v int) (p float64) {
	if w.weights == nil {
		for _, u := range w.graph.Neighbors(nil, v) {
			p += 1 / w.Strength(int(u))
		}
		return p / w.Strength(v)
	}
	heads, weights := w.weights.Row(v)
	for i, u := range heads {
		p += float64(weights[i]) * float64(weights[i]) / w.Strength(int(u))
	}
	return p / w.Strength(v)
}

// Walk replaces each row of x by the mean of its neighbours' rows, the given
// number of times; an isolated vertex keeps its own. After each step, counted
// from 1, it calls visit with ranges of rows [lo, hi), several at once. It
// overwrites x.
func (w Walker) Walk(ctx context.Context, x []float64, k, steps, workers int, visit func(step, lo, hi int, rows []float64)) error {
	next := make([]float64, len(x))
	multiply := w.graph.MulMat
	if w.weights != nil {
		multiply = w.weights.Mul
	}
	for step := 1; step <= steps; step++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		multiply(next, x, k, workers)
		parallel.For(workers, w.graph.Order(), grain, func(lo, hi int) {
			for v := lo; v < hi; v++ {
				row := next[v*k:][:k]
				scale := 1 / w.Strength(v)
				if w.graph.Degree(v) == 0 {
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
