package graph

import "github.com/vertexnom/vertexnom/internal/host/parallel"

const (
	// tiledSize is how many numbers of an operand stay in the nearer caches, and tiledColumns the
	// most columns that gain from tiles: a wider row fills a cache line by itself.
	tiledSize, tiledColumns = 1 << 19, 4
	// A tile is 2¹² rows high and from 2¹⁷ to 2¹⁹ columns wide.
	tileRowBits, minColumnBits, maxColumnBits = 12, 17, 19
	// entriesAhead is how far the kernels prefetch, and so the padding after the last entry.
	entriesAhead = 24
)

// tiles is a second copy of a large sparse matrix, ordered so that a product
// reads one stretch of the vector at a time, which then stays in cache.
type tiles struct {
	columnBits uint     // a tile is 2^columnBits columns wide
	bands      int      // tiles in a column of tiles
	offsets    []int    // where each tile starts, column by column
	entries    []uint32 // column<<tileRowBits | row, both within the tile
}

// gainsFromTiles reports whether an operand of k columns is too large for the cache, and a stretch of it is not.
func (g *Graph) gainsFromTiles(k int) bool {
	return k <= tiledColumns && k*g.Order() >= tiledSize && k<<g.tileColumnBits() <= tiledSize
}

// tileColumnBits keeps the stretches few, as each costs a pass over the result.
func (g *Graph) tileColumnBits() uint {
	n := g.Order()
	columnBits := uint(minColumnBits)
	for columnBits < maxColumnBits && n>>columnBits > len(g.neighbors)/n/2 {
		columnBits++
	}
	return columnBits
}

func newTiles(g *Graph, workers int) *tiles {
	n := g.Order()
	t := &tiles{columnBits: g.tileColumnBits(), bands: parallel.Chunks(n, 1<<tileRowBits), entries: make([]uint32, len(g.neighbors)+entriesAhead)}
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

// mul adds the terms of each row in rising order, as sumRows does.
func (t *tiles) mul(dst, x []float64, n, k, workers int) {
	for s := range parallel.Chunks(n, 1<<t.columnBits) {
		stretch := x[s<<t.columnBits*k:]
		parallel.For(workers, n, 1<<tileRowBits, func(lo, hi int) {
			if s == 0 {
				clear(dst[lo*k : hi*k])
			}
			i := t.index(s, lo)
			addEntries(dst[lo*k:hi*k], stretch, k, t.entries[t.offsets[i]:t.offsets[i+1]])
		})
	}
}

// addEntriesGo adds a row of x to a row of sums for each entry. Rows have k columns.
func addEntriesGo(sums, x []float64, k int, entries []uint32) {
	for c := range k {
		for _, e := range entries {
			sums[int(e&(1<<tileRowBits-1))*k+c] += x[int(e>>tileRowBits)*k+c]
		}
	}
}
