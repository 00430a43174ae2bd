package experiments

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/sim"
)

func TestCorrelatedGraphsHaveTheirDensityAndCorrelation(t *testing.T) {
	const n, p = 300, 0.3
	for _, rho := range []float64{0, 0.6, 1} {
		arcs, err := correlatedArcs(t.Context(), sim.Model{Lambda: [][]float64{{p}}, Sizes: []int{n}}, rho, true, rand.New(rand.NewPCG(1, 2)))
		if err != nil {
			t.Fatal(err)
		}
		union := map[graph.Edge]bool{}
		for _, e := range append(arcs[0], arcs[1]...) {
			union[e] = true
		}
		share := func(count int) float64 { return float64(count) / (n * (n - 1)) }
		first, second := share(len(arcs[0])), share(len(arcs[1]))
		correlation := (first + second - share(len(union)) - first*second) / (p * (1 - p))
		if math.Abs(first-p) > 0.01 || math.Abs(second-p) > 0.01 || math.Abs(correlation-rho) > 0.02 {
			t.Errorf("ρ = %v: the densities are %.3f and %.3f, and the correlation is %.3f", rho, first, second, correlation)
		}
	}
}

func TestSchemesMatchEqualGraphsAndNotIndependentOnes(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	results := mustRun(t, parse(t, `nmc = 3
[[scenario]]
name = "pair"
sizes = [20, 20]
lambda = [[0.5, 0.2], [0.2, 0.4]]
correlation = [0, 1]
known_pairs = 4
[[scheme]]
name = "faq"
[[scheme]]
name = "match"`), t.TempDir(), RunOptions{})
	for _, row := range results.Rows {
		if len(results.Records(row)) != 3 {
			t.Fatalf("%s is not complete", row)
		}
		for _, r := range results.Records(row) {
			if equal := row.Point[0].Value == "1"; r.Targets != 36 || equal && (r.AP != 1 || *r.ReciprocalRank != 1) || !equal && r.AP > 0.25 {
				t.Errorf("%s: %.2f of %d pairs are found", row, r.AP, r.Targets)
			}
		}
	}
}
