package schemes

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/vertexnom/vertexnom/internal/infer/posterior"
)

// Budget implements [Budgeter].
func (s CanonicalSampling) Budget() float64 { return s.TimeBudget }

// WithBudget implements [Budgeter].
func (s CanonicalSampling) WithBudget(seconds float64) (Scheme, error) {
	if err := s.CheckTrace(); err != nil {
		return nil, err
	}
	if s.Steps != 0 || s.StepsPerVertex != 0 {
		return nil, errors.New("it sets the chain's length, so remove steps and steps_per_vertex")
	}
	s.TimeBudget = seconds
	return s, nil
}

// WithSteps implements [Budgeter].
func (s CanonicalSampling) WithSteps(steps, burnIn int) Scheme {
	return CanonicalSampling{Steps: steps, BurnIn: &burnIn, ExchangeBlocks: s.ExchangeBlocks}
}

// CheckTrace implements [Tracer].
func (s CanonicalSampling) CheckTrace() error {
	if s.TimeBudget != 0 || s.Chains > 1 {
		return errors.New("it cannot go with time_budget or chains")
	}
	return nil
}

// runFor runs a chain until the time budget, counted from start, is spent.
func (s CanonicalSampling) runFor(ctx context.Context, p *Problem, model *posterior.Model, rng *rand.Rand, start time.Time, r *Result) {
	const batch = 256 // steps between looks at the clock
	budget := time.Duration(s.TimeBudget * float64(time.Second))
	// No chain that has run can be given a burn-in that depends on the clock.
	c := s.startChain(p, model, rng, *cmp.Or(s.BurnIn, new(-1)), maxSteps, budget-time.Since(start))
	start = start.Add(-c.earlier)
	until := func(limit time.Duration, steps int) {
		for c.Steps() < steps && time.Since(start) < limit && ctx.Err() == nil {
			c.Advance(ctx, min(batch, steps-c.Steps()))
		}
	}
	if s.BurnIn != nil {
		until(budget, *s.BurnIn)
	} else {
		setUp := time.Since(start)
		until(setUp+(budget-setUp)/2, maxSteps)
	}
	if s.BurnIn == nil || c.Steps() <= *s.BurnIn {
		c.Forget()
		c.Advance(ctx, 1) // a spent budget still gives a state to count
	}
	until(budget, maxSteps)
	r.Steps = c.Steps()
	r.BurnIn = c.BurnIn()
	r.Scores = c.Occupancy()
	p.keepChain(ctx, c)
}

// Trace runs one chain and calls visit with the list that it would give if it
// stopped there, at checkpoints that lie about 10% apart and end at the last
// step. So unless BurnIn is set, each checkpoint discards the first half of its
// own steps. The time spent at checkpoints is not counted in later ones.
// TimeBudget and Chains are ignored.
func (s CanonicalSampling) Trace(ctx context.Context, p Problem, rng *rand.Rand, visit func(*Result)) error {
	ties, err := p.begin(s, rng)
	if err != nil {
		return err
	}
	steps, _, err := s.length(&p)
	if err != nil {
		return err
	}
	var r Result
	model, err := p.posterior(ctx, rng, &r)
	if err != nil {
		return err
	}
	c := s.newChain(model, split(rng))
	running := p.meter.elapsed()
	tieSeed := ties.Uint64()
	advance := func(to int) {
		resumed := time.Now()
		c.Advance(ctx, to-c.Steps())
		running += time.Since(resumed)
	}
	ends, burnIns := s.checkpoints(steps)
	pending := slices.Compact(slices.Clone(burnIns))
	discarded := map[int][]float64{} // the visits during each burn-in
	for i, end := range ends {
		for ; len(pending) > 0 && pending[0] < end; pending = pending[1:] {
			advance(pending[0])
			discarded[pending[0]] = c.Visits()
		}
		advance(end)
		if err := ctx.Err(); err != nil {
			return err
		}
		paused := time.Now()
		at := r
		at.Steps = end
		at.BurnIn = burnIns[i]
		at.Scores = c.Visits()
		for v, before := range discarded[at.BurnIn] {
			at.Scores[v] = (at.Scores[v] - before) / float64(end-at.BurnIn)
		}
		maps.DeleteFunc(discarded, func(burnIn int, _ []float64) bool { return burnIn < at.BurnIn })
		if at.Ranking, err = p.rank(at.Scores, rand.New(rand.NewPCG(tieSeed, 0))); err != nil {
			return err
		}
		at.Elapsed = running + time.Since(paused)
		visit(&at)
	}
	return nil
}

// checkpoints returns the steps at which a trace stops, and the burn-in of each.
func (s CanonicalSampling) checkpoints(steps int) (ends, burnIns []int) {
	for end := *cmp.Or(s.BurnIn, new(0)); end < steps; {
		end = min(end+max(end/10, 100), steps)
		ends = append(ends, end)
		burnIns = append(burnIns, *cmp.Or(s.BurnIn, new(end/2)))
	}
	return ends, burnIns
}
