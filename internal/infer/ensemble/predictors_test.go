package ensemble

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/sim"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

func newNetwork(t *testing.T, layers ...graph.Layer) *Network {
	t.Helper()
	union, err := graph.Union(layers)
	if err != nil {
		t.Fatal(err)
	}
	views := map[string]any{}
	return &Network{Graph: union, Edges: Unsigned(layers), Directions: true, Weights: true, Workers: 1,
		Cache: func(key string, compute func(*rand.Rand) (any, error)) (value any, err error) {
			if views[key] == nil {
				views[key], err = compute(stream.New(1, key))
			}
			return views[key], err
		}}
}

// withAllEvidence has two layers, weights, directions and attributes, each of which tells the
// target from the rest. The target is denser, so even degree does.
func withAllEvidence(t *testing.T) (*Network, []int) {
	t.Helper()
	rng := seeded(1)
	model := sim.Model{Lambda: [][]float64{{0.12, 0.02}, {0.02, 0.04}}, Sizes: []int{160, 240}}
	marks := sim.Marks{Direction: [][]float64{{0.5, 0.9}, {0.1, 0.5}}, Weights: [][]float64{{4, 1}, {1, 1}}, AttributeMeans: [][]float64{{2, 0}, {0, 1}}}
	layers, blocks, err := sim.Layers{model, model}.Sample(t.Context(), rng, 1)
	if err != nil {
		t.Fatal(err)
	}
	for i := range layers {
		if layers[i].Arcs, err = marks.SampleArcs(rng, layers[i].Graph, blocks); err != nil {
			t.Fatal(err)
		}
	}
	var records []graph.Record // two rows for each arc of the first layer
	arcs := slices.Collect(layers[0].Arcs.All)
	for _, a := range arcs {
		records = append(records, graph.Record{Rows: 2, Mean: a.Weight / 2, Least: a.Weight / 2, Most: a.Weight / 2})
	}
	if layers[0].Arcs, err = graph.NewRecordedArcs(len(blocks), arcs, records, true); err != nil {
		t.Fatal(err)
	}
	n := newNetwork(t, layers...)
	if n.Attributes, err = marks.SampleAttributes(rng, blocks); err != nil {
		t.Fatal(err)
	}
	return n, blocks
}

// newTask takes the first vertices of an order as seeds.
func newTask(n *Network, blocks, order []int, seeds int) Task {
	task := Task{Network: n, Listed: slices.Sorted(slices.Values(order[seeds:]))}
	for _, v := range order[:seeds] {
		task.Seeds = append(task.Seeds, Seed{v, blocks[v]})
	}
	return task
}

func mustGather(t *testing.T, task Task, names ...string) *Evidence {
	t.Helper()
	e, err := Gather(t.Context(), task, names, 1)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestEachPredictorAloneFindsTheTarget(t *testing.T) {
	n, blocks := withAllEvidence(t)
	task := newTask(n, blocks, seeded(2).Perm(len(blocks)), 60)
	all := mustGather(t, task, Predictors()...)
	for _, name := range Predictors() {
		alone := mustGather(t, task, name).Predictions
		if len(alone) == 0 {
			t.Fatalf("%s gives nothing", name)
		}
		var hits []bool
		values := alone[0].Values
		for _, v := range slices.SortedFunc(slices.Values(task.Listed), func(u, v int) int { return int(1e6 * (values[v] - values[u])) }) {
			hits = append(hits, blocks[v] == 0)
		}
		// One of them looks for a target that is unlike this one.
		if auc := ranking.AUC(hits); math.Abs(auc-0.5) < 0.3 || auc < 0.5 != (name == "low degree") {
			t.Errorf("%s has an AUC of %.2f", name, auc)
		}
		if !slices.ContainsFunc(all.Predictions, func(p Prediction) bool { return reflect.DeepEqual(p, alone[0]) }) {
			t.Errorf("%s gives something else beside the other predictors", name)
		}
	}
}

// If a predictor let a seed see its own label, the seed would come near the top.
func TestNoPredictorFavoursHeldOutSeedsWhenLabelsAreRandom(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	const draws = 8
	n, blocks := withAllEvidence(t)
	rng, placements := seeded(3), map[string][]float64{}
	for draw := range draws {
		rng.Shuffle(len(blocks), func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] })
		task := newTask(n, blocks, rng.Perm(len(blocks)), 60)
		if draw%2 == 1 {
			task.Seeds = slices.DeleteFunc(task.Seeds, func(s Seed) bool { return s.Block != 0 })
		}
		for _, p := range mustGather(t, task, Predictors()...).Summarise(1).Facts(NoFold).Predictions {
			placements[p.Predictor] = append(placements[p.Predictor], p.Facts[placement])
		}
	}
	for name, all := range placements {
		if mean := stat.Mean(all, nil); !(mean < 0.35) { // over three standard errors
			t.Errorf("%s puts held-out seeds %.2f standard deviations above chance", name, mean)
		}
	}
}

func TestTwoStepsAgreeWithDenseMatrices(t *testing.T) {
	const order = 40
	g, blocks, err := sim.Model{Lambda: [][]float64{{0.3, 0.2}, {0.2, 0.3}}, Sizes: []int{20, 20}}.Sample(t.Context(), seeded(1), 1)
	if err != nil {
		t.Fatal(err)
	}
	task, y, s := newTask(newNetwork(t, graph.Layer{Graph: g}), blocks, seeded(2).Perm(order), 10), mat.NewVecDense(order, nil), mat.NewDense(order, order, nil)
	for _, seed := range task.Seeds {
		y.SetVec(seed.Vertex, float64(1-seed.Block))
	}
	degree := func(v int) float64 { return float64(g.Degree(v)) + math.Sqrt(2*float64(g.Size())/order) }
	s.Apply(func(u, v int, _ float64) float64 {
		if u != v && !g.HasEdge(u, v) {
			return 0
		}
		return 1 / math.Sqrt(degree(u)*degree(v))
	}, s)
	var product mat.Dense
	product.Product(s, s, y)
	var got, want []float64
	values := mustGather(t, task, "two steps").Predictions[0].Values
	for _, v := range task.Listed {
		got, want = append(got, float64(values[v])), append(want, product.At(v, 0))
	}
	if r := stat.Correlation(got, want, nil); r < 1-1e-9 {
		t.Errorf("the correlation with S²y is %v", r)
	}
}

func TestGatherStopsAtAnErrorOfTheCache(t *testing.T) {
	n, blocks := withAllEvidence(t)
	cache, full := n.Cache, errors.New("full")
	for fails := 0; ; fails += 1 + fails/3 {
		calls := 0
		n.Cache = func(key string, compute func(*rand.Rand) (any, error)) (any, error) {
			if calls++; calls > fails {
				return nil, full
			}
			return cache(key, compute)
		}
		_, err := Gather(t.Context(), newTask(n, blocks, seeded(2).Perm(len(blocks)), 30), Predictors(), 1)
		if calls <= fails {
			return
		} else if !errors.Is(err, full) {
			t.Fatalf("after %d calls, the error is %v", fails, err)
		}
	}
}

// The vertices of a block are all alike to a regression, so a small bias would put every held-out seed below them all.
func TestAHeldOutSeedComesAmongItsEquals(t *testing.T) {
	g, blocks, err := sim.Model{Lambda: [][]float64{{0.5, 0.05}, {0.05, 0.5}}, Sizes: []int{150, 350}}.Sample(t.Context(), seeded(1), 1)
	if err != nil {
		t.Fatal(err)
	}
	n, rng, shares := newNetwork(t, graph.Layer{Graph: g}), seeded(2), map[string][]float64{}
	for range 10 {
		order := rng.Perm(len(blocks))
		slices.SortStableFunc(order, func(u, v int) int { return blocks[u] - blocks[v] })
		for _, p := range mustGather(t, newTask(n, blocks, order, 6), "regression on 24 eigenvectors", "block").Predictions {
			shares[p.Predictor] = append(shares[p.Predictor], sharesAbove(p.Values, order[:6], order[6:150])...)
		}
	}
	for name, all := range shares {
		if mean := stat.Mean(all, nil); math.Abs(mean-0.5) > 0.15 {
			t.Errorf("%s puts %.2f of the other members above a held-out seed", name, mean)
		}
	}
}

func TestALayerThatLooksRandomIsLeftOutOfTheMergedGraph(t *testing.T) {
	layer := func(within, between float64) sim.Model {
		return sim.Model{Lambda: [][]float64{{within, between}, {between, within}}, Sizes: []int{200, 200}}
	}
	layers, blocks, err := sim.Layers{layer(0.06, 0.01), layer(0.1, 0.1)}.Sample(t.Context(), seeded(1), 1)
	if err != nil {
		t.Fatal(err)
	}
	order := seeded(2).Perm(len(blocks))
	both := mustGather(t, newTask(newNetwork(t, layers...), blocks, order, 20), "walk").Predictions
	if len(both) != 3 || both[0].Unrelated || both[1].Unrelated || !both[2].Unrelated || !slices.Equal(both[0].Values, both[1].Values) {
		t.Error("the walk on the whole network is not that on its one layer with blocks")
	}
}
