package sparse

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/host/simd"
)

func random(rng *rand.Rand, rows, cols, entries int) (*Matrix, *mat.Dense) {
	want, seed := mat.NewDense(rows, cols, nil), rng.Uint64()
	m := FromEntries(rows, cols, func(add func(i, j int32, value float32)) {
		rng := rand.New(rand.NewPCG(seed, 0))
		for range entries {
			add(rng.Int32N(int32(rows)), rng.Int32N(int32(cols)), rng.Float32()-0.5)
		}
	})
	m.Each(func(i, j int32, value float32) { want.Set(int(i), int(j), want.At(int(i), int(j))+float64(value)) })
	return m, want
}

func normals(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

func TestProductsAgreeWithGonumAndTheirGoTwin(t *testing.T) {
	rng, level := rand.New(rand.NewPCG(1, 2)), simd.Active
	defer func() { simd.Active = level }()
	for range 100 {
		rows, cols, k := 1+rng.IntN(90), 1+rng.IntN(90), 1+rng.IntN(70)
		m, a := random(rng, rows, cols, rng.IntN(3000))
		x, fast, plain := normals(rng, rows*k), normals(rng, cols*k), normals(rng, cols*k)
		simd.Active = level
		m.Transpose().Mul(fast, x, k, 3)
		simd.Active = simd.Go
		m.Transpose().Mul(plain, x, k, 1)
		var want mat.Dense
		want.Mul(a.T(), mat.NewDense(rows, k, x))
		if !slices.Equal(fast, plain) || !floats.EqualApprox(fast, want.RawMatrix().Data, 1e-12) {
			t.Fatalf("the product of %d by %d with %d columns is wrong", cols, rows, k)
		}
	}
}

func TestSVDAgreesWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, c := range [][3]int{{60, 5, 8}, {7, 40, 16}, {300, 200, 3}} {
		m, a := random(rng, c[0], c[1], 4000)
		// Three columns stand far out, so that a few passes suffice.
		m = m.Map(func(_, j int32, value float32) float32 { return value * float32(1+31*max(0, 3-j)) })
		a.Apply(func(_, j int, value float64) float64 { return value * float64(1+31*max(0, 3-j)) }, a)
		var want mat.SVD
		want.Factorize(a, mat.SVDThin)
		var u mat.Dense
		want.UTo(&u)
		left, right, err := SVD(t.Context(), m, m.Transpose(), c[2], 3, rng, 2)
		if err != nil || left.Cols != min(c[0], c[1], c[2]) {
			t.Fatalf("%v: %d vectors, error %v", c, left.Cols, err)
		}
		for i, value := range want.Values(nil)[:left.Cols] {
			got := mat.Col(nil, i, mat.NewDense(left.Rows, left.Cols, left.Data))
			other := floats.Norm(mat.Col(nil, i, mat.NewDense(right.Rows, right.Cols, right.Data)), 2)
			if along := math.Abs(floats.Dot(got, mat.Col(nil, i, &u))); math.Abs(along/value-1) > 1e-4 || math.Abs(other/value-1) > 1e-4 {
				t.Errorf("%v: singular value %d is %v on the left and %v on the right, want %v", c, i, along, other, value)
			}
		}
	}
}

func TestTransposeOfManyBands(t *testing.T) {
	const rows, cols = 50, 3<<12 + 5
	rng := rand.New(rand.NewPCG(1, 1))
	columns := make([]int32, 4000)
	for i := range columns {
		columns[i] = rng.Int32N(cols)
	}
	m := FromEntries(rows, cols, func(add func(i, j int32, value float32)) {
		for at, j := range columns {
			add(int32(at%rows), j, float32(at))
		}
	})
	want := FromEntries(cols, rows, func(add func(i, j int32, value float32)) {
		m.Each(func(i, j int32, value float32) { add(j, i, value) })
	})
	if !reflect.DeepEqual(m.Transpose(), want) {
		t.Error("the transpose differs from the entries with their indices swapped")
	}
}

func BenchmarkMul(b *testing.B) {
	const n, k = 200_000, 32
	rng := rand.New(rand.NewPCG(5, 6))
	m := &Matrix{Cols: n, Offsets: []int{0}}
	for range n {
		for range 20 {
			m.Index, m.Values = append(m.Index, rng.Int32N(n)), append(m.Values, 1)
		}
		m.Offsets = append(m.Offsets, len(m.Index))
	}
	x, dst := normals(rng, n*k), make([]float64, n*k)
	for b.Loop() {
		m.Mul(dst, x, k, 0)
	}
}
