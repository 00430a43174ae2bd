package schemes

import (
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
)

func says(lines []string, text string) bool { return strings.Contains(strings.Join(lines, "\n"), text) }

func TestAutoChoosesABlockModelWhereOneFits(t *testing.T) {
	for name, lambda := range map[string][][]float64{
		"the paper's":    paperLambda(0.5),
		"disassortative": {{0.02, 0.15, 0.15}, {0.15, 0.02, 0.15}, {0.15, 0.15, 0.02}},
	} {
		p, blocks := simulate(t, seeded(1), lambda, []int{160, 120, 120}, []int{10, 0, 0})
		r := mustNominate(t, Auto{}, p, seeded(2))
		if ap := precisionOf(r, blocks); ap < 0.97 || !says(r.Notes, "block model, because it fits") || !says(r.Notes, "held-out seeds ranked in the top") || len(r.Warnings) > 0 {
			t.Errorf("%s model: average precision %.3f, notes %q, warnings %q", name, ap, r.Notes, r.Warnings)
		}
		p.Sizes, p.Lambda = nil, nil
		if blind := mustNominate(t, Auto{}, p, seeded(2)); !slices.Equal(blind.Ranking, r.Ranking) {
			t.Errorf("%s model: the true parameters changed the list", name)
		}
	}
}

// A ring whose vertices are joined to their six nearest has no blocks.
func TestAutoUsesTheEnsembleWhereNoBlockModelFits(t *testing.T) {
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
	if ap := precisionOf(r, blocks); ap < 0.97 || !says(r.Notes, "chose the ensemble, which draws on diffusion") || len(r.Warnings) > 0 {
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
			if says(mustNominate(t, Auto{}, p, rng).Warnings, "no evidence of signal") {
				warned++
			}
		}
		// At the 5% level, five misses have a chance of 3 in 1000.
		if warned < trials-4 {
			t.Errorf("%s: %d warnings in %d trials", name, warned, trials)
		}
	}
}

// From 30000 vertices the fits stop early, which must not cost precision against the true model.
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
