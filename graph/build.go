package graph

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/bitmat"
)

// FromEdges returns the graph on n vertices with the given edges, in either
// direction. It drops loops, merges repeats and does not keep the slice. It
// fails if an end of an edge is outside [0, n).
func FromEdges(n int, edges []Edge) (*Graph, error) {
	if err := checkOrder(n); err != nil {
		return nil, err
	}
	for i, e := range edges {
		if uint32(e.U) >= uint32(n) || uint32(e.V) >= uint32(n) {
			return nil, fmt.Errorf("edge %d joins %d and %d, but the graph has %d vertices, numbered from 0", i, e.U, e.V, n)
		}
	}
	if !suitsBits(n, len(edges)) {
		return sparseFromEdges(n, edges), nil
	}
	m := bitmat.New(n)
	for _, e := range edges {
		if e.U != e.V {
			m.Set(int(max(e.U, e.V)), int(min(e.U, e.V)))
		}
	}
	return fromLowerTriangle(n, m, 1), nil
}

// FromRows returns the graph on n vertices whose adjacency matrix has the lower
// triangle that fill writes. Fill is called once for each vertex v, from up to
// workers goroutines (0 means all cores), with the ⌈v/64⌉ zeroed words that
// hold the columns before v, laid out as in [Graph.Row]. Bits from v on are
// ignored. It needs n²/8 bytes however few the edges.
func FromRows(n, workers int, fill func(v int, row []uint64)) (*Graph, error) {
	if err := checkOrder(n); err != nil {
		return nil, err
	}
	m := bitmat.New(n)
	parallel.For(workers, n, 256, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			row := m.Row(v)
			words := (v + 63) / 64
			fill(v, row[:words:words])
			row[v/64] &= 1<<(v%64) - 1
		}
	})
	return fromLowerTriangle(n, m, workers), nil
}

func checkOrder(n int) error {
	if n < 0 || n > MaxOrder {
		return fmt.Errorf("a graph has from 0 to %d vertices, not %d", MaxOrder, n)
	}
	return nil
}

// suitsBits reports whether n² bits are no more than two int32 for each edge.
// The two forms multiply at a like speed near that point too.
func suitsBits(n, edges int) bool { return edges > 0 && n*n/64 <= edges }

func fromLowerTriangle(n int, m *bitmat.Matrix, workers int) *Graph {
	m.Mirror(workers)
	g := &Graph{offsets: make([]int, n+1)}
	for v := range n {
		g.offsets[v+1] = g.offsets[v] + m.Count(v)
	}
	if suitsBits(n, g.Size()) {
		g.bits = m
		return g
	}
	g.neighbors = make([]int32, 0, 2*g.Size())
	for v := range n {
		g.neighbors = m.AppendOnes(g.neighbors, v)
	}
	return g
}

// sparseFromEdges sorts the matrix entries within the array that will hold
// them. Writing each straight to its row would miss the cache every time, so
// they go first to a band of rows, with the row in the bits that the column
// leaves spare, and then each band is sorted in cache.
func sparseFromEdges(n int, edges []Edge) *Graph {
	columnBits := uint(bits.Len(uint(max(n, 1) - 1)))
	rowBits := min(32-columnBits, 9)
	next := make([]int, n>>rowBits+2)
	for _, e := range edges {
		if e.U != e.V {
			next[e.U>>rowBits+1]++
			next[e.V>>rowBits+1]++
		}
	}
	sorter := newSorter(slices.Max(next), columnBits+rowBits)
	for b := range len(next) - 1 {
		next[b+1] += next[b]
	}
	entries := make([]int32, next[len(next)-1])
	put := func(row, column int32) {
		at := &next[row>>rowBits]
		entries[*at] = row&(1<<rowBits-1)<<columnBits | column
		*at++
	}
	for _, e := range edges {
		if e.U != e.V {
			put(e.U, e.V)
			put(e.V, e.U)
		}
	}

	offsets := make([]int, n+1)
	kept, lo := entries[:0], 0
	for b, hi := range next[:len(next)-1] {
		band := sorter.sort(entries[lo:hi])
		for i, key := range band {
			if i == 0 || key != band[i-1] {
				offsets[b<<rowBits+int(key>>columnBits)+1]++
				kept = append(kept, int32(key&(1<<columnBits-1)))
			}
		}
		lo = hi
	}
	for v := range n {
		offsets[v+1] += offsets[v]
	}
	if len(kept) < len(entries)*3/4 {
		kept = slices.Clone(kept) // let go of the room that repeats took
	}
	return &Graph{offsets: offsets, neighbors: kept}
}

// sorter is a radix sort of three digits, with its work space.
type sorter struct {
	digitBits uint
	a, b      []uint32
}

func newSorter(longest int, keyBits uint) sorter {
	return sorter{(keyBits + 2) / 3, make([]uint32, longest), make([]uint32, longest)}
}

// sort returns keys, read as unsigned, in rising order. The result lasts until
// the next call.
func (s sorter) sort(keys []int32) []uint32 {
	from, to := s.a[:len(keys)], s.b[:len(keys)]
	for i, key := range keys {
		from[i] = uint32(key)
	}
	if len(keys) < 128 {
		slices.Sort(from)
		return from
	}
	const digits = 1 << 11
	mask := uint32(1<<s.digitBits-1) % digits
	for pass := range uint(3) {
		shift := pass * s.digitBits % 32
		var next [digits]int
		for _, key := range from {
			next[key>>shift&mask]++
		}
		total := 0
		for d, count := range next[:mask+1] {
			next[d], total = total, total+count
		}
		for _, key := range from {
			at := &next[key>>shift&mask]
			to[*at] = key
			*at++
		}
		from, to = to, from
	}
	return from
}
