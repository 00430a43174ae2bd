package blockmodel

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/sim"
)

// draw returns a model of a simulated graph that knows the first seeds vertices
// of block 0, and the true blocks.
func draw(t testing.TB, rng *rand.Rand, truth sim.Model, seeds int) (Model, []int) {
	t.Helper()
	g, blocks, err := truth.Sample(t.Context(), rng, 1)
	if err != nil {
		t.Fatal(err)
	}
	labels := slices.Repeat([]int{Unknown}, len(blocks))
	for v, a := range blocks {
		if a == 0 && seeds > 0 {
			labels[v] = 0
			seeds--
		}
	}
	return Model{Graph: g, Labels: labels, Workers: 1}, blocks
}

func search(t *testing.T, m Model, rng *rand.Rand) *Fit {
	t.Helper()
	spectrum, err := NewSpectrum(t.Context(), m.Graph, SpectrumLength(m.Graph.Order()), RoughTolerance, rng, 1)
	if err != nil {
		t.Fatal(err)
	}
	fit, err := new(Solver).Search(t.Context(), m, spectrum, SearchOptions{Sweeps: 50}, rng)
	if err != nil {
		t.Fatal(err)
	}
	return fit
}

// Where the marginals are right, a share p of the vertices given p is in block 0.
func TestMarginalsAreCalibrated(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	truth := sim.Model{Lambda: [][]float64{{0.13, 0.09}, {0.09, 0.13}}, Sizes: []int{250, 350}}
	var count, said, seen [5]float64
	for range 30 {
		m, blocks := draw(t, rng, truth, 60)
		m.Blocks, m.Lambda, m.Sizes = 2, truth.Lambda, []float64{190, 350}
		fit, err := new(Solver).Fit(t.Context(), m, nil, 200)
		if err != nil || !fit.Converged || !floats.EqualApprox(fit.Sizes, []float64{250, 350}, 0.005) {
			t.Fatalf("converged %v to sizes %v: %v", fit.Converged, fit.Sizes, err)
		}
		for v, odds := range fit.LogOdds() {
			if p := 1 / (1 + math.Exp(-odds)); m.Labels[v] == Unknown {
				bin := min(int(5*p), 4)
				count[bin], said[bin], seen[bin] = count[bin]+1, said[bin]+p, seen[bin]+float64(1-blocks[v])
			}
		}
	}
	for bin, n := range count {
		if n < 500 || math.Abs(said[bin]-seen[bin])/n > 0.04 {
			t.Errorf("of %.0f vertices given %.3f, a share of %.3f is in the block", n, said[bin]/n, seen[bin]/n)
		}
	}
}

func TestSearchRecoversTheModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	truth := sim.Model{Lambda: [][]float64{{0.1, 0.3, 0.2}, {0.3, 0.1, 0.1}, {0.2, 0.1, 0.4}}, Sizes: []int{100, 150, 200}}
	m, blocks := draw(t, rng, truth, 5)
	fit := search(t, m, rng)
	if len(fit.Sizes) != 3 || fit.Evidence <= 0 {
		t.Fatalf("sizes %v with evidence %v", fit.Sizes, fit.Evidence)
	}
	// Only block 0 has seeds, so the others may come in either order.
	labels, order := fit.Labels(), []int{0, 1, 2}
	if fit.Sizes[1] > fit.Sizes[2] {
		order = []int{0, 2, 1}
	}
	for v, a := range blocks {
		if labels[v] != order[a] {
			t.Errorf("vertex %d of block %d was put in %d", v, a, order[labels[v]])
		}
	}
	for a, row := range truth.Lambda {
		for b, want := range row {
			if got := fit.Rates[0].Row(order[a])[order[b]]; math.Abs(got-want) > 0.015 {
				t.Errorf("Λ[%d][%d] = %.3f, want %v", a, b, got, want)
			}
		}
	}
	if seen, expected := fit.Triangles(0, m.Graph, rng); math.Abs(seen-expected) > 4*math.Sqrt(expected) {
		t.Errorf("%v triangles, but the true model expects %.0f", seen, expected)
	}
}

func TestARandomGraphGivesNoEvidence(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	for _, density := range []float64{0.03, 0.5} {
		m, _ := draw(t, rng, sim.Model{Lambda: [][]float64{{density}}, Sizes: []int{400}}, 10)
		for _, m.Corrected = range []bool{false, true} {
			if fit := search(t, m, rng); fit.Evidence > 0 {
				t.Errorf("density %v, corrected %v: evidence %v", density, m.Corrected, fit.Evidence)
			}
		}
	}
}

func TestDegreeCorrectionSeesPastHubs(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	truth := sim.Model{Lambda: [][]float64{{0.05, 0.01}, {0.01, 0.05}}, Sizes: []int{400, 400}, DegreeExponent: 2.2}
	m, blocks := draw(t, rng, truth, 10)
	m.Blocks, m.Corrected = 2, true
	wrong := 0
	for v, a := range search(t, m, rng).Labels() {
		if a != blocks[v] {
			wrong++
		}
	}
	if wrong > 60 {
		t.Errorf("%d of 800 vertices are misplaced", wrong)
	}
}

func TestCliquesHaveExcessTriangles(t *testing.T) {
	var edges []graph.Edge
	for v := range int32(400) {
		for u := v - v%5; u < v; u++ {
			edges = append(edges, graph.Edge{U: u, V: v})
		}
	}
	g, err := graph.FromEdges(400, edges)
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(6, 1))
	fit := search(t, Model{Graph: g, Labels: slices.Repeat([]int{Unknown}, 400), Blocks: 2}, rng)
	if seen, expected := fit.Triangles(0, g, rng); seen < 5*expected {
		t.Errorf("%v triangles against %v expected", seen, expected)
	}
}

func TestFitIgnoresWorkersAndHeedsCancellation(t *testing.T) {
	m, _ := draw(t, rand.New(rand.NewPCG(7, 1)), sim.Model{Lambda: [][]float64{{0.02, 0.005}, {0.005, 0.02}}, Sizes: []int{900, 900}}, 40)
	m.Blocks = 2
	var solver Solver
	var logits [][]float64
	for _, m.Workers = range []int{1, 8} {
		fit, err := solver.Fit(t.Context(), m, nil, 10)
		if err != nil {
			t.Fatal(err)
		}
		logits = append(logits, fit.Logits.Data)
	}
	if !slices.Equal(logits[0], logits[1]) {
		t.Error("the fit depends on the worker count")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := solver.Fit(ctx, m, nil, 10); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTheSeedsRenumberAStart(t *testing.T) {
	truth := sim.Model{Lambda: [][]float64{{0.3, 0.1}, {0.1, 0.3}}, Sizes: []int{100, 200}}
	m, blocks := draw(t, rand.New(rand.NewPCG(8, 1)), truth, 3)
	m.Blocks = 2
	reversed := make([]int, len(blocks))
	for v, a := range blocks {
		reversed[v] = 1 - a
	}
	fit, err := new(Solver).Fit(t.Context(), m, fromLabels(reversed), 30)
	if err != nil || slices.Equal(fit.Labels(), blocks) {
		t.Fatalf("EM alone mended the start: %v", err)
	}
	fit, err = new(Solver).Fit(t.Context(), m, fit.renumbered(m.Labels), 30)
	if err != nil || !slices.Equal(fit.Labels(), blocks) {
		t.Errorf("sizes %.0f: %v", fit.Sizes, err)
	}
}

func TestSeedsFixTheSizesOnlyIfTheyAreAFairSample(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 1))
	m, blocks := draw(t, rng, sim.Model{Lambda: [][]float64{{0.2, 0.12}, {0.12, 0.2}}, Sizes: []int{150, 300}}, 0)
	m.Blocks = 2
	for tolerance, counts := range map[float64][]int{0.5: {15, 30}, 25: {30, 15}} {
		m.Labels = slices.Repeat([]int{Unknown}, len(blocks))
		for v, a := range blocks {
			if counts[a]--; counts[a] >= 0 {
				m.Labels[v] = a
			}
		}
		if fit := search(t, m, rng); math.Abs(fit.Sizes[0]-150) > tolerance {
			t.Errorf("sizes %.1f, want 150 and 300 to within %v", fit.Sizes, tolerance)
		}
	}
}

// With a patience of 1 there is no second start, so the known fit's blocks must get the right names.
func TestSearchNamesTheBlocksOfAKnownFit(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	truth := sim.Model{Lambda: [][]float64{{0.3, 0.1, 0.1}, {0.1, 0.3, 0.1}, {0.1, 0.1, 0.3}}, Sizes: []int{100, 100, 100}}
	m, blocks := draw(t, rng, truth, 2)
	m.Labels[slices.Index(blocks, 1)] = 1
	known := dense.New(3, len(blocks))
	for v, a := range blocks {
		known.Row((a + 1) % 3)[v] = 1
	}
	fit, err := new(Solver).Search(t.Context(), m, new(Spectrum), SearchOptions{Sweeps: 20, Patience: 1, Known: known}, rng)
	if err != nil || !slices.Equal(fit.Labels(), blocks) {
		t.Errorf("the blocks are not the true ones: %v", err)
	}
}
