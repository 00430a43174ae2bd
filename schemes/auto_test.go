package schemes

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/study/perturb"
	"github.com/vertexnom/vertexnom/sim"
)

func says(lines []string, text string) bool { return strings.Contains(strings.Join(lines, "\n"), text) }

func TestAutoFindsTheBlocksOfAModelThatItIsNotTold(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	const draws = 5
	for name, lambda := range map[string][][]float64{
		"the paper's":    paperLambda(0.5),
		"disassortative": {{0.02, 0.15, 0.15}, {0.15, 0.02, 0.15}, {0.15, 0.15, 0.02}},
	} {
		mean := 0.0
		for draw := range uint64(draws) {
			p, blocks := simulate(t, seeded(1+draw), lambda, []int{160, 120, 120}, []int{10, 0, 0})
			r := mustNominate(t, Auto{}, p, seeded(2))
			mean += precisionOf(r, blocks) / draws
			if draw > 0 {
				continue
			}
			if !says(r.Notes, "block models") || !says(r.Notes, "held-out seeds ranked in the top") || len(r.Warnings) > 0 {
				t.Errorf("%s model: notes %q, warnings %q", name, r.Notes, r.Warnings)
			}
			p.Sizes, p.Lambda = nil, nil
			if blind := mustNominate(t, Auto{}, p, seeded(2)); !slices.Equal(blind.Ranking, r.Ranking) {
				t.Errorf("%s model: the true parameters changed the list", name)
			}
		}
		if mean < 0.97 {
			t.Errorf("%s model: MAP %.3f", name, mean)
		}
	}
}

// A ring whose vertices are joined to their six nearest has no blocks.
func TestAutoNeedsNoBlockModel(t *testing.T) {
	const n, arc = 600, 150
	var edges []graph.Edge
	var p Problem
	blocks := make([]int, n)
	for v := range n {
		for step := 1; step <= 3; step++ {
			edges = append(edges, graph.Edge{U: int32(v), V: int32((v + step) % n)})
		}
		if blocks[v] = min(v/arc, 1); v%15 == 7 {
			p.Seeds = append(p.Seeds, Seed{v, blocks[v]})
		}
	}
	var err error
	if p.Graph, err = graph.FromEdges(n, edges); err != nil {
		t.Fatal(err)
	}
	r := mustNominate(t, Auto{}, p, seeded(3))
	if ap := precisionOf(r, blocks); ap < 0.97 || len(r.Warnings) > 0 {
		t.Errorf("average precision %.3f, notes %q, warnings %q", ap, r.Notes, r.Warnings)
	}
}

func TestAutoWarnsOfNoSignal(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many replicates")
	}
	const trials = 20
	for name, c := range map[string]struct {
		lambda [][]float64
		seeds  []int
	}{
		"a dense random graph":  {paperLambda(0), []int{15, 15, 15}},
		"a sparse random graph": {slices.Repeat([][]float64{{0.04, 0.04, 0.04}}, 3), []int{15, 0, 0}},
		// The graph has blocks, but the seeds' classes are not they.
		"unrelated classes": {paperLambda(1), []int{15, 15, 15}},
		"faint blocks":      {paperLambda(0.4), []int{15, 15, 15}},
	} {
		rng, warned := seeded(4), 0
		for range trials {
			p, _ := simulate(t, rng, c.lambda, []int{70, 70, 70}, c.seeds)
			for i, v := range rng.Perm(210)[:len(p.Seeds)] {
				p.Seeds[i].Vertex = v
			}
			p.Explain = &Explain{Depth: 1}
			if r := mustNominate(t, Auto{}, p, rng); says(r.Warnings, "no evidence of signal") {
				if warned++; slices.Max(r.Probabilities) > 0.7 {
					t.Errorf("%s: a list without signal has a probability of %.2f", name, slices.Max(r.Probabilities))
				}
			}
		}
		// At the 5% level, five misses have a chance of 3 in 1000.
		if warned < trials-4 {
			t.Errorf("%s: %d warnings in %d trials", name, warned, trials)
		}
	}
}

func TestAutoOnALargeGraphIsCloseToTheTrueModel(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a second")
	}
	p, blocks := simulate(t, seeded(1), [][]float64{{6e-4, 1.5e-4}, {1.5e-4, 6e-4}}, []int{12_000, 18_000}, []int{12, 0})
	p.Workers = 0
	best := precisionOf(mustNominate(t, MeanField{}, p, seeded(2)), blocks)
	if r := mustNominate(t, Auto{}, p, seeded(2)); precisionOf(r, blocks) < best-0.005 || best < 0.9 {
		t.Errorf("average precision %.3f against %.3f, with the notes %q", precisionOf(r, blocks), best, r.Notes)
	}
}

func TestAutoSaysWhenTheSeedsLookHandPicked(t *testing.T) {
	rng := seeded(1)
	model := sim.Model{Lambda: [][]float64{{0.012, 0.003}, {0.003, 0.012}}, Sizes: []int{500, 500}, DegreeExponent: 3}
	g, blocks, err := model.Sample(t.Context(), rng, 1)
	random, other := sim.DrawSeeds(rng, blocks, []int{10})
	if err := errors.Join(err, other); err != nil {
		t.Fatal(err)
	}
	cache := NewCache(1)
	for want, seeds := range map[string][]int{
		"": random, "high degrees": perturb.Hubs(rng, g, blocks, []int{10}), "close to each other": perturb.Nearby(rng, g, blocks, []int{10}),
	} {
		p := Problem{Graph: g, Cache: cache}
		for _, v := range seeds {
			p.Seeds = append(p.Seeds, Seed{Vertex: v})
		}
		if notes := mustNominate(t, Auto{}, p, rng).Notes; says(notes, "hand-picked") != (want != "") || !says(notes, want) {
			t.Errorf("want a note of %q, got %q", want, notes)
		}
	}
}

func TestIsolatedPairsAndANoiseAttributeHardlyChangeAuto(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes several replicates")
	}
	const trials, n = 4, 3000
	var pairs, noise float64
	for trial := range uint64(trials) {
		rng := seeded(trial)
		p, blocks := simulate(t, rng, [][]float64{{14.5 / n, 5.5 / n}, {5.5 / n, 14.5 / n}}, []int{n / 2, n / 2}, []int{20, 0})
		p.Sizes, p.Lambda = nil, nil
		plain, noisy, larger := precisionOf(mustNominate(t, Auto{}, p, seeded(9)), blocks), p, p
		edges := []graph.Edge{{U: n, V: n + 1}, {U: n + 2, V: n + 3}}
		for v := range n {
			for _, u := range p.Graph.Neighbors(nil, v) {
				edges = append(edges, graph.Edge{U: u, V: int32(v)})
			}
		}
		var err, other error
		noisy.Attributes, err = sim.Marks{NoiseAttributes: 1}.SampleAttributes(rng, blocks)
		larger.Graph, other = graph.FromEdges(n+4, edges)
		if err := errors.Join(err, other); err != nil {
			t.Fatal(err)
		}
		noise += (precisionOf(mustNominate(t, Auto{}, noisy, seeded(9)), blocks) - plain) / trials
		pairs += (precisionOf(mustNominate(t, Auto{}, larger, seeded(9)), append(blocks, 1, 1, 1, 1)) - plain) / trials
	}
	if max(math.Abs(pairs), math.Abs(noise)) > 0.01 {
		t.Errorf("the pairs change the average precision by %.3f, and the attribute by %.3f", pairs, noise)
	}
}

// On so small a graph the seeds cannot correct the weights, so a predictor that gives only noise would decide the list.
func TestAutoCompletesOneOfTwoSmallCliques(t *testing.T) {
	rng := seeded(1)
	for size := 4; size <= 8; size++ {
		for seeds := 1; seeds < size && seeds <= 3; seeds++ {
			number := rng.Perm(2 * size)
			blocks := make([]int, 2*size)
			edges := []graph.Edge{{U: int32(number[size-1]), V: int32(number[size])}}
			for i, u := range number {
				blocks[u] = i / size
				for _, v := range number[i/size*size : i] {
					edges = append(edges, graph.Edge{U: int32(u), V: int32(v)})
				}
			}
			g, err := graph.FromEdges(2*size, edges)
			if err != nil {
				t.Fatal(err)
			}
			p := Problem{Graph: g}
			for _, v := range number[:seeds] {
				p.Seeds = append(p.Seeds, Seed{Vertex: v})
			}
			if precision := precisionOf(mustNominate(t, Auto{}, p, rng), blocks); precision < 1-1e-9 {
				t.Errorf("cliques of %d with %d seeds: the average precision is %.2f", size, seeds, precision)
			}
		}
	}
}
