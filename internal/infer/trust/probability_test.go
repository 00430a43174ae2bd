package trust

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

const listed = 4000

// drawn returns the trials of a random sample of seeds, where truth gives the probability of a
// target at each position, and the number of targets.
func drawn(rng *rand.Rand, seeds int, truth func(position int) float64) (t *Trials, targets float64) {
	t = &Trials{Field: Field{Ambiguous: listed}}
	for range seeds {
		position := rng.IntN(listed)
		t.All = append(t.All, Trial{Target: rng.Float64() < truth(position), Above: 1 - float64(position)/listed})
	}
	for position := range listed {
		targets += truth(position)
	}
	return t, targets
}

func step(width int, high, low float64) func(int) float64 {
	return func(position int) float64 {
		if position < width {
			return high
		}
		return low
	}
}

func TestTheTopIsCalibratedWhateverTheShapeOfTheTruth(t *testing.T) {
	const runs = 20
	for name, truth := range map[string]func(int) float64{
		"a perfect list":                 step(400, 1, 0),
		"a plateau":                      step(600, 0.6, 0.005),
		"half of the target is anywhere": step(200, 1, 0.05),
		"no signal":                      step(0, 0, 0.1),
	} {
		rng, stated := rand.New(rand.NewPCG(1, 2)), 0.0
		for range runs {
			trials, targets := drawn(rng, 400, truth)
			stated += stat.Mean(trials.Probabilities(Size{Count: targets})[:20], nil) / runs
		}
		if math.Abs(stated-truth(0)) > 0.08 {
			t.Errorf("%s: the top 20 have a mean probability of %.3f, want %.2f", name, stated, truth(0))
		}
	}
}

func TestOnlyARandomSamplePassesForOne(t *testing.T) {
	const runs = 2000
	rng, truth := rand.New(rand.NewPCG(1, 2)), step(400, 0.9, 0.01)
	refused := map[string]int{}
	for range runs {
		random, _ := drawn(rng, 60, truth)
		rejections, _ := drawn(rng, 60, truth)
		balanced, _ := drawn(rng, 20, truth)
		for i := range 20 {
			rejections.All = append(rejections.All, Trial{Above: 1 - float64(2*i)/listed})
			balanced.All = append(balanced.All, Trial{Target: true, Above: 1 - 0.1*rng.Float64()})
		}
		for name, trials := range map[string]*Trials{"random": random, "rejections": rejections, "balanced": balanced} {
			if !trials.RandomSample() {
				refused[name]++
			}
		}
	}
	if refused["random"] > runs/100 || refused["rejections"] < runs || refused["balanced"] < runs {
		t.Errorf("of %d runs, these were refused: %v", runs, refused)
	}
}

func TestRejectionsDoNotLowerTheCurve(t *testing.T) {
	trials, targets := drawn(rand.New(rand.NewPCG(1, 2)), 200, step(400, 1, 0))
	for i := range 30 {
		trials.All = append(trials.All, Trial{Above: 1 - float64(i)/listed})
	}
	if top := trials.Probabilities(Size{Count: targets})[0]; top < 0.9 {
		t.Errorf("the top has a probability of %.2f", top)
	}
}

// The checked vertices are a random half of the top 300, so they say nothing of the target's size.
func TestCheckedVerticesCalibrateTheTopWithoutASize(t *testing.T) {
	const runs = 10
	for _, rate := range []float64{0.05, 0.3, 0.6, 0.95} {
		rng, stated := rand.New(rand.NewPCG(1, 2)), 0.0
		for range runs {
			trials := &Trials{Field: Field{Ambiguous: listed}}
			for i := range 150 {
				trials.Add(Trial{Target: rng.Float64() < rate, checked: true, Above: 1 - float64(i)/listed})
			}
			trials.RestoreChecked()
			p := trials.Probabilities(Size{})
			if len(p) != listed {
				t.Fatalf("there are %d probabilities for %d vertices", len(p), listed)
			}
			stated += stat.Mean(p[:20], nil) / runs
		}
		if math.Abs(stated-rate) > 0.1 {
			t.Errorf("the next 20 have a mean probability of %.3f, want %.2f", stated, rate)
		}
	}
}

func TestASeedIsRankedBelowTheCheckedVerticesThatOutscoredIt(t *testing.T) {
	trials := &Trials{Field: Field{Ambiguous: listed}}
	trials.Add(Trial{Target: true, Above: 1, score: 30.5})
	for i := range 50 {
		trials.Add(Trial{Target: true, checked: true, Above: 1, score: float64(i + 1)})
	}
	trials.RestoreChecked()
	if ranks := trials.Ranks(); len(ranks) != 1 || ranks[0] != 21 {
		t.Errorf("the held-out ranks are %v, want [21]", ranks)
	}
}
