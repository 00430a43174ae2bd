package graph

import "github.com/vertexnom/vertexnom/internal/host/parallel"

const (
	// tiledOrder is the order from which a vector outgrows the nearer caches.
	tiledOrder = 1 << 19
	// A tile is 2¹² rows high and from 2¹⁶ to 2¹⁹ columns wide.
	tileRowBits, minColumnBits, maxColumnBits = 12, 16, 19
)

// tiles is a second copy of a large sparse matrix, ordered so that a product
// reads one stretch of the vector at a time, which then stays in cache.
type tiles struct {
	columnBits uint     // a tile is 2^columnBits columns wide
	bands      int      // tiles in a column of tiles
	offsets    []int    // where each tile starts, column by column
	entries    []uint32 // column<<tileRowBits | row, both within the tile
}

func newTiles(g *Graph, workers int) *tiles {
	n := g.Order()
	t := &tiles{columnBits: minColumnBits, bands: parallel.Chunks(n, 1<<tileRowBits), entries: make([]uint32, len(g.neighbors))}
	// Each stretch costs a pass over the result, so they must not be too many.
	for t.columnBits < maxColumnBits && n>>t.columnBits > len(g.neighbors)/n/2 {
		t.columnBits++
	}
	stretches := parallel.Chunks(n, 1<<t.columnBits)
	t.offsets = make([]int, stretches*t.bands+1)
	parallel.For(workers, n, 1<<tileRowBits, func(lo, hi int) {
		counts := make([]int, stretches)
		for _, u := range g.neighbors[g.offsets[lo]:g.offsets[hi]] {
			counts[u>>t.columnBits]++
		}
		for s, count := range counts {
			t.offsets[t.index(s, lo)+1] = count
		}
	})
	for i := range len(t.offsets) - 1 {
		t.offsets[i+1] += t.offsets[i]
	}
	parallel.For(workers, n, 1<<tileRowBits, func(lo, hi int) {
		next := make([]int, stretches)
		for s := range next {
			next[s] = t.offsets[t.index(s, lo)]
		}
		for v := lo; v < hi; v++ {
			for _, u := range g.Neighbors(nil, v) {
				at := &next[u>>t.columnBits]
				t.entries[*at] = uint32(u)&(1<<t.columnBits-1)<<tileRowBits | uint32(v-lo)
				*at++
			}
		}
	})
	return t
}

func (t *tiles) index(stretch, row int) int { return stretch*t.bands + row>>tileRowBits }

// mulVec adds the terms of each row in rising order, as sumRows does.
func (t *tiles) mulVec(dst, x []float64, workers int) {
	for s := range parallel.Chunks(len(x), 1<<t.columnBits) {
		stretch := x[s<<t.columnBits:]
		parallel.For(workers, len(dst), 1<<tileRowBits, func(lo, hi int) {
			if s == 0 {
				clear(dst[lo:hi])
			}
			i := t.index(s, lo)
			addEntries(dst[lo:hi], stretch, t.entries[t.offsets[i]:t.offsets[i+1]])
		})
	}
}

func addEntries(sums, x []float64, entries []uint32) {
	for _, e := range entries {
		sums[e&(1<<tileRowBits-1)] += x[e>>tileRowBits]
	}
}
