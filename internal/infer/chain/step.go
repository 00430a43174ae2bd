package chain

import (
	"context"
	"math"
	"math/bits"

	"github.com/vertexnom/vertexnom/internal/infer/posterior"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Advance takes the given number of steps, or fewer if ctx ends.
func (c *Chain) Advance(ctx context.Context, steps int) {
	if c.pairs[len(c.pairs)-1] == 0 { // there is only one labelling
		c.steps += steps
		return
	}
	for end := c.steps + steps; c.steps < end && ctx.Err() == nil; {
		if c.steps == c.nextExchange {
			c.exchangeBlocks()
			c.nextExchange += c.nextExchange / 4
		}
		count := min(end-c.steps, c.nextExchange-c.steps, batchSize)
		c.propose(count)
		if len(c.slots) > cachedSlots && c.sparse != nil {
			c.fetch(count)
		}
		c.try(count)
	}
}

// batchSize is the number of proposals that are drawn at once. They do not depend on the
// state, so each stage of a step runs as a short loop of its own.
const batchSize = 128

// batch is some proposals.
type batch struct {
	words [batchSize][4]uint64 // random bits for the two blocks, the two slots and the decision
	swaps [batchSize]swap
	logs  [batchSize]float64 // of the uniform numbers that decide
}

// swap is that of slot s in block i with slot t in a later block j.
type swap struct{ s, t, i, j int32 }

func uniform(word uint64) float64 { return float64(int64(word>>11)) / (1 << 53) }

// propose draws pairs of slots uniformly from those in different blocks.
func (c *Chain) propose(count int) {
	b := &c.batch
	rng := c.rng
	for p := range b.words[:count] {
		b.words[p] = [4]uint64{rng.Uint64(), rng.Uint64(), rng.Uint64(), rng.Uint64()}
	}
	c.rng = rng
	pairs, starts, slots := c.pairs[len(c.pairs)-1], c.starts, len(c.slots)
	lower := c.pairs[:len(c.pairs)-2] // the last two are the total, which no draw reaches
	for p := range b.words[:count] {
		// The high word of a product is uniform but for a bias of n/2⁶⁴.
		words := &b.words[p]
		pair, _ := bits.Mul64(words[0], pairs)
		i := len(lower)
		for _, upTo := range lower {
			i += int(int64(pair-upTo) >> 63)
		}
		first, next := starts[i], starts[i+1]
		s, _ := bits.Mul64(words[1], uint64(next-first))
		t, _ := bits.Mul64(words[2], uint64(slots-next))
		b.swaps[p] = swap{int32(first + int(s)), int32(next + int(t)), int32(i), c.block(next + int(t))}
		b.logs[p] = uniform(words[3]) + 1e-300
	}
	dense.Log(b.logs[:count])
}

// cachedSlots is about how many vertices have their counts in the nearest caches.
const cachedSlots = 1 << 15

// fetch reads what the proposals are likely to need. Here the cache misses
// overlap, whereas try would wait for each in turn.
func (c *Chain) fetch(count int) {
	var vertices [2 * batchSize]int32
	for p, swap := range c.batch.swaps[:count] {
		vertices[2*p], vertices[2*p+1] = c.slots[swap.s], c.slots[swap.t]
	}
	c.sparse.fetch(vertices[:2*count])
}

// logError is far more than that of a logarithm in the batch.
const logError = 1e-9

// try takes a step for each proposal. Most are rejected without looking up their edge, which
// would miss the cache.
func (c *Chain) try(count int) {
	first, k := c.steps, len(c.pairs)
	slots, gains, lifts := c.slots, c.gain, c.lift
	for p := range c.batch.swaps[:count] {
		swap := &c.batch.swaps[p]
		u, v, pair := int(slots[swap.s]), int(slots[swap.t]), int(swap.i)*k+int(swap.j)
		var logRatio float64
		if gain := gains[pair*k : pair*k+k]; c.dense != nil {
			logRatio = c.dense.difference(u, v, gain)
		} else {
			logRatio = c.sparse.difference(u, v, gain)
		}
		if logRatio+lifts[pair] >= c.batch.logs[p] {
			c.steps = first + p + 1
			c.decide(p, logRatio)
		}
	}
	c.steps = first + count
}

// decide makes a proposed swap if it is accepted. The log-ratio lacks the swap's correction.
func (c *Chain) decide(p int, logRatio float64) {
	swap := c.batch.swaps[p]
	u := int(c.slots[swap.s])
	v := int(c.slots[swap.t])
	i := int(swap.i)
	j := int(swap.j)
	if c.model.Graph.HasEdge(u, v) {
		logRatio += c.correction[i*len(c.pairs)+j]
	}
	// A close call is settled exactly, so that the path is the same on every processor.
	if margin := logRatio - c.batch.logs[p]; margin < -logError || margin < logError && uniform(c.batch.words[p][3]) >= math.Exp(logRatio) {
		return
	}
	if i > 0 || !c.barred || c.model.Labels[v] != posterior.Barred {
		c.apply(swap, c.steps)
	}
}

// apply makes a swap, as of the given step.
func (c *Chain) apply(swap swap, step int) {
	u := int(c.slots[swap.s])
	v := int(c.slots[swap.t])
	i := int(swap.i)
	j := int(swap.j)
	if i == 0 {
		c.tally[u] += step
		c.tally[v] -= step
	}
	c.slots[swap.s], c.slots[swap.t] = int32(v), int32(u)
	if c.dense != nil {
		c.dense.swap(u, v, i, j)
	} else {
		c.sparse.swap(u, v, i, j)
	}
}
