package graphio

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/vertexnom/vertexnom/graph"
)

// Network is a graph with named vertices. Its methods are not safe for
// concurrent use.
type Network struct {
	Graph *graph.Graph
	// Names holds a distinct name for each vertex.
	Names []string

	file              source
	reduction         string
	attributes        attributes
	ordered, numbered bool // as in builder
	namesFixed        bool // the user chose the names, or a file has been matched to them
}

// Summary says in one line what was read and what was merged or dropped.
func (n *Network) Summary() string {
	s := plural(n.Graph.Order(), "vertex", "vertices")
	isolated := 0
	for v := range n.Graph.Order() {
		if n.Graph.Degree(v) == 0 {
			isolated++
		}
	}
	if isolated > 0 {
		s += fmt.Sprintf(" (%d isolated)", isolated)
	}
	s += ", " + plural(n.Graph.Size(), "edge", "edges")
	if n.reduction == "" {
		return s
	}
	return fmt.Sprintf("%s: %s (%s)", n.file.name, s, n.reduction)
}

// Notes returns the guesses made and the lines skipped so far, in reading the
// graph and then its labels and seeds. A program should show them to its user.
func (n *Network) Notes() []string { return slices.Clone(n.file.notes) }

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

// directory finds the vertex that a seeds or labels file names.
type directory map[string]int

func newDirectory(names []string) directory {
	d := make(directory, len(names))
	for v, name := range names {
		d[name] = v
	}
	// A plain spelling never hides an exact one.
	for v, name := range names {
		if plain := plainSpelling(name); plain != name {
			if _, taken := d[plain]; !taken {
				d[plain] = v
			}
		}
	}
	return d
}

func (d directory) find(name string) (int, bool) {
	v, ok := d[name]
	if !ok {
		v, ok = d[plainSpelling(name)]
	}
	return v, ok
}

func (d directory) has(name string) bool {
	_, ok := d.find(name)
	return ok
}

// plainSpelling undoes what software does to a name unasked: pandas turns 12
// into 12.0, R turns 100000 into 1e+05, and macOS takes é apart.
func plainSpelling(name string) string {
	if whole, ok := strings.CutSuffix(name, ".0"); ok {
		if _, ok := parseCount(whole); ok {
			return whole
		}
	}
	if len(name) == len("1e+05") && strings.EqualFold(name[1:3], "e+") {
		digit, ok := parseCount(name[:1])
		if zeros, isPower := parseCount(name[3:]); ok && isPower {
			return strconv.Itoa(digit) + strings.Repeat("0", zeros)
		}
	}
	return norm.NFC.String(name)
}
