package graphio

import (
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/text/message"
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
	// Layers is nil for a single graph. Otherwise Graph is their union, and Arcs is nil.
	Layers []graph.Layer
	// Attributes is nil until [Network.ReadAttributes] sets it.
	Attributes *graph.Attributes

	file      rowio.File
	readings  []Reading // of the graph files
	reduction string
	vertices  vertices.Set
}

// Clone returns a network with the same graph and attributes, to which other seeds or
// labels can be matched without a change to the names or the notes of n.
func (n *Network) Clone() *Network {
	n.vertices.Names = n.Names
	clone := *n
	clone.file.Notes = n.Messages()
	clone.vertices = n.vertices.Clone()
	return &clone
}

// Summary says in one line what was read and what was merged or dropped.
func (n *Network) Summary() string { return n.SummaryMessage().Text() }

// SummaryMessage returns the [Network.Summary] as a value.
func (n *Network) SummaryMessage() Message {
	s := words.Plural(n.Graph.Order(), "vertex", "vertices")
	if isolated := reduce.CountIsolated(n.Graph); isolated > 0 {
		s += fmt.Sprintf(" (%d isolated)", isolated)
	}
	s += ", " + words.Count(n.Graph.Size(), "edge")
	if n.reduction == "" {
		return message.Input.Notef("%s", s)
	}
	m := message.Input.Notef("%s (%s)", s, n.reduction)
	m.Place.File = n.file.Name
	return m
}

// Notes returns the guesses made and the lines skipped so far, in reading the
// graph and then its labels and seeds. A program should show them to its user.
// Those that cast doubt on the result start with "warning: ".
func (n *Network) Notes() []string { return rowio.Map(n.file.Notes, Message.String) }

// Message is a note or a warning, with its kind, its severity and its place in a file.
type Message = message.Message

// Messages returns the [Network.Notes] as values.
func (n *Network) Messages() []Message { return slices.Clone(n.file.Notes) }

// Reading is how a file was understood: the role of each column, the seeds that were
// found, and the settings that would ask for the same outright.
type Reading = rowio.Reading

// Readings returns those of the graph files, and those of the files last matched to it.
func (n *Network) Readings() []Reading {
	if n.readings == nil { // no file was read
		return append([]Reading{{Role: "graph"}}, n.vertices.Readings...)
	}
	return slices.Concat(n.readings, n.vertices.Readings)
}

// LabelColumn returns the name of the column or attribute from which labels or
// seeds were last taken, or "" if there is none.
func (n *Network) LabelColumn() string { return n.vertices.LabelColumn }

// addIsolated appends vertices with no edges.
func (n *Network) addIsolated(names []string) error {
	n.Names = slices.Concat(n.Names, names)
	order := len(n.Names)
	if n.Attributes != nil {
		n.Attributes = n.Attributes.WithOrder(order)
	}
	if n.Graph == nil { // it is yet to be built
		return nil
	}
	layers := append([]graph.Layer{{Graph: n.Graph, Arcs: n.Arcs}}, n.Layers...)
	for i, l := range layers {
		edges := make([]graph.Edge, 0, l.Graph.Size())
		for u, v := range (&Network{Graph: l.Graph}).edges {
			edges = append(edges, graph.Edge{U: int32(u), V: int32(v)})
		}
		var err error
		if layers[i].Graph, err = graph.FromEdges(order, edges); err != nil {
			return err
		}
		if l.Arcs != nil {
			layers[i].Arcs = l.Arcs.WithOrder(order)
		}
	}
	n.Graph, n.Arcs = layers[0].Graph, layers[0].Arcs
	if n.Layers != nil {
		n.Layers = layers[1:]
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
