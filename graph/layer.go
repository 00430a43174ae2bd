package graph

import (
	"errors"
	"fmt"
)

// Layer is one of several networks on the same vertices, such as one kind of edge.
// A vertex that has no edge in it counts as absent from it.
type Layer struct {
	Name  string
	Graph *Graph
	// Arcs, unless nil, has the directions and weights of its edges.
	Arcs *Arcs
}

// Union returns the simple graph with an edge wherever a layer has one. It fails
// if there are no layers, or if they differ in their number of vertices.
func Union(layers []Layer) (*Graph, error) {
	if len(layers) == 0 {
		return nil, errors.New("there are no layers to join")
	}
	size := 0
	for _, l := range layers {
		if l.Graph == nil || l.Graph.Order() != layers[0].Graph.Order() {
			return nil, fmt.Errorf("layer %q must have a graph on the same vertices as the others", l.Name)
		}
		size += l.Graph.Size()
	}
	if len(layers) == 1 {
		return layers[0].Graph, nil
	}
	n := layers[0].Graph.Order()
	edges, buf := make([]Edge, 0, size), make([]int32, 0, n)
	for _, l := range layers {
		for u := range int32(n) {
			for _, v := range l.Graph.Neighbors(buf, int(u)) {
				if u < v {
					edges = append(edges, Edge{u, v})
				}
			}
		}
	}
	return FromEdges(n, edges)
}
