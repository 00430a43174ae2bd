package blockmodel

import (
	"slices"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func TestTheSurroundingsOfTheSeedsBecomeANewBlock(t *testing.T) {
	// A ring of 100 vertices has one seed, so the new block has √100 members.
	const n, seed = 100, 50
	var edges []graph.Edge
	for v := range int32(n) {
		edges = append(edges, graph.Edge{U: v, V: (v + 1) % n})
	}
	g, err := graph.FromEdges(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	m := Model{Graph: g, Labels: slices.Repeat([]int{Unknown}, n), Blocks: 2}
	m.Labels[seed] = 0
	start, err := fromSurroundings(t.Context(), m, &Fit{Logits: dense.New(1, n)})
	if err != nil {
		t.Fatal(err)
	}
	q := dense.New(2, n)
	start(q)
	if near := dense.Sum(q.Row(0)[seed-5 : seed+6]); near != 10 || dense.Sum(q.Row(1)) != n-10 {
		t.Errorf("block 0 is %v", q.Row(0))
	}
}
