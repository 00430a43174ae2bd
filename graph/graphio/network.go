package graphio

import (
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio/internal/join"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Network is a graph with named vertices. Its methods are not safe for
// concurrent use.
type Network struct {
	Graph *graph.Graph
	// Names holds a distinct name for each vertex.
	Names []string
	// Arcs has the directions and weights of the edges, or is nil if they have neither.
	Arcs *graph.Arcs
	// Attributes is nil until [Network.ReadAttributes] sets it.
	Attributes *graph.Attributes

	file      rowio.File
	reduction string
	vertices  join.Vertices
}

// Summary says in one line what was read and what was merged or dropped.
func (n *Network) Summary() string {
	s := words.Plural(n.Graph.Order(), "vertex", "vertices")
	isolated := 0
	for v := range n.Graph.Order() {
		if n.Graph.Degree(v) == 0 {
			isolated++
		}
	}
	if isolated > 0 {
		s += fmt.Sprintf(" (%d isolated)", isolated)
	}
	s += ", " + words.Count(n.Graph.Size(), "edge")
	if n.reduction == "" {
		return s
	}
	return fmt.Sprintf("%s: %s (%s)", n.file.Name, s, n.reduction)
}

// Notes returns the guesses made and the lines skipped so far, in reading the
// graph and then its labels and seeds. A program should show them to its user.
// Those that cast doubt on the result start with "warning: ".
func (n *Network) Notes() []string { return slices.Clone(n.file.Notes) }

// Reading is how a file was understood: the role of each column, the seeds that were
// found, and the settings that would ask for the same outright.
type Reading = rowio.Reading

// Readings returns that of the graph file, and those of the files last matched to it.
func (n *Network) Readings() []Reading {
	own := n.file.Reading
	own.Role = "graph"
	return append([]Reading{own}, n.vertices.Readings...)
}

// LabelColumn returns the name of the column or attribute from which labels or
// seeds were last taken, or "" if there is none.
func (n *Network) LabelColumn() string { return n.vertices.LabelColumn }

// addIsolated appends vertices with no edges.
func (n *Network) addIsolated(names []string) error {
	edges := make([]graph.Edge, 0, n.Graph.Size())
	for u, v := range n.edges {
		edges = append(edges, graph.Edge{U: int32(u), V: int32(v)})
	}
	g, err := graph.FromEdges(len(n.Names)+len(names), edges)
	if err != nil {
		return err
	}
	n.Graph, n.Names = g, slices.Concat(n.Names, names)
	if n.Arcs != nil {
		n.Arcs = n.Arcs.WithOrder(g.Order())
	}
	if n.Attributes != nil {
		n.Attributes = n.Attributes.WithOrder(g.Order())
	}
	return nil
}

// edges yields each edge once, with u < v, in ascending order.
func (n *Network) edges(yield func(u, v int) bool) {
	buf := make([]int32, 0, n.Graph.Order())
	for u := range n.Graph.Order() {
		for _, v := range n.Graph.Neighbors(buf, u) {
			if int(v) > u && !yield(u, int(v)) {
				return
			}
		}
	}
}
