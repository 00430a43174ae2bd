package ensemble

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func parts(p *Parameters) [][]float64 {
	all := append([][]float64{p.Doubt}, p.Shared...)
	for _, name := range slices.Sorted(maps.Keys(p.Own)) {
		all = append(all, p.Own[name])
	}
	return all
}

func TestTheFittedFileSuitsTheTableOfPredictors(t *testing.T) {
	fitted, want := parts(Fitted()), parts(NewParameters(Predictors()))
	sameLength := func(a, b []float64) bool { return len(a) == len(b) }
	if !slices.Equal(slices.Sorted(maps.Keys(Fitted().Own)), slices.Sorted(slices.Values(Predictors()))) || !slices.EqualFunc(fitted, want, sameLength) {
		t.Error("fitted.json is out of date; run make tune")
	}
}

func TestTheGradientAgreesWithFiniteDifferences(t *testing.T) {
	n, blocks := withAllEvidence(t)
	facts := mustGather(t, newTask(n, blocks, seeded(2).Perm(len(blocks)), 20), Predictors()...).Summarise(1).Facts(NoFold)
	rng, p, gradient := seeded(3), NewParameters(Predictors()), NewParameters(Predictors())
	by := make([]float64, len(facts.Predictions))
	for _, part := range append(parts(p), by) {
		for i := range part {
			part[i] = 0.5 * rng.NormFloat64()
		}
	}
	loss := func() float64 { return floats.Dot(p.Weights(facts), by) }
	gradient.AddGradient(facts, p.Weights(facts), by)
	for i, part := range parts(p) {
		for j, x := range part {
			before := loss()
			part[j] += 1e-6
			if got, want := parts(gradient)[i][j], (loss()-before)/1e-6; math.Abs(got-want) > 1e-5 {
				t.Errorf("part %d, number %d: got %v, want %v", i, j, got, want)
			}
			part[j] = x
		}
	}
}

func TestThePriorLearnsToForecastTheWeights(t *testing.T) {
	names, want := []string{"walk", "block", "low degree"}, []float64{0.2, 0.7, 0.1}
	p, facts := NewParameters(names), Facts{}
	for _, name := range names {
		facts.Predictions = append(facts.Predictions, PredictionFacts{Predictor: name})
	}
	for range 200 {
		p.AddPriorGradient(p, facts, want, 1)
	}
	if got := p.Weights(facts); !floats.EqualApprox(got, want, 1e-4) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAPredictorIsSkippedOnlyIfItIsCostlyAndUnlikelyToCount(t *testing.T) {
	const absent, best, fair, poor = "block", "walk", "two steps", "low degree"
	p := NewParameters([]string{absent, best, fair, poor})
	for name, prior := range map[string]float64{absent: 100, best: 1, fair: 0.6, poor: 0.2} {
		p.Own[name][0] = math.Log(prior)
	}
	for _, c := range []struct {
		order, want int
		sure        float64
	}{{1000, 3, sureScale}, {1_000_000, 3, 0}, {1_000_000, 2, sureScale}} {
		e := &Evidence{Degrees: make([]float32, c.order), Edges: 10 * c.order}
		e.TaskFacts[modelSure] = c.sure
		e.Choose(p, func(name string) []Prediction {
			if name == absent {
				return nil
			}
			return []Prediction{{Predictor: name}}
		})
		if len(e.Predictions) != c.want || e.Predictions[0].Predictor != best {
			t.Errorf("%+v: ran %v", c, e.Predictions)
		}
	}
}

func TestAFewMoreVerticesHardlyChangeALimit(t *testing.T) {
	for n := 10; n < 20_000_000; n += 1 + n/50 {
		for _, degree := range []int{2, 12, 200} {
			a, b := reflect.ValueOf(limitsFor(n, n*degree/2, 1)), reflect.ValueOf(limitsFor(n+2, n*degree/2+1, 1))
			for i := range a.NumField() {
				if x, y := a.Field(i), b.Field(i); x.CanInt() && (x.Int() < 1 || max(x.Int()-y.Int(), y.Int()-x.Int()) > 1) {
					t.Fatalf("at %d vertices, %s goes from %d to %d", n, a.Type().Field(i).Name, x.Int(), y.Int())
				}
			}
		}
	}
}

func TestFurtherEvidenceDoesNotCrowdOutThePredictorsOfTheEdges(t *testing.T) {
	p := NewParameters([]string{"forest on own records", "block", "low degree"})
	p.Own["forest on own records"][0], p.Own["low degree"][0] = 10, -10
	e := &Evidence{Degrees: make([]float32, 1e5), Edges: 1e6}
	var asked []string
	e.Choose(p, func(name string) []Prediction {
		asked = append(asked, name)
		return []Prediction{{Predictor: name}}
	})
	if want := []string{"forest on own records", "block"}; !slices.Equal(asked, want) {
		t.Errorf("the predictors that ran are %q, want %q", asked, want)
	}
}
