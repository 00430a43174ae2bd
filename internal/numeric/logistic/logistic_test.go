package logistic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// With one binary feature and a flat prior, the weight is the log odds ratio.
func TestFitGivesTheOddsRatio(t *testing.T) {
	x := dense.Matrix{Rows: 1, Cols: 4, Stride: 4, Data: []float64{0, 0, 1, 1}}
	got := Fit(x, []bool{false, true, false, true}, []float64{300, 100, 200, 600}, Prior{Shares: []float64{0}, SD: 1e3})
	if want := math.Log(9); math.Abs(got[0]-want) > 1e-3 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFitAllowsNoNegativeWeight(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	truth := []float64{1.5, 1, -1}
	const m = 5000
	rows, y, counts := dense.New(m, 3), make([]bool, m), slices.Repeat([]float64{1}, m)
	for i := range m {
		copy(rows.Row(i), []float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()})
		y[i] = rng.Float64() < 1/(1+math.Exp(-floats.Dot(truth, rows.Row(i))))
	}
	x := dense.Transpose(rows)
	prior := Prior{Shares: []float64{1, 1, 1}, Scale: 1, ScaleSD: 1, SD: 10}
	// Without the third feature, the other weights shrink by about a sixth.
	if got := Fit(x, y, counts, prior); !floats.EqualApprox(got[:2], []float64{1.28, 0.85}, 0.12) || got[2] != 0 {
		t.Errorf("got %v for the true weights %v", got, truth)
	}
}

func TestFitWithoutExamplesGivesThePrior(t *testing.T) {
	got := Fit(dense.New(2, 1), []bool{true}, []float64{0}, Prior{Shares: []float64{0.25, 0.75}, Scale: 2, ScaleSD: 1, SD: 0.3})
	if want := []float64{0.5, 1.5}; !floats.EqualApprox(got, want, 1e-6) {
		t.Errorf("got %v, want %v", got, want)
	}
}
