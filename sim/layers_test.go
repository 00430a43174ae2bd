package sim

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
)

func TestEachLayerAndTheirUnionHaveTheDensitiesOfTheirModels(t *testing.T) {
	sizes := []int{200, 300}
	ls := Layers{{Lambda: [][]float64{{0.5, 0.1}, {0.1, 0.2}}, Sizes: sizes}, {Lambda: [][]float64{{0.5, 0.3}, {0.3, 0.01}}, Sizes: sizes}}
	union := [][]float64{{1 - 0.5*0.5, 1 - 0.9*0.7}, {1 - 0.9*0.7, 1 - 0.8*0.99}} // holds only if the layers are independent
	layers, blocks, err := ls.Sample(t.Context(), rand.New(rand.NewPCG(1, 2)), 0)
	if err != nil {
		t.Fatal(err)
	}
	whole, err := graph.Union(layers)
	if err != nil {
		t.Fatal(err)
	}
	for g, lambda := range map[*graph.Graph][][]float64{layers[0].Graph: ls[0].Lambda, layers[1].Graph: ls[1].Lambda, whole: union} {
		var edges, pairs [3]float64 // by the sum of the blocks
		for u := range blocks {
			for v := range u {
				if pairs[blocks[u]+blocks[v]]++; g.HasEdge(u, v) {
					edges[blocks[u]+blocks[v]]++
				}
			}
		}
		for i, p := range []float64{lambda[0][0], lambda[0][1], lambda[1][1]} {
			if got := edges[i] / pairs[i]; math.Abs(got-p) > 4*math.Sqrt(p*(1-p)/pairs[i]) {
				t.Errorf("density %v, want %v", got, p)
			}
		}
	}
	if got := ls.Union().Lambda; !slices.EqualFunc(slices.Concat(got...), slices.Concat(union...), func(a, b float64) bool { return math.Abs(a-b) < 1e-15 }) {
		t.Errorf("the union's lambda is %v, want %v", got, union)
	}
	ls[1].Sizes = []int{300, 200}
	if ls.Validate() == nil || (Layers{}).Validate() == nil {
		t.Error("other sizes, or no layers, are accepted")
	}
}
