// Package logistic fits logistic regressions with a Gaussian prior and no negative
// weight.
package logistic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Prior is the normal prior wⱼ = s·Sharesⱼ + εⱼ, where s ~ N(Scale, ScaleSD²) and each
// εⱼ ~ N(0, SD²). The prior of the intercept is nearly flat.
type Prior struct {
	Shares         []float64
	Scale, ScaleSD float64
	SD             float64
}

// Fit returns the most probable weights w, by Newton's method. Up to a constant, minus their
// log posterior density is Σ cᵢ·log(1 + exp(∓w·xᵢ)) + (w−μ)ᵀΣ⁻¹(w−μ)/2, with the
// upper sign where y is true. x has a column for each example, and counts has each cᵢ.
func Fit(x dense.Matrix, y []bool, counts []float64, prior Prior) []float64 {
	k, m := len(prior.Shares), len(y)
	precision, mean := prior.moments()
	design, scaled := dense.New(k+1, m), dense.New(k+1, m) // the intercept is last
	for a := range k {
		copy(design.Row(a), x.Row(a))
	}
	floats.AddConst(1, design.Row(k))
	weights := make([]float64, k+1)
	gradient := make([]float64, k+1)
	hessian := dense.New(k+1, k+1)
	errs, variances := make([]float64, m), make([]float64, m)
	// evaluate returns the loss at w, and sets its gradient and Hessian.
	evaluate := func(w []float64) (loss float64) {
		clear(errs)
		for a, weight := range w {
			floats.AddScaled(errs, weight, design.Row(a))
		}
		for i, z := range errs {
			sign := 1.0
			if y[i] {
				sign = -1
			}
			small := math.Exp(-math.Abs(z))
			wrong := 1 / (1 + small) // the probability of the other label
			if sign*z < 0 {
				wrong = 1 - wrong
			}
			loss += counts[i] * (max(sign*z, 0) + math.Log1p(small))
			errs[i] = counts[i] * sign * wrong
			variances[i] = counts[i] * wrong * (1 - wrong)
		}
		dense.ScaleColumns(scaled, design, variances)
		dense.MulT(hessian, scaled, design)
		for a, row := range precision {
			floats.Add(hessian.Row(a), row)
			pull := floats.Dot(row, w) - floats.Dot(row, mean)
			loss += pull * (w[a] - mean[a]) / 2
			gradient[a] = pull + dense.Dot(errs, design.Row(a))
		}
		return loss
	}
	loss := evaluate(weights)
	for range 100 {
		next := descend(weights, gradient, hessian)
		nextLoss := evaluate(next)
		for halvings := 0; nextLoss > loss && halvings < 30; halvings++ {
			for a := range next {
				next[a] = (next[a] + weights[a]) / 2
			}
			nextLoss = evaluate(next)
		}
		gain := loss - nextLoss
		weights, loss = next, nextLoss
		if gain < 1e-9*(1+loss) {
			break
		}
	}
	return weights[:k]
}

// moments returns the prior's precision matrix and mean, the intercept last.
func (p Prior) moments() (precision [][]float64, mean []float64) {
	k, own, shared := len(p.Shares), p.SD*p.SD, p.ScaleSD*p.ScaleSD
	precision = make([][]float64, k+1)
	mean = make([]float64, k+1)
	shrink := shared / (own + shared*dense.Dot(p.Shares, p.Shares)) // by Sherman and Morrison
	for a := range precision {
		precision[a] = make([]float64, k+1)
	}
	for a, x := range p.Shares {
		for b, y := range p.Shares {
			precision[a][b] = -shrink * x * y / own
		}
		precision[a][a] += 1 / own
		mean[a] = p.Scale * x
	}
	precision[k][k] = 1e-3
	return precision, mean
}

// descend minimises the quadratic with the given gradient and Hessian at w,
// one coordinate at a time, keeping all but the last from below zero.
func descend(w, gradient []float64, hessian dense.Matrix) []float64 {
	w, gradient = slices.Clone(w), slices.Clone(gradient)
	for range 2000 {
		moved := 0.0
		for a := range w {
			row := hessian.Row(a)
			step := -gradient[a] / row[a]
			if a < len(w)-1 {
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
