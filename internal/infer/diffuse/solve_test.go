package diffuse

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/graph"
)

func randomGraph(t *testing.T, rng *rand.Rand, n, m int) *graph.Graph {
	t.Helper()
	edges := make([]graph.Edge, m)
	for i := range edges {
		edges[i] = graph.Edge{U: rng.Int32N(int32(n)), V: rng.Int32N(int32(n))}
	}
	g, err := graph.FromEdges(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestSolveAgreesWithDenseSolver(t *testing.T) {
	const n, k = 80, 3
	rng := rand.New(rand.NewPCG(1, 2))
	for _, edges := range []int{0, 50, 1000} {
		for _, damping := range []float64{0, 0.85, 0.9999} {
			g, system, b := randomGraph(t, rng, n, edges), mat.NewDense(n, n, nil), make([]float64, n*k)
			for v := range n {
				b[v*k], b[v*k+2] = rng.Float64(), float64(v%2) // the middle column is zero
				system.Set(v, v, Weight(g, v))
				for _, u := range g.Neighbors(nil, v) {
					system.Set(v, int(u), -damping)
				}
			}
			var want mat.Dense
			if err := want.Solve(system, mat.NewDense(n, k, b)); err != nil {
				t.Fatal(err)
			}
			got, err := Solve(t.Context(), g, b, k, damping, 1)
			if err != nil || !mat.EqualApprox(mat.NewDense(n, k, got), &want, 1e-9) {
				t.Errorf("%d edges, damping %v: the solutions differ; error %v", edges, damping, err)
			}
		}
	}
}

func TestSolveIgnoresWorkersAndHeedsCancellation(t *testing.T) {
	const n = 3 * grain
	g, b := randomGraph(t, rand.New(rand.NewPCG(3, 4)), n, 3*n), make([]float64, n)
	b[0], b[n-1] = 1, 2
	one, _ := Solve(t.Context(), g, b, 1, 0.9, 1)
	if five, err := Solve(t.Context(), g, b, 1, 0.9, 5); err != nil || !slices.Equal(one, five) {
		t.Errorf("the solution depends on the workers; error %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, g, b, 1, 0.9, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
