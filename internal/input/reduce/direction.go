package reduce

import (
	"cmp"
	"errors"
	"hash/maphash"
	"math"

	"github.com/vertexnom/vertexnom/graph"
)

// Direction is what is known of whether a file's entries are directed.
type Direction int

// Most edge lists and matrices leave it unstated.
const (
	Unstated Direction = iota
	Undirected
	Directed
)

// Stated returns Directed or Undirected.
func Stated(isDirected bool) Direction {
	if isDirected {
		return Directed
	}
	return Undirected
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
func (p *Part) isDirected(g *graph.Graph) bool {
	switch {
	case p.rules.Directed, p.rules.Undirected:
		return p.rules.Directed
	case p.direction == Undirected:
		return false
	}
	// Counting the pairs takes more memory than the graph, so the usual lists are spared it.
	repeats := len(p.edges) - g.Size()
	if p.direction == Unstated && float64(repeats) < leastMutual*float64(g.Size()) || p.isMirrored() {
		return false
	}
	pairs, mutual, symmetric := 0, 0, 0
	for l := range p.links {
		pairs++
		if !math.IsNaN(l.out + l.in) {
			mutual++
		}
		if l.out == l.in || math.Abs(l.out-l.in) < roundingError*math.Abs(l.in) {
			symmetric++
		}
	}
	return symmetric < pairs && (p.direction == Directed || float64(mutual) >= leastMutual*float64(pairs))
}

// isMirrored reports whether the entries are their own reversals, by sums of 64-bit hashes.
func (p *Part) isMirrored() bool {
	type entry struct {
		graph.Edge
		weight uint64
	}
	seed, difference := maphash.MakeSeed(), uint64(0)
	for i, e := range p.edges {
		hash := maphash.Comparable(seed, entry{graph.Edge{U: min(e.U, e.V), V: max(e.U, e.V)}, math.Float64bits(p.weightAt(i))})
		difference += hash * uint64(cmp.Compare(e.U, e.V))
	}
	return difference == 0
}

// arcs returns what the entries say beyond the simple graph g, or nil if that is nothing.
func (p *Part) arcs(g *graph.Graph) (*graph.Arcs, error) {
	isDirected := p.isDirected(g)
	if isDirected && p.file.NeedsDirection && p.direction == Unstated && !p.rules.Directed {
		return nil, errors.New("the table lists some pairs both ways and is not symmetric, so its edges may have a direction; give `directed` or `undirected`")
	}
	if !isDirected && p.weights == nil && p.rules.Repeats != "sum" {
		return nil, nil
	}
	arcs := make([]graph.Arc, 0, g.Size())
	add := func(from, to int32, weight float64) {
		if !math.IsNaN(weight) && p.passes(weight) {
			arcs = append(arcs, graph.Arc{From: from, To: to, Weight: float32(max(-math.MaxFloat32, min(weight, math.MaxFloat32)))})
		}
	}
	for l := range p.links {
		switch {
		case !isDirected:
			add(l.u, l.v, p.weightOf(l))
		case !p.passes(l.out) && !p.passes(l.in): // only their sum may pass
			add(l.u, l.v, p.weightOf(l))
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
