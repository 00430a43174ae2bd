package ensemble

import (
	"errors"
	"maps"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/sim"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// newTask draws a graph, and takes the first few vertices of each block as seeds.
func newTask(t *testing.T, m sim.Model, seeds int) (task *Task, blocks []int) {
	t.Helper()
	g, blocks, err := m.Sample(t.Context(), seeded(1), 1)
	if err != nil {
		t.Fatal(err)
	}
	task, counts := &Task{Network: &Network{Graph: g, layers: []*layer{{Layer: graph.Layer{Graph: g}, order: g.Order()}}}}, map[int]int{}
	for v, block := range blocks {
		counts[block]++
		if counts[block] <= seeds {
			task.Seeds = append(task.Seeds, Seed{v, block})
		} else {
			task.Listed = append(task.Listed, v)
		}
	}
	if task.Survey, err = NewSurvey(t.Context(), task, seeded(3)); err != nil {
		t.Fatal(err)
	}
	return task, blocks
}

func mustRank(t *testing.T, task *Task) *Outcome {
	t.Helper()
	o, err := Rank(t.Context(), task, seeded(4))
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func auc(scores []float64, blocks []int) float64 {
	hits := make([]bool, len(blocks))
	for v, block := range blocks {
		hits[v] = block == 0
	}
	return stat.Mean(ranking.Placements(scores, hits), nil)
}

// In this model the target is denser, so even degree tells.
var twoBlocks = sim.Model{Lambda: [][]float64{{0.25, 0.04}, {0.04, 0.1}}, Sizes: []int{100, 100}}

func mustFeatures(t *testing.T, f *folds) *stack {
	t.Helper()
	s, err := f.features(t.Context(), seeded(5))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func withAllEvidence(t *testing.T) (*folds, []int) {
	t.Helper()
	task, blocks := newTask(t, twoBlocks, 15)
	marks := sim.Marks{Direction: [][]float64{{0.6, 1}, {0, 0.6}}, Weights: [][]float64{{5, 1}, {1, 1}}, AttributeMeans: [][]float64{{3, 0}, {0, 3}}}
	arcs, err := marks.SampleArcs(seeded(7), task.Graph, blocks)
	attributes, other := marks.SampleAttributes(seeded(8), blocks)
	if err := errors.Join(err, other); err != nil {
		t.Fatal(err)
	}
	task.Network, err = NewNetwork(t.Context(), task.Graph, []graph.Layer{{Graph: task.Graph, Arcs: arcs}}, true, true, seeded(9), 1)
	task.Attributes, other = NewAttributeFeatures(t.Context(), task.Graph, attributes, seeded(10), 1)
	f := deal(task, seeded(6))
	if err := errors.Join(err, other, f.weighExamples(t.Context(), seeded(11))); err != nil {
		t.Fatal(err)
	}
	return f, blocks
}

func TestEachSourceAloneFindsTheTarget(t *testing.T) {
	f, blocks := withAllEvidence(t)
	best := map[string]float64{}
	for _, feature := range mustFeatures(t, f).features {
		best[feature.source] = max(best[feature.source], auc(feature.all, blocks))
	}
	for source, got := range best {
		if got < 0.95 {
			t.Errorf("%s has an AUC of %.3f", source, got)
		}
	}
	if len(best) < 8 {
		t.Errorf("there are %d sources: %v", len(best), best)
	}
}

// That holds for the other folds' examples too, from which the fold's coefficients are learnt.
func TestNoFeatureOfAFoldDependsOnItsLabels(t *testing.T) {
	f, _ := withAllEvidence(t)
	before := mustFeatures(t, f).features
	for i, e := range f.examples {
		if e.fold == 0 && !e.background {
			f.examples[i].Block = 1 - e.Block
		}
	}
	for j, after := range mustFeatures(t, f).features {
		// A feature's unit comes from all fits, so it is compared up to scale.
		if r := stat.Correlation(before[j].without[0], after.without[0], nil); r < 1-1e-5 {
			t.Errorf("feature %d, of %s, has a correlation of %v with itself", j, after.source, r)
		}
		if after.source != "degree" && floats.EqualApprox(before[j].without[1], after.without[1], 1e-3) {
			t.Errorf("feature %d, of %s, ignores the labels that it may see", j, after.source)
		}
	}
}

func TestEachPairOfFoldsHasOneFitAndEachHalfIsBalanced(t *testing.T) {
	for a := range numFolds {
		for b := range a {
			if count := bits.OnesCount16(uint16(omitting(a) & omitting(b))); count != 1 {
				t.Errorf("%d fits omit the folds %d and %d", count, a, b)
			}
		}
		if count := bits.OnesCount16(uint16(omitting(a) & half(a))); count != 2 {
			t.Errorf("%d fits of a half omit fold %d", count, a)
		}
	}
}

func TestSpreadYieldsEachNumberOnce(t *testing.T) {
	for n := 1; n < 200; n++ {
		seen := map[int]bool{}
		for _, v := range spread(n, seeded(uint64(n))) {
			seen[v] = 0 <= v && v < n
		}
		if len(seen) != n || slices.Contains(slices.Collect(maps.Values(seen)), false) {
			t.Fatalf("for %d it yields %v", n, seen)
		}
	}
}

func TestProximityIsTwoRegularisedSteps(t *testing.T) {
	task, _ := newTask(t, sim.Model{Lambda: [][]float64{{0.1, 0.01}, {0.01, 0.02}}, Sizes: []int{50, 550}}, 10)
	task.Seeds = slices.DeleteFunc(task.Seeds, func(s Seed) bool { return s.Block != 0 })
	f, g, n := deal(task, seeded(6)), task.Graph, task.Graph.Order()
	degree := func(v int) float64 { return float64(g.Degree(v)) + math.Sqrt(2*float64(g.Size())/float64(n)) }
	step, seeds := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for v := range n {
		for _, u := range append(slices.Clone(g.Neighbors(nil, v)), int32(v)) {
			step.Set(v, int(u), 1/math.Sqrt(degree(v)*degree(int(u))))
		}
	}
	for _, s := range task.Seeds {
		seeds.SetVec(s.Vertex, 1)
	}
	var product mat.Dense
	product.Product(step, step, seeds)
	b := &builder{stack: newStack(f)}
	b.proximity()
	var got, want []float64
	for v, fits := range b.allowed {
		if fits == allFits && g.Degree(v) > 0 {
			got, want = append(got, b.features[0].all[v]), append(want, product.At(v, 0))
		}
	}
	if r := stat.Correlation(got, want, nil); !(r > 1-1e-12) {
		t.Errorf("its correlation with the dense product is %v, over %d vertices", r, len(got))
	}
}

// The target is a tenth of the graph. The rejected nominees are in its block, and the sample is not.
func TestOnlySampledSeedsReplaceTheBackground(t *testing.T) {
	task, blocks := newTask(t, sim.Model{Lambda: [][]float64{{0.3, 0.01}, {0.01, 0.03}}, Sizes: []int{60, 540}}, 10)
	targets := slices.DeleteFunc(task.Seeds, func(s Seed) bool { return s.Block != 0 })
	for _, c := range []struct{ rejected, sampled int }{{20, 0}, {0, 40}, {20, 40}} {
		task.Seeds = slices.Clone(targets)
		wanted := []int{c.rejected, c.sampled}
		for v, block := range blocks {
			if wanted[block] > 0 && !slices.Contains(targets, Seed{v, 0}) {
				task.Seeds = append(task.Seeds, Seed{v, NotTarget})
				wanted[block]--
			}
		}
		f := deal(task, seeded(6))
		if err := f.weighExamples(t.Context(), seeded(7)); err != nil {
			t.Fatal(err)
		}
		var totals [2]float64
		for _, e := range f.examples[:len(task.Seeds)] {
			if e.Block != 0 {
				totals[blocks[e.Vertex]] += e.weight
			}
		}
		if c.sampled == 0 && f.reliance > 0 || c.sampled > 0 && f.reliance < 0.85 || totals[0] > 1.0/3*float64(c.rejected) || totals[1] < 2.0/3*float64(c.sampled) {
			t.Errorf("%+v: reliance %.2f, total weights %.1f", c, f.reliance, totals)
		}
	}
}

func TestSeedsVetoAModelThatRulesOutTheirLabels(t *testing.T) {
	task, _ := newTask(t, twoBlocks, 20)
	m, err := task.adequateModel(t.Context(), seeded(4))
	if m == nil {
		t.Fatalf("there is no model with sound seeds: %v", err)
	}
	// Of 23 seeds, 1 + 5% may be wrong: two are allowed and three are not.
	for wrong := 1; wrong <= 3; wrong++ {
		i := slices.IndexFunc(task.Seeds, func(s Seed) bool { return s.Block == 1 })
		task.Seeds[i].Block = 0
		if vetoed := task.contradicts(m.Fit); vetoed != (wrong == 3) {
			t.Errorf("with %d seeds of the target in the other block, vetoed is %v", wrong, vetoed)
		}
	}
}

// The search took seconds for each list on such a graph, and its model was then refused.
func TestNoModelIsSoughtOnASparseGraphWithHubsAndFineStructure(t *testing.T) {
	fine := sim.Model{Sizes: slices.Repeat([]int{100}, 24), DegreeExponent: 2.5}
	for a := range fine.Sizes {
		fine.Lambda = append(fine.Lambda, slices.Repeat([]float64{0.0002}, len(fine.Sizes)))
		fine.Lambda[a][a] = 0.05
	}
	if task, _ := newTask(t, fine, 1); task.Survey.corrected || task.Survey.plain {
		t.Error("a model is sought for 24 blocks")
	}
	hubs := sim.Model{Lambda: [][]float64{{0.02, 0.002}, {0.002, 0.02}}, Sizes: []int{1000, 1000}, DegreeExponent: 2.05}
	if task, _ := newTask(t, hubs, 1); !task.Survey.corrected {
		t.Error("no degree-corrected model is sought for two blocks")
	}
}

func TestTheWeightOfTheEnsembleFollowsTheHeldOutSeeds(t *testing.T) {
	task, blocks := newTask(t, twoBlocks, 20)
	f := deal(task, seeded(6))
	// The scores are ±1, by block or in turn.
	scores := func(perfect bool) *scoring {
		s := new(scoring)
		for v, block := range blocks {
			if !perfect {
				block = v % 2
			}
			s.all = append(s.all, float64(1-2*block))
		}
		for fold := range numFolds {
			for _, v := range f.probes() {
				s.without[fold] = append(s.without[fold], s.all[v])
			}
		}
		return s
	}
	s := scores(true)
	if !f.combine(s, scores(true), 0.5) || math.Abs(s.all[0]*s.all[0]-math.Pow(math.Asinh(0.5)+0.5, 2)) > 0.01 {
		t.Errorf("beside its equal: %q, with a score of %v", s.description, s.all[0])
	}
	if s = scores(true); f.combine(s, scores(false), 0.5) {
		t.Errorf("a blind ensemble beside a perfect model: %q", s.description)
	}
	if s = scores(false); !f.combine(s, scores(true), 0.5) || auc(s.all, blocks) < 1 {
		t.Errorf("a perfect ensemble beside a blind model: %q", s.description)
	}
}

func TestADegreeCorrectedModelIsChosenWhereTheDegreesVary(t *testing.T) {
	task, blocks := newTask(t, sim.Model{Lambda: [][]float64{{0.05, 0.008}, {0.008, 0.05}}, Sizes: []int{250, 250}, DegreeExponent: 2.5}, 10)
	if o := mustRank(t, task); !strings.Contains(o.Notes[0], "degree-corrected") || auc(o.Scores, blocks) < 0.98 {
		t.Errorf("AUC %.3f, notes %q", auc(o.Scores, blocks), o.Notes[0])
	}
}
