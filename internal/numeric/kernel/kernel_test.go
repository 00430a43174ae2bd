package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func TestPredictAgreesWithDenseSolver(t *testing.T) {
	const dim, n, m = 3, 150, 41
	rng := rand.New(rand.NewPCG(1, 1))
	r := Regression{Points: dense.New(dim, n), Sharpness: 2, Noise: 0.5, Classes: 2}
	for i := range r.Points.Data {
		r.Points.Data[i] = 1 + rng.NormFloat64()
	}
	var examples []Example
	for _, point := range rng.Perm(n)[:m] {
		examples = append(examples, Example{point, rng.IntN(2), float64(1+rng.IntN(4)) / 2})
	}
	got, err := r.Predict(t.Context(), examples)
	if err != nil {
		t.Fatal(err)
	}

	squared, spread := mat.NewDense(n, n, nil), 0.0
	squared.Apply(func(u, v int, sum float64) float64 {
		for i := range dim {
			sum += math.Pow(r.Points.Row(i)[u]-r.Points.Row(i)[v], 2)
		}
		spread += sum / (n * n)
		return sum
	}, squared)
	covariance := func(u, v int) float64 { return math.Exp(-r.Sharpness * squared.At(u, v) / spread) }
	var inClass, total float64
	for _, e := range examples {
		inClass += e.Weight * float64(e.Class)
		total += e.Weight
	}
	for v := range n {
		// An example is predicted from all the others.
		kept := slices.DeleteFunc(slices.Clone(examples), func(e Example) bool { return e.Point == v })
		gram, weights := mat.NewDense(len(kept), len(kept), nil), mat.NewVecDense(len(kept), nil)
		for i, e := range kept {
			for j, f := range kept {
				gram.Set(i, j, covariance(e.Point, f.Point))
			}
			gram.Set(i, i, 1+r.Noise/e.Weight)
			weights.SetVec(i, float64(e.Class)-inClass/total)
		}
		if err := weights.SolveVec(gram, weights); err != nil {
			t.Fatal(err)
		}
		want := 0.0
		for i, e := range kept {
			want += weights.AtVec(i) * covariance(e.Point, v)
		}
		if !(math.Abs(got.Row(1)[v]-want) < 1e-3) {
			t.Fatalf("point %d: got %v, want %v", v, got.Row(1)[v], want)
		}
	}
}

func TestCoincidingPointsPredictTheMean(t *testing.T) {
	r := Regression{Points: dense.New(2, 10), Sharpness: 2, Noise: 0.5, Classes: 1}
	got, err := r.Predict(t.Context(), []Example{{0, 1, 1}, {1, 0, 1}, {2, 0, 1}})
	if err != nil {
		t.Fatal(err)
	}
	for _, x := range got.Data[3:] {
		if !(math.Abs(x) < 1e-6) {
			t.Fatalf("got %v", got.Data)
		}
	}
}

// For points ±1 on a line, ridge regression of the indicator of +1 has the slope
// Σxy/(Σx² + noise·s), where s = 2 is the mean squared distance.
func TestTheLinearKernelIsRidgeRegression(t *testing.T) {
	r := Regression{Points: dense.Matrix{Rows: 1, Cols: 4, Stride: 4, Data: []float64{1, -1, 1, -1}}, Noise: 0.5, Classes: 1}
	got, err := r.Predict(t.Context(), []Example{{2, 0, 1}, {3, 1, 1}})
	if err != nil || math.Abs(got.Data[0]-1.0/3) > 1e-6 || math.Abs(got.Data[1]+1.0/3) > 1e-6 {
		t.Errorf("got %v, %v; want ±1/3", got.Data, err)
	}
}
