package posterior

import (
	"context"
	"math"
	"math/bits"
)

const (
	// maxTabled is the most open vertices for tables over all their subsets.
	maxTabled = 21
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
		tables[k] = make([]float64, 1<<n)
		sets, factors := m.factors(k+1, adjacent, field)
		for i, set := range sets {
			tables[k][set] = factors[i]
		}
	}
	rest := convolve(ctx, tables[0], tables[1], n, m.Sizes[1], m.Sizes[2])

	shares := make([]float64, n)
	total := 0.0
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
	sets = make([]uint32, 0, count)
	factors = make([]float64, 0, count)
	highest := math.Inf(-1)
	var grow func(set uint32, first, left int, logWeight float64)
	grow = func(set uint32, first, left int, logWeight float64) {
		if left == 0 {
			sets = append(sets, set)
			factors = append(factors, logWeight)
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
