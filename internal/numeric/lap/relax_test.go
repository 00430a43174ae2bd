package lap

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vertexnom/vertexnom/internal/host/simd"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func TestEachKernelGivesTheSameAssignment(t *testing.T) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 1; n < 70; n++ {
		profit := dense.New(n, n)
		for i := range profit.Data { // with many ties, and far from solved by the bids
			profit.Data[i] = float64((i/n)*(i%n)/8 + rng.IntN(4))
		}
		simd.Active = simd.Go
		want := new(Solver).Solve(profit)
		for _, simd.Active = range simd.Supported() {
			if got := new(Solver).Solve(profit); !slices.Equal(got, want) {
				t.Errorf("%v, %d columns: got %v, want %v", simd.Active, n, got, want)
			}
		}
	}
}
