package posterior

import (
	"context"
	"math"
	"math/bits"
	"sync"
)

const (
	// maxTabled is the most open vertices for tables over all their subsets.
	maxTabled = 21
	// lowBits is the number of vertices whose subsets the inner loop runs
	// over; their part of each table fits the first-level cache.
	lowBits = 10
	lowMask = 1<<lowBits - 1
)

// tabled returns the probability of block 0 for each position in Open, for
// three blocks, or nil if the weights underflow.
//
// With three blocks, the edges between two of them number (cutᵢ+cutⱼ−cutₖ)/2,
// where cutᵢ counts the edges that leave block i. So a labelling's weight is a
// product of three factors, each of which depends on one block's vertices alone.
func (m *Model) tabled(ctx context.Context) []float64 {
	n := len(m.Open)
	adjacent := make([]uint32, n)
	for i, u := range m.Open {
		for j, v := range m.Open {
			if m.Graph.HasEdge(int(u), int(v)) {
				adjacent[i] |= 1 << j
			}
		}
	}
	field := m.seedField()
	targets, weights := m.factors(0, adjacent, field)
	var tables [2][]float64
	for k := range tables {
		tables[k] = make([]float64, 1<<max(n, lowBits))
		sets, factors := m.factors(k+1, adjacent, field)
		for i, set := range sets {
			tables[k][set] = factors[i]
		}
	}
	rest := convolve(ctx, tables[0], tables[1], n, m.Sizes[1], m.Sizes[2])

	shares, total := make([]float64, n), 0.0
	for i, set := range targets {
		w := weights[i] * rest[set^(1<<n-1)]
		total += w
		for ; set != 0; set &= set - 1 {
			shares[bits.TrailingZeros32(set)] += w
		}
	}
	if !(total > 1e-250) {
		return nil
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// factors lists the sets of positions that could make up block k, and the
// factor of each, scaled so that the greatest is 1.
func (m *Model) factors(k int, adjacent []uint32, field [][]float64) (sets []uint32, factors []float64) {
	i, j := (k+1)%3, (k+2)%3
	perCut := (m.W[k][i] + m.W[k][j] - m.W[i][j]) / 2
	perEdge := m.W[k][k] - 2*perCut
	single := make([]float64, len(adjacent))
	for v, row := range adjacent {
		single[v] = field[v][k] + perCut*float64(bits.OnesCount32(row))
	}
	count := int(math.Round(math.Exp(LogLabellings([]int{m.Sizes[k], len(adjacent) - m.Sizes[k]}))))
	sets, factors = make([]uint32, 0, count), make([]float64, 0, count)
	highest := math.Inf(-1)
	var grow func(set uint32, first, left int, logWeight float64)
	grow = func(set uint32, first, left int, logWeight float64) {
		if left == 0 {
			sets, factors = append(sets, set), append(factors, logWeight)
			if logWeight > highest {
				highest = logWeight
			}
			return
		}
		for v := first; v <= len(adjacent)-left; v++ {
			grow(set|1<<v, v+1, left-1, logWeight+single[v]+perEdge*float64(bits.OnesCount32(adjacent[v]&set)))
		}
	}
	grow(0, 0, m.Sizes[k], 0)
	for i, logWeight := range factors {
		factors[i] = math.Exp(logWeight - highest)
	}
	return sets, factors
}

// convolve returns, for each set C of p+q out of n positions, the sum of
// a[S]·b[C∖S] over its subsets S of size p.
func convolve(ctx context.Context, a, b []float64, n, p, q int) []float64 {
	low := min(n, lowBits)
	out := make([]float64, len(a))
	var pairs [lowBits + 1][]pair // by how many of S are low
	for union := range 1 << (n - low) {
		if ctx.Err() != nil {
			break
		}
		size := p + q - bits.OnesCount(uint(union))
		for s := union; size <= low; s = (s - 1) & union {
			if pLow := p - bits.OnesCount(uint(s)); 0 <= pLow && pLow <= size {
				pairs[pLow] = append(pairs[pLow], pair{part(a, s), part(b, union^s)})
			}
			if s == 0 {
				break
			}
		}
		for pLow, list := range pairs {
			if len(list) > 0 {
				splitLists()[low][size][pLow].accumulate(part(out, union), list)
				pairs[pLow] = list[:0]
			}
		}
	}
	return out
}

// pair is a part of each table.
type pair struct{ a, b *[lowMask + 1]float64 }

// part returns the entries of a table whose high bits are given.
func part(table []float64, high int) *[lowMask + 1]float64 {
	return (*[lowMask + 1]float64)(table[high<<lowBits:])
}

// splitList holds every set of p+q low positions with its subsets of size p.
// Each has equally many, which keeps the inner loop predictable.
type splitList struct {
	unions, subsets []uint16
}

// splitLists has them all, by the numbers of low positions, of those in a set, and of those in a subset.
var splitLists = sync.OnceValue(func() *[lowBits + 1][lowBits + 1][]*splitList {
	lists := new([lowBits + 1][lowBits + 1][]*splitList)
	for low := range lists {
		for size := range low + 1 {
			for p := range size + 1 {
				lists[low][size] = append(lists[low][size], newSplitList(low, p, size-p))
			}
		}
	}
	return lists
})

func newSplitList(low, p, q int) *splitList {
	l := new(splitList)
	for union := range uint16(1) << low {
		if bits.OnesCount16(union) != p+q {
			continue
		}
		l.unions = append(l.unions, union)
		l.addSubsets(0, union, p)
	}
	return l
}

// addSubsets appends chosen together with each choice of left more from pool.
func (l *splitList) addSubsets(chosen, pool uint16, left int) {
	if left == 0 {
		l.subsets = append(l.subsets, chosen)
		return
	}
	for range bits.OnesCount16(pool) - left + 1 {
		lowest := pool & -pool
		pool ^= lowest
		l.addSubsets(chosen|lowest, pool, left-1)
	}
}

// accumulate adds the convolution of each pair. Three at a time share the work on the indices.
func (l *splitList) accumulate(out *[lowMask + 1]float64, pairs []pair) {
	each := len(l.subsets) / len(l.unions)
	for ; len(pairs) >= 3; pairs = pairs[3:] {
		for i, union := range l.unions {
			out[union&lowMask] += sumThree(pairs[0], pairs[1], pairs[2], union, l.subsets[i*each:(i+1)*each])
		}
	}
	for _, p := range pairs {
		for i, union := range l.unions {
			sum := 0.0
			for _, s := range l.subsets[i*each : (i+1)*each] {
				sum += p.a[s&lowMask] * p.b[(s^union)&lowMask]
			}
			out[union&lowMask] += sum
		}
	}
}

func sumThree(p, q, r pair, union uint16, subsets []uint16) (sum float64) {
	_, _, _, _, _, _ = p.a[0], p.b[0], q.a[0], q.b[0], r.a[0], r.b[0] // spares the loop its nil checks
	for _, s := range subsets {
		i, j := s&lowMask, (s^union)&lowMask
		sum += p.a[i]*p.b[j] + q.a[i]*q.b[j] + r.a[i]*r.b[j]
	}
	return sum
}
