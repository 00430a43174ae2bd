package mixture

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/dense"
)

// The expected values were printed by R's mclust: see testdata/mclust.R.
func TestModelsMatchMclust(t *testing.T) {
	var oracle struct {
		Points, Memberships []float64
		Labels              []int
		Fits                []struct {
			Model                       string
			Dim, Components, Parameters int
			LogLikelihood, Converged    float64
			Means, Covariances          []float64
		}
	}
	text, err := os.ReadFile("testdata/mclust.json")
	check(t, err)
	check(t, json.Unmarshal(text, &oracle))
	if len(oracle.Fits) != len(models) {
		t.Fatalf("the oracle has %d models, want %d", len(oracle.Fits), len(models))
	}
	n := len(oracle.Labels)
	for _, want := range oracle.Fits {
		t.Run(want.Model, func(t *testing.T) {
			points := dense.Matrix{Rows: want.Dim, Cols: n, Stride: n, Data: oracle.Points}
			data, err := newSample(points, nil)
			check(t, err)
			memberships, labels := oracle.Memberships, oracle.Labels
			if want.Components == 1 {
				memberships, labels = slices.Repeat([]float64{1}, n), make([]int, n)
			}
			c := candidate{lookup(want.Model), want.Components}
			e := newEM(data, c, nil, 1)
			if got := e.parameters(); got != want.Parameters {
				t.Errorf("%d parameters, want %d", got, want.Parameters)
			}

			e.moments, _ = accumulate(data.points, c.components, c.model.detail().features(want.Dim), 1, func(b block) float64 {
				for k := range c.components {
					copy(b.values.Row(k), memberships[k*n:][b.lo:b.hi])
					e.unknown[k] += dense.Sum(b.values.Row(k))
				}
				return 0
			})
			groups, err := e.groups()
			check(t, err)
			covariances, err := e.estimate(groups)
			check(t, err)
			var gotMeans, gotCovariances []float64
			for k, g := range groups {
				for i := range want.Dim {
					gotMeans = append(gotMeans, g.mean[i]+dense.Sum(points.Row(i))/float64(n))
					for j := range want.Dim {
						gotCovariances = append(gotCovariances, covariances[k].At(i, j))
					}
				}
			}
			// An iterated M-step stops on its objective, which is flat at the top.
			tol := 1e-9
			if slices.Contains([]string{"VEI", "VEE", "VEV", "EVE", "VVE"}, want.Model) {
				tol = 1e-3
			}
			if !floats.EqualApprox(gotMeans, want.Means, 1e-9) {
				t.Errorf("means = %v, want %v", gotMeans, want.Means)
			}
			if !floats.EqualApprox(gotCovariances, want.Covariances, tol) {
				t.Errorf("covariances = %v, want %v", gotCovariances, want.Covariances)
			}
			iterate(t, e, 1)
			if math.Abs(e.logLikelihood-want.LogLikelihood) > max(tol, 1e-8) {
				t.Errorf("log-likelihood = %v, want %v", e.logLikelihood, want.LogLikelihood)
			}

			e = newEM(data, c, nil, 1)
			e.startFrom(labels)
			iterate(t, e, 400)
			if math.Abs(e.logLikelihood-want.Converged) > 1e-6 {
				t.Errorf("EM reaches %v, want %v", e.logLikelihood, want.Converged)
			}
		})
	}
}

func iterate(t *testing.T, e *em, times int) {
	t.Helper()
	for range times {
		check(t, e.maximize())
		e.expect()
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
