package mixture

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Fit is a fitted mixture Σₖ πₖfₖ. Its methods give a value for each point of
// the Search, and treat every point as unlabelled, seeds too.
type Fit struct {
	Model         string
	Components    int
	BIC           float64 // 2·LogLikelihood less the penalty; greater is better
	LogLikelihood float64 // of the observed data
	Skipped       int     // candidates that were singular or lost a component

	points  dense.Matrix
	coef    dense.Matrix // row k gives log πₖfₖ in terms of the features
	workers int
}

func (e *em) fit(opt Options) *Fit {
	n := e.data.unknown.Cols
	if opt.OrdinaryBIC {
		n = e.data.points.Cols
	}
	return &Fit{
		Model:         e.model.name,
		Components:    e.components,
		BIC:           2*e.logLikelihood - float64(e.parameters())*math.Log(float64(n)),
		LogLikelihood: e.logLikelihood,
		points:        e.data.points,
		coef:          e.weighted(0),
		workers:       opt.Workers,
	}
}

// LogOdds returns log(π₀f₀ / Σ_{k>0} πₖfₖ). It is finite, and orders points as
// the posterior of component 0 does, without the ties of rounding that to 1.
// With one component there are no odds, and it returns LogDensity.
func (f *Fit) LogOdds() []float64 {
	if f.Components == 1 {
		return f.LogDensity()
	}
	return perPoint(f, func(terms []float64) float64 { return terms[0] - floats.LogSumExp(terms[1:]) })
}

// LogDensity returns log π₀f₀, by which the paper's formula ranks.
func (f *Fit) LogDensity() []float64 {
	return perPoint(f, func(terms []float64) float64 { return terms[0] })
}

// Labels returns the most probable component.
func (f *Fit) Labels() []int { return perPoint(f, floats.MaxIdx) }

// perPoint applies reduce to each point's values of log πₖfₖ.
func perPoint[T any](f *Fit, reduce func(terms []float64) T) []T {
	out := make([]T, f.points.Cols)
	eachBlock(f.points, f.coef.Rows, f.coef.Cols, f.workers, func(b block) {
		dense.MulAdd(b.values, f.coef, b.features)
		terms := make([]float64, f.coef.Rows)
		for j := range b.hi - b.lo {
			for k := range terms {
				terms[k] = b.values.Data[k*b.values.Stride+j]
			}
			out[b.lo+j] = reduce(terms)
		}
	})
	return out
}
