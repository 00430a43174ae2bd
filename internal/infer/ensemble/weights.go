package ensemble

import (
	_ "embed"
	"encoding/json"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/assign"
)

// Parameters are the fitted numbers of the ensemble. The weight of prediction j is proportional to
//
//	exp(Own[j]·(1, t) + Σₖ (1, t)ₖ·Shared[k]·f)
//
// where f are its facts, and t the first few facts of the task. This is a mixture of experts
// (Jacobs et al. 1991) whose gate also sees how each expert did.
type Parameters struct {
	Own    map[string][]float64 `json:"own"` // by predictor
	Shared [][]float64          `json:"shared"`
	// The probabilities are drawn a part σ(Doubt·(1, t)) of the way to chance, for all the facts of the task.
	Doubt []float64 `json:"doubt"`
	// Assignment is for [assign.Facts.Accuracy].
	Assignment []float64 `json:"assignment"`
}

// NewParameters returns zeros, and so equal weights, for the named predictors.
func NewParameters(names []string) *Parameters {
	p := &Parameters{Own: map[string][]float64{}, Doubt: make([]float64, 1+numTaskFacts), Assignment: make([]float64, assign.NumParameters)}
	for _, name := range names {
		p.Own[name] = make([]float64, 1+numOwnFacts)
	}
	for range 1 + numSharedFacts {
		p.Shared = append(p.Shared, make([]float64, numFacts))
	}
	return p
}

//go:embed fitted.json
var fittedText []byte

// Fitted returns the parameters that make tune wrote. They must not be changed.
var Fitted = sync.OnceValue(func() *Parameters {
	p := new(Parameters)
	if err := json.Unmarshal(fittedText, p); err != nil {
		panic(err) // a test reads the file
	}
	return p
})

// Weights returns that of each prediction. They add up to 1.
func (p *Parameters) Weights(f Facts) []float64 {
	if len(f.Predictions) == 0 {
		return nil
	}
	task := f.withConstant()
	slopes := make([]float64, numFacts)
	for k, row := range p.Shared {
		floats.AddScaled(slopes, task[k], row)
	}
	logits := make([]float64, len(f.Predictions))
	for j, own := range f.Predictions {
		logits[j] = floats.Dot(p.Own[own.Predictor], task[:1+numOwnFacts]) + floats.Dot(slopes, own.Facts[:])
	}
	return softmax(logits)
}

// prior returns the logarithm of the weight that a predictor is expected to get, up to a constant.
func (p *Parameters) prior(name string, f Facts) float64 {
	return floats.Dot(p.Own[name], f.withConstant()[:1+numOwnFacts])
}

// AddPriorGradient adds to p a multiple of the derivatives of Σ weight·log(prior weight) by the parameters
// of q. Raising that sum makes the weights that the facts of the task alone give a forecast of the final ones.
func (p *Parameters) AddPriorGradient(q *Parameters, f Facts, weights []float64, multiple float64) {
	logits := make([]float64, len(weights))
	for j, own := range f.Predictions {
		logits[j] = q.prior(own.Predictor, f)
	}
	task := f.withConstant()[:1+numOwnFacts]
	for j, prior := range softmax(logits) {
		floats.AddScaled(p.Own[f.Predictions[j].Predictor], multiple*(weights[j]-prior), task)
	}
}

// AddGradient adds to p the derivatives of a function by the parameters, given those by the weights that the facts got.
func (p *Parameters) AddGradient(f Facts, weights, byWeights []float64) {
	task := f.withConstant()
	bySlopes := make([]float64, numFacts)
	mean := floats.Dot(weights, byWeights)
	for j, own := range f.Predictions {
		byLogit := weights[j] * (byWeights[j] - mean)
		floats.AddScaled(p.Own[own.Predictor], byLogit, task[:1+numOwnFacts])
		floats.AddScaled(bySlopes, byLogit, own.Facts[:])
	}
	for k, row := range p.Shared {
		floats.AddScaled(row, task[k], bySlopes)
	}
}

// DoubtOf returns how far the held-out seeds of a task overstate its list, as [trust.Trials] takes it.
func (p *Parameters) DoubtOf(f Facts) float64 {
	return 1 / (1 + math.Exp(-floats.Dot(p.Doubt, f.withConstant())))
}

func (f Facts) withConstant() []float64 { return append([]float64{1}, f.Task[:]...) }

func softmax(logs []float64) []float64 {
	shares := make([]float64, len(logs))
	total := floats.LogSumExp(logs)
	for i, x := range logs {
		shares[i] = math.Exp(x - total)
	}
	return shares
}
