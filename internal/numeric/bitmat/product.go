package bitmat

import (
	"sync"
	"unsafe"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
)

// method is a way to multiply. All of them tabulate the sums of the subsets of
// a few entries of the vector, and then look up a few bits of a row at a time.
type method struct {
	vectors   int // the most that it takes at once
	rows      int // that it takes at once, a multiple of panel
	tableSize int // float64s for 64 entries of one vector
	// tabulate writes the tables for 64 entries of vector c of count.
	tabulate func(tables []float64, x *[64]float64, c, count int)
	// multiply sets sums[c*rows+r] for row first+r and vector c of count.
	multiply func(sums *panelSums, m *Matrix, first int, tables []float64, count int)
}

type panelSums [byteRows]float64

// workspace holds the tables, which all the workers read.
type workspace struct {
	store   []float64
	entries [64]float64
	fixed   fixedPoint
}

var (
	workspaces = sync.Pool{New: func() any { return new(workspace) }}
	spareSums  = sync.Pool{New: func() any { return new(panelSums) }}
)

// Mul sets dst = M·x for n×k row-major matrices, which must not overlap. The
// result does not depend on workers, for which 0 means all cores.
func (m *Matrix) Mul(dst, x []float64, k, workers int) {
	how := chooseMethod()
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	// A piece should take longer than it does to wake a worker.
	grain := how.rows * parallel.Chunks(panel*max(4, parallel.Chunks(1<<15, max(m.n, 1))), how.rows)
	for column := 0; column < k; column += how.vectors {
		count := min(how.vectors, k-column)
		if work.fixed.load(x[column:], m.n, k) {
			parallel.For(workers, m.n, 2*grain, func(lo, hi int) { work.fixed.multiply(dst[column:], k, m, lo, hi) })
			continue
		}
		tables := work.tabulate(how, x[column:], m.n, k, count)
		parallel.For(workers, m.n, grain, func(lo, hi int) {
			sums := spareSums.Get().(*panelSums)
			defer spareSums.Put(sums)
			for ; lo < hi; lo += how.rows {
				how.multiply(sums, m, lo, tables, count)
				for c := range count {
					for r, sum := range sums[c*how.rows:][:min(how.rows, hi-lo)] {
						dst[(lo+r)*k+column+c] = sum
					}
				}
			}
		})
	}
}

// tabulate returns the tables for the first count
// columns of x, which has n rows and the given stride.
func (w *workspace) tabulate(how *method, x []float64, n, stride, count int) []float64 {
	words := parallel.Chunks(n, 64)
	size := count * how.tableSize
	w.store = aligned(w.store, words*size)
	for word := range words {
		part := x[64*word*stride:]
		live := min(64, n-64*word)
		clear(w.entries[live:])
		for c := range count {
			for j := range w.entries[:live] {
				w.entries[j] = part[j*stride+c]
			}
			how.tabulate(w.store[word*size:], &w.entries, c, count)
		}
	}
	return w.store
}

// aligned returns size words that start on a cache line, in store if it is large enough.
func aligned[T float64 | uint64](store []T, size int) []T {
	if cap(store) < size {
		store = make([]T, size+line)
		store = store[-uintptr(unsafe.Pointer(&store[0]))/8%line:]
	}
	return store[:size]
}

// nibbleSums sets t[s] to the sum of the x[i] for the bits i of s.
func nibbleSums(t *[16]float64, x *[4]float64) {
	a := x[0]
	b := x[1]
	c := x[2]
	d := x[3]
	ab, cd := a+b, c+d
	t[0], t[1], t[2], t[3] = 0, a, b, ab
	t[4], t[5], t[6], t[7] = c, a+c, b+c, ab+c
	t[8], t[9], t[10], t[11] = d, a+d, b+d, ab+d
	t[12], t[13], t[14], t[15] = cd, a+cd, b+cd, ab+cd
}

// byteRows is enough rows to repay bringing the tables of a word into the nearest cache.
const byteRows = 16 * panel

// portable looks up a byte at a time.
var portable = method{vectors: 1, rows: byteRows, tableSize: 8 * 256, tabulate: tabulateBytes, multiply: multiplyBytes}

func tabulateBytes(tables []float64, x *[64]float64, _, _ int) {
	var low, high [16]float64
	for b := range 8 {
		nibbleSums(&low, (*[4]float64)(x[8*b:]))
		nibbleSums(&high, (*[4]float64)(x[8*b+4:]))
		for i, h := range &high {
			t := (*[16]float64)(tables[256*b+16*i:])
			for j := 0; j < 16; j += 4 {
				t[j], t[j+1], t[j+2], t[j+3] = h+low[j], h+low[j+1], h+low[j+2], h+low[j+3]
			}
		}
	}
}

func multiplyBytes(sums *panelSums, m *Matrix, first int, tables []float64, _ int) {
	rows := sums[:min(byteRows, m.n-first)]
	words := len(tables) / (8 * 256)
	clear(rows)
	// A line of each row is copied, so that the rows of one word lie together. The padding keeps
	// the columns in different sets of the cache.
	var columns [line][byteRows + line]uint64
	for start := 0; start < words; start += line {
		for r := range rows {
			w := (*[line]uint64)(m.words[(first+r)*m.stride+start:])
			columns[0][r], columns[1][r], columns[2][r], columns[3][r] = w[0], w[1], w[2], w[3]
			columns[4][r], columns[5][r], columns[6][r], columns[7][r] = w[4], w[5], w[6], w[7]
		}
		for w := range min(line, words-start) {
			lookUp(rows, columns[w][:], (*[8 * 256]float64)(tables[8*256*(start+w):]))
		}
	}
}

// lookUp adds to each sum the entries that the bytes of its word select.
func lookUp(sums []float64, words []uint64, t *[8 * 256]float64) {
	for r, b := range words[:len(sums)] {
		sums[r] += (t[b&255] + t[256+b>>8&255]) + (t[512+b>>16&255] + t[768+b>>24&255]) +
			((t[1024+b>>32&255] + t[1280+b>>40&255]) + (t[1536+b>>48&255] + t[1792+b>>56]))
	}
}
