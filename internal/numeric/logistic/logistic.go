// Package logistic fits logistic regressions with a Gaussian prior and sign
// constraints.
package logistic

import (
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Prior says that the weights are (Scale ± ScaleSD)·Blend, each give or take a
// further SD. The intercept is all but free.
type Prior struct {
	Blend          []float64
	Scale, ScaleSD float64
	SD             float64
	// Signed marks the weights that may be negative.
	Signed []bool
}

// Fit returns the most probable weights, by Newton's method, and minus their log
// posterior density up to a constant. x has a row for each example.
func Fit(x [][]float64, y []bool, prior Prior) ([]float64, float64) {
	k := len(prior.Blend)
	precision, mean := prior.moments()
	weights := make([]float64, k+1) // the intercept is last
	gradient, hessian := make([]float64, k+1), make([][]float64, k+1)
	// evaluate returns the loss at w, and sets its gradient and Hessian.
	evaluate := func(w []float64) (loss float64) {
		for a, row := range precision {
			hessian[a], gradient[a] = append(hessian[a][:0], row...), 0
			for b, p := range row {
				gradient[a] += p * (w[b] - mean[b])
			}
			loss += gradient[a] * (w[a] - mean[a]) / 2
		}
		row := slices.Repeat([]float64{1}, k+1)
		for i := range x {
			copy(row, x[i])
			z := dense.Dot(w, row)
			p := 1 / (1 + math.Exp(-z))
			miss := p
			if y[i] {
				miss, z = p-1, -z
			}
			loss += max(z, 0) + math.Log1p(math.Exp(-math.Abs(z)))
			for a, value := range row {
				gradient[a] += miss * value
				for b, other := range row {
					hessian[a][b] += p * (1 - p) * value * other
				}
			}
		}
		return loss
	}
	loss := evaluate(weights)
	for range 100 {
		next := descend(weights, gradient, hessian, append(slices.Clone(prior.Signed), true))
		nextLoss := evaluate(next)
		for halvings := 0; nextLoss > loss && halvings < 30; halvings++ {
			for a := range next {
				next[a] = (next[a] + weights[a]) / 2
			}
			nextLoss = evaluate(next)
		}
		gain := loss - nextLoss
		if weights, loss = next, nextLoss; gain < 1e-9*(1+loss) {
			break
		}
	}
	return weights[:k], loss
}

// moments returns the prior's precision matrix and mean, the intercept last.
func (p Prior) moments() (precision [][]float64, mean []float64) {
	k, own, shared := len(p.Blend), p.SD*p.SD, p.ScaleSD*p.ScaleSD
	precision, mean = make([][]float64, k+1), make([]float64, k+1)
	shrink := shared / (own + shared*dense.Dot(p.Blend, p.Blend)) // by Sherman and Morrison
	for a := range precision {
		precision[a] = make([]float64, k+1)
	}
	for a, x := range p.Blend {
		for b, y := range p.Blend {
			precision[a][b] = -shrink * x * y / own
		}
		precision[a][a] += 1 / own
		mean[a] = p.Scale * x
	}
	precision[k][k] = 1e-3
	return precision, mean
}

// descend minimises the quadratic with the given gradient and Hessian at w,
// one coordinate at a time, keeping those that are not signed from below zero.
func descend(w, gradient []float64, hessian [][]float64, signed []bool) []float64 {
	w, gradient = slices.Clone(w), slices.Clone(gradient)
	for range 2000 {
		moved := 0.0
		for a, row := range hessian {
			step := -gradient[a] / row[a]
			if !signed[a] {
				step = max(step, -w[a])
			}
			w[a] += step
			for b, h := range row {
				gradient[b] += step * h
			}
			moved += math.Abs(step)
		}
		if moved < 1e-8 {
			break
		}
	}
	return w
}
