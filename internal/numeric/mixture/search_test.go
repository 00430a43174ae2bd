package mixture

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// clouds returns unit Gaussians, cloud k centred at gap along axis k mod dim
// (times 1+k/dim), with labels that are all Unknown and the true ones.
func clouds(rng *rand.Rand, dim int, gap float64, sizes ...int) (points dense.Matrix, labels, truth []int) {
	for k, size := range sizes {
		truth = append(truth, slices.Repeat([]int{k}, size)...)
	}
	points = dense.New(dim, len(truth))
	for i, k := range truth {
		for j := range dim {
			points.Row(j)[i] = rng.NormFloat64()
		}
		points.Row(k % dim)[i] += gap * float64(1+k/dim)
	}
	return points, slices.Repeat([]int{Unknown}, len(truth)), truth
}

func search(t *testing.T, points dense.Matrix, labels []int, opt Options) *Fit {
	t.Helper()
	fit, err := Search(t.Context(), points, labels, opt, newRand(7))
	check(t, err)
	return fit
}

func TestSearchFindsTheTruth(t *testing.T) {
	points, labels, truth := clouds(newRand(1), 3, 12, 300, 200, 100)
	labels[0], labels[599] = 0, 2 // component 1 has no seed
	fit := search(t, points, labels, Options{MaxComponents: 4})
	if fit.Model != "EII" || fit.Components != 3 || !slices.Equal(fit.Labels(), truth) {
		t.Fatalf("got %s with %d components and labels %v", fit.Model, fit.Components, fit.Labels())
	}
	odds := fit.LogOdds()
	if !(slices.Min(odds[:300]) > 40 && slices.Max(odds[300:]) < 0) {
		t.Errorf("log-odds do not set component 0 far apart: %v", odds)
	}
	if slices.Sort(odds); len(slices.Compact(odds)) != len(truth) {
		t.Error("log-odds tie where the posterior rounds to 1")
	}

	const parameters = 9 + 1 + 2
	ordinary := search(t, points, labels, Options{Models: []string{"EII"}, OrdinaryBIC: true})
	fixed := search(t, points, labels, Options{Models: []string{"EII"}, Weights: []float64{3, 2, 1}})
	near(t, "penalties", 1e-10,
		[]float64{2*fit.LogLikelihood - fit.BIC, 2*ordinary.LogLikelihood - ordinary.BIC, 2*fixed.LogLikelihood - fixed.BIC},
		[]float64{parameters * math.Log(598), parameters * math.Log(600), (parameters - 2) * math.Log(598)})
}

func TestFixedWeightsNumberUnseededComponents(t *testing.T) {
	points, labels, truth := clouds(newRand(2), 4, 30, 60, 30, 120, 80)
	labels[0] = 0
	if got := search(t, points, labels, Options{Weights: []float64{60, 30, 120, 80}}).Labels(); !slices.Equal(got, truth) {
		t.Errorf("labels = %v, want %v", got, truth)
	}
}

// supervision lists the ways to tell EM about three clouds of 50 points.
var supervision = []struct {
	name    string
	seeds   [3]int // the label of ten points from each cloud
	weights []float64
}{
	{"none", [3]int{Unknown, Unknown, Unknown}, nil},
	{"seeds", [3]int{0, Unknown, 2}, nil},
	{"quasi-seeds", [3]int{0, NotFirst, Unknown}, nil},
	{"fixed weights", [3]int{0, Unknown, Unknown}, []float64{0.3, 0.32, 0.38}},
	{"everything", [3]int{Unknown, NotFirst, 2}, []float64{0.5, 0.2, 0.3}},
}

// started returns EM at a random start on overlapping clouds.
func started(t *testing.T, rng *rand.Rand, m *model, seeds [3]int, weights []float64) *em {
	dim := 3
	if len(m.name) == 1 {
		dim = 1
	}
	points, labels, start := clouds(rng, dim, 2, 50, 50, 50)
	floats.AddScaled(points.Row(0), 0.7, points.Row(dim-1))
	for i := range labels {
		if i%50 < 10 {
			labels[i] = seeds[i/50]
		} else {
			start[i] = rng.IntN(3)
		}
	}
	data, err := newSample(points, labels)
	check(t, err)
	e := newEM(data, candidate{m, 3}, weights, 1)
	e.startFrom(start)
	return e
}

func TestEMNeverLowersTheLikelihood(t *testing.T) {
	rng := newRand(3)
	for _, s := range supervision {
		for _, m := range models {
			if m.single() {
				continue
			}
			t.Run(s.name+"/"+m.name, func(t *testing.T) {
				e := started(t, rng, m, s.seeds, s.weights)
				for step := range 40 {
					previous := e.logLikelihood
					check(t, e.maximize(t.Context()))
					if e.expect(); !(e.logLikelihood >= previous-1e-9) {
						t.Fatalf("step %d: fell from %v to %v", step, previous, e.logLikelihood)
					}
				}
				near(t, "log-likelihood", 1e-11, []float64{e.logLikelihood}, []float64{byDefinition(e)})
			})
		}
	}
}

// byDefinition sums the paper's observed-data log-likelihood point by point.
func byDefinition(e *em) (sum float64) {
	dim := e.data.dim()
	for p, label := range e.data.labels {
		x := e.data.points.Columns([]int{p}).Data
		var density float64
		for k, weight := range e.weights {
			coef := e.coef.Row(k)
			logF := coef[0] + floats.Dot(coef[1:1+dim], x)
			for i := range dim {
				for j := i; j < dim; j++ {
					logF += coef[productIndex(dim, i, j)] * x[i] * x[j]
				}
			}
			switch {
			case label == k:
				density += math.Exp(logF)
			case label == Unknown:
				density += weight * math.Exp(logF)
			case label == NotFirst && k > 0:
				density += weight / (1 - e.weights[0]) * math.Exp(logF)
			}
		}
		sum += math.Log(density)
	}
	return sum
}

func TestWeightsMaximiseWithQuasiSeeds(t *testing.T) {
	e := started(t, newRand(4), lookup("EII"), [3]int{0, NotFirst, NotFirst}, nil)
	check(t, e.maximize(t.Context()))
	for range 500 { // the densities stay put
		e.expect()
		e.estimateWeights()
	}
	best, weights := byDefinition(e), slices.Clone(e.weights)
	for _, step := range []float64{-1e-3, 1e-3} {
		for k := range weights {
			copy(e.weights, weights)
			e.weights[k] += step
			e.weights[(k+1)%3] -= step
			if got := byDefinition(e); got > best {
				t.Errorf("weights %v give %v, more than the %v of %v", e.weights, got, best, weights)
			}
		}
	}
}

func TestScoresSumToTheLikelihood(t *testing.T) {
	points, _, _ := clouds(newRand(5), 2, 2, 200, 101)
	for _, model := range []string{"EII", "EEE", "VVI", "VVV"} {
		fit := search(t, points, nil, Options{Models: []string{model}, MinComponents: 3})
		var sum float64
		odds := fit.LogOdds()
		for i, density := range fit.LogDensity() {
			sum += density + math.Log1p(math.Exp(-odds[i]))
		}
		near(t, model, 1e-11, []float64{sum}, []float64{fit.LogLikelihood})
	}
}

func TestWorkersDoNotChangeTheFit(t *testing.T) {
	for n, models := range map[int][]string{600: nil, manyPoints: {"VVV"}} {
		points, labels, _ := clouds(newRand(6), 2, 4, n/2, n/2)
		labels[0], labels[n-1] = 0, NotFirst
		one := search(t, points, labels, Options{Models: models, MaxComponents: 3, Workers: 1})
		eight := search(t, points, labels, Options{Models: models, MaxComponents: 3, Workers: 8})
		if one.BIC != eight.BIC || !slices.Equal(one.LogOdds(), eight.LogOdds()) {
			t.Errorf("%d points: one worker gives BIC %v, eight give %v or other odds", n, one.BIC, eight.BIC)
		}
	}
}

func TestCandidates(t *testing.T) {
	for _, c := range []struct {
		dim, label int
		opt        Options
		want       string // the candidates, or part of the error
	}{
		{1, 0, Options{}, "E2 V2"},
		{1, 0, Options{MinComponents: 1, MaxComponents: 2, Models: []string{"VVV", "VII"}}, "X1 V2"},
		{2, 0, Options{MaxComponents: 1}, "XII1 XXI1 XXX1"},
		{2, 0, Options{Models: []string{"XXI"}}, "XXI1"},
		{2, 2, Options{Models: []string{"EEE"}, MinComponents: 1, MaxComponents: 4}, "EEE3 EEE4"},
		{2, 0, Options{Models: []string{"EEE"}, MaxComponents: 9, Weights: []float64{1, 1, 1}}, "EEE3"},
		{2, 0, Options{Models: []string{"VVW"}}, "did you mean"},
		{2, 0, Options{Models: []string{"V"}}, "need one dimension"},
		{2, NotFirst, Options{MaxComponents: 1}, "the seeds need 2 components"},
		{2, 2, Options{Weights: []float64{1, 1}}, "the seeds need 3 components"},
		{2, 0, Options{Weights: []float64{1, math.NaN()}}, "must be finite"},
		{2, 0, Options{MinComponents: 3, MaxComponents: 2}, "not a range"},
		{2, 0, Options{MinComponents: 11}, "too many for 10 points"},
	} {
		points, labels, _ := clouds(newRand(1), c.dim, 0, 10)
		labels[0] = c.label
		data, err := newSample(points, labels)
		check(t, err)
		list, err := c.opt.candidates(data)
		var got []string
		for _, c := range list {
			got = append(got, fmt.Sprint(c.model.name, c.components))
		}
		if strings.Join(got, " ") != c.want && (err == nil || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%+v: got %v, %v; want %q", c.opt, got, err, c.want)
		}
	}
}

func TestConstantCoordinatesAreIgnored(t *testing.T) {
	points, labels, _ := clouds(newRand(7), 2, 4, 50, 50)
	padded := dense.New(4, 100)
	fill(padded.Row(0), 0.3)
	copy(padded.Row(1), points.Row(0))
	copy(padded.Row(3), points.Row(1))
	if !slices.Equal(search(t, padded, labels, Options{}).LogOdds(), search(t, points, labels, Options{}).LogOdds()) {
		t.Error("constant coordinates changed the odds")
	}
}

func TestSingularCandidatesAreSkipped(t *testing.T) {
	points, labels, _ := clouds(newRand(8), 2, 20, 50, 50)
	fill(points.Row(0)[:50], 20.1)
	fill(points.Row(1)[:50], 0.1)
	labels[0] = 0
	// Only EII, EEI, EEE and EEV lend component 0 a covariance.
	if fit := search(t, points, labels, Options{}); fit.Skipped != 10 {
		t.Errorf("skipped %d, want 10", fit.Skipped)
	}
	_, err := Search(t.Context(), points, labels, Options{Models: []string{"VVV"}}, newRand(1))
	if !errors.Is(err, ErrDegenerate) || !errors.Is(err, errSingular) {
		t.Errorf("got %v, want a singular covariance", err)
	}
}

func TestDegeneratePointsGiveFiniteOddsOrAnError(t *testing.T) {
	rng := newRand(9)
	for trial := range 150 {
		n := 4 + rng.IntN(30)
		points, labels, _ := clouds(rng, 1+rng.IntN(4), 0, n)
		distinct := 1 + rng.IntN(6)
		indices := make([]int, n)
		for i := range indices {
			indices[i] = rng.IntN(distinct) % n
			if i > 0 && rng.IntN(4) == 0 {
				labels[i] = rng.IntN(4) - 2
			}
		}
		fit, err := Search(t.Context(), points.Columns(indices), labels, Options{MaxComponents: 3, Workers: 1}, rng)
		if errors.Is(err, ErrDegenerate) {
			continue
		}
		check(t, err)
		if odds := fit.LogOdds(); !finite(fit.BIC + dense.Sum(odds)) {
			t.Errorf("trial %d: BIC %v, odds %v", trial, fit.BIC, odds)
		}
	}
}

func TestBadInput(t *testing.T) {
	points := dense.Matrix{Rows: 1, Cols: 2, Stride: 2, Data: []float64{0, 1}}
	for want, labels := range map[string][]int{"1 labels for 2": {0}, "names no component": {-3, 0}, "not a seed": {0, 1}} {
		if _, err := Search(t.Context(), points, labels, Options{}, newRand(1)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Search(ctx, points, nil, Options{}, newRand(1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancellation", err)
	}
	points.Data[0] = math.NaN()
	if _, err := Search(t.Context(), points, nil, Options{}, newRand(1)); err == nil || !strings.Contains(err.Error(), "NaN") {
		t.Errorf("got %v for a NaN", err)
	}
}
