package boost

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func sample(rng *rand.Rand, n int, truth func(a, b float64) float64) (x dense.Matrix, y []bool) {
	x = dense.New(4, n)
	for i := range x.Data {
		x.Data[i] = rng.Float64()
	}
	for i := range n {
		y = append(y, rng.Float64() < truth(x.Row(0)[i], x.Row(1)[i]))
	}
	return x, y
}

func TestTheProbabilitiesNearTheTruth(t *testing.T) {
	for name, truth := range map[string]func(a, b float64) float64{
		"exclusive or": func(a, b float64) float64 { return 0.5 + math.Copysign(0.4, (a-0.5)*(b-0.5)) },
		"a slope":      func(a, _ float64) float64 { return a },
		"no signal":    func(_, _ float64) float64 { return 0.1 },
	} {
		rng := rand.New(rand.NewPCG(1, 2))
		x, y := sample(rng, 8000, truth)
		m, err := Settings{Trees: 150, Depth: 3, Rate: 0.2, Penalty: 10}.Fit(t.Context(), x, y, rng)
		if err != nil {
			t.Fatal(err)
		}
		fresh, _ := sample(rng, 1000, truth)
		miss := 0.0
		for i, odds := range m.LogOdds(fresh) {
			miss += math.Abs(1/(1+math.Exp(-odds))-truth(fresh.Row(0)[i], fresh.Row(1)[i])) / 1000
		}
		if miss > 0.06 {
			t.Errorf("%s: the probabilities miss by %.3f", name, miss)
		}
	}
}

// At even odds, each example has g = ±1/2 and h = 1/4, so a pure leaf of 20 gets 10/(5 + λ).
func TestOneSplitTakesTheNewtonStep(t *testing.T) {
	x, y := dense.New(1, 40), make([]bool, 40)
	for i := range 20 {
		x.Data[i], y[i] = 1, true
	}
	m, err := Settings{Trees: 1, Depth: 3, Rate: 1, Penalty: 3}.Fit(t.Context(), x, y, rand.New(rand.NewPCG(1, 2)))
	if odds := m.LogOdds(x); err != nil || odds[0] != 1.25 || odds[39] != -1.25 {
		t.Errorf("the log-odds are %v, want ±1.25; error %v", odds, err)
	}
}
