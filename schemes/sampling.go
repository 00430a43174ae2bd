package schemes

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/infer/chain"
	"github.com/vertexnom/vertexnom/internal/infer/posterior"
)

// CanonicalSampling is the canonical sampling scheme, the paper's Lᶜˢ. A vertex
// scores the share of time that it spends in the target in a Metropolis-Hastings
// chain, which tends to its score under [Canonical]. A step proposes to swap two
// ambiguous vertices with different labels, and counts whether or not it is
// accepted.
//
// The chain starts from a uniformly random labelling, and accepts a swap with the ratio of the likelihoods. A quasi-seed,
// which is known only to be outside the target, moves among the other blocks. The chain counts each vertex's neighbours
// in each block, so a proposal takes O(K) time, and only an accepted swap visits the neighbours.
//
// At most one of Steps, StepsPerVertex and TimeBudget may be set. The default is
// 200 steps for each ambiguous vertex and at least 100000.
type CanonicalSampling struct {
	// Steps is the length of the chain, burn-in included: the paper's nMCMC.
	Steps int `toml:"steps"`
	// StepsPerVertex gives the length as a multiple of the ambiguous vertices.
	StepsPerVertex float64 `toml:"steps_per_vertex"`
	// TimeBudget is in seconds, set-up included. The result's Steps and BurnIn
	// repeat the run of a single chain exactly.
	TimeBudget float64 `toml:"time_budget"`
	// BurnIn is the number of steps to discard. The default is the first half
	// of the steps or of the time.
	BurnIn *int `toml:"burn_in"`
	// Chains is the number of independent chains to average, 1 by default.
	// With more, the result warns if they disagree.
	Chains int `toml:"chains"`
	// ExchangeBlocks, unless it is false, lets the chain now and then exchange two whole blocks if
	// that raises the likelihood. The paper's chain does not, and on a graph with clear blocks of
	// like sizes it can settle with their names exchanged, which reverses the list.
	// On a very sparse graph that can happen anyway, as the seeds' neighbours adapt to them; use [BeliefPropagation] there.
	ExchangeBlocks *bool `toml:"exchange_blocks"`
}

const (
	maxSteps = 1 << 50
	// maxDisagreement is the share of the target on which a chain may differ
	// from the mean of the chains without a warning.
	maxDisagreement = 0.1
)

// Traits implements [Describer].
func (CanonicalSampling) Traits() Traits { return Traits{InPaper: true} }

// Check implements [Scheme].
func (s CanonicalSampling) Check(Shape) error {
	switch {
	case s.Steps != 0 && (s.StepsPerVertex != 0 || s.TimeBudget != 0), s.StepsPerVertex != 0 && s.TimeBudget != 0:
		return errors.New("steps, steps_per_vertex and time_budget: give only one of them")
	case s.TimeBudget != 0 && s.Chains > 1:
		return fmt.Errorf("chains = %d: a time budget runs one chain; give steps instead", s.Chains)
	case s.BurnIn != nil && s.Steps > 0 && *s.BurnIn >= s.Steps:
		return fmt.Errorf("burn_in = %d: it must be less than steps, %d", *s.BurnIn, s.Steps)
	}
	return cmp.Or(
		checkRange("steps", s.Steps, maxSteps),
		checkRange("steps_per_vertex", s.StepsPerVertex, 1e6),
		checkRange("time_budget", s.TimeBudget, 1e8),
		checkRange("burn_in", *cmp.Or(s.BurnIn, new(int)), maxSteps),
		checkRange("chains", s.Chains, 1000),
	)
}

// length returns the steps and burn-in of a chain without a time budget.
func (s CanonicalSampling) length(p *Problem) (steps, burnIn int, err error) {
	ambiguous := p.Graph.Order() - len(p.Seeds)
	steps = cmp.Or(s.Steps, int(math.Ceil(s.StepsPerVertex*float64(ambiguous))), max(100_000, 200*ambiguous))
	burnIn = *cmp.Or(s.BurnIn, new(steps/2))
	if burnIn >= steps {
		return 0, 0, fmt.Errorf("burn_in = %d: it must be less than the %d steps; lower it or set steps", burnIn, steps)
	}
	return steps, burnIn, nil
}

// Score implements [Scheme].
func (s CanonicalSampling) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	start := time.Now()
	r := new(Result)
	model, err := p.posterior(ctx, rng, r)
	if err != nil {
		return nil, err
	}
	if s.TimeBudget > 0 {
		s.runFor(ctx, p, model, rng, start, r)
	} else {
		err = s.runChains(ctx, p, model, rng, r)
	}
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if r.Steps == r.BurnIn+1 {
		r.warnf("the chain ended with its burn-in, so the list comes from a single sample; lower burn_in, or allow more time or steps")
	}
	return r, nil
}

// runChains runs chains of a fixed length side by side.
func (s CanonicalSampling) runChains(ctx context.Context, p *Problem, model *posterior.Model, rng *rand.Rand, r *Result) (err error) {
	if r.Steps, r.BurnIn, err = s.length(p); err != nil {
		return err
	}
	finish := func(c *chain.Chain) []float64 {
		if c.Steps() <= r.BurnIn {
			c.Advance(ctx, r.BurnIn-c.Steps())
			c.Forget()
		}
		c.Advance(ctx, r.Steps-c.Steps())
		return c.Occupancy()
	}
	if s.Chains <= 1 {
		c := s.startChain(p, model, rng, r.BurnIn, r.Steps, math.MaxInt64)
		r.Scores = finish(c.Chain)
		p.keepChain(ctx, c)
		return nil
	}
	chains := make([][]float64, s.Chains)
	streams := make([]*rand.Rand, s.Chains)
	for i := range streams {
		streams[i] = split(rng)
	}
	parallel.For(p.Workers, len(chains), 1, func(i, _ int) { chains[i] = finish(s.newChain(model, streams[i])) })
	pool(chains, model.Sizes[0], r)
	return nil
}

func (s CanonicalSampling) exchangesBlocks() bool {
	return s.ExchangeBlocks == nil || *s.ExchangeBlocks
}

func (s CanonicalSampling) newChain(model *posterior.Model, rng *rand.Rand) *chain.Chain {
	c := chain.New(model, rng)
	if s.exchangesBlocks() {
		c.ExchangeBlocks()
	}
	return c
}

// pool sets the scores to the mean of the chains, and warns if they disagree.
func pool(chains [][]float64, targetSize int, r *Result) {
	r.Scores = make([]float64, len(chains[0]))
	for _, c := range chains {
		floats.Add(r.Scores, c)
	}
	for v := range r.Scores {
		r.Scores[v] /= float64(len(chains))
	}
	worst := 0.0
	for _, c := range chains {
		worst = max(worst, floats.Distance(c, r.Scores, 1)/float64(2*max(targetSize, 1)))
	}
	r.notef("ran %d chains of %d steps; each disagrees with their average on at most %.1f%% of the target", len(chains), r.Steps, 100*worst)
	if worst > maxDisagreement {
		r.warnf("the chains disagree on %.0f%% of the target, so the probabilities are unreliable; run more steps or use the auto scheme", 100*worst)
	}
}

// WithChecks implements [SelfChecker].
func (s CanonicalSampling) WithChecks() Scheme {
	const chains = 4 // enough to notice that the sampler has not mixed
	if s.TimeBudget == 0 {
		s.Chains = cmp.Or(s.Chains, chains)
	}
	return s
}
