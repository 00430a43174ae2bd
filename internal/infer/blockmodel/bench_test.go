package blockmodel

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/vertexnom/vertexnom/sim"
)

func BenchmarkPropagation(b *testing.B) {
	const n, degree = 200_000, 20.0
	const within, between = 1.9 * degree / n, 0.55 * degree / n
	truth := sim.Model{
		Lambda: [][]float64{{within, between, between}, {between, within, between}, {between, between, within}},
		Sizes:  []int{80_000, 60_000, 60_000},
	}
	rng := rand.New(rand.NewPCG(1, 1))
	m, _ := draw(b, rng, truth, 40)
	m.Blocks, m.PerEdge, m.Lambda, m.Sizes = 3, true, truth.Lambda, []float64{4, 3, 3}
	for _, m.Corrected = range []bool{false, true} {
		b.Run(fmt.Sprint("corrected=", m.Corrected), func(b *testing.B) {
			solver, sweeps := new(Solver), 0
			for b.Loop() {
				fit, err := solver.Fit(b.Context(), m, FromPrior(m, rng), 100)
				if err != nil {
					b.Fatal(err)
				}
				sweeps += fit.Sweeps
			}
			b.ReportMetric(float64(b.Elapsed())/float64(sweeps*2*m.Graph.Size()), "ns/message")
		})
	}
}
