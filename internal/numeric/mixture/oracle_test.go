package mixture

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// oracle holds values printed by R's mclust: see testdata/mclust.R.
type oracle struct {
	Points, Memberships, BestVVE []float64
	Labels                       []int
	Fits                         []oracleFit
}

type oracleFit struct {
	Model                       string
	Dim, Components, Parameters int
	LogLikelihood, Converged    float64
	Means, Covariances          []float64
}

func TestModelsMatchMclust(t *testing.T) {
	var o oracle
	text, err := os.ReadFile("testdata/mclust.json")
	check(t, err)
	check(t, json.Unmarshal(text, &o))
	if len(o.Fits) != len(models) {
		t.Fatalf("the oracle has %d models, want %d", len(o.Fits), len(models))
	}
	for _, want := range o.Fits {
		t.Run(want.Model, func(t *testing.T) { compare(t, o, want) })
	}
}

func compare(t *testing.T, o oracle, want oracleFit) {
	n, dim := len(o.Labels), want.Dim
	points := dense.Matrix{Rows: dim, Cols: n, Stride: n, Data: o.Points}
	data, err := newSample(points, nil)
	check(t, err)
	if want.Components == 1 {
		o.Memberships, o.Labels = slices.Repeat([]float64{1}, n), make([]int, n)
	}
	c := candidate{lookup(want.Model), want.Components}
	e := newEM(data, c, nil, 1)
	if got := e.parameters(); got != want.Parameters {
		t.Errorf("%d parameters, want %d", got, want.Parameters)
	}

	e.moments, _ = e.all.run(data.points, func(b block) float64 {
		for k := range c.components {
			copy(b.values.Row(k), o.Memberships[k*n:][b.lo:b.hi])
			e.unknown[k] += dense.Sum(b.values.Row(k))
		}
		return 0
	})
	check(t, e.setGroups())
	check(t, e.estimate(t.Context(), e.groups))
	var means, covariances []float64
	theirs := slices.Clone(e.groups)
	for k, g := range e.groups {
		for i, mean := range g.mean {
			means = append(means, mean+dense.Sum(points.Row(i))/float64(n))
		}
		covariances = append(covariances, mat.DenseCopyOf(g.covariance).RawMatrix().Data...)
		theirs[k].covariance = mat.NewSymDense(dim, want.Covariances[k*dim*dim:][:dim*dim])
	}
	near(t, "means", 1e-9, means, want.Means)
	switch want.Model {
	case "VVE": // mclust's own answer is not the maximum
		near(t, "covariances", 1e-3, covariances, o.BestVVE)
		if got, want := loss(t, e.groups), loss(t, theirs); got > want {
			t.Errorf("the M-step's loss is %v, above mclust's %v", got, want)
		}
	case "EVE", "VEE": // the search stops on its objective, which is flat at the top
		near(t, "covariances", 1e-3, covariances, want.Covariances)
		near(t, "loss", 1e-8, []float64{loss(t, e.groups)}, []float64{loss(t, theirs)})
	default:
		near(t, "covariances", 1e-6, covariances, want.Covariances)
	}

	e.estimateWeights()
	e.groups = theirs
	check(t, e.setDensities())
	e.expect()
	near(t, "log-likelihood", 1e-10, []float64{e.logLikelihood}, []float64{want.LogLikelihood})

	e = newEM(data, c, nil, 1)
	e.startFrom(o.Labels)
	for gain := math.Inf(1); gain > 1e-11; {
		previous := e.logLikelihood
		check(t, e.maximize(t.Context()))
		e.expect()
		gain = e.logLikelihood - previous
	}
	if gap := e.logLikelihood - want.Converged; gap < -1e-6 || gap > 1e-6 && want.Model != "VVE" {
		t.Errorf("EM reaches %v, want %v", e.logLikelihood, want.Converged)
	}
}

// loss returns Σₖ nₖ log|Σₖ| + tr(Σₖ⁻¹Wₖ), which the M-step minimises.
func loss(t *testing.T, groups []group) (sum float64) {
	for _, g := range groups {
		var ratio mat.Dense
		check(t, ratio.Solve(g.covariance, g.scatter))
		sum += g.count*math.Log(mat.Det(g.covariance)) + ratio.Trace()
	}
	return sum
}

func near(t *testing.T, what string, tol float64, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tol) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
