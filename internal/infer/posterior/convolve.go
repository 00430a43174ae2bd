package posterior

import (
	"context"
	"math/bits"
	"sync"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// lowBits is the number of positions whose subsets are handled together, by a matrix product.
const lowBits = 9

// convolve returns, for each set C of p+q out of n positions, the sum of
// a[S]·b[C∖S] over its subsets S of size p.
func convolve(ctx context.Context, a, b []float64, n, p, q int) []float64 {
	low := min(n, lowBits)
	out := make([]float64, len(a))
	work := convolvers.Get().(*convolver)
	defer convolvers.Put(work)
	var pairs [lowBits + 1][]pair // by how many of S are low
	for union := 0; union < 1<<(n-low) && ctx.Err() == nil; union++ {
		size := p + q - bits.OnesCount(uint(union))
		for s := union; size <= low; s = (s - 1) & union {
			if pLow := p - bits.OnesCount(uint(s)); 0 <= pLow && pLow <= size {
				pairs[pLow] = append(pairs[pLow], pair{a[s<<lowBits:], b[(union^s)<<lowBits:]})
			}
			if s == 0 {
				break
			}
		}
		for pLow, list := range pairs {
			if len(list) > 0 {
				work.accumulate(out[union<<lowBits:], list, splitLists[low][pLow][size-pLow]())
				pairs[pLow] = list[:0]
			}
		}
	}
	return out
}

// pair is the part of each table that has some given high positions.
type pair struct{ a, b []float64 }

// splitList has the ways to split each set of p+q low positions into p and q.
type splitList struct {
	first, second []uint16 // all the sets of p, and of q
	width         int      // the second's length, padded for the kernels
	unions        []uint16
	// cells has equally many for each union in turn: i·width + j, where first[i] and second[j] make it up.
	cells []int32
}

// splitLists makes them on demand, by the number of low positions, p and q.
var splitLists = func() (lists [lowBits + 1][lowBits + 1][lowBits + 1]func() *splitList) {
	for low := range lists {
		for p := range low + 1 {
			for q := range low - p + 1 {
				lists[low][p][q] = sync.OnceValue(func() *splitList { return newSplitList(low, p, q) })
			}
		}
	}
	return lists
}()

func newSplitList(low, p, q int) *splitList {
	l := &splitList{first: subsets(low, p), second: subsets(low, q), unions: subsets(low, p+q)}
	l.width = (len(l.second) + dense.Lanes - 1) / dense.Lanes * dense.Lanes
	var column [1 << lowBits]int
	for j, set := range l.second {
		column[set] = j
	}
	for _, union := range l.unions {
		for i, set := range l.first {
			if set&^union == 0 {
				l.cells = append(l.cells, int32(i*l.width+column[union^set]))
			}
		}
	}
	return l
}

// subsets returns the sets of the given size out of n positions.
func subsets(n, size int) (sets []uint16) {
	for set := range uint16(1) << n {
		if bits.OnesCount16(set) == size {
			sets = append(sets, set)
		}
	}
	return sets
}

// convolver is the memory for the matrices of accumulate.
type convolver struct{ store []float64 }

var convolvers = sync.Pool{New: func() any { return new(convolver) }}

// accumulate adds the convolution of each pair. A matrix product sums a[S]·b[T] over the pairs for
// every S and T. That includes sets that overlap, but is still much faster than picking out the others.
func (c *convolver) accumulate(out []float64, pairs []pair, l *splitList) {
	c.store = append(c.store[:0], make([]float64, len(l.first)*(len(pairs)+l.width)+len(pairs)*l.width)...)
	free := c.store
	take := func(rows, cols int) dense.Matrix {
		m := dense.Matrix{Rows: rows, Cols: cols, Stride: cols, Data: free[:rows*cols]}
		free = free[rows*cols:]
		return m
	}
	sums := take(len(l.first), l.width)
	a := take(len(l.first), len(pairs))
	b := take(len(pairs), l.width)
	for k, p := range pairs {
		for i, set := range l.first {
			a.Data[i*a.Stride+k] = p.a[set]
		}
		row := b.Row(k)
		for j, set := range l.second {
			row[j] = p.b[set]
		}
	}
	dense.MulAdd(sums, a, b)
	each := len(l.cells) / len(l.unions)
	for i, union := range l.unions {
		sum := 0.0
		for _, cell := range l.cells[i*each : (i+1)*each] {
			sum += sums.Data[cell]
		}
		out[union] += sum
	}
}
