package graphio

import (
	"cmp"
	"errors"
	"hash/maphash"
	"math"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
)

// direction is what is known of whether a file's entries are directed.
type direction int

const (
	unstated direction = iota // as in most edge lists and matrices
	undirected
	directed
)

func stated(isDirected bool) direction {
	if isDirected {
		return directed
	}
	return undirected
}

// leastMutual is the share of the pairs that must be listed both ways for the
// others to count as one-way. Fewer are slips in a list that has each edge once.
const leastMutual = 0.01

// roundingError is the relative difference up to which the two directions of a pair
// are equal, as in a correlation matrix that was computed in single precision.
const roundingError = 1e-6

// isDirected settles the direction. Where the file leaves it open, the entries
// are directed if some pairs are listed both ways and yet not all are symmetric.
// A list with each pair once is not: its order is often that of the vertices.
func (b *builder) isDirected(g *graph.Graph) bool {
	switch {
	case b.opt.Directed, b.opt.Undirected:
		return b.opt.Directed
	case b.direction == undirected:
		return false
	}
	// Counting the pairs takes more memory than the graph, so the usual lists are spared it.
	repeats := len(b.edges) - g.Size()
	if b.direction == unstated && float64(repeats) < leastMutual*float64(g.Size()) || b.isMirrored() {
		return false
	}
	pairs, mutual, symmetric := 0, 0, 0
	for l := range b.links {
		pairs++
		if !math.IsNaN(l.out + l.in) {
			mutual++
		}
		if l.out == l.in || math.Abs(l.out-l.in) < roundingError*math.Abs(l.in) {
			symmetric++
		}
	}
	return symmetric < pairs && (b.direction == directed || float64(mutual) >= leastMutual*float64(pairs))
}

// isMirrored reports whether the entries are their own reversals, by sums of 64-bit hashes.
func (b *builder) isMirrored() bool {
	type entry struct {
		graph.Edge
		weight uint64
	}
	seed, difference := maphash.MakeSeed(), uint64(0)
	for i, e := range b.edges {
		hash := maphash.Comparable(seed, entry{graph.Edge{U: min(e.U, e.V), V: max(e.U, e.V)}, math.Float64bits(b.weightAt(i))})
		difference += hash * uint64(cmp.Compare(e.U, e.V))
	}
	return difference == 0
}

// arcs returns what the entries say beyond the simple graph g, or nil if that is nothing.
func (b *builder) arcs(g *graph.Graph) (*graph.Arcs, error) {
	isDirected := b.isDirected(g)
	if isDirected && b.refusesGuess && b.direction == unstated && !b.opt.Directed {
		return nil, errors.New("the table lists some pairs both ways and is not symmetric, so its edges may have a direction; give `directed` or `undirected`")
	}
	if !isDirected && !b.weighted && b.opt.Repeats != "sum" {
		return nil, nil
	}
	arcs := make([]graph.Arc, 0, g.Size())
	add := func(from, to int32, weight float64) {
		if !math.IsNaN(weight) && b.passes(weight) {
			arcs = append(arcs, graph.Arc{From: from, To: to, Weight: float32(max(-math.MaxFloat32, min(weight, math.MaxFloat32)))})
		}
	}
	for l := range b.links {
		switch {
		case !isDirected:
			add(l.u, l.v, b.weightOf(l))
		case !b.passes(l.out) && !b.passes(l.in): // only their sum may pass
			add(l.u, l.v, b.weightOf(l))
		default:
			add(l.u, l.v, l.out)
			add(l.v, l.u, l.in)
		}
	}
	a, err := graph.NewArcs(g.Order(), arcs, isDirected)
	if err != nil || !isDirected && !a.Weighted() {
		return nil, err
	}
	return a, nil
}

// entries yields what a file must list of the network: its arcs if it has them,
// and otherwise each edge once. The weight is "" if all are the same.
func (n *Network) entries(yield func(ends [2]int, weight string) bool) {
	if n.Arcs == nil {
		for u, v := range n.edges {
			if !yield([2]int{u, v}, "") {
				return
			}
		}
		return
	}
	for arc := range n.Arcs.All {
		if !yield([2]int{int(arc.From), int(arc.To)}, n.spellWeight(arc.Weight)) {
			return
		}
	}
}

func (n *Network) spellWeight(weight float32) string {
	if !n.isWeighted() {
		return ""
	}
	// A weight of 0 would be read back as no edge. GML needs the point before an exponent.
	text := strconv.FormatFloat(float64(cmp.Or(weight, math.SmallestNonzeroFloat32)), 'g', -1, 32)
	if !strings.Contains(text, ".") {
		text = strings.Replace(text, "e", ".0e", 1)
	}
	return text
}

func (n *Network) isDirected() bool { return n.Arcs != nil && n.Arcs.Directed() }
func (n *Network) isWeighted() bool { return n.Arcs != nil && n.Arcs.Weighted() }

// optional returns the text between its affixes, or nothing if it is empty.
func optional(prefix, text, suffix string) string {
	if text == "" {
		return ""
	}
	return prefix + text + suffix
}
