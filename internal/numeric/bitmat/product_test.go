package bitmat

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/vertexnom/vertexnom/internal/host/simd"
)

// The graph package tests ordinary vectors. These are the ones that fixed point could get wrong.
func TestKernelsAgreeWithGo(t *testing.T) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	rng := rand.New(rand.NewPCG(1, 0))
	vectors := []struct {
		name      string
		entry     func(i int) float64
		tolerance float64 // relative
	}{
		{"integers", func(int) float64 { return float64(rng.IntN(2001) - 1000) }, 0},
		{"all the bits that fit", func(int) float64 { return float64(rng.Int64N(1<<46)) * 0x1p-50 }, 1e-14},
		{"too many bits, in a later tile", func(i int) float64 { return map[int]float64{0: 1, 767: 0x1p-60}[i] }, 0},
		{"every digit at its largest", func(int) float64 { return 1 - 0x1p-39 }, 0},
		{"just below a power of two", func(int) float64 { return -(1 - 0x1p-53) }, 1e-13},
		{"one entry dwarfs the rest", func(i int) float64 { return math.Pow(1e-30, float64(min(i, 1))) }, 1e-12},
		{"tiny", func(int) float64 { return 1e-305 * (1 + rng.Float64()) }, 1e-12},
		{"zero", func(int) float64 { return 0 }, 0},
		{"one is not a number", func(i int) float64 { return math.Sqrt(float64(min(i-1, 1))) }, 0},
		{"one is infinite", func(i int) float64 { return 1 / float64(i) }, 1e-12},
	}
	for _, n := range []int{768, 771, 4096 + 300} { // the last needs two runs of tiles
		m := New(n)
		for i := range n {
			for j := range n {
				if i == 1 || i > 1 && (i < 70 || i > n-70) && rng.IntN(2) == 0 { // row 0 is empty, and row 1 full
					m.Set(i, j)
				}
			}
		}
		x, got, want := make([]float64, n), make([]float64, n), make([]float64, n)
		for _, v := range vectors {
			for i := range x {
				x[i] = v.entry(i)
			}
			simd.Active = simd.Go
			m.Mul(want, x, 1, 0)
			for _, simd.Active = range simd.Supported()[1:] {
				m.Mul(got, x, 1, 0)
				for i, w := range want {
					if math.IsNaN(got[i]) != math.IsNaN(w) || math.Abs(got[i]/w-1) > v.tolerance {
						t.Fatalf("%v, order %d, %s: row %d is %v, want %v", simd.Active, n, v.name, i, got[i], w)
					}
				}
			}
		}
	}
}
