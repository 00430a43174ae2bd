package ensemble

import (
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/records"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// Merge returns the layers as one, which has directions or weights if any of them has. The
// weights of all the rows of a pair add up, and an edge without one counts as 1.
func Merge(layers []graph.Layer) (graph.Layer, error) {
	return merge(layers, func(m *sparse.Matrix) *sparse.Matrix { return m })
}

// merge rescales the weights of each layer first.
func merge(layers []graph.Layer, rescale func(*sparse.Matrix) *sparse.Matrix) (merged graph.Layer, err error) {
	if merged.Graph, err = graph.Union(layers); err != nil || !slices.ContainsFunc(layers, func(l graph.Layer) bool { return l.Arcs != nil }) {
		return merged, err
	}
	var directed, weighted bool
	var parts []*sparse.Matrix
	for _, l := range layers {
		if l.Arcs == nil {
			parts = append(parts, adjacency(l.Graph))
			continue
		}
		directed = directed || l.Arcs.Directed()
		weighted = weighted || records.Has(l.Arcs)
		parts = append(parts, rescale(arcMatrix(l.Arcs, true)))
	}
	for len(parts) > 1 { // in pairs, so that no entry is copied more than log₂ times
		parts = append(parts[2:], parts[0].Plus(parts[1]))
	}
	var arcs []graph.Arc
	parts[0].Each(func(from, to int32, weight float32) {
		if !weighted {
			weight = 1
		}
		if directed || from < to {
			arcs = append(arcs, graph.Arc{From: from, To: to, Weight: max(-math.MaxFloat32, min(weight, math.MaxFloat32))})
		}
	})
	merged.Arcs, err = graph.NewArcs(merged.Graph.Order(), arcs, directed)
	return merged, err
}

func adjacency(g *graph.Graph) *sparse.Matrix {
	buf := make([]int32, 0, g.Order())
	return sparse.FromEntries(g.Order(), g.Order(), func(add func(i, j int32, value float32)) {
		for v := range g.Order() {
			for _, u := range g.Neighbors(buf, v) {
				add(int32(v), u, 1)
			}
		}
	})
}
