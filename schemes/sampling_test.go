package schemes

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/naive"
)

func TestCanonicalSchemesGiveThePosterior(t *testing.T) {
	p, _ := simulate(t, seeded(1), paperLambda(1), []int{8, 3, 3}, []int{4, 0, 0})
	labels := slices.Repeat([]int{-1}, 14)
	for _, s := range p.Seeds {
		labels[s.Vertex] = s.Block
	}
	twin := naive.New(p.Graph, labels, []int{4, 3, 3}, p.Lambda)
	want := twin.Posterior()
	sampled := mustNominate(t, CanonicalSampling{Steps: 1e6, Chains: 4}, p, seeded(2))
	for name, c := range map[string]struct {
		got       []float64
		tolerance float64
	}{
		"canonical":          {mustNominate(t, Canonical{}, p, seeded(2)).Scores, 1e-10},
		"canonical-sampling": {sampled.Scores, 0.01},
		"the naive chain":    {twin.Sample(2e6, seeded(2)), 0.015},
	} {
		if d := floats.Distance(c.got, want, math.Inf(1)); d > c.tolerance {
			t.Errorf("%s is off by %v", name, d)
		}
	}
	if sampled.Warnings != nil {
		t.Errorf("mixed chains gave the warning %q", sampled.Warnings)
	}
	if r := mustNominate(t, CanonicalSampling{Steps: 10, Chains: 4}, p, seeded(2)); r.Warnings == nil {
		t.Error("chains of ten steps gave no warning")
	}
}

func TestRecordedStepsRepeatAChain(t *testing.T) {
	p, _ := simulate(t, seeded(3), paperLambda(0.3), []int{60, 40, 40}, []int{10, 0, 0})
	results := []*Result{
		mustNominate(t, CanonicalSampling{TimeBudget: 0.003}, p, seeded(4)),
		mustNominate(t, CanonicalSampling{TimeBudget: 1e-9, BurnIn: new(5000)}, p, seeded(4)),
	}
	err := CanonicalSampling{Steps: 2000, BurnIn: new(500)}.Trace(t.Context(), p, seeded(4), func(r *Result) { results = append(results, r) })
	if last := results[len(results)-1]; err != nil || last.Steps != 2000 || len(results) < 10 {
		t.Fatalf("the trace ended after %d steps with %v", last.Steps, err)
	}
	if !says(results[1].Warnings, "ended with its burn-in") {
		t.Errorf("a chain that scored one state warns %q", results[1].Warnings)
	}
	// With no burn-in given, each checkpoint is the default chain of its length.
	first := len(results)
	err = CanonicalSampling{Steps: 3000}.Trace(t.Context(), p, seeded(4), func(r *Result) {
		if results = append(results, r); r.BurnIn != r.Steps/2 {
			t.Errorf("the checkpoint at %d steps discards %d", r.Steps, r.BurnIn)
		}
	})
	if err != nil || results[first].Steps != 100 {
		t.Fatalf("the first checkpoint is at %d steps; error %v", results[first].Steps, err)
	}
	for _, r := range results {
		again := mustNominate(t, CanonicalSampling{Steps: r.Steps, BurnIn: &r.BurnIn}, p, seeded(4))
		if !slices.Equal(r.Scores, again.Scores) {
			t.Errorf("%d steps with a burn-in of %d give other scores the second time", r.Steps, r.BurnIn)
		}
	}
}

func TestTheSamplerDoesNotSettleWithItsBlocksExchanged(t *testing.T) {
	for _, c := range []struct{ sizes, seeds []int }{
		{[]int{300, 300}, []int{10, 10}},
		{[]int{300, 280}, []int{10, 0}},
		{[]int{200, 210, 220}, []int{10, 0, 0}},
	} {
		reversed := map[bool]int{}
		for replicate := range uint64(20) {
			p, blocks := simulate(t, seeded(replicate), planted(c.sizes, 18, 0.65), c.sizes, c.seeds)
			for _, exchanges := range []bool{false, true} {
				if precisionOf(mustNominate(t, CanonicalSampling{ExchangeBlocks: &exchanges}, p, seeded(replicate)), blocks) < 0.95 {
					reversed[exchanges]++
				}
			}
		}
		if reversed[true] > 0 || reversed[false] == 0 {
			t.Errorf("sizes %v: %d of 20 lists are wrong, and %d without exchanges", c.sizes, reversed[true], reversed[false])
		}
	}
}
