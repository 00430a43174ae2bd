package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// profiles has how much each vertex sends and receives in each layer, the roots of those amounts as
// shares, and the mean shares one and two steps along and against the arcs of the merged graph.
// These are recursive structural features (Henderson et al. 2011). It is empty for a single simple graph.
func (j job) profiles() points {
	if len(j.Layers) == 1 && j.ranked() == nil {
		return points{}
	}
	return view(j, "profiles", job.describeProfiles)
}

func (j job) describeProfiles() points {
	order := j.byDegree()
	merged := j.edges()
	if j.status() != nil {
		return points{}
	}
	var parts []dense.Matrix
	for _, l := range j.layers() {
		for _, m := range sendAndReceive(l, j.Directions, j.Weights) {
			parts = append(parts, logAmounts(m.RowSums(), l.Graph, order))
		}
	}
	amounts := dense.Stack(parts...)
	shares := dense.Stack(amounts)
	for i, x := range shares.Data {
		shares.Data[i] = math.Sqrt(math.Expm1(x))
	}
	dense.UnitColumns(shares)
	parts = []dense.Matrix{amounts}
	if shares.Rows == 1 {
		shares = amounts // as the one share is 1
	} else {
		parts = append(parts, shares)
	}
	steps := sendAndReceive(merged, j.Directions, j.Weights)
	last := []dense.Matrix{shares}
	for step := 0; step < 2 && len(last)*len(steps)*shares.Rows <= 2*j.attributes; step++ {
		var next []dense.Matrix
		for _, m := range steps {
			for _, x := range last {
				next = append(next, meansAlong(m, x, j.Workers))
			}
		}
		parts = append(parts, next...)
		last = next
	}
	if position := j.arcPositions(); position.Rows > 0 {
		parts = append(parts, position)
	}
	return dense.Stack(parts...)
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

// logAmounts returns a row of log(1 + amount).
func logAmounts(amounts []float64, layer *graph.Graph, order []int) dense.Matrix {
	for v, amount := range amounts {
		amounts[v] = math.Log1p(amount)
	}
	return dense.RowVector(imputed(amounts, layer, order))
}

// imputed gives a vertex that is absent from a layer the value of the last one before it in the order that is present: a
// sequential hot deck (Andridge and Little 2010). A forest would recognise any constant, and so learn from the absence.
func imputed(values []float64, layer *graph.Graph, order []int) []float64 {
	donor := order[slices.IndexFunc(order, func(v int) bool { return layer.Degree(v) > 0 })]
	all := make([]float64, len(values))
	for _, v := range order {
		if layer.Degree(v) > 0 {
			donor = v
		}
		all[v] = values[donor]
	}
	return all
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
