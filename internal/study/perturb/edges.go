package perturb

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

// Noise says how the edges of a graph are misrecorded. The zero value leaves them alone.
type Noise struct {
	// Drop is the probability that an edge is lost.
	Drop float64
	// Add is the number of false edges, as a share of the number of true ones. They are
	// drawn uniformly from the pairs that the true graph does not join.
	Add float64
}

// Check fails if a graph of that order and size has too few pairs for the false edges.
func (n Noise) Check(order int, size float64) error {
	if free := pairs(order) - size; n.Add*size > 0 && math.Round(n.Add*size) >= free {
		return fmt.Errorf("`add_edges = %v`: the graph has %.0f edges and only %.0f other pairs; give less than %.3g", n.Add, size, free, free/size)
	}
	return nil
}

// Lambda returns the edge probabilities of a block model once the noise is applied,
//
//	(1 − Drop)·Λ + q·(1 − Λ),  q = Add·size / (pairs − size),
//
// where order and size are the numbers of its vertices and edges.
func (n Noise) Lambda(lambda [][]float64, order int, size float64) (noisy [][]float64) {
	q := n.Add * size / (pairs(order) - size)
	for _, row := range lambda {
		row = slices.Clone(row)
		for j, p := range row {
			// The conversions keep every processor from fusing these steps.
			row[j] = float64((1-n.Drop)*p) + float64(q*(1-p))
		}
		noisy = append(noisy, row)
	}
	return noisy
}

func pairs(order int) float64 { return float64(order) * float64(order-1) / 2 }

// Apply returns the layer with noisy edges. A lost edge loses both of its arcs. A false edge
// takes the directions and weights of a random true one, so that those do not give it away.
// With the same stream, more noise drops and adds the same edges and further ones.
func (n Noise) Apply(rng *rand.Rand, l graph.Layer) (graph.Layer, error) {
	order := l.Graph.Order()
	if err := n.Check(order, float64(l.Graph.Size())); err != nil {
		return l, err
	}
	var edges []graph.Edge
	var arcs copies
	put := func(e, like graph.Edge) {
		edges = append(edges, e)
		if l.Arcs != nil {
			arcs.add(l.Arcs, e, like)
		}
	}
	originals := edgesOf(l.Graph)
	for _, e := range originals {
		if rng.Float64() >= n.Drop {
			put(e, e)
		}
	}
	added := map[graph.Edge]bool{}
	for count := int(math.Round(n.Add * float64(len(originals)))); len(added) < count; {
		u, v := rng.Int32N(int32(order)), rng.Int32N(int32(order))
		pair := graph.Edge{U: min(u, v), V: max(u, v)}
		if u != v && !added[pair] && !l.Graph.HasEdge(int(u), int(v)) {
			added[pair] = true
			put(graph.Edge{U: u, V: v}, originals[rng.IntN(len(originals))])
		}
	}

	var err error
	noisy := graph.Layer{Name: l.Name}
	if noisy.Graph, err = graph.FromEdges(order, edges); err == nil && l.Arcs != nil {
		noisy.Arcs, err = graph.NewRecordedArcs(order, arcs.arcs, arcs.records, l.Arcs.Directed())
	}
	return noisy, err
}

func edgesOf(g *graph.Graph) []graph.Edge {
	edges := make([]graph.Edge, 0, g.Size())
	buf := make([]int32, 0, g.Order())
	for u := range int32(g.Order()) {
		for _, v := range g.Neighbors(buf, int(u)) {
			if u < v {
				edges = append(edges, graph.Edge{U: u, V: v})
			}
		}
	}
	return edges
}

// copies are arcs with the weights and records of others.
type copies struct {
	arcs    []graph.Arc
	records []graph.Record
}

// add appends, between the ends of e, the arcs that a has between the ends of like.
func (c *copies) add(a *graph.Arcs, e, like graph.Edge) {
	copyArc := func(from, to, likeFrom, likeTo int32) {
		heads, weights := a.Out(int(likeFrom))
		i, found := slices.BinarySearch(heads, likeTo)
		if !found {
			return
		}
		c.arcs = append(c.arcs, graph.Arc{From: from, To: to, Weight: weights[i]})
		if a.Recorded() {
			c.records = append(c.records, a.Record(int(likeFrom), i))
		}
	}
	copyArc(e.U, e.V, like.U, like.V)
	if a.Directed() {
		copyArc(e.V, e.U, like.V, like.U)
	}
}
