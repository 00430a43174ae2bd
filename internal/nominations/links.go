package nominations

import (
	"cmp"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

// enoughLines is the number at a vertex beyond which more would make a picture hard to follow.
const enoughLines = 3

// pair is two members of a subgraph that are linked, by their places in it.
type pair struct {
	a, b  int
	links []link // one for each layer that joins them
	drawn bool
}

// link is the edge, or the one or two arcs, that join a pair in a layer.
type link struct {
	layer int
	// leads and weights are for the way from a to b, and the way back.
	leads   [2]bool
	weights [2]float32
	// strength is its quantile among the layer's links in the subgraph.
	strength float64
}

func isDirected(l graph.Layer) bool { return l.Arcs != nil && l.Arcs.Directed() }
func isWeighted(l graph.Layer) bool { return l.Arcs != nil && l.Arcs.Weighted() }

// arc returns the weight of the arc from u to v, for two vertices that have an edge.
func arc(l graph.Layer, u, v int) (weight float32, ok bool) {
	if l.Arcs == nil {
		return 1, true
	}
	heads, weights := l.Arcs.Out(u)
	if i, ok := slices.BinarySearch(heads, int32(v)); ok {
		return weights[i], true
	}
	return 0, false
}

func (s *subgraph) findLinks() {
	strengths := make([][]float64, len(s.layers))
	for b := range s.members {
		for a := range b {
			p := pair{a: a, b: b}
			u, v := s.members[a].vertex, s.members[b].vertex
			for i, layer := range s.layers {
				if layer.Graph.HasEdge(u, v) {
					k := newLink(layer, u, v)
					k.layer = i
					p.links = append(p.links, k)
					strengths[i] = append(strengths[i], k.strength)
				}
			}
			if p.links != nil {
				s.pairs = append(s.pairs, p)
			}
		}
	}
	// Quantiles let layers with different units be compared.
	for _, values := range strengths {
		slices.Sort(values)
	}
	for _, p := range s.pairs {
		for i, k := range p.links {
			below, _ := slices.BinarySearch(strengths[k.layer], k.strength)
			p.links[i].strength = float64(below+1) / float64(len(strengths[k.layer]))
		}
	}
}

// newLink takes the greater weight for the strength. Without weights, a link says more
// the fewer others its ends have.
func newLink(layer graph.Layer, u, v int) link {
	k := link{strength: math.Inf(-1)}
	k.weights[0], k.leads[0] = arc(layer, u, v)
	k.weights[1], k.leads[1] = arc(layer, v, u)
	for way, leads := range k.leads {
		if leads {
			k.strength = max(k.strength, float64(k.weights[way]))
		}
	}
	if !isWeighted(layer) {
		k.strength = -float64(layer.Graph.Degree(u)) * float64(layer.Graph.Degree(v))
	}
	return k
}

func (p pair) strength() (sum float64) {
	for _, k := range p.links {
		sum += k.strength
	}
	return sum
}

// chooseLinks draws a maximum spanning forest, so that nothing connected comes apart, and
// each vertex's strongest link to a known target. It adds the strongest others of each vertex that has few.
func (s *subgraph) chooseLinks() {
	slices.SortStableFunc(s.pairs, func(p, q pair) int { return cmp.Compare(q.strength(), p.strength()) })
	tree := make([]int, len(s.members))
	anchored := make([]bool, len(s.members))
	for i := range tree {
		tree[i] = i
	}
	lines := make([]int, len(s.members)) // drawn at each
	draw := func(p *pair) {
		p.drawn = true
		lines[p.a] += len(p.links)
		lines[p.b] += len(p.links)
	}
	for i, p := range s.pairs {
		from, to := tree[p.a], tree[p.b]
		needed := from != to
		for j := range tree {
			if tree[j] == from {
				tree[j] = to
			}
		}
		for _, ends := range [][2]int{{p.a, p.b}, {p.b, p.a}} {
			if v, known := ends[0], ends[1]; !anchored[v] && !s.members[v].isKnown() && s.members[known].isKnown() {
				anchored[v], needed = true, true
			}
		}
		if needed {
			draw(&s.pairs[i])
		}
	}
	for i, p := range s.pairs {
		if !p.drawn && min(lines[p.a], lines[p.b]) < enoughLines {
			draw(&s.pairs[i])
		}
	}
}
