// Package diffuse spreads values over a graph by its random walk. Matrices are
// n×k and row-major. No result depends on the number of workers, for which 0
// means all cores.
package diffuse

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
)

const (
	// Tolerance is the relative residual that Solve reaches.
	Tolerance = 1e-13
	// maxSteps is ample for damping up to 0.9999, which needs about 2200.
	maxSteps = 20000
	grain    = 1 << 12
)

// Weight returns the degree of v, or 1 if it is isolated: entry v of D.
func Weight(g *graph.Graph, v int) float64 { return float64(max(g.Degree(v), 1)) }

// Solve returns the x for which (D − damping·A)x = b, by conjugate gradients
// with D as the preconditioner. Personalised PageRank and label spreading are
// both rescalings of x. The damping must be in [0, 1).
func Solve(ctx context.Context, g *graph.Graph, b []float64, k int, damping float64, workers int) ([]float64, error) {
	n := g.Order()
	x := make([]float64, n*k)
	residual := slices.Clone(b)
	direction := make([]float64, n*k)
	image := make([]float64, n*k)
	step, keep := make([]float64, k), make([]float64, k)
	// each visits the rows in parallel and returns the totals that body adds up.
	partial := make([]float64, parallel.Chunks(n, grain)*k)
	each := func(body func(first int, weight float64, totals []float64)) []float64 {
		parallel.For(workers, n, grain, func(lo, hi int) {
			totals := make([]float64, k, k+8) // a cache line of its own
			for v := lo; v < hi; v++ {
				body(v*k, Weight(g, v), totals)
			}
			copy(partial[lo/grain*k:], totals)
		})
		totals := make([]float64, k)
		for part := range slices.Chunk(partial, k) {
			floats.Add(totals, part)
		}
		return totals
	}
	advance := func(first int, weight float64, norms []float64) {
		for c, s := range step {
			i := first + c
			x[i] += s * direction[i]
			residual[i] -= s * image[i]
			norms[c] += residual[i] * residual[i] / weight
		}
	}
	norms := each(advance)
	goal := floats.ScaleTo(make([]float64, k), Tolerance*Tolerance, norms)
	for range maxSteps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if slices.EqualFunc(norms, goal, func(norm, goal float64) bool { return norm <= goal }) {
			return x, nil
		}
		each(func(first int, weight float64, _ []float64) {
			for c, s := range keep {
				direction[first+c] = residual[first+c]/weight + s*direction[first+c]
			}
		})
		g.MulMat(image, direction, k, workers)
		curvatures := each(func(first int, weight float64, totals []float64) {
			for c := range totals {
				i := first + c
				image[i] = weight*direction[i] - damping*image[i]
				totals[c] += image[i] * direction[i]
			}
		})
		for c := range step {
			step[c] = 0
			if norms[c] > goal[c] {
				step[c] = norms[c] / curvatures[c]
			}
		}
		next := each(advance)
		for c := range keep {
			keep[c] = 0
			if norms[c] > goal[c] {
				keep[c] = next[c] / norms[c]
			}
		}
		norms = next
	}
	return nil, errors.New("the diffusion did not converge; lower the damping")
}
