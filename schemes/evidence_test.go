package schemes

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/sim"
)

func marked(t *testing.T, seed uint64, lambda [][]float64, seeds []int, marks sim.Marks) (Problem, []int) {
	t.Helper()
	rng := seeded(seed)
	p, blocks := simulate(t, rng, lambda, []int{200, 200}, seeds)
	var err, other error
	p.Arcs, err = marks.SampleArcs(rng, p.Graph, blocks)
	p.Attributes, other = marks.SampleAttributes(rng, blocks)
	if err := errors.Join(err, other); err != nil {
		t.Fatal(err)
	}
	p.Sizes, p.Lambda = nil, nil
	return p, blocks
}

var flat = [][]float64{{0.06, 0.06}, {0.06, 0.06}}

func TestAutoUsesEachKindOfEvidenceUnlessToldNotTo(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	for name, c := range map[string]struct {
		marks sim.Marks
		blind Auto
	}{
		"attributes": {sim.Marks{AttributeMeans: [][]float64{{3}, {0}}, NoiseAttributes: 5}, Auto{IgnoreAttributes: true}},
		"weights":    {sim.Marks{Weights: [][]float64{{6, 1}, {1, 6}}}, Auto{IgnoreWeights: true}},
		"direction":  {sim.Marks{Direction: [][]float64{{0.5, 1}, {0, 0.5}}}, Auto{IgnoreDirection: true}},
	} {
		const draws = 3
		var with, without float64
		for draw := range uint64(draws) {
			p, blocks := marked(t, 1+draw, flat, []int{20, 20}, c.marks)
			r := mustNominate(t, Auto{}, p, seeded(2))
			with += precisionOf(r, blocks) / draws
			without += precisionOf(mustNominate(t, c.blind, p, seeded(2)), blocks) / draws
			if !says(r.Notes, name) {
				t.Errorf("%s: notes %q", name, r.Notes)
			}
		}
		if with < 0.95 || without > 0.7 {
			t.Errorf("%s: MAP %.3f with and %.3f without", name, with, without)
		}
	}
}

// Two unit normals δ apart allow an AUC of Φ(δ/√2).
func TestAutoNearsTheOptimumOnAttributesAlone(t *testing.T) {
	p, blocks := marked(t, 3, flat, []int{40, 40}, sim.Marks{AttributeMeans: [][]float64{{1.5}, {0}}})
	var err error
	if p.Graph, err = graph.FromEdges(len(blocks), nil); err != nil {
		t.Fatal(err)
	}
	var hits []bool
	for _, v := range mustNominate(t, Auto{}, p, seeded(4)).Ranking {
		hits = append(hits, blocks[v] == 0)
	}
	if got, want := ranking.AUC(hits), distuv.UnitNormal.CDF(1.5/math.Sqrt2); math.Abs(got-want) > 0.06 {
		t.Errorf("AUC %.3f, want about %.3f", got, want)
	}
}

func TestNoiseCostsAutoLittle(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many replicates")
	}
	const trials = 20
	noise := sim.Marks{Direction: [][]float64{{0.6, 0.6}, {0.6, 0.6}}, Weights: [][]float64{{1, 1}, {1, 1}}, NoiseAttributes: 20}
	cost := 0.0
	for trial := range uint64(trials) {
		p, blocks := marked(t, trial, [][]float64{{0.022, 0.009}, {0.009, 0.022}}, []int{20, 20}, noise)
		blind := Auto{IgnoreAttributes: true, IgnoreWeights: true, IgnoreDirection: true}
		cost += (precisionOf(mustNominate(t, blind, p, seeded(5)), blocks) - precisionOf(mustNominate(t, Auto{}, p, seeded(5)), blocks)) / trials
	}
	if cost > 0.01 {
		t.Errorf("noise costs %.3f", cost)
	}
}

// Three seeds cannot show that the edges are noise, so the weights must be recognised without them.
func TestAutoFindsGroupsThatOnlyTheWeightsShow(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes several replicates")
	}
	const trials = 8
	marks := sim.Marks{Weights: [][]float64{{2.5, 1, 1}, {1, 2.5, 1}, {1, 1, 2.5}}}
	for _, density := range []float64{0.8, 0.999} {
		row := []float64{density, density, density}
		var plain, ours float64
		for trial := range uint64(trials) {
			rng := seeded(trial)
			p, blocks := simulate(t, rng, [][]float64{row, row, row}, []int{50, 50, 50}, []int{3, 0, 0})
			var err error
			if p.Arcs, err = marks.SampleArcs(rng, p.Graph, blocks); err != nil {
				t.Fatal(err)
			}
			r := mustNominate(t, Auto{}, p, rng)
			ours += precisionOf(r, blocks) / trials
			plain += precisionOf(byWeightToSeeds(p, r.Ranking), blocks) / trials
		}
		if ours < plain-0.02 {
			t.Errorf("density %v: MAP %.3f, against %.3f for the total weight to the seeds", density, ours, plain)
		}
	}
}

// byWeightToSeeds ranks some vertices by the total weight of their edges to the seeds.
func byWeightToSeeds(p Problem, vertices []int) *Result {
	totals := make([]float64, p.Graph.Order())
	for _, s := range p.Seeds {
		heads, weights := p.Arcs.Out(s.Vertex)
		for i, head := range heads {
			totals[head] += float64(weights[i])
		}
	}
	return &Result{Ranking: slices.SortedFunc(slices.Values(vertices), func(u, v int) int { return cmp.Compare(totals[v], totals[u]) })}
}
