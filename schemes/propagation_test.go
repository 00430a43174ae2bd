package schemes

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/sim"
)

// planted returns the Λ of equal blocks with a mean degree and a signal s, which are detectable if degree·s² > 1.
func planted(sizes []int, degree, s float64) [][]float64 {
	lambda := make([][]float64, len(sizes))
	for a := range lambda {
		lambda[a] = slices.Repeat([]float64{(1 - s) * degree / float64(sum(sizes))}, len(sizes))
		lambda[a][a] += s * degree / float64(sizes[a])
	}
	return lambda
}

func meanGap(a, b *Result) (gap float64) {
	for _, v := range a.Ranking {
		gap += math.Abs(a.Scores[v]-b.Scores[v]) / float64(len(a.Ranking))
	}
	return gap
}

func untold(p Problem) Problem {
	p.Sizes, p.Lambda = nil, nil
	return p
}

func TestBeliefPropagationIsCloseToCanonicalOnTinySparseGraphs(t *testing.T) {
	rng, sizes := seeded(1), []int{10, 10}
	var gap, flat float64
	const graphs = 30
	for range graphs {
		p, _ := simulate(t, rng, planted(sizes, 2.5, 0.6), sizes, []int{3, 3})
		exact := mustNominate(t, Canonical{}, p, rng)
		gap += meanGap(exact, mustNominate(t, BeliefPropagation{}, p, rng)) / graphs
		flat += meanGap(exact, &Result{Scores: slices.Repeat([]float64{0.5}, 20)}) / graphs
	}
	// It cannot be exact, since the graphs have cycles, and it holds the sizes only on the mean.
	if gap > flat/5 {
		t.Errorf("the probabilities differ by %.3f on the mean, and those of the prior by %.3f", gap, flat)
	}
}

func TestBeliefPropagationIsCloseToALongChain(t *testing.T) {
	sizes := []int{300, 400, 300}
	for _, s := range []float64{0.45, -0.4} {
		p, _ := simulate(t, seeded(2), planted(sizes, 4, s), sizes, []int{40, 40, 40})
		for i := range p.Seeds[:30] {
			if p.Seeds[i].Block > 0 {
				p.Seeds[i].Block = NotTarget
			}
		}
		sampler := CanonicalSampling{Steps: 6_000_000, BurnIn: new(100_000)}
		chain := mustNominate(t, sampler, p, seeded(3))
		noise := meanGap(chain, mustNominate(t, sampler, p, seeded(4)))
		if gap := meanGap(chain, mustNominate(t, BeliefPropagation{}, p, seeded(3))); gap > noise || noise > 0.03 {
			t.Errorf("signal %v: the probabilities differ by %.3f on the mean, and those of two chains by %.3f", s, gap, noise)
		}
	}
}

// miscalibration returns the mean distance, over five ranges of the stated probability, between it and the share of targets.
func miscalibration(t *testing.T, graphs int, seeds []int, change func(*Problem)) float64 {
	t.Helper()
	rng, sizes := seeded(4), []int{500, 500}
	var excess [5]float64
	total := 0
	for range graphs {
		p, blocks := simulate(t, rng, planted(sizes, 5, 0.6), sizes, seeds)
		change(&p)
		r := mustNominate(t, BeliefPropagation{}, p, rng)
		for _, v := range r.Ranking {
			excess[min(int(5*r.Scores[v]), 4)] += r.Scores[v] - float64(1-blocks[v])
		}
		total += len(r.Ranking)
	}
	distance := 0.0
	for _, x := range excess {
		distance += math.Abs(x) / float64(total)
	}
	return distance
}

func TestTheProbabilitiesOfBeliefPropagationComeTrue(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many replicates")
	}
	keep := func(*Problem) {}
	if d := miscalibration(t, 20, []int{15, 15}, keep); d > 0.015 {
		t.Errorf("told the model, they are off by %.3f", d)
	}
	if d := miscalibration(t, 20, []int{15, 0}, func(p *Problem) { *p = untold(*p) }); d > 0.02 {
		t.Errorf("told nothing, they are off by %.3f", d)
	}
	// One seed often leaves in doubt which block is the target, and a whole graph is then right or wrong.
	if d := miscalibration(t, 300, []int{1, 0}, keep); d > 0.04 {
		t.Errorf("from one seed, they are off by %.3f", d)
	}
	if d := miscalibration(t, 20, []int{15, 15}, func(p *Problem) { p.Lambda = planted(p.Sizes, 5, 0.9) }); d < 0.04 {
		t.Errorf("told a wrong model, they are off by only %.3f", d)
	}
}

func TestBeliefPropagationLearnsWhatItIsNotTold(t *testing.T) {
	if testing.Short() {
		t.Skip("the graphs are large")
	}
	sizes := []int{1500, 1500, 1500}
	for name, c := range map[string]struct {
		model     sim.Model
		corrected bool
	}{
		"assortative":    {sim.Model{Lambda: planted(sizes, 6, 0.55)}, false},
		"disassortative": {sim.Model{Lambda: planted(sizes, 12, -0.4)}, false},
		"hubs":           {sim.Model{Lambda: planted(sizes, 6, 0.5), DegreeExponent: 2.2, MeanDegree: 6}, true},
		"a dense core":   {sim.Model{Lambda: [][]float64{{0.004, 0.002, 0.002}, {0.002, 0.001, 0.001}, {0.002, 0.001, 0.001}}}, false},
	} {
		rng := seeded(5)
		c.model.Sizes = sizes
		g, blocks, err := c.model.Sample(t.Context(), rng, 1)
		if err != nil {
			t.Fatal(err)
		}
		p := Problem{Graph: g, Sizes: sizes, Lambda: c.model.Lambda}
		for v, block := range blocks[:60] {
			if block == 0 {
				p.Seeds = append(p.Seeds, Seed{v, 0})
			}
		}
		told, r := mustNominate(t, BeliefPropagation{}, p, rng), mustNominate(t, BeliefPropagation{}, untold(p), rng)
		if best, got := precisionOf(told, blocks), precisionOf(r, blocks); best < 0.85 || got < best-0.02 {
			t.Errorf("%s: %.3f told the model, and %.3f told nothing; %q", name, best, got, r.Notes)
		}
		if corrected := strings.Contains(strings.Join(r.Notes, " "), "corrected for degree"); corrected != c.corrected {
			t.Errorf("%s: %q", name, r.Notes)
		}
	}
}

func TestBeliefPropagationUsesLayersThatTheUnionHides(t *testing.T) {
	rng, sizes := seeded(6), []int{1000, 1000}
	layers, blocks, err := sim.Layers{{Lambda: planted(sizes, 4, 0.55), Sizes: sizes}, {Lambda: planted(sizes, 4, -0.55), Sizes: sizes}}.Sample(t.Context(), rng, 1)
	if err != nil {
		t.Fatal(err)
	}
	p := Problem{Layers: layers}
	if p.Graph, err = graph.Union(layers); err != nil {
		t.Fatal(err)
	}
	for v, block := range blocks[:30] {
		p.Seeds = append(p.Seeds, Seed{v, block})
	}
	apart := precisionOf(mustNominate(t, BeliefPropagation{}, p, rng), blocks)
	p.Layers = nil
	merged := mustNominate(t, BeliefPropagation{}, p, rng)
	if apart < 0.95 || precisionOf(merged, blocks) > 0.6 || len(merged.Warnings) == 0 {
		t.Errorf("%.3f with the layers, and %.3f on their union, with the warnings %q", apart, precisionOf(merged, blocks), merged.Warnings)
	}
}

func TestBeliefPropagationSaysWhenItHasNotConverged(t *testing.T) {
	sizes := []int{500, 500}
	p, _ := simulate(t, seeded(7), planted(sizes, 5, 0.6), sizes, []int{10, 10})
	for sweeps, warns := range map[int]bool{2: true, 0: false} {
		r := mustNominate(t, BeliefPropagation{Sweeps: sweeps}, p, seeded(8))
		if strings.Contains(strings.Join(r.Warnings, " "), "not converged") != warns {
			t.Errorf("sweeps = %d: %q", sweeps, r.Warnings)
		}
	}
}

func TestProbabilitiesThatRoundToOneKeepTheirOrder(t *testing.T) {
	p, _ := simulate(t, seeded(9), [][]float64{{0.6, 0.1}, {0.1, 0.6}}, []int{200, 200}, []int{5, 5})
	one, other := mustNominate(t, BeliefPropagation{}, p, seeded(10)), mustNominate(t, BeliefPropagation{}, p, seeded(11))
	if one.Scores[one.Ranking[100]] != 1 || one.Ranking[0] != other.Ranking[0] || one.Warnings != nil {
		t.Errorf("the lists start with %d and %d, with the warnings %q", one.Ranking[0], other.Ranking[0], one.Warnings)
	}
}
