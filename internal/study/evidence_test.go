package study

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
)

func TestOnlyAttributesThatGiveTheLabelsAwayAreCopies(t *testing.T) {
	const n, labelled = 330, 300
	rng := rand.New(rand.NewPCG(1, 1))
	labels := make([]string, n)
	for v := range labelled {
		labels[v] = string(rune('a' + v%3))
	}
	noise := rng.Perm(n)
	// code gives the class from 1, except at every period-th vertex.
	code := func(period int) func(v int) float64 {
		return func(v int) float64 {
			if v%period == 0 {
				v++
			}
			return float64(1 + v%3)
		}
	}
	for name, c := range map[string]struct {
		value func(v int) float64
		copy  bool
	}{
		"the class as a number":      {code(1000), true},
		"one class as an indicator":  {func(v int) float64 { return float64(v % 3 / 2) }, true},
		"one error in a hundred":     {code(100), true},
		"one error in ten":           {code(10), false},
		"noise":                      {func(v int) float64 { return float64(noise[v] % 3) }, false},
		"a constant":                 {func(int) float64 { return 1 }, false},
		"an id":                      {func(v int) float64 { return float64(v) }, false},
		"missing for a whole class":  {func(v int) float64 { return []float64{math.NaN(), 1, 1}[v%3] }, false},
		"a part of one class":        {func(v int) float64 { return float64(v % 6 / 5) }, false},
		"the class, or else garbage": {func(v int) float64 { return float64(1 + v%3 + max(0, v-labelled)) }, true},
	} {
		a, err := graph.NewAttributes(n, []graph.Column{{Name: name}}, func(set func(vertex, column int, value float32)) {
			for v := range n {
				set(v, 0, float32(c.value(v)))
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		certain, likely := trueLabelling(labels, "").copies(a, anyClass)
		if got := slices.Contains(likely, name); got != c.copy || certain != nil {
			t.Errorf("%s: taken for a copy: %v; refused: %q", name, got, certain)
		}
	}
}
