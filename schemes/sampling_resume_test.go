package schemes

import (
	"slices"
	"testing"
	"time"
)

func TestAResumedChainGivesTheListAndTheTimeOfANewOne(t *testing.T) {
	alone, _ := simulate(t, seeded(3), paperLambda(0.3), []int{60, 40, 40}, []int{10, 0, 0})
	fewerSeeds := alone
	fewerSeeds.Seeds = alone.Seeds[1:]
	cache := NewCache(1)
	for i, c := range []struct {
		scheme  CanonicalSampling
		problem Problem
		stream  uint64
		resumes bool
	}{
		{CanonicalSampling{Steps: 100}, alone, 4, false},
		{CanonicalSampling{Steps: 200}, alone, 4, true},  // its burn-in ends where the last chain did
		{CanonicalSampling{Steps: 300}, alone, 4, false}, // its burn-in has passed
		{CanonicalSampling{Steps: 900, BurnIn: new(150)}, alone, 4, true},
		{CanonicalSampling{Steps: 900, BurnIn: new(150)}, alone, 4, true},
		{CanonicalSampling{Steps: 800, BurnIn: new(150)}, alone, 4, false},
		{CanonicalSampling{Steps: 2000}, alone, 5, false},
		{CanonicalSampling{Steps: 5000}, fewerSeeds, 5, false},
		{CanonicalSampling{TimeBudget: 0.001, BurnIn: new(2500)}, fewerSeeds, 5, false},
		{CanonicalSampling{Steps: 100}, alone, 4, false},
		{CanonicalSampling{TimeBudget: 3600.2, BurnIn: new(50)}, alone, 4, true},
	} {
		// An hour is far more than any of these takes, so it shows which runs were charged.
		if last := cache.chain.Load(); last != nil {
			last.earlier = time.Hour
		}
		p := c.problem
		p.Cache = cache
		got := mustNominate(t, c.scheme, p, seeded(c.stream))
		want := mustNominate(t, c.scheme.WithSteps(got.Steps, got.BurnIn), c.problem, seeded(c.stream))
		if !slices.Equal(got.Scores, want.Scores) {
			t.Errorf("run %d: the cache changed the scores", i)
		}
		if charged := got.Elapsed > time.Hour; charged != c.resumes {
			t.Errorf("run %d took %v, want resuming to be %v", i, got.Elapsed, c.resumes)
		}
	}
}
