package sim

import (
	"context"
	"math"
	"sync"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
)

// group is a set of vertices in one block with propensities of a like size.
type group struct {
	block    int
	bound    float64 // the largest propensity
	vertices []int32
}

// groups splits the blocks so that propensities within a group differ by a
// factor of at most √2.
func (m Model) groups(blocks []int, theta []float64) []group {
	groups := make([]group, len(m.Sizes))
	for k, size := range m.Sizes {
		groups[k] = group{block: k, bound: 1}
		if theta == nil {
			groups[k].vertices = make([]int32, 0, size)
		}
	}
	index := map[[2]int]int{}
	for v, k := range blocks {
		i := k
		if theta != nil {
			key := [2]int{k, math.Ilogb(theta[v] * theta[v])}
			var known bool
			if i, known = index[key]; !known {
				i, index[key] = len(groups), len(groups)
				groups = append(groups, group{block: k})
			}
			groups[i].bound = max(groups[i].bound, theta[v])
		}
		groups[i].vertices = append(groups[i].vertices, int32(v))
	}
	return groups
}

// sampleEdges jumps from one edge to the next by geometric gaps (Batagelj and
// Brandes 2005). With degree correction it jumps at the highest probability
// between two groups and thins the pairs that it lands on to their own.
func (m Model) sampleEdges(ctx context.Context, blocks []int, theta []float64, random streams, workers int) (*graph.Graph, error) {
	const stripRows = 4096
	type strip struct{ group, lo, hi int }
	var strips []strip
	groups := m.groups(blocks, theta)
	for i, g := range groups {
		for lo := 0; lo < len(g.vertices); lo += stripRows {
			strips = append(strips, strip{i, lo, min(lo+stripRows, len(g.vertices))})
		}
	}

	// The graph does not depend on the order in which its edges arrive.
	expected := m.expectedEdges()
	edges := make([]graph.Edge, 0, int(expected+6*math.Sqrt(expected)))
	var mu sync.Mutex
	collect := func(batch []graph.Edge) bool {
		mu.Lock()
		defer mu.Unlock()
		edges = append(edges, batch...)
		return ctx.Err() == nil
	}
	parallel.For(workers, len(strips), 1, func(i, _ int) {
		s := strips[i]
		own := groups[s.group]
		w := walker{stream: random.at(i), theta: theta, collect: collect, batch: make([]graph.Edge, 0, 1024)}
		for j, other := range groups[:s.group+1] {
			if ctx.Err() != nil {
				return
			}
			lambda := m.Lambda[own.block][other.block]
			bound := min(1, own.bound*other.bound*lambda)
			if j == s.group {
				other.vertices = other.vertices[:s.hi]
			}
			w.walk(own.vertices[s.lo:s.hi], other.vertices, j == s.group, lambda, bound)
		}
		collect(w.batch)
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return graph.FromEdges(len(blocks), edges)
}

// walker draws edges and hands them over in batches.
type walker struct {
	stream  stream
	theta   []float64
	batch   []graph.Edge
	collect func([]graph.Edge) (carryOn bool)
}

// walk draws the edges between rows and columns, none of which is more probable
// than bound. If the two overlap, each pair is tried in one direction only.
func (w *walker) walk(rows, columns []int32, overlap bool, lambda, bound float64) {
	pairs := len(rows) * len(columns)
	scale := 1 / math.Log1p(-bound)
	for at := 0; ; at++ {
		gap := math.Log(w.stream.uniform()) * scale
		if !(gap < float64(pairs-at)) {
			return
		}
		at += int(gap)
		u, v := rows[at/len(columns)], columns[at%len(columns)]
		if overlap && v >= u {
			continue
		}
		if w.theta != nil {
			// No pair is less than half as probable as the bound, which saves
			// half of the slow look-ups.
			if r := w.stream.uniform(); r > 0.5 && r*bound > w.theta[u]*w.theta[v]*lambda {
				continue
			}
		}
		w.batch = append(w.batch, graph.Edge{U: u, V: v})
		if len(w.batch) == cap(w.batch) {
			carryOn := w.collect(w.batch)
			w.batch = w.batch[:0]
			if !carryOn {
				return
			}
		}
	}
}
