package ensemble

import (
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/records"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// ownRecords has the quantiles of each vertex's records in each layer, with −1/2 for a missing one.
func (j job) ownRecords() points {
	if !j.Weights {
		return points{}
	}
	return view(j, "own records", func(j job) points {
		var rows []points
		order := j.byDegree()
		if order == nil {
			return points{}
		}
		for _, l := range j.Recorded {
			for _, c := range records.Of(l.Arcs, j.Directions) {
				rank := ranking.Quantiles(asFloat32(slices.DeleteFunc(slices.Clone(c.Values), math.IsNaN)))
				for v, x := range c.Values {
					c.Values[v] = -0.5
					if !math.IsNaN(x) {
						c.Values[v] = float64(rank(float32(x)))
					}
				}
				if len(j.Recorded) > 1 {
					c.Values = imputed(c.Values, l.Graph, order)
				}
				rows = append(rows, dense.RowVector(c.Values))
			}
		}
		if rows == nil {
			return points{}
		}
		return dense.Stack(rows...)
	})
}

// walkByRows follows each edge in proportion to its number of rows. Without amounts, that is the weighted walk.
func (j job) walkByRows() []float64 {
	differs := func(l graph.Layer) bool { return l.Arcs.Recorded() && records.HasAmounts(l.Arcs) }
	if !j.Weights || !slices.ContainsFunc(j.Recorded, differs) {
		return nil
	}
	counts := view(j, "rows of the edges", func(j job) *sparse.Matrix {
		n := j.Graph.Order()
		sum := sparse.FromEntries(n, n, func(func(i, j int32, value float32)) {})
		for _, l := range j.Recorded {
			if l.Arcs == nil {
				sum = sum.Plus(adjacency(l.Graph))
				continue
			}
			rows := recordMatrix(l.Arcs, func(r graph.Record) float32 { return r.Rows })
			sum = sum.Plus(rows)
			if l.Arcs.Directed() {
				sum = sum.Plus(rows.Transpose())
			}
		}
		return positive(sum)
	})
	if counts == nil {
		return nil
	}
	return j.walk(counts)
}

// arcMatrix has the total weight of each arc's rows, or else 1.
func arcMatrix(arcs *graph.Arcs, weighted bool) *sparse.Matrix {
	return recordMatrix(arcs, func(r graph.Record) float32 {
		if !weighted {
			return 1
		}
		return records.Total(r)
	})
}

func recordMatrix(arcs *graph.Arcs, value func(graph.Record) float32) *sparse.Matrix {
	return sparse.FromEntries(arcs.Order(), arcs.Order(), func(add func(i, j int32, value float32)) {
		for v := range arcs.Order() {
			heads, _ := arcs.Out(v)
			for i, head := range heads {
				add(int32(v), head, value(arcs.Record(v, i)))
			}
		}
	})
}
