package ensemble

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/records"
)

// Edges are the layers of a network as the predictors see them.
type Edges struct {
	// Recorded are the layers as they were given. There is at least one, and if there are several, each has an edge.
	Recorded []graph.Layer
	// Layers are the same, except that the negative edges of each are a further layer.
	Layers []graph.Layer
	// negative says which those are. It is nil if there are none.
	negative []bool
}

// Unsigned returns the layers with no regard to their signs.
func Unsigned(layers []graph.Layer) Edges { return Edges{Recorded: layers, Layers: layers} }

// Signed divides each layer that has weights of both signs in two, each with the sizes of its weights.
// A negative edge may mean enmity, or join members of one pathway, so the seeds must show what it is worth.
func Signed(layers []graph.Layer) (Edges, error) {
	e := Edges{Recorded: layers}
	for _, l := range layers {
		if !hasBothSigns(l.Arcs) {
			e.Layers, e.negative = append(e.Layers, l), append(e.negative, false)
			continue
		}
		for _, negative := range []bool{false, true} {
			part, err := withSign(l, negative)
			if err != nil {
				return e, err
			}
			e.Layers, e.negative = append(e.Layers, part), append(e.negative, negative)
		}
	}
	return e, nil
}

func (e Edges) isNegative(layer int) bool { return e.negative != nil && e.negative[layer] }

func hasBothSigns(arcs *graph.Arcs) bool {
	var below, above bool
	for v := 0; arcs != nil && v < arcs.Order() && (!below || !above); v++ {
		heads, _ := arcs.Out(v)
		for i := range heads {
			mean := arcs.Record(v, i).Mean
			below, above = below || mean < 0, above || mean > 0
		}
	}
	return below && above
}

func withSign(l graph.Layer, negative bool) (part graph.Layer, err error) {
	var arcs []graph.Arc
	var edges []graph.Edge
	for v := range l.Arcs.Order() {
		heads, _ := l.Arcs.Out(v)
		for i, head := range heads {
			if weight := records.Total(l.Arcs.Record(v, i)); (weight < 0) == negative && (l.Arcs.Directed() || int(head) > v) {
				arcs = append(arcs, graph.Arc{From: int32(v), To: head, Weight: max(weight, -weight)})
				edges = append(edges, graph.Edge{U: int32(v), V: head})
			}
		}
	}
	part.Name = "the positive edges"
	if negative {
		part.Name = "the negative edges"
	}
	part.Name = strings.Join(slices.DeleteFunc([]string{part.Name, l.Name}, func(s string) bool { return s == "" }), " of ")
	if part.Graph, err = graph.FromEdges(l.Graph.Order(), edges); err == nil {
		part.Arcs, err = graph.NewArcs(l.Graph.Order(), arcs, l.Arcs.Directed())
	}
	return part, err
}
