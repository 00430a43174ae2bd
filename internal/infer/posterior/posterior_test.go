package posterior

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/naive"
	"github.com/vertexnom/vertexnom/sim"
)

// draw returns a model with one seed in each block and the given open sizes,
// with its naive twin, its barred vertices and the true labels.
func draw(t *testing.T, rng *rand.Rand, sizes []int, barredCount int, rate func() float64) (m *Model, twin *naive.Model, barred, truth []int) {
	t.Helper()
	model := sim.Model{Lambda: make([][]float64, len(sizes))}
	for i, size := range sizes {
		model.Sizes, model.Lambda[i] = append(model.Sizes, size+1), make([]float64, len(sizes))
		for j := range i + 1 {
			model.Lambda[i][j] = rate()
			model.Lambda[j][i] = model.Lambda[i][j]
		}
	}
	g, truth, err := model.Sample(t.Context(), rng, 1)
	if err != nil {
		t.Fatal(err)
	}
	labels := slices.Repeat([]int{Free}, len(truth))
	for k := range sizes {
		labels[slices.Index(truth, k)] = k
	}
	for v, k := range truth {
		if k > 0 && labels[v] == Free && len(barred) < barredCount {
			labels[v], barred = Barred, append(barred, v)
		}
	}
	return New(g, labels, sizes, model.Lambda, rng), naive.New(g, labels, sizes, model.Lambda), barred, truth
}

func TestExactMatchesThePapersFormula(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, sizes := range [][]int{
		{3, 4}, {6, 2}, {1, 40}, {4, 3, 3}, {5, 4, 4}, {1, 1, 1}, {2, 0, 3}, {0, 2, 2}, {3, 0, 0}, {2, 1, 25}, {24, 1, 1}, {2, 2, 2, 2}, {1, 2, 1, 2, 1},
	} {
		for barredCount := range 3 {
			m, twin, barred, _ := draw(t, rng, sizes, barredCount, func() float64 { return 0.05 + 0.9*rng.Float64() })
			got, err := m.Exact(t.Context())
			if want := twin.Posterior(barred...); err != nil || !floats.EqualApprox(got, want, 1e-10) {
				t.Errorf("sizes %v, %d barred: got %v, %v; want %v", sizes, len(barred), got, err, want)
			}
		}
	}
}

func TestExactSurvivesExtremeRates(t *testing.T) {
	rng, fellBack := rand.New(rand.NewPCG(3, 4)), 0
	for range 10 {
		m, twin, _, _ := draw(t, rng, []int{4, 3, 3}, 0, func() float64 { return []float64{1e-200, 0.5, 1 - 1e-15}[rng.IntN(3)] })
		if m.tabled(t.Context()) == nil {
			fellBack++
		}
		got, err := m.Exact(t.Context())
		if want := twin.Posterior(); err != nil || !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
	if fellBack == 0 {
		t.Error("no case made the tables underflow")
	}
}

func TestModeKeepsTheConstraintsAndIsLikely(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, sizes := range [][]int{{40, 60}, {50, 40, 30}} {
		rates := []float64{0.7, 0.2, 0.5, 0.3, 0.1, 0.8}
		m, twin, barred, truth := draw(t, rng, sizes, 5, func() (p float64) { p, rates = rates[0], rates[1:]; return p })
		labels, err := m.Mode(t.Context(), 1)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(slices.Sorted(slices.Values(labels)), slices.Sorted(slices.Values(truth))) {
			t.Errorf("sizes %v: the labelling %v has other sizes", sizes, labels)
		}
		if slices.ContainsFunc(barred, func(v int) bool { return labels[v] == 0 }) {
			t.Errorf("sizes %v: a barred vertex is in block 0", sizes)
		}
		if got, planted := twin.LogLikelihood(labels), twin.LogLikelihood(truth); got < planted {
			t.Errorf("sizes %v: log-likelihood %v is below the planted %v", sizes, got, planted)
		}
	}
}

func TestSwapRatiosMatchRecomputedLikelihoods(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	m, twin, _, labels := draw(t, rng, []int{5, 4, 6}, 2, func() float64 { return 0.1 + 0.8*rng.Float64() })
	got, before := m.SwapRatios(labels, 1), twin.LogLikelihood(labels)
	for v := range labels {
		sum, count := 0.0, 0.0
		for u := range labels {
			if m.Labels[u] == Free && m.Labels[v] == Free && (labels[u] == 0) != (labels[v] == 0) {
				swapped := slices.Clone(labels)
				swapped[u], swapped[v] = labels[v], labels[u]
				sum, count = sum+twin.LogLikelihood(swapped)-before, count+1
			}
		}
		if want := sum / max(count, 1); math.Abs(got[v]-want) > 1e-9 {
			t.Errorf("vertex %d: got %v, want %v", v, got[v], want)
		}
	}
}
