package schemes

import "testing"

func BenchmarkBeliefPropagationOnAMillionVertices(b *testing.B) {
	const within, between = 3.3e-5, 1.3e-5
	lambda := [][]float64{{within, between, between}, {between, within, between}, {between, between, within}}
	p, _ := simulate(b, seeded(1), lambda, []int{400_000, 300_000, 300_000}, []int{40, 0, 0})
	p.Sizes, p.Lambda, p.Workers = nil, nil, 0
	for b.Loop() {
		mustNominate(b, BeliefPropagation{}, p, seeded(2))
	}
}
