package forest

import (
	"math/rand/v2"
	"testing"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// No line separates the classes of an exclusive or.
func TestAForestLearnsAnExclusiveOr(t *testing.T) {
	const n, known = 1000, 300
	rng := rand.New(rand.NewPCG(1, 1))
	f := Forest{Points: dense.New(2, n), Trees: 30, Leaf: 2}
	for i := range f.Points.Data {
		f.Points.Data[i] = rng.NormFloat64()
	}
	inFirst := func(v int) bool { return f.Points.Row(0)[v]*f.Points.Row(1)[v] > 0 }
	var examples []Example
	for v := range known {
		examples = append(examples, Example{Point: v, Class: 1, Weight: 0.7})
		if inFirst(v) {
			examples[v].Class = 0
		}
	}
	got, err := f.Predict(t.Context(), examples, rng)
	if err != nil {
		t.Fatal(err)
	}
	right := 0
	for v, p := range got {
		if p > 0.5 == inFirst(v) {
			right++
		}
	}
	if right < 900 {
		t.Errorf("%d of %d points are right", right, n)
	}
}

// A tree that had learnt from an example would know its class, even where that is random.
func TestAnExampleIsPredictedOutOfBag(t *testing.T) {
	const n = 400
	rng := rand.New(rand.NewPCG(1, 1))
	f := Forest{Points: dense.New(3, n), Trees: 40, Leaf: 1}
	for i := range f.Points.Data {
		f.Points.Data[i] = rng.NormFloat64()
	}
	var examples []Example
	for v := range n {
		examples = append(examples, Example{Point: v, Class: v % 2, Weight: 0.7})
	}
	got, err := f.Predict(t.Context(), examples, rng)
	if err != nil {
		t.Fatal(err)
	}
	gap := 0.0
	for v, p := range got {
		gap += p * float64(1-v%2*2) / (n / 2)
	}
	if !(gap < 0.08) {
		t.Errorf("the two classes get probabilities that differ by %.2f", gap)
	}
}
