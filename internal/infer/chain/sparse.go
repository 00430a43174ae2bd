package chain

import (
	"math"

	"github.com/vertexnom/vertexnom/graph"
)

// sparseCounts has the methods of denseCounts, for any graph.
type sparseCounts interface {
	difference(u, v int, gain []float64) float64
	swap(u, v, i, j int)
	// fetch brings the counts of the vertices into the cache.
	fetch(vertices []int32)
}

// newSparseCounts takes the narrowest type that holds every degree, since on a
// large graph the chain mostly waits for memory.
func newSparseCounts(g *graph.Graph, labels []int, blocks int) sparseCounts {
	most := 0
	for v := range labels {
		most = max(most, g.Degree(v))
	}
	switch {
	case most <= math.MaxUint8:
		return newRows[uint8](g, labels, blocks)
	case most <= math.MaxUint16:
		return newRows[uint16](g, labels, blocks)
	}
	return newRows[uint32](g, labels, blocks)
}

type count interface{ uint8 | uint16 | uint32 }

// rows holds the neighbour counts with a row for each vertex, so that a vertex
// costs one cache line.
type rows[T count] struct {
	graph  *graph.Graph
	blocks int
	counts []T
	buf    []int32
	sink   T // keeps the compiler from dropping fetch's loads
}

func newRows[T count](g *graph.Graph, labels []int, blocks int) *rows[T] {
	s := &rows[T]{graph: g, blocks: blocks, counts: make([]T, len(labels)*blocks)}
	if g.Dense() {
		s.buf = make([]int32, 0, g.Order())
	}
	for v, k := range labels {
		for _, u := range g.Neighbors(s.buf, v) {
			s.counts[int(u)*blocks+k]++
		}
	}
	return s
}

func (s *rows[T]) fetch(vertices []int32) {
	var sum T
	for _, v := range vertices {
		sum += s.counts[int(v)*s.blocks]
	}
	s.sink = sum
}

func (s *rows[T]) difference(u, v int, gain []float64) (sum float64) {
	ofU, ofV := s.counts[u*s.blocks:][:len(gain)], s.counts[v*s.blocks:][:len(gain)]
	for k, g := range gain {
		sum += g * float64(int(ofU[k])-int(ofV[k]))
	}
	return sum
}

func (s *rows[T]) swap(u, v, i, j int) {
	s.move(u, i, j)
	s.move(v, j, i)
}

func (s *rows[T]) move(v, from, to int) {
	counts, blocks := s.counts, s.blocks
	for _, u := range s.graph.Neighbors(s.buf, v) {
		counts[int(u)*blocks+from]--
		counts[int(u)*blocks+to]++
	}
}
