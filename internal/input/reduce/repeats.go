package reduce

import (
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

// link is all the entries between two vertices u < v.
type link struct {
	u, v int32
	// out is the combined weight from u to v, and in that from v to u. Each is NaN
	// if there is no such entry.
	out, in float64
	// sent and received are the entries behind them.
	sent, received tally
}

// addsUp reports whether the entries from one vertex to another are summed. By
// default counts are, as when a table has a row for each region; scores are not.
func (p *Part) addsUp() bool {
	if p.rules.Repeats != "" {
		return p.rules.Repeats == "sum"
	}
	hasFraction := slices.ContainsFunc(p.weights, func(w float64) bool { return w != math.Trunc(w) }) ||
		slices.ContainsFunc(p.tallies, func(t tally) bool { return t.hasFraction })
	return p.weights != nil && !p.Scores && !hasFraction
}

// links yields the entries pair by pair in ascending order, without the loops.
func (p *Part) links(yield func(link) bool) {
	type entry struct {
		other  int32
		index  uint32 // twice the entry's, plus 1 if it is reversed
		weight float64
	}
	ends := make([]int, p.order+1)
	for _, e := range p.edges {
		ends[min(e.U, e.V)+1]++
	}
	for u := range p.order {
		ends[u+1] += ends[u]
	}
	entries := make([]entry, len(p.edges))
	for i, e := range p.edges {
		at := &ends[min(e.U, e.V)]
		entries[*at] = entry{max(e.U, e.V), 2 * uint32(i), p.weightAt(i)}
		if e.U > e.V {
			entries[*at].index++
		}
		*at++
	}
	sum := p.addsUp()
	start := 0
	for u, end := range ends[:p.order] {
		row := entries[start:end]
		slices.SortFunc(row, func(x, y entry) int { return int(x.other - y.other) })
		for len(row) > 0 {
			l := link{u: int32(u), v: row[0].other}
			for ; len(row) > 0 && row[0].other == l.v; row = row[1:] {
				t := alike(1, row[0].weight)
				if i := int(row[0].index / 2); i < len(p.tallies) {
					t = p.tallies[i]
				}
				if row[0].index%2 == 1 {
					l.received.add(t)
				} else {
					l.sent.add(t)
				}
			}
			l.out, l.in = l.sent.weight(sum), l.received.weight(sum)
			if l.u != l.v && !yield(l) {
				return
			}
		}
		start = end
	}
}

// combine passes over a NaN.
func combine(a, b float64, sum bool) float64 {
	switch {
	case math.IsNaN(a):
		return b
	case math.IsNaN(b):
		return a
	case sum:
		return a + b
	}
	return max(a, b)
}

// weightOf returns the weight of a link with no regard to direction. One link that
// is listed in both directions counts once, unless the user asks for sums
// and does not say that the directions are two arcs.
func (p *Part) weightOf(l link) float64 {
	return combine(l.out, l.in, p.rules.Repeats == "sum" && !p.rules.Directed)
}

// passes reports whether a combined weight reaches the threshold. A sum may fall
// short of it by rounding alone, as 0.1 + 0.7 does of 0.8.
func (p *Part) passes(weight float64) bool {
	limit := p.rules.Threshold
	return limit == 0 || weight >= limit-1e-14*math.Abs(limit)
}

// strongEdges returns the pairs whose combined weight passes the threshold.
func (p *Part) strongEdges() (edges []graph.Edge) {
	for l := range p.links {
		if p.passes(p.weightOf(l)) {
			edges = append(edges, graph.Edge{U: l.u, V: l.v})
		} else {
			p.light++
		}
	}
	return edges
}
