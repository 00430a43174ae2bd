package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// describeProfiles finds how much each vertex sends and receives in each layer, the roots of
// those amounts as shares, and the mean shares one and two steps along and against the arcs of
// the merged graph. These are recursive structural features (Henderson et al. 2011).
func (net *Network) describeProfiles(merged graph.Layer, directions, weights bool, rng *rand.Rand, workers int) {
	n := net.Graph.Order()
	order := rng.Perm(n)
	slices.SortStableFunc(order, func(u, v int) int { return net.Graph.Degree(u) - net.Graph.Degree(v) })
	var parts []dense.Matrix
	for _, l := range net.layers {
		for _, m := range sendAndReceive(l.Layer, directions, weights) {
			parts = append(parts, logAmounts(m.RowSums(), l.Graph, order))
		}
	}
	amounts := dense.Stack(parts...)
	shares := dense.Stack(amounts)
	for i, x := range shares.Data {
		shares.Data[i] = math.Sqrt(math.Expm1(x))
	}
	dense.UnitColumns(shares)
	parts = []dense.Matrix{amounts, shares}
	steps, last := sendAndReceive(merged, directions, weights), []dense.Matrix{shares}
	for step := 0; step < 2 && len(last)*len(steps)*shares.Rows <= profileDim(n); step++ {
		var next []dense.Matrix
		for _, m := range steps {
			for _, x := range last {
				next = append(next, meansAlong(m, x, workers))
			}
		}
		parts, last = append(parts, next...), next
	}
	if net.edges != nil && net.edges.patterned != "" {
		parts = append(parts, net.edges.position)
	}
	net.profiles = dense.Stack(parts...)
}

// sendAndReceive returns a layer's positive weights by sender and, if that differs, by receiver.
func sendAndReceive(l graph.Layer, directions, weights bool) []*sparse.Matrix {
	if l.Arcs == nil || !weights && (!directions || !l.Arcs.Directed()) {
		return []*sparse.Matrix{adjacency(l.Graph)}
	}
	out := positive(arcMatrix(l.Arcs, weights))
	switch {
	case !l.Arcs.Directed():
		return []*sparse.Matrix{out}
	case !directions:
		return []*sparse.Matrix{out.Plus(out.Transpose())}
	}
	return []*sparse.Matrix{out, out.Transpose()}
}

// logAmounts returns a row of log(1 + amount). A vertex that is absent from the layer takes the
// value of the last one before it in the order that is present: a sequential hot deck (Andridge and
// Little 2010). A forest would recognise any constant, and so learn from the absence.
func logAmounts(amounts []float64, layer *graph.Graph, order []int) dense.Matrix {
	donor := order[slices.IndexFunc(order, func(v int) bool { return layer.Degree(v) > 0 })]
	row := dense.New(1, len(amounts))
	for _, v := range order {
		if layer.Degree(v) > 0 {
			donor = v
		}
		row.Data[v] = math.Log1p(amounts[donor])
	}
	return row
}

// meansAlong returns the weighted mean of the columns of x over each vertex's row of m, shrunk
// towards 0 as by one more neighbour.
func meansAlong(m *sparse.Matrix, x dense.Matrix, workers int) dense.Matrix {
	means := dense.New(x.Cols, x.Rows)
	m.Mul(means.Data, dense.Transpose(x).Data, x.Rows, workers)
	for v, total := range m.RowSums() {
		floats.Scale(1/(total+1), means.Row(v))
	}
	return dense.Transpose(means)
}
