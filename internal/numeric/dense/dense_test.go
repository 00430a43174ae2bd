package dense

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/simd"
)

// atEveryLevel checks each kernel and its Go twin against the same definition,
// on shapes that reach every tile and remainder.
func atEveryLevel(t *testing.T, test func(t *testing.T, rng *rand.Rand, rows, inner, cols int)) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	for _, simd.Active = range simd.Supported() {
		t.Run(simd.Active.String(), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			for rows := 1; rows <= 9; rows++ {
				for inner := range 9 {
					for _, cols := range []int{0, 1, 7, 8, 24, 32, 77, 700} {
						if test(t, rng, rows, inner, cols); t.Failed() {
							t.Fatalf("with rows=%d inner=%d cols=%d", rows, inner, cols)
						}
					}
				}
			}
		})
	}
}

// random returns a matrix with random values between and after its rows too,
// so that comparing Data shows a stray write. It need not start where a vector would.
func random(rng *rand.Rand, rows, cols int) Matrix {
	m := New(rows+2, cols+rng.IntN(4))
	m.Data = m.Data[min(rng.IntN(4), m.Stride):]
	for i := range m.Data {
		m.Data[i] = rng.NormFloat64()
	}
	m.Rows, m.Cols = rows, cols
	return m
}

// with returns a copy of m whose elements are given by f.
func with(m Matrix, f func(i, j int) float64) Matrix {
	m.Data = slices.Clone(m.Data)
	for i := range m.Rows {
		for j := range m.Cols {
			m.Row(i)[j] = f(i, j)
		}
	}
	return m
}

func agree(t *testing.T, got, want []float64, tol float64) {
	t.Helper()
	for i, w := range want {
		if got[i] != w && !(math.Abs(got[i]-w) <= tol*(1+math.Abs(w))) {
			t.Errorf("element %d = %v, want %v", i, got[i], w)
			return
		}
	}
}

func TestMulT(t *testing.T) {
	atEveryLevel(t, func(t *testing.T, rng *rand.Rand, rows, inner, cols int) {
		dst, a, b := random(rng, rows, inner), random(rng, rows, cols), random(rng, inner, cols)
		want := with(dst, func(i, j int) float64 { return floats.Dot(a.Row(i), b.Row(j)) })
		MulT(dst, a, b)
		agree(t, dst.Data, want.Data, 1e-12)
	})
}

func TestMulAdd(t *testing.T) {
	atEveryLevel(t, func(t *testing.T, rng *rand.Rand, rows, inner, cols int) {
		dst, a, b := random(rng, rows, cols), random(rng, rows, inner), random(rng, inner, cols)
		want := with(dst, func(i, j int) float64 {
			sum := dst.Row(i)[j]
			for k, v := range a.Row(i) {
				sum += v * b.Row(k)[j]
			}
			return sum
		})
		MulAdd(dst, a, b)
		agree(t, dst.Data, want.Data, 1e-13)
	})
}

func TestTranspose(t *testing.T) {
	atEveryLevel(t, func(t *testing.T, rng *rand.Rand, rows, _, cols int) {
		for _, m := range []Matrix{random(rng, rows, cols), random(rng, cols, rows)} {
			dst := random(rng, m.Cols, m.Rows)
			want := with(dst, func(i, j int) float64 { return m.Row(j)[i] })
			TransposeTo(dst, m)
			agree(t, dst.Data, want.Data, 0)
		}
	})
}

func TestLog(t *testing.T) {
	atEveryLevel(t, func(t *testing.T, rng *rand.Rand, _, _, cols int) {
		xs := []float64{1, 2, math.Nextafter(1, 0), 1e-300, math.Sqrt2, math.Sqrt2 / 2, math.MaxFloat64}
		for range cols {
			xs = append(xs, math.Exp(20*rng.NormFloat64()))
		}
		want := with(Matrix{1, len(xs), len(xs), xs}, func(_, j int) float64 { return math.Log(xs[j]) })
		Log(xs)
		agree(t, xs, want.Data, 2e-13)
	})
}

func TestScaleColumns(t *testing.T) {
	atEveryLevel(t, func(t *testing.T, rng *rand.Rand, rows, _, cols int) {
		dst, a, x := random(rng, rows, cols), random(rng, rows, cols), random(rng, 1, cols).Row(0)
		want := with(dst, func(i, j int) float64 { return a.Row(i)[j] * x[j] })
		ScaleColumns(dst, a, x)
		agree(t, dst.Data, want.Data, 0)
	})
}

func TestSoftmax(t *testing.T) {
	atEveryLevel(t, func(t *testing.T, rng *rand.Rand, rows, spread, cols int) {
		m := with(random(rng, rows, cols), func(i, _ int) float64 {
			if i > 0 && rng.IntN(20) == 0 {
				return math.Inf(-1)
			}
			return rng.NormFloat64() * float64(spread*spread*spread)
		})
		var total float64
		tops, sums := make([]float64, cols), make([]float64, cols)
		for j := range cols {
			column := m.Columns([]int{j}).Data
			tops[j] = floats.Max(column)
			for _, x := range column {
				sums[j] += math.Exp(x - tops[j])
			}
			total += floats.LogSumExp(column)
		}
		want := with(m, func(i, j int) float64 { return math.Exp(m.Row(i)[j]-tops[j]) / sums[j] })
		agree(t, []float64{Softmax(m)}, []float64{total}, 1e-11)
		for i, w := range want.Data {
			if !(math.Abs(m.Data[i]-w) <= 2e-15*math.Abs(w)+math.Exp(negligible)) {
				t.Errorf("element %d = %v, want %v", i, m.Data[i], w)
				return
			}
		}
	})
}

func TestNearest(t *testing.T) {
	atEveryLevel(t, func(t *testing.T, rng *rand.Rand, k, dim, n int) {
		// Small integers give exact distances, and ties.
		integer := func(int, int) float64 { return float64(rng.IntN(4)) }
		points, centers := with(random(rng, dim, n), integer), with(random(rng, k, dim), integer)
		labels, best, second := make([]int32, n), make([]float64, n), make([]float64, n)
		Nearest(labels, best, second, points, centers)
		for j := range n {
			dist := append(make([]float64, k), math.Inf(1))
			for c := range k {
				for i, x := range centers.Row(c) {
					dist[c] += (points.Row(i)[j] - x) * (points.Row(i)[j] - x)
				}
			}
			if want := floats.MinIdx(dist); int(labels[j]) != want {
				t.Errorf("label %d = %d, want %d", j, labels[j], want)
			}
			slices.Sort(dist)
			agree(t, []float64{best[j], second[j]}, dist[:2], 0)
		}
	})
}

func TestSum(t *testing.T) {
	var x []float64
	for n := range 10 {
		agree(t, []float64{Sum(x)}, []float64{float64(n * (n + 1) / 2)}, 0)
		x = append(x, float64(n+1))
	}
}

func TestCoarseMakesNearValuesTie(t *testing.T) {
	if sum := 0.1; Coarse(sum+0.2) != Coarse(0.3) || Coarse(-1-1e-9) >= Coarse(-1) || !math.IsInf(Coarse(math.Inf(-1)), -1) {
		t.Error("Coarse must erase the last bits, and no others")
	}
}

func BenchmarkKernels(b *testing.B) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	const k, width, n = 4, 28, 256 // a block of a mixture in six dimensions
	rng := rand.New(rand.NewPCG(1, 2))
	features := random(rng, width, n+Lanes)
	features = Matrix{width, n, n + Lanes, features.Data}
	values, coef := random(rng, k, n), random(rng, k, width)
	sums, moments, labels := New(k, n), New(k, width), make([]int32, n)
	for _, kernel := range []struct {
		name string
		run  func()
	}{
		{"MulAdd", func() { MulAdd(sums, coef, features) }},
		{"MulT", func() { MulT(moments, values, features) }},
		{"ScaleColumns", func() { ScaleColumns(sums, values, features.Row(0)) }},
		{"Softmax", func() { Softmax(values) }},
		{"Nearest", func() { Nearest(labels, sums.Row(0), sums.Row(1), features.Slice(0, 6, 0, n), coef.Slice(0, k, 0, 6)) }},
	} {
		for _, simd.Active = range simd.Supported() {
			b.Run(fmt.Sprint(kernel.name, "/", simd.Active), func(b *testing.B) {
				for b.Loop() {
					kernel.run()
				}
			})
		}
	}
}
