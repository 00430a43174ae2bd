package kmeans

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// clouds puts each point in a random one of dim unit Gaussians, cloud k being
// centred at gap along axis k.
func clouds(rng *rand.Rand, dim, n int, gap float64) dense.Matrix {
	points := dense.New(dim, n)
	for i := range points.Data {
		points.Data[i] = rng.NormFloat64()
	}
	for i := range n {
		points.Row(rng.IntN(dim))[i] += gap
	}
	return points
}

func line(x ...float64) dense.Matrix {
	return dense.Matrix{Rows: 1, Cols: len(x), Stride: len(x), Data: x}
}

func must(res *Result, err error) *Result {
	if err != nil {
		panic(err)
	}
	return res
}

// means returns the clusters' means and the cost of the labelling.
func means(points dense.Matrix, labels []int, k int) (centers dense.Matrix, cost float64) {
	centers = dense.New(k, points.Rows)
	sizes := make([]float64, k)
	for _, label := range labels {
		sizes[label]++
	}
	for j := range points.Rows {
		for i, x := range points.Row(j) {
			centers.Row(labels[i])[j] += x / sizes[labels[i]]
		}
		for i, x := range points.Row(j) {
			d := x - centers.Row(labels[i])[j]
			cost += d * d
		}
	}
	return centers, cost
}

func TestFitFindsTheBestOfAllLabellings(t *testing.T) {
	const n, k = 8, 3
	rng := newRand(1)
	for range 10 {
		points, labels, want := clouds(rng, 2, n, 1), make([]int, n), math.Inf(1)
		for code := range int(math.Pow(k, n)) {
			for i := range labels {
				labels[i], code = code%k, code/k
			}
			_, cost := means(points, labels, k)
			want = min(want, cost)
		}
		if got := must(Fit(t.Context(), points, k, 200, rng, 1)).Cost; math.Abs(got-want) > 1e-12 {
			t.Errorf("cost = %v, want %v", got, want)
		}
	}
}

// The run is long enough to skip points, and must still end where the
// textbook algorithm does, after as many steps.
func TestRunIsLloydsAlgorithm(t *testing.T) {
	const n, k = 3 * grain, 4
	points := clouds(newRand(2), 2, n, 1)
	known := slices.Repeat([]int{Unknown}, n)
	for i := range 200 {
		known[i*200] = []int{0, 2, NotFirst}[i%3]
	}
	start := newRun(points, known, k, 1)
	start.start(t.Context(), newRand(3))
	centers, labels, cost, steps := start.centers, make([]int, n), 0.0, 0
	for moved := true; moved; steps++ {
		moved = false
		for i := range n {
			nearest, least := known[i], math.Inf(1)
			for c := range k {
				d := start.all.distance2(i, centers.Row(c))
				if d < least && (known[i] == Unknown || known[i] == NotFirst && c > 0) {
					nearest, least = c, d
				}
			}
			moved = moved || nearest != labels[i]
			labels[i] = nearest
		}
		centers, cost = means(points, labels, k)
	}
	r := newRun(points, known, k, 1)
	r.solve(t.Context(), newRand(3))
	if !slices.Equal(r.result().Labels, labels) || !floats.EqualApprox(r.centers.Data, centers.Data, 1e-10) || math.Abs(r.cost/cost-1) > 1e-10 {
		t.Errorf("centres %v at cost %v, want %v at %v and the same labels", r.centers.Data, r.cost, centers.Data, cost)
	}
	if r.steps != steps && r.steps != steps+1 { // the last may be confirmed on all points
		t.Errorf("%d steps, want %d", r.steps, steps)
	}
}

func TestStartSamplesBySquaredDistance(t *testing.T) {
	const draws = 7000
	points, known := line(-5, 5, 1, 2, -3), []int{1, 1, Unknown, NotFirst, Unknown}
	rng, seen := newRand(4), map[float64]float64{}
	for range draws {
		r := newRun(points, known, 2, 1)
		if r.start(t.Context(), rng); r.centers.Data[1] != 0 {
			t.Fatalf("the seeded centre is at %v, want 0", r.centers.Data[1])
		}
		seen[r.centers.Data[0]]++
	}
	for _, x := range []float64{1, 2, -3} {
		if want := draws * x * x / 14; math.Abs(seen[x]-want) > 4*math.Sqrt(want) {
			t.Errorf("drew %v %v times, want about %v", x, seen[x], want)
		}
	}
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	for _, n := range []int{1000, manyPoints} {
		points := clouds(newRand(5), 3, n, 3)
		one, eight := must(Fit(t.Context(), points, 3, 4, newRand(6), 1)), must(Fit(t.Context(), points, 3, 4, newRand(6), 8))
		if !reflect.DeepEqual(one, eight) {
			t.Errorf("%d points: one worker gives %v, eight give %v", n, one.Centers, eight.Centers)
		}
	}
}

func TestFewerDistinctPointsThanClusters(t *testing.T) {
	for _, points := range []dense.Matrix{line(0), line(0, 0, 0), line(slices.Repeat([]float64{0.1, 0.7, 1e-9}, 333)...)} {
		r := newRun(points, nil, 5, 1)
		r.solve(t.Context(), newRand(7))
		if r.steps > 3 || !(r.cost < 1e-20) || floats.HasNaN(r.centers.Data) {
			t.Errorf("%d steps to centres %v at cost %v", r.steps, r.centers.Data, r.cost)
		}
		if res := must(ChooseK(t.Context(), points, 2, 5, 3, newRand(7), 1)); len(res.Centers) > 3 {
			t.Errorf("chose %d clusters", len(res.Centers))
		}
	}
}

func TestSilhouette(t *testing.T) {
	// The widths follow from the definition; the lone point's is 0.
	want := (4.0/5 + 3.0/4 + 1.5/3.5 + 3.5/5.5) / 5
	if got := silhouette(line(0, 1, 4, 6, 20), []int{0, 0, 1, 1, 3}, 4, 1); math.Abs(got-want) > 1e-15 {
		t.Errorf("width = %v, want %v", got, want)
	}
}

func TestChooseK(t *testing.T) {
	for _, n := range []int{200, 2 * silhouettePoints} {
		if got := must(ChooseK(t.Context(), clouds(newRand(8), 4, n, 8), 2, 6, 10, newRand(9), 0)); len(got.Centers) != 4 {
			t.Errorf("%d points: chose %d clusters, want 4", n, len(got.Centers))
		}
	}
}

func TestErrors(t *testing.T) {
	ctx, points, rng := t.Context(), line(1, 2), newRand(1)
	second := func(_ *Result, err error) error { return err }
	for name, err := range map[string]error{
		"no clusters":    second(Fit(ctx, points, 0, 1, rng, 1)),
		"no starts":      second(Fit(ctx, points, 1, 0, rng, 1)),
		"no points":      second(Fit(ctx, line(), 1, 1, rng, 1)),
		"NaN":            second(Fit(ctx, line(1, math.NaN()), 1, 1, rng, 1)),
		"label too high": second(Seeded(ctx, points, []int{0, 2}, 2, rng, 1)),
		"too few labels": second(Seeded(ctx, points, []int{0}, 2, rng, 1)),
		"empty range":    second(ChooseK(ctx, points, 3, 2, 1, rng, 1)),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := Fit(ctx, points, 1, 1, rng, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancellation", err)
	}
}

func BenchmarkFit(b *testing.B) {
	for _, c := range []struct {
		name                      string
		dim, n, restarts, workers int
	}{{"connectome", 6, 1759, 1000, 1}, {"ten-million", 3, 10_000_000, 10, 0}} {
		b.Run(c.name, func(b *testing.B) {
			points := clouds(newRand(1), c.dim, c.n, 3)
			for b.Loop() {
				must(Fit(b.Context(), points, 3, c.restarts, newRand(2), c.workers))
			}
		})
	}
}
