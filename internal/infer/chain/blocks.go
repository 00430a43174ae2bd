package chain

import (
	"cmp"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/posterior"
)

// Where the blocks are clear, a chain sorts the vertices into them within a few steps for each
// vertex, before the seeds can decide which is which. If it has exchanged two blocks, it would
// need all their vertices to cross at once, which swaps of single pairs never achieve.

// ExchangeBlocks makes the chain try to exchange whole blocks, after four steps for each open vertex, and
// then whenever it has grown by a quarter. It keeps an exchange only if that raises the likelihood.
// The tries become so rare that they leave the limit of the chain's averages as it is.
func (c *Chain) ExchangeBlocks() { c.nextExchange = 4 * len(c.slots) }

// exchangeBlocks tries each exchange that the seeds favour, until none succeeds.
func (c *Chain) exchangeBlocks() {
	k := len(c.pairs)
	for again := true; again; {
		again = false
		affinity := c.seedAffinity()
		for i := 0; i < k && !again; i++ {
			for j := i + 1; j < k && !again; j++ {
				again = affinity[i][j]+affinity[j][i] > affinity[i][i]+affinity[j][j] && c.exchange(i, j)
			}
		}
	}
}

// seedAffinity returns the mean log-weight of the edges to seeds that the open vertices
// of each block would have in each block.
func (c *Chain) seedAffinity() [][]float64 {
	m := c.model
	labels := c.labels()
	affinity := make([][]float64, len(m.Sizes))
	for i := range affinity {
		affinity[i] = make([]float64, len(m.Sizes))
	}
	buf := make([]int32, 0, len(labels))
	for seed, block := range m.Labels {
		if block < 0 {
			continue
		}
		for _, v := range m.Graph.Neighbors(buf, seed) {
			if m.Labels[v] >= 0 {
				continue
			}
			for j, w := range m.W[block] {
				affinity[labels[v]][j] += w / float64(m.Sizes[labels[v]])
			}
		}
	}
	return affinity
}

// exchange swaps as many vertices of block i as it can with those of a later block j. If that
// does not raise the likelihood, it swaps them back. It reports whether it kept the exchange.
func (c *Chain) exchange(i, j int) bool {
	k := len(c.pairs)
	first, second := c.leavers(i, j), c.leavers(j, i)
	swaps := make([]swap, min(len(first), len(second)))
	logRatio := 0.0
	for p := range swaps {
		swaps[p] = swap{first[p], second[p], int32(i), int32(j)}
		u, v := int(c.slots[first[p]]), int(c.slots[second[p]])
		logRatio += c.difference(u, v, c.gain[(i*k+j)*k:][:k])
		if c.model.Graph.HasEdge(u, v) {
			logRatio += c.correction[i*k+j]
		}
		c.apply(swaps[p], c.steps+1)
	}
	if logRatio > logError*float64(len(swaps)) {
		return true
	}
	for _, s := range swaps {
		c.apply(s, c.steps+1)
	}
	return false
}

// leavers returns the slots of the vertices that may go from one block to the other. Those that go
// best with the rest of their block come first, so that a larger block keeps those that do not belong.
func (c *Chain) leavers(from, to int) (slots []int32) {
	gain := slices.Clone(c.gain[(from*len(c.pairs)+to)*len(c.pairs):][:len(c.pairs)])
	gain[from], gain[to] = gain[to], gain[from] // its neighbours change their blocks too
	scores := make([]float64, c.starts[from+1]-c.starts[from])
	for slot := c.starts[from]; slot < c.starts[from+1]; slot++ {
		if v := int(c.slots[slot]); to > 0 || c.model.Labels[v] != posterior.Barred {
			slots = append(slots, int32(slot))
			// Rounded, so that every processor finds the same ties.
			scores[slot-c.starts[from]] = math.Round(1e6 * c.difference(v, 0, gain))
		}
	}
	slices.SortStableFunc(slots, func(s, t int32) int {
		return cmp.Compare(scores[int(t)-c.starts[from]], scores[int(s)-c.starts[from]])
	})
	return slots
}

func (c *Chain) difference(u, v int, gain []float64) float64 {
	if c.dense != nil {
		return c.dense.difference(u, v, gain)
	}
	return c.sparse.difference(u, v, gain)
}
