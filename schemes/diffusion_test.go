package schemes

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// resolvent solves (I − damping·M)x = b, where M has weight(u, v) at each edge.
func resolvent(t *testing.T, p Problem, damping float64, weight func(du, dv float64) float64, b *mat.Dense) *mat.Dense {
	t.Helper()
	g, n := p.Graph, p.Graph.Order()
	system := mat.NewDense(n, n, nil)
	for u := range n {
		system.Set(u, u, 1)
		for _, v := range g.Neighbors(nil, u) {
			system.Set(u, int(v), -damping*weight(float64(g.Degree(u)), float64(g.Degree(int(v)))))
		}
	}
	var x mat.Dense
	if err := x.Solve(system, b); err != nil {
		t.Fatal(err)
	}
	return &x
}

func TestDiffusionSchemesFollowTheirDefinitions(t *testing.T) {
	p, _ := simulate(t, seeded(1), paperLambda(1), []int{20, 15, 15}, []int{4, 3, 2})
	n := p.Graph.Order()
	classes, restarts, total := mat.NewDense(n, 3, nil), mat.NewDense(n, 1, nil), 0.0
	for _, s := range p.Seeds {
		if classes.Set(s.Vertex, s.Block, 1); s.Block == 0 {
			restarts.Set(s.Vertex, 0, math.Sqrt(float64(p.Graph.Degree(s.Vertex))))
			total += restarts.At(s.Vertex, 0)
		}
	}
	const damping = 0.7
	spread := resolvent(t, p, damping, func(du, dv float64) float64 { return 1 / math.Sqrt(du*dv) }, classes)
	visits := resolvent(t, p, damping, func(_, dv float64) float64 { return 1 / dv }, restarts)
	spreading := mustNominate(t, LabelSpreading{Damping: damping}, p, seeded(2))
	pagerank := mustNominate(t, PageRank{Damping: damping}, p, seeded(2))
	for _, v := range p.ambiguous() {
		if want := spread.At(v, 0) / mat.Sum(spread.RowView(v)); math.Abs(spreading.Scores[v]/want-1) > 1e-5 {
			t.Errorf("label spreading gives vertex %d %v, want %v", v, spreading.Scores[v], want)
		}
		if want := (1 - damping) / total * visits.At(v, 0) / float64(p.Graph.Degree(v)); math.Abs(pagerank.Scores[v]/want-1) > 1e-5 {
			t.Errorf("PageRank gives vertex %d %v, want %v", v, pagerank.Scores[v], want)
		}
	}
}
