package embed

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/eigen"
)

const (
	// screeLength is the most eigenvalues that ChooseDim looks at.
	screeLength = 30
	// screeTolerance is loose because an eigenvalue that stands apart has an
	// error of the order of its residual squared, and the rest are nearly equal.
	screeTolerance = 0.02
)

// ChooseDim returns a dimension for Compute, below 30: one more than the [Elbow]
// of the magnitudes of the leading eigenvalues after the first.
//
// The first is left out because in a dense graph it dwarfs the rest and is the
// elbow by itself. The customary second elbow then gives the same answer, but in
// a sparse or nearly bipartite block model the first elbow is already the rank
// and the second falls in the noise.
//
// A scree with no clear gap has its elbow somewhere in the noise, so beyond two
// dimensions only eigenvalues above those of a random graph of the same density
// are taken. One close to the noise is missed when another stands far above it.
func ChooseDim(ctx context.Context, g *graph.Graph, kind Kind, rng *rand.Rand, workers int) (int, error) {
	if g.Size() == 0 {
		return 1, nil
	}
	values, err := scree(ctx, g, kind, rng, workers)
	if err != nil {
		return 0, fmt.Errorf("choosing the dimension: %w", err)
	}
	dim := 1 + Elbow(values[1:])
	edge := noiseEdge(g, kind)
	for dim > 2 && values[dim-1] < edge {
		dim--
	}
	return dim, nil
}

// noiseEdge returns the end of the semicircle that holds all eigenvalues but the
// first of an Erdős-Rényi graph as dense as g.
func noiseEdge(g *graph.Graph, kind Kind) float64 {
	degree := 2 * float64(g.Size()) / float64(g.Order())
	edge := 2 * math.Sqrt(degree*(1-degree/float64(g.Order())))
	if kind == Laplacian {
		edge /= 2 * degree
	}
	return edge
}

// scree returns the magnitudes of the leading eigenvalues. It takes no more
// than half of them, since their fall to zero would make an elbow of its own.
func scree(ctx context.Context, g *graph.Graph, kind Kind, rng *rand.Rand, workers int) ([]float64, error) {
	n := g.Order()
	opt := eigen.Options{ValuesOnly: true, Tolerance: screeTolerance, Workers: workers}
	r, err := eigen.Solve(ctx, n, min(screeLength, (n+1)/2), product(g, kind, workers), rng, opt)
	if err != nil {
		return nil, err
	}
	for i, value := range r.Values {
		r.Values[i] = math.Abs(value)
	}
	return r.Values, nil
}

// Elbow returns how many of values, which fall, come before the elbow of Zhu
// and Ghodsi (2006): the split that is most likely if the two parts are normal
// samples with their own means and one variance. That is the split with the
// least sum of squares within the parts. A tie goes to the earliest, and fewer
// than two values are not split.
func Elbow(values []float64) int {
	best := len(values)
	least := math.Inf(1)
	for q := 1; q < len(values); q++ {
		if within := sumOfSquares(values[:q]) + sumOfSquares(values[q:]); within < least {
			best, least = q, within
		}
	}
	return best
}

func sumOfSquares(x []float64) float64 { return float64(len(x)) * stat.Moment(2, x, nil) }

// Columns returns about how many numbers are held for each of n vertices while
// they are embedded in dim dimensions or, if dim is 0, while that is chosen.
func Columns(n, dim int) int {
	if dim == 0 {
		return eigen.Columns(n, screeLength) - screeLength // it keeps no vectors
	}
	return eigen.Columns(n, dim)
}
