// Package chain samples the labellings of a block model by Metropolis-Hastings
// swaps.
//
// The chain keeps each vertex's number of neighbours in each block. A proposal
// then costs O(K), and only an accepted swap touches the neighbours.
package chain

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/posterior"
)

// Chain is a Markov chain whose stationary distribution is a posterior. Its
// path depends only on its seed, not on how the steps are batched.
type Chain struct {
	model *posterior.Model
	rng   rand.PCG
	batch batch

	// The open vertices sit in slots grouped by block, so that a pair with
	// different labels is drawn directly and a swap exchanges two slots.
	slots   []int32
	blockOf []int32  // of every slot whose lowest shift bits are zero
	shift   int      // keeps blockOf small enough to stay in the cache
	starts  []int    // the first slot of each block, and the end
	pairs   []uint64 // cumulative count of pairs by the lower block
	barred  bool     // whether any vertex is barred from block 0

	gain       []float64 // K×K×K: W[j][k] − W[i][k]
	correction []float64 // K×K: the model's SwapCorrection
	lift       []float64 // K×K: the most that it can add, plus logError

	dense  *denseCounts // one of these two is nil
	sparse sparseCounts

	steps, forgotten int
	nextExchange     int // the step after which it next tries to exchange whole blocks
	// For each vertex, the sum of the steps at which it left block 0 less
	// the sum of those at which it entered.
	tally []int
}

// New returns a chain that starts at a labelling drawn uniformly.
func New(m *posterior.Model, rng *rand.Rand) *Chain {
	k := len(m.Sizes)
	c := &Chain{model: m, nextExchange: math.MaxInt, starts: make([]int, k+1), tally: make([]int, len(m.Labels))}
	c.rng.Seed(rng.Uint64(), rng.Uint64())
	c.shift = bits.Len(uint(len(m.Open) >> 12))
	var pairs uint64
	for i, size := range m.Sizes {
		c.starts[i+1] = c.starts[i] + size
		pairs += uint64(size) * uint64(len(m.Open)-c.starts[i+1])
		c.pairs = append(c.pairs, pairs)
		for len(c.blockOf)<<c.shift < c.starts[i+1] {
			c.blockOf = append(c.blockOf, int32(i))
		}
		for j := range k {
			c.correction = append(c.correction, m.SwapCorrection(i, j))
			c.lift = append(c.lift, max(m.SwapCorrection(i, j), 0)+logError)
			for l := range k {
				c.gain = append(c.gain, m.W[j][l]-m.W[i][l])
			}
		}
	}
	c.fillSlots(rng)
	if m.Graph.Dense() && m.Graph.Order() <= math.MaxUint16 {
		c.dense = newDenseCounts(m.Graph, c.labels(), k)
	} else {
		c.sparse = newSparseCounts(m.Graph, c.labels(), k)
	}
	c.Forget()
	return c
}

// labels returns the present block of each vertex.
func (c *Chain) labels() []int {
	labels := slices.Clone(c.model.Labels)
	for slot, v := range c.slots {
		labels[v] = int(c.block(slot))
	}
	return labels
}

// block returns the block of a slot.
func (c *Chain) block(slot int) int32 {
	j := c.blockOf[slot>>(c.shift&63)]
	for slot >= c.starts[j+1] {
		j++
	}
	return j
}

// fillSlots deals the open vertices at random, the barred ones outside block 0.
func (c *Chain) fillSlots(rng *rand.Rand) {
	shuffle := func(s []int32) { rng.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] }) }
	var barred []int32
	c.slots = make([]int32, 0, len(c.model.Open))
	for _, v := range c.model.Open {
		if c.model.Labels[v] == posterior.Barred {
			barred = append(barred, v)
		} else {
			c.slots = append(c.slots, v)
		}
	}
	shuffle(c.slots)
	c.barred = len(barred) > 0
	if c.barred {
		c.slots = append(c.slots, barred...)
		shuffle(c.slots[c.starts[1]:])
	}
}

// Steps returns the number of steps taken.
func (c *Chain) Steps() int { return c.steps }

// BurnIn returns the number of steps that have been discarded.
func (c *Chain) BurnIn() int { return c.forgotten }

// Forget discards the states so far, as burn-in.
func (c *Chain) Forget() {
	c.forgotten = c.steps
	clear(c.tally)
	for _, v := range c.slots[:c.starts[1]] {
		c.tally[v] = -(c.steps + 1)
	}
}

// Visits returns for each vertex the number of steps since Forget after which
// it was in block 0.
func (c *Chain) Visits() []float64 {
	visits := make([]float64, len(c.tally))
	for slot, v := range c.slots {
		tally := c.tally[v]
		if slot < c.starts[1] {
			tally += c.steps + 1
		}
		visits[v] = float64(tally)
	}
	return visits
}

// Occupancy returns the visits as shares of the steps since Forget.
func (c *Chain) Occupancy() []float64 {
	shares := c.Visits()
	for v := range shares {
		shares[v] /= float64(c.steps - c.forgotten)
	}
	return shares
}
