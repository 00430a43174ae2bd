package blend

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/logistic"
)

// weighing is a regression of the labels of some examples on the stack's columns.
type weighing struct {
	*stack
	rows  []int // of the examples
	y     []bool
	alone []float64 // the log-likelihood of each column by itself, times its sharpness
}

// weights fits the blend to the examples outside a fold.
func (s *stack) weights(fold int) []float64 {
	w, targets := &weighing{stack: s}, 0.0
	for i, e := range s.examples {
		if e.fold != fold && e.fold != neverHeld {
			w.rows, w.y = append(w.rows, i), append(w.y, e.Block == 0)
			if e.Block == 0 {
				targets++
			}
		}
	}
	sharpness := float64(seedsSharpness)
	if s.background {
		sharpness = backgroundSharpness
	}
	var used []int
	w.alone = make([]float64, len(s.columns))
	for j, c := range s.columns {
		if targets > 0 && c.prior > 0 {
			_, loss := logistic.Fit(w.x([]int{j}), w.y, logistic.Prior{Blend: []float64{1}, Scale: 1, SD: 1, Signed: []bool{false}})
			w.alone[j] = -loss * sharpness / math.Sqrt(targets)
		}
		if !c.doubtful || s.Survey == nil {
			used = append(used, j)
		}
	}
	weights, loss := w.fit(used)
	for _, source := range sources {
		more := slices.Clone(used)
		for j, c := range s.columns {
			if c.source == source && !slices.Contains(used, j) {
				more = append(more, j)
			}
		}
		if len(more) == len(used) {
			continue
		}
		// The two fits are averaged by the posterior probability that the source is of use.
		better, lower := w.fit(more)
		useful := 1 / (1 + doubtOdds*math.Exp(lower-loss))
		if useful < leastUseful || !slices.Contains(w.y, true) {
			continue
		}
		floats.Scale(1-useful, weights)
		floats.AddScaled(weights, useful, better)
		if useful > 0.5 {
			used, loss = more, lower
		}
	}
	return weights
}

// x returns a row for each example, with the given columns.
func (w *weighing) x(columns []int) [][]float64 {
	x := make([][]float64, len(w.rows))
	data := make([]float64, 0, len(x)*len(columns))
	for r, i := range w.rows {
		for _, j := range columns {
			data = append(data, w.columns[j].heldOut[i])
		}
		x[r] = data[r*len(columns):]
	}
	return x
}

// fit returns a weight for every column, which is 0 unless it is used, and their loss.
func (w *weighing) fit(used []int) (weights []float64, loss float64) {
	prior, best := seedsPrior, math.Inf(-1)
	if w.background {
		prior = backgroundPrior
	}
	for _, j := range used {
		if w.columns[j].prior > 0 {
			best = max(best, w.alone[j])
		}
	}
	for _, j := range used {
		c := w.columns[j]
		prior.Blend = append(prior.Blend, c.prior*math.Exp((1+c.yield)*min(w.alone[j]-best, 0)))
		prior.Signed = append(prior.Signed, c.prior == 0)
	}
	floats.Scale(1/max(dense.Sum(prior.Blend), 1e-9), prior.Blend)
	fitted := prior.Blend
	if slices.Contains(w.y, true) {
		fitted, loss = logistic.Fit(w.x(used), w.y, prior)
		floats.AddScaled(fitted, tieBreak, prior.Blend)
	}
	weights = make([]float64, len(w.columns))
	for i, j := range used {
		weights[j] = fitted[i]
	}
	return weights, loss
}
