package logistic

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// With one binary feature and a flat prior, the weight is the log odds ratio.
func TestFitGivesTheOddsRatio(t *testing.T) {
	var x [][]float64
	var y []bool
	for cell, count := range []int{300, 100, 200, 600} {
		for range count {
			x, y = append(x, []float64{float64(cell / 2)}), append(y, cell%2 == 1)
		}
	}
	got, _ := Fit(x, y, Prior{Blend: []float64{0}, SD: 1e3, Signed: []bool{true}})
	if want := math.Log(9); math.Abs(got[0]-want) > 1e-3 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFitKeepsSigns(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	truth := []float64{1.5, -1, -1}
	var x [][]float64
	var y []bool
	for range 5000 {
		row := []float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
		x, y = append(x, row), append(y, rng.Float64() < 1/(1+math.Exp(-floats.Dot(truth, row))))
	}
	prior := Prior{Blend: []float64{1, 1, 1}, Scale: 1, ScaleSD: 1, SD: 10, Signed: []bool{false, true, true}}
	if got, _ := Fit(x, y, prior); !floats.EqualApprox(got, truth, 0.12) {
		t.Errorf("got %v, want about %v", got, truth)
	}
	prior.Signed[2] = false
	if got, _ := Fit(x, y, prior); got[1] > -0.5 || got[2] != 0 {
		t.Errorf("got %v, but only the second weight may be negative", got)
	}
}

func TestFitWithoutExamplesGivesThePrior(t *testing.T) {
	got, _ := Fit(nil, nil, Prior{Blend: []float64{0.25, 0.75}, Scale: 2, ScaleSD: 1, SD: 0.3, Signed: []bool{false, false}})
	if want := []float64{0.5, 1.5}; !floats.EqualApprox(got, want, 1e-6) {
		t.Errorf("got %v, want %v", got, want)
	}
}
