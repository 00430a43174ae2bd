package schemes

import (
	"slices"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
)

func TestParametersFollowThePapersFormulas(t *testing.T) {
	// Seeds 0-2 are in block 0, seeds 3-4 in block 1 and seed 5 in block 2.
	g, err := graph.FromEdges(60, []graph.Edge{{U: 0, V: 1}, {U: 0, V: 3}, {U: 1, V: 4}, {U: 2, V: 4}, {U: 3, V: 4}, {U: 3, V: 5}, {U: 0, V: 9}})
	if err != nil {
		t.Fatal(err)
	}
	p := Problem{Graph: g, Seeds: []Seed{{0, 0}, {1, 0}, {2, 0}, {3, 1}, {4, 1}, {5, 2}}}
	sizes, lambda, err := p.parameters(t.Context(), seeded(1), new(Result))
	if err != nil || !slices.Equal(sizes, []int{30, 20, 10}) {
		t.Fatalf("sizes %v, error %v", sizes, err)
	}
	if got, want := []float64{lambda[0][0], lambda[0][1], lambda[1][0], lambda[1][2]}, []float64{1.0 / 3, 0.5, 0.5, 0.5}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	// No edge, every edge, and no pair.
	if err := validateLambda(lambda); err != nil || lambda[0][2] >= lambda[2][2] || lambda[1][1] <= 0.5 {
		t.Errorf("smoothing gave %v: %v", lambda, err)
	}
}
