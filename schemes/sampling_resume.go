package schemes

import (
	"context"
	"math/rand/v2"
	"reflect"
	"time"

	"github.com/vertexnom/vertexnom/internal/infer/chain"
	"github.com/vertexnom/vertexnom/internal/infer/posterior"
)

// Runs of the sampler that differ only in length follow the same path. So the cache keeps the
// last chain, and a longer run goes on from it and is charged for the time that it took.

// timedChain is a chain with what fixes its path.
type timedChain struct {
	*chain.Chain
	model     *posterior.Model
	seed      [2]uint64
	exchanges bool

	earlier time.Duration // spent on it by earlier runs
	resumed time.Time
}

// startChain returns the chain that the model and rng give. It is the cache's if that can still
// be given the burn-in, and has taken no more than the steps and the time; otherwise it is new.
func (s CanonicalSampling) startChain(p *Problem, model *posterior.Model, rng *rand.Rand, burnIn, steps int, limit time.Duration) *timedChain {
	seed := [2]uint64{rng.Uint64(), rng.Uint64()}
	var c *timedChain
	if p.meter != nil {
		c = p.Cache.chain.Swap(nil)
	}
	if c != nil && c.seed == seed && (c.Steps() <= burnIn || c.BurnIn() == burnIn) && c.Steps() <= steps && c.earlier <= limit &&
		c.exchanges == s.exchangesBlocks() && reflect.DeepEqual(c.model, model) {
		p.meter.charge("chain", c.earlier, 0)
		c.resumed = time.Now()
		return c
	}
	c = &timedChain{model: model, seed: seed, exchanges: s.exchangesBlocks(), resumed: time.Now()}
	c.Chain = s.newChain(model, rand.New(rand.NewPCG(seed[0], seed[1])))
	return c
}

// keepChain leaves a chain in the cache for a longer run.
func (p *Problem) keepChain(ctx context.Context, c *timedChain) {
	if p.meter != nil && ctx.Err() == nil {
		c.earlier += time.Since(c.resumed)
		p.Cache.chain.Store(c)
	}
}
