package reduce

import (
	"cmp"
	"errors"
	"hash/maphash"
	"math"
	"slices"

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

// leastShare is that of the pairs that must be listed both ways for the others to count as one-way,
// and of the entries that must be repeats for those to be counted. Fewer are slips in a list that has each edge once.
const leastShare = 0.01

// roundingError is the relative difference up to which the two directions of a pair
// are equal, as in a correlation matrix that was computed in single precision.
const roundingError = 1e-6

// isDirected settles the direction. Where the file leaves it open, the entries
// are directed if some pairs are listed both ways and yet not all are symmetric.
// A list with each pair once is not: its order is often that of the vertices.
func (p *Part) isDirected(g *graph.Graph, isLog bool) bool {
	switch {
	case p.rules.Directed, p.rules.Undirected:
		return p.rules.Directed
	case p.direction == Undirected:
		return false
	}
	// Counting the pairs takes more memory than the graph, so the usual lists are spared it.
	repeats := p.rows() - g.Size()
	if p.direction == Unstated && float64(repeats) < leastShare*float64(g.Size()) || p.isMirrored() {
		return false
	}
	pairs, mutual, symmetric := 0, 0, 0
	for l := range p.links {
		pairs++
		if !math.IsNaN(l.out + l.in) {
			mutual++
		}
		isEqual := l.out == l.in || math.Abs(l.out-l.in) < roundingError*math.Abs(l.in)
		if isEqual && (!isLog || l.sent.rows == l.received.rows) {
			symmetric++
		}
	}
	return symmetric < pairs && (p.direction == Directed || float64(mutual) >= leastShare*float64(pairs))
}

// isMirrored reports whether the entries are their own reversals, by sums of 64-bit hashes.
func (p *Part) isMirrored() bool {
	type entry struct {
		graph.Edge
		weight uint64
	}
	seed := maphash.MakeSeed()
	difference := uint64(0)
	for i, e := range p.edges {
		hash := maphash.Comparable(seed, entry{graph.Edge{U: min(e.U, e.V), V: max(e.U, e.V)}, math.Float64bits(p.weightAt(i))})
		if i < len(p.tallies) {
			hash *= uint64(p.tallies[i].rows)
		}
		difference += hash * uint64(cmp.Compare(e.U, e.V))
	}
	return difference == 0
}

// isLog reports whether the entries are events, so that their number and their amounts say something of a pair.
func (p *Part) isLog(g *graph.Graph) bool {
	least := max(1, int(leastShare*float64(p.rows())))
	if p.rules.Repeats == "max" || p.rows()-g.Size() < least {
		return false
	}
	if p.tallies == nil && p.rows() == 2*g.Size() && p.isMirrored() { // each edge once in each direction
		return false
	}
	repeats := 0
	for l := range p.links {
		repeats += max(l.sent.rows-1, 0) + max(l.received.rows-1, 0)
	}
	return repeats >= least
}

// arcs returns what the entries say beyond the simple graph g, or nil if that is nothing.
func (p *Part) arcs(g *graph.Graph) (*graph.Arcs, error) {
	isLog := p.isLog(g)
	isDirected := p.isDirected(g, isLog)
	if isDirected && p.file.NeedsDirection && p.direction == Unstated && !p.rules.Directed {
		return nil, errors.New("the table lists some pairs both ways and is not symmetric, so its edges may have a direction; give `directed` or `undirected`")
	}
	if !isDirected && !isLog && p.weights == nil && p.rules.Repeats != "sum" {
		return nil, nil
	}
	arcs := make([]graph.Arc, 0, g.Size())
	var records []graph.Record
	add := func(from, to int32, weight float64, entries tally) {
		if math.IsNaN(weight) || !p.passes(weight) {
			return
		}
		arcs = append(arcs, graph.Arc{From: from, To: to, Weight: single(weight)})
		if isLog {
			records = append(grown(records), entries.record())
		}
	}
	for l := range p.links {
		if isDirected && (p.passes(l.out) || p.passes(l.in)) {
			add(l.u, l.v, l.out, l.sent)
			add(l.v, l.u, l.in, l.received)
			continue
		}
		l.sent.add(l.received) // in a directed graph, only their sum may pass
		add(l.u, l.v, p.weightOf(l), l.sent)
	}
	if !slices.ContainsFunc(records, func(r graph.Record) bool { return r != records[0] }) {
		records = nil
	}
	a, err := graph.NewRecordedArcs(g.Order(), arcs, records, isDirected)
	if err != nil || !isDirected && !a.Weighted() && records == nil {
		return nil, err
	}
	return a, nil
}
