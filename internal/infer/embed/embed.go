// Package embed maps the vertices of a graph to points by the eigenvectors of
// its adjacency matrix or of its Laplacian.
package embed

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/eigen"
)

// Kind names the matrix that is embedded.
type Kind int

const (
	// Adjacency embeds the adjacency matrix A, with its diagonal left at zero.
	Adjacency Kind = iota
	// Laplacian embeds (D+τI)^-½ A (D+τI)^-½, where D holds the degrees and τ is
	// their mean, and scales each point to unit length (Qin and Rohe 2013).
	Laplacian
)

// roundedOrder is the order from which the product with a dense graph is most of the work.
const roundedOrder = 1024

// Embedding is a point for each vertex.
type Embedding struct {
	Points   dense.Matrix // dim×n: a row is a coordinate
	Values   []float64    // the eigenvalue of each coordinate, with its sign
	Products int          // the matrix-vector products that it took
}

// Compute returns U|S|^½, where S holds the dim eigenvalues of greatest
// magnitude and U their eigenvectors. Coordinates beyond the rank of the matrix
// are zero, and so is the point of an isolated vertex. The result does not
// depend on workers, for which 0 means all cores. It fails if dim is outside
// [1, n] or the eigensolver does not converge.
func Compute(ctx context.Context, g *graph.Graph, kind Kind, dim int, rng *rand.Rand, workers int) (*Embedding, error) {
	n := g.Order()
	if dim < 1 || dim > n {
		return nil, fmt.Errorf("cannot embed %d vertices in %d dimensions: choose a dimension from 1 to %[1]d", n, dim)
	}
	options := eigen.Options{Round: kind == Adjacency && g.Dense() && n >= roundedOrder, Workers: workers}
	r, err := eigen.Solve(ctx, n, dim, product(g, kind, workers), rng, options)
	if err != nil {
		return nil, fmt.Errorf("embedding in %d dimensions: %w", dim, err)
	}
	for i, value := range r.Values {
		row := r.Vectors.Row(i)
		scale := math.Sqrt(math.Abs(value))
		for v := range row {
			row[v] *= scale
			if g.Degree(v) == 0 {
				row[v] = 0
			}
		}
	}
	if kind == Laplacian {
		// A component that no eigenvector reaches has nothing but the solver's
		// error for coordinates, and that must not be blown up to a direction.
		normalise(r.Vectors, 10*eigen.DefaultTolerance*math.Sqrt(math.Abs(r.Values[0])))
	}
	return &Embedding{Points: r.Vectors, Values: r.Values, Products: r.Products}, nil
}

// product returns the function that multiplies by the matrix of the given kind.
func product(g *graph.Graph, kind Kind, workers int) func(dst, x []float64) {
	if kind == Adjacency || g.Size() == 0 {
		return func(dst, x []float64) { g.MulVec(dst, x, workers) }
	}
	n := g.Order()
	tau := 2 * float64(g.Size()) / float64(n)
	weights, scaled := make([]float64, n), make([]float64, n)
	for v := range weights {
		weights[v] = 1 / math.Sqrt(float64(g.Degree(v))+tau)
	}
	weigh := func(dst, x []float64) {
		parallel.For(workers, n, 1<<15, func(lo, hi int) {
			for v := lo; v < hi; v++ {
				dst[v] = weights[v] * x[v]
			}
		})
	}
	return func(dst, x []float64) {
		weigh(scaled, x)
		g.MulVec(dst, scaled, workers)
		weigh(dst, dst)
	}
}

// normalise scales each point to unit length, or to zero if it is no longer
// than noise.
func normalise(points dense.Matrix, noise float64) {
	for v := range points.Cols {
		var squares, scale float64
		for i := range points.Rows {
			x := points.Row(i)[v]
			squares += x * x
		}
		if squares > noise*noise {
			scale = 1 / math.Sqrt(squares)
		}
		for i := range points.Rows {
			points.Row(i)[v] *= scale
		}
	}
}
