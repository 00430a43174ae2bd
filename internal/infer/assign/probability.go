package assign

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Facts are what forecasts the share of an assignment that is right.
type Facts struct {
	Classes int
	// Terms are a 1, the logarithms of the numbers of classes and of known vertices in each, and the
	// log-odds of the mean of the largest probabilities, which says how far apart the classes lie.
	Terms [4]float64
	// HeldOut is the share of the known vertices that would be assigned rightly, and Tested their effective
	// number. That means something only if their scores were made without their labels.
	HeldOut, Tested float64
}

// NumParameters is how many the forecast has.
const NumParameters = len(Facts{}.Terms) + 1

func (a *Assignment) describe() {
	classes, n := a.logits.Cols, float64(len(a.Vertices))
	apart := min(a.meanLargest(1), 1-1e-3)
	a.Facts = Facts{Classes: classes, Terms: [...]float64{
		1, math.Log(float64(classes)) - 1.5, math.Log(float64(len(a.known))/float64(classes)) / 2, math.Log(apart / (1 - apart)),
	}}
	sizes := make([]float64, classes)
	seeds := make([]float64, classes)
	for _, class := range a.Classes {
		sizes[class]++
	}
	for _, k := range a.known {
		seeds[k.class]++
	}
	// A known vertex stands for its part of its class. The only one of a class cannot be held out.
	var right, total, squares float64
	for i, k := range a.known {
		if seeds[k.class] < 2 {
			continue
		}
		weight := (sizes[k.class] + 1) / n / seeds[k.class]
		total, squares = total+weight, squares+weight*weight
		if floats.MaxIdx(a.logits.Row(len(a.Vertices)+i)) == k.class {
			right += weight
		}
	}
	if total > 0 {
		a.Facts.HeldOut, a.Facts.Tested = right/total, total*total/squares
	}
}

// Accuracy returns the share that is expected to be right. It is the posterior mean (k·p + m·h)/(k + m), where h is the
// share of the m held-out vertices that are right, and the prior mean p lies a part σ(θ·terms) of the way from
// chance to 1. The parameters are θ and then log k.
func (f Facts) Accuracy(parameters []float64) float64 {
	theta := parameters[:len(f.Terms)]
	k := math.Exp(parameters[len(f.Terms)])
	chance := 1 / float64(f.Classes)
	prior := chance + (1-chance)/(1+math.Exp(-floats.Dot(theta, f.Terms[:])))
	return max(chance, (k*prior+f.Tested*f.HeldOut)/(k+f.Tested))
}

// Probabilities has a row for each of the Vertices, which adds up to 1. The logits are
// scaled (Guo et al. 2017) so that the mean of the rows' largest entries is the given accuracy.
func (a *Assignment) Probabilities(accuracy float64) dense.Matrix {
	lo, hi := -12.0, 4.0
	for range 20 {
		if middle := (lo + hi) / 2; a.meanLargest(math.Exp(middle)) < accuracy {
			lo = middle
		} else {
			hi = middle
		}
	}
	p := dense.New(len(a.Vertices), a.logits.Cols)
	for i := range a.Vertices {
		softmax(p.Row(i), a.logits.Row(i), math.Exp(lo))
	}
	return p
}

func (a *Assignment) meanLargest(scale float64) (mean float64) {
	p := make([]float64, a.logits.Cols)
	for i := range a.Vertices {
		softmax(p, a.logits.Row(i), scale)
		mean += floats.Max(p) / float64(len(a.Vertices))
	}
	return mean
}
