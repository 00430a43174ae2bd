package schemes

import "testing"

func BenchmarkPaper(b *testing.B) {
	small, _ := simulate(b, seeded(1), paperLambda(1), []int{12, 5, 4}, []int{4, 0, 0})
	medium, _ := simulate(b, seeded(1), paperLambda(0.3), []int{220, 150, 150}, []int{20, 0, 0})
	large, _ := simulate(b, seeded(1), paperLambda(0.13), []int{4040, 3000, 3000}, []int{40, 0, 0})
	for _, c := range []struct {
		name    string
		scheme  Scheme
		problem Problem
	}{
		{"canonical/small", Canonical{}, small},
		{"sampling/small", CanonicalSampling{Steps: 1e4}, small},
		{"sampling/medium", CanonicalSampling{Steps: 1e5}, medium},
		{"sampling/large", CanonicalSampling{Steps: 1e5}, large},
		{"likelihood/medium", Likelihood{}, medium},
		{"spectral/large", Spectral{Dim: 3}, large},
		{"extended/large", ExtendedSpectral{Dim: 3, MaxComponents: 4}, large},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				mustNominate(b, c.scheme, c.problem, seeded(2))
			}
		})
	}
}
