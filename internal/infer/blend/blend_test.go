package blend

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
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
	task, counts := &Task{Graph: g}, map[int]int{}
	for v, block := range blocks {
		counts[block]++
		if counts[block] <= seeds {
			task.Seeds = append(task.Seeds, Seed{v, block})
		}
	}
	spectrum, err := meanfield.NewSpectrum(t.Context(), g, meanfield.SpectrumLength(g.Order()), seeded(2), 1)
	if err == nil {
		task.Survey, err = NewSurvey(t.Context(), task, spectrum, seeded(3))
	}
	if err != nil {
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

// features returns a copy of the values of each feature of a source.
func features(t *testing.T, s Source, folds *Folds) (all []dense.Matrix) {
	t.Helper()
	err := s.Features(t.Context(), folds, seeded(5), func(f Feature) {
		f.Values.Data = slices.Clone(f.Values.Data)
		all = append(all, f.Values)
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestEachSourceAloneFindsTheTargetAndKeepsFoldsApart(t *testing.T) {
	task, blocks := newTask(t, twoBlocks, 15)
	marks := sim.Marks{Direction: [][]float64{{0.6, 1}, {0, 0.6}}, Weights: [][]float64{{5, 1}, {1, 1}}, AttributeMeans: [][]float64{{3, 0}, {0, 3}}}
	arcs, err := marks.SampleArcs(seeded(7), task.Graph, blocks)
	attributes, other := marks.SampleAttributes(seeded(8), blocks)
	if err := errors.Join(err, other); err != nil {
		t.Fatal(err)
	}
	task.Ties, err = NewTies(t.Context(), arcs, true, true, seeded(9), 1)
	task.Profiles, other = NewProfiles(t.Context(), task.Graph, attributes, seeded(10), 1)
	if err := errors.Join(err, other); err != nil {
		t.Fatal(err)
	}
	for _, source := range sources {
		t.Run(source.Name(task), func(t *testing.T) {
			folds := Deal(task, seeded(6))
			honest := features(t, source, folds)
			if !slices.ContainsFunc(honest, func(values dense.Matrix) bool { return auc(values.Row(0), blocks) > 0.95 }) {
				t.Errorf("none of its %d features has an AUC of .95", len(honest))
			}
			for i, e := range folds.examples {
				if e.fold == 0 {
					folds.examples[i].Block = 1 - e.Block
				}
			}
			for i, values := range features(t, source, folds) {
				if !floats.EqualApprox(values.Row(0), honest[i].Row(0), 1e-5) {
					t.Errorf("feature %d of the first fold depends on that fold's labels", i)
				}
			}
		})
	}
}

func TestProximityIsTwoRegularisedSteps(t *testing.T) {
	task, _ := newTask(t, sim.Model{Lambda: [][]float64{{0.1, 0.01}, {0.01, 0.02}}, Sizes: []int{50, 550}}, 10)
	task.Seeds = slices.DeleteFunc(task.Seeds, func(s Seed) bool { return s.Block != 0 })
	folds, g, n := Deal(task, seeded(6)), task.Graph, task.Graph.Order()
	degree := func(v int) float64 { return float64(g.Degree(v)) + math.Sqrt(2*float64(g.Size())/float64(n)) }
	step, seeds := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for v := range n {
		for _, u := range append(slices.Clone(g.Neighbors(nil, v)), int32(v)) {
			step.Set(v, int(u), 1/math.Sqrt(degree(v)*degree(int(u))))
		}
	}
	for _, s := range folds.seedsOutside(0) {
		seeds.SetVec(s.Vertex, 1)
	}
	var want mat.Dense
	want.Product(step, step, seeds)
	got := features(t, Proximity{}, folds)
	if len(got) != 2 {
		t.Fatalf("%d features, want the steps and their root", len(got))
	}
	floats.Mul(got[1].Data, got[1].Data)
	for i, values := range got {
		if !floats.EqualApprox(values.Row(0), want.RawMatrix().Data, 1e-12) {
			t.Errorf("feature %d differs from the dense product", i)
		}
	}
}

func TestSeedsVetoAModelThatRulesOutTheirLabels(t *testing.T) {
	task, _ := newTask(t, twoBlocks, 20)
	if o := mustRank(t, task); !strings.HasPrefix(o.Choice, "mean-field") {
		t.Fatalf("with sound seeds: %q", o.Choice)
	}
	fit, err := adequateModel(t.Context(), task, seeded(4))
	if err != nil {
		t.Fatal(err)
	}
	// Of 23 seeds on a side, 1 + 5% may be wrong: two are allowed and three are not.
	blend := &choice{scores: make([]float64, 200)}
	for wrong := 1; wrong <= 3; wrong++ {
		i := slices.IndexFunc(task.Seeds, func(s Seed) bool { return s.Block == 1 })
		task.Seeds[i].Block = 0
		folds := Deal(task, seeded(6))
		blend.heldOut = make([]float64, len(folds.examples))
		if vetoed := folds.vetoes(fit, blend); vetoed != (wrong == 3) {
			t.Errorf("with %d seeds of the target in the other block, vetoed is %v", wrong, vetoed)
		}
	}
}

func TestABlendThatRanksSeedsBetterOutranksAModel(t *testing.T) {
	task, _ := newTask(t, twoBlocks, 20)
	folds, perfect, blind := Deal(task, seeded(6)), new(choice), new(choice)
	for _, e := range folds.examples {
		perfect.heldOut, blind.heldOut = append(perfect.heldOut, -float64(e.Block)), append(blind.heldOut, 0)
	}
	if !folds.outranks(perfect, blind) || folds.outranks(blind, perfect) || folds.outranks(perfect, perfect) {
		t.Error("only a perfect order should outrank a blind one")
	}
}

func TestTheBlendHasASayBesideADegreeCorrectedModel(t *testing.T) {
	task, blocks := newTask(t, sim.Model{Lambda: [][]float64{{0.05, 0.008}, {0.008, 0.05}}, Sizes: []int{250, 250}, DegreeExponent: 2.5}, 10)
	o := mustRank(t, task)
	if !strings.Contains(o.Choice, "degree-corrected") || !strings.HasSuffix(o.Choice, "the blend has a say") || auc(o.Scores, blocks) < 0.98 {
		t.Fatalf("AUC %.3f, notes %q", auc(o.Scores, blocks), o.Choice)
	}
	fit, err := adequateModel(t.Context(), task, seeded(4))
	if err != nil {
		t.Fatal(err)
	}
	// This blend is ±3 in turn, so its standard deviation is 3.
	folds := Deal(task, seeded(6))
	blend := &choice{scores: slices.Repeat([]float64{3, -3}, 250), heldOut: make([]float64, len(folds.examples))}
	logOdds := fit.LogOdds()
	c := &choice{scores: fit.LogOdds(), heldOut: slices.Clone(blend.heldOut)}
	folds.giveSay(c, blend, folds.say(fit, blend))
	for v, got := range c.scores {
		if want := math.Asinh(logOdds[v]/2) + 0.5*blend.scores[v]/3; math.Abs(got-want) > 1e-3 {
			t.Fatalf("vertex %d scores %v, want %v", v, got, want)
		}
	}
}
