// Package chain samples the labellings of a block model by Metropolis-Hastings
// swaps.
//
// The chain keeps each vertex's number of neighbours in each block. A proposal
// then costs O(K), and only an accepted swap touches the neighbours.
package chain

import (
	"context"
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

	dense  *denseCounts // one of these two is nil
	sparse sparseCounts

	steps, forgotten int
	// For each vertex, the sum of the steps at which it left block 0 less
	// the sum of those at which it entered.
	tally []int
}

// New returns a chain that starts at a labelling drawn uniformly.
func New(m *posterior.Model, rng *rand.Rand) *Chain {
	k := len(m.Sizes)
	c := &Chain{model: m, starts: make([]int, k+1), tally: make([]int, len(m.Labels))}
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
	if c.barred = len(barred) > 0; c.barred {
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

// Advance takes the given number of steps, or fewer if ctx ends.
func (c *Chain) Advance(ctx context.Context, steps int) {
	if c.pairs[len(c.pairs)-1] == 0 { // there is only one labelling
		c.steps += steps
		return
	}
	var batch [batchSize]proposal
	for ; steps > 0 && ctx.Err() == nil; steps -= len(batch) {
		proposals := batch[:min(steps, len(batch))]
		c.propose(proposals)
		if len(c.slots) > cachedSlots && c.sparse != nil {
			c.fetch(proposals)
		}
		for i := range proposals {
			c.steps++
			c.try(&proposals[i])
		}
	}
}

// batchSize is the number of proposals that are drawn at once.
const batchSize = 64

// proposal is a swap of slot s in block i with slot t in a later block j.
type proposal struct {
	s, t, i, j int32
	uniform    float64
}

// propose draws pairs of slots uniformly from those in different blocks.
// Proposals do not depend on the state, so their loads overlap.
func (c *Chain) propose(proposals []proposal) {
	pairs := c.pairs[len(c.pairs)-1]
	for p := range proposals {
		// The high word of a product is uniform but for a bias of n/2⁶⁴.
		pair, _ := bits.Mul64(c.rng.Uint64(), pairs)
		i := 0
		for _, upTo := range c.pairs {
			_, borrow := bits.Sub64(pair, upTo, 0)
			i += 1 - int(borrow)
		}
		first, next := c.starts[i], c.starts[i+1]
		s, _ := bits.Mul64(c.rng.Uint64(), uint64(next-first))
		t, _ := bits.Mul64(c.rng.Uint64(), uint64(len(c.slots)-next))
		proposals[p] = proposal{
			s: int32(first + int(s)), t: int32(next + int(t)), i: int32(i), j: c.block(next + int(t)),
			uniform: float64(int64(c.rng.Uint64()>>11)) / (1 << 53),
		}
	}
}

// cachedSlots is about how many vertices have their counts in the nearest caches.
const cachedSlots = 1 << 15

// fetch reads what the proposals are likely to need. Here the cache misses
// overlap, whereas try would wait for each in turn.
func (c *Chain) fetch(proposals []proposal) {
	var vertices [2 * batchSize]int32
	for p := range proposals {
		vertices[2*p], vertices[2*p+1] = c.slots[proposals[p].s], c.slots[proposals[p].t]
	}
	c.sparse.fetch(vertices[:2*len(proposals)])
}

// try makes the proposed swap if it is accepted.
func (c *Chain) try(p *proposal) {
	u, v := int(c.slots[p.s]), int(c.slots[p.t])
	i, j, k := int(p.i), int(p.j), len(c.pairs)
	var logRatio float64
	if gain := c.gain[(i*k+j)*k:][:k]; c.dense != nil {
		logRatio = c.dense.difference(u, v, gain)
	} else {
		logRatio = c.sparse.difference(u, v, gain)
	}
	// Looking up the edge misses the cache, so first try to reject without it.
	correction := c.correction[i*k+j]
	if surelyAbove(p.uniform, logRatio+max(correction, 0)) {
		return
	}
	if c.model.Graph.HasEdge(u, v) {
		logRatio += correction
	}
	if p.uniform >= 1+logRatio && p.uniform >= math.Exp(logRatio) {
		return
	}
	if i == 0 {
		if c.barred && c.model.Labels[v] == posterior.Barred {
			return
		}
		c.tally[u] += c.steps
		c.tally[v] -= c.steps
	}
	c.slots[p.s], c.slots[p.t] = int32(v), int32(u)
	if c.dense != nil {
		c.dense.swap(u, v, i, j)
	} else {
		c.sparse.swap(u, v, i, j)
	}
}

// surelyAbove reports whether a cheap bound shows that u ≥ exp(x).
func surelyAbove(u, x float64) bool {
	// The cubic is at most exp(−x) everywhere.
	return u*(1-x*(1-x*(0.5-x*(1.0/6)))) >= 1
}
