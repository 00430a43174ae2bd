package ensemble

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
	"github.com/vertexnom/vertexnom/sim"
)

// Each triangle is six closed walks of three steps, so the sums over triangles are traces of cubes.
func TestSignedTrianglesAgreeWithDenseMatrices(t *testing.T) {
	const n = 30
	rng := seeded(1)
	weights := mat.NewSymDense(n, nil)
	edges := 0.0
	for u := range n {
		for v := range u {
			if rng.Float64() < 0.5 {
				weights.SetSym(u, v, float64(1+rng.Float32()))
				edges++
			}
		}
	}
	m := sparse.FromEntries(n, n, func(add func(i, j int32, value float32)) {
		for u := range n {
			for v := range n {
				if w := weights.At(u, v); w != 0 {
					add(int32(u), int32(v), float32(w))
				}
			}
		}
	})
	mean := mat.Sum(weights) / (2 * edges)
	overTriangles := func(power float64) float64 {
		var centred, cube mat.Dense
		centred.Apply(func(_, _ int, w float64) float64 {
			if w == 0 {
				return 0
			}
			return math.Pow(w-mean, power)
		}, weights)
		cube.Pow(&centred, 3)
		return mat.Trace(&cube) / 6
	}
	want := overTriangles(1) / math.Sqrt(overTriangles(2))
	if got := signedTriangles(m); math.Abs(got-want) > 1e-6 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWeightsFormGroupsOnlyIfTheyDependOnTheBlocks(t *testing.T) {
	model := sim.Model{Lambda: [][]float64{{0.7, 0.7}, {0.7, 0.7}}, Sizes: []int{40, 40}}
	rng := seeded(1)
	for range 10 {
		g, blocks, err := model.Sample(t.Context(), rng, 1)
		if err != nil {
			t.Fatal(err)
		}
		for _, inside := range []float64{1, 3} {
			arcs, err := sim.Marks{Weights: [][]float64{{inside, 1}, {1, inside}}}.SampleArcs(rng, g, blocks)
			if err != nil {
				t.Fatal(err)
			}
			task := newTask(newNetwork(t, graph.Layer{Graph: g, Arcs: arcs}), blocks, rng.Perm(len(blocks)), 20)
			j, _ := begin(t.Context(), task, 1)
			if got := j.weightsFormGroups(); got != (inside > 1) {
				t.Errorf("with weights that are %v times as heavy within the blocks, the answer is %v", inside, got)
			}
		}
	}
}
