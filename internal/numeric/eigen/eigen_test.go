package eigen_test

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/numeric/eigen"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func adjacency(n int, adjacent func(u, v int) bool) *mat.SymDense {
	a := mat.NewSymDense(n, nil)
	for u := range n {
		for v := range u {
			if adjacent(u, v) {
				a.SetSym(u, v, 1)
			}
		}
	}
	return a
}

func product(a *mat.SymDense) func(dst, x []float64) {
	full := mat.DenseCopyOf(a)
	return func(dst, x []float64) {
		for i := range dst {
			dst[i] = floats.Dot(full.RawRowView(i), x)
		}
	}
}

func diagonal(d []float64) func(dst, x []float64) {
	return func(dst, x []float64) { floats.MulTo(dst, d, x) }
}

// check compares Solve with gonum's full decomposition. Vectors are judged by
// their residuals, which pin them down as far as repeated eigenvalues allow.
func check(t *testing.T, a *mat.SymDense, k int, algebraic bool, rng *rand.Rand) {
	t.Helper()
	n, multiply := a.SymmetricDim(), product(a)
	got, err := eigen.Solve(t.Context(), n, k, multiply, rng, eigen.Options{Algebraic: algebraic})
	if err != nil {
		t.Fatal(err)
	}
	var full mat.EigenSym
	if !full.Factorize(a, false) {
		t.Fatal("no reference decomposition")
	}
	want := full.Values(nil)
	norm := floats.Norm(want, math.Inf(1))
	slices.Reverse(want)
	if !algebraic {
		slices.SortStableFunc(want, func(x, y float64) int { return cmp.Compare(math.Abs(y)+1e-11*y, math.Abs(x)+1e-11*x) })
	}
	residual := make([]float64, n)
	for i, value := range got.Values {
		// Which of λ and −λ takes the last places is not promised.
		tied := !algebraic && math.Abs(value+want[i])+math.Abs(math.Abs(value)-math.Abs(want[k-1])) < 1e-9
		if !(math.Abs(value-want[i]) <= 1e-9*norm) && !tied {
			t.Fatalf("n=%d k=%d algebraic=%v: values %v, want %v", n, k, algebraic, got.Values, want[:k])
		}
		u := got.Vectors.Row(i)
		multiply(residual, u)
		floats.AddScaled(residual, -value, u)
		// A copy is found in the complement of the other vectors, and inherits their residuals.
		scale := math.Abs(value)
		if len(slices.DeleteFunc(slices.Clone(got.Values), func(x float64) bool { return math.Abs(x-value) > 1e-6 })) > 1 {
			scale = floats.Norm(got.Values, 2)
		}
		if r := floats.Norm(residual, 2); !(r <= 1.01e-8*scale+2e-12*norm) {
			t.Errorf("n=%d k=%d: eigenvalue %d is %g with residual %g", n, k, i, value, r)
		}
		if floats.Max(u) < -0.999*floats.Min(u) {
			t.Errorf("n=%d k=%d: the largest entry of vector %d is negative", n, k, i)
		}
		for j := range i + 1 {
			dot := floats.Dot(u, got.Vectors.Row(j))
			if j == i {
				dot--
			}
			if !(math.Abs(dot) < 1e-11) {
				t.Errorf("n=%d k=%d: vectors %d and %d are %g from orthonormal", n, k, i, j, dot)
			}
		}
	}
}

func TestMatchesDenseSolver(t *testing.T) {
	rng := seeded(1)
	component := adjacency(40, func(_, _ int) bool { return rng.Float64() < 0.3 })
	for name, a := range map[string]*mat.SymDense{
		"tiny":       adjacency(20, func(_, _ int) bool { return rng.Float64() < 0.5 }),
		"random":     adjacency(200, func(_, _ int) bool { return rng.Float64() < 0.5 }),
		"sparse":     adjacency(200, func(_, _ int) bool { return rng.Float64() < 0.006 }),
		"bipartite":  adjacency(150, func(u, v int) bool { return (u+v)%2 == 1 && rng.Float64() < 0.3 }),
		"components": adjacency(200, func(u, v int) bool { return u/40 == v/40 && component.At(u%40, v%40) == 1 }),
		"cliques":    adjacency(120, func(u, v int) bool { return u/15 == v/15 }),
		"cycle":      adjacency(121, func(u, v int) bool { return u-v == 1 || u-v == 120 }),
		"hypercube":  adjacency(128, func(u, v int) bool { return bits.OnesCount(uint(u^v)) == 1 }),
		"star":       adjacency(100, func(_, v int) bool { return v == 0 }),
		"complete":   adjacency(100, func(_, _ int) bool { return true }),
		"no edges":   adjacency(100, func(_, _ int) bool { return false }),
	} {
		t.Run(name, func(t *testing.T) {
			for _, k := range []int{1, 2, 3, 7, 20} {
				check(t, a, k, false, seeded(uint64(k)))
				check(t, a, k, true, seeded(uint64(k)))
			}
		})
	}
}

func TestRandomUnionsOfComponents(t *testing.T) {
	for seed := range uint64(150) {
		rng := seeded(seed)
		size, p := 1+rng.IntN(40), rng.Float64()
		component := adjacency(size, func(_, _ int) bool { return rng.Float64() < p })
		n := 1 + rng.IntN(130)
		a := adjacency(n, func(u, v int) bool { return u/size == v/size && component.At(u%size, v%size) == 1 })
		check(t, a, 1+rng.IntN(min(n, 25)), seed%3 == 0, rng)
	}
}

// A rough answer lets the basis drift, and Round lets the products err. Neither may show in the answer.
func TestShortcutsKeepTheTolerance(t *testing.T) {
	for seed := range uint64(12) {
		rng := seeded(seed)
		d := make([]float64, 3000)
		for i := range d {
			d[i] = rng.Float64() - rng.Float64()
		}
		copy(d, []float64{40, 3, 3, -2, 1.3}) // the first, like a dense graph's, speeds the drift
		for _, o := range []eigen.Options{{Tolerance: 0.01}, {Tolerance: 1e-8, Round: true}} {
			k, rounded := 5+3*int(seed), 0
			r, err := eigen.Solve(t.Context(), len(d), k, func(dst, x []float64) {
				if !slices.ContainsFunc(x, func(v float64) bool { return v*0x1p35 != math.Round(v*0x1p35) }) {
					rounded++
				}
				floats.MulTo(dst, d, x)
			}, rng, o)
			if err != nil {
				t.Fatal(err)
			}
			if o.Round != (rounded > 0) || !floats.EqualApprox(r.Values[:5], d[:5], o.Tolerance) {
				t.Fatalf("%+v, k=%d: values %v from %d rounded vectors", o, k, r.Values[:5], rounded)
			}
			for i, value := range r.Values {
				u := r.Vectors.Row(i)
				residual := floats.MulTo(make([]float64, len(d)), d, u)
				floats.AddScaled(residual, -value, u)
				// The copy of 3 inherits the residuals of the others.
				if size := floats.Norm(residual, 2); !(size <= 2*o.Tolerance*math.Abs(value)) {
					t.Errorf("%+v, k=%d: eigenvalue %d has the residual %g", o, k, i, size)
				}
				for j := range i {
					if dot := floats.Dot(u, r.Vectors.Row(j)); !(math.Abs(dot) < 0.01*o.Tolerance) {
						t.Errorf("%+v, k=%d: vectors %d and %d have the product %g", o, k, i, j, dot)
					}
				}
			}
		}
	}
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	d, rng := make([]float64, 60_000), seeded(2)
	for i := range d {
		d[i] = 2*rng.Float64() - 1
	}
	d[7], d[30_000], d[59_999], d[100] = 2, -1.5, 2, 1.2
	var results []*eigen.Result
	for _, workers := range []int{1, 8} {
		r, err := eigen.Solve(t.Context(), len(d), 4, diagonal(d), seeded(3), eigen.Options{Workers: workers})
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, r)
	}
	if want := []float64{2, 2, -1.5, 1.2}; !floats.EqualApprox(results[0].Values, want, 1e-12) {
		t.Errorf("values %v, want %v", results[0].Values, want)
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Error("1 and 8 workers differ")
	}
}

func TestFailures(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, n := range []int{10, 200} {
		d := make([]float64, n)
		if _, err := eigen.Solve(cancelled, n, 2, diagonal(d), seeded(1), eigen.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("n=%d: cancellation gave %v", n, err)
		}
		for _, k := range []int{0, n + 1} {
			if _, err := eigen.Solve(t.Context(), n, k, diagonal(d), seeded(1), eigen.Options{}); err == nil {
				t.Errorf("n=%d: k=%d was accepted", n, k)
			}
		}
		d[3] = math.NaN()
		if _, err := eigen.Solve(t.Context(), n, 2, diagonal(d), seeded(1), eigen.Options{}); err == nil {
			t.Errorf("n=%d: NaN was accepted", n)
		}
	}
}
