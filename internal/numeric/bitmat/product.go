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
	tableSize int // float64s for 64 entries of one vector
	// tabulate writes the tables for 64 entries of vector c of count.
	tabulate func(tables []float64, x *[64]float64, c, count int)
	// multiply sets sums[c*panel+r] for row first+r and vector c of count.
	multiply func(sums *panelSums, m *Matrix, first int, tables []float64, count int)
}

type panelSums [2 * panel]float64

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
	how, work := chooseMethod(), workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	// A piece should take longer than it does to wake a worker.
	grain := panel * max(4, parallel.Chunks(1<<15, max(m.n, 1)))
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
			for ; lo < hi; lo += panel {
				how.multiply(sums, m, lo, tables, count)
				for c := range count {
					for r, sum := range sums[c*panel:][:min(panel, hi-lo)] {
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
	words, size := parallel.Chunks(n, 64), count*how.tableSize
	w.store = aligned(w.store, words*size)
	for word := range words {
		part, live := x[64*word*stride:], min(64, n-64*word)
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
	a, b, c, d := x[0], x[1], x[2], x[3]
	ab, cd := a+b, c+d
	t[0], t[1], t[2], t[3] = 0, a, b, ab
	t[4], t[5], t[6], t[7] = c, a+c, b+c, ab+c
	t[8], t[9], t[10], t[11] = d, a+d, b+d, ab+d
	t[12], t[13], t[14], t[15] = cd, a+cd, b+cd, ab+cd
}

// portable looks up a byte at a time.
var portable = method{vectors: 1, tableSize: 8 * 256, tabulate: tabulateBytes, multiply: multiplyBytes}

func tabulateBytes(tables []float64, x *[64]float64, _, _ int) {
	var low, high [16]float64
	for b := range 8 {
		nibbleSums(&low, (*[4]float64)(x[8*b:]))
		nibbleSums(&high, (*[4]float64)(x[8*b+4:]))
		for i, h := range &high {
			t := (*[16]float64)(tables[256*b+16*i:])
			for j, l := range &low {
				t[j] = h + l
			}
		}
	}
}

func multiplyBytes(sums *panelSums, m *Matrix, first int, tables []float64, _ int) {
	rows := sums[:min(panel, m.n-first)]
	clear(rows)
	for w := range len(tables) / (8 * 256) {
		t := (*[8 * 256]float64)(tables[8*256*w:])
		words, stride := m.words[first*m.stride+w:], m.stride
		for r := range rows {
			b := words[r*stride]
			rows[r] += (t[b&255] + t[256+b>>8&255]) + (t[512+b>>16&255] + t[768+b>>24&255]) +
				((t[1024+b>>32&255] + t[1280+b>>40&255]) + (t[1536+b>>48&255] + t[1792+b>>56]))
		}
	}
}
