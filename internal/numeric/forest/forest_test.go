package forest

import (
	"math/rand/v2"
	"testing"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// No line separates the classes of an exclusive or.
func TestAForestLearnsAnExclusiveOrFromItsOwnExamples(t *testing.T) {
	const n, known = 1000, 300
	rng := rand.New(rand.NewPCG(1, 1))
	f := Forest{Points: dense.New(2, n), Trees: 30, Leaf: 2}
	for i := range f.Points.Data {
		f.Points.Data[i] = rng.NormFloat64()
	}
	inFirst := func(v int) bool { return f.Points.Row(0)[v]*f.Points.Row(1)[v] > 0 }
	var examples []Example
	for v := range known {
		e := Example{Point: v, Weights: []float64{float64(v % 2), float64(1 - v%2)}}
		if inFirst(v) == (v%2 == 0) { // the second fit sees the labels reversed
			e.Class = 1
		}
		examples = append(examples, e)
	}
	got, err := f.Predict(t.Context(), examples, 2, rng)
	if err != nil {
		t.Fatal(err)
	}
	var right [2]int
	for v := known; v < n; v++ {
		for fit := range right {
			if got.Row(fit)[v] > 0.5 == inFirst(v) {
				right[fit]++
			}
		}
	}
	if right[0] < 630 || right[1] > 70 {
		t.Errorf("of 700 points, the two fits get %v right; want nearly all and nearly none", right)
	}
}
