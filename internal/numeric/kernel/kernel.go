// Package kernel fits ridge regressions with a Gaussian kernel.
package kernel

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Example is a point with a known class, which counts from 0.
type Example struct {
	Point, Class int
	// Weights has one for each fit, which divides the noise. A fit leaves it out at 0.
	Weights []float64
}

// Regression is the posterior mean of a Gaussian process with covariance
// exp(−Sharpness·‖x−y‖²/s), where s is the mean of ‖x−y‖² over pairs of points. A
// Sharpness of 0 stands for the covariance x·y/s, which makes it ridge regression;
// the points must then have mean 0.
type Regression struct {
	Points    dense.Matrix // a column for each point
	Sharpness float64
	Classes   int     // how many, from 0, are predicted
	Noise     float64 // the variance of a response, which must be positive
	Workers   int     // 0 means all cores; it never changes a result
}

// Predict fits the indicator y of each class, less its weighted mean, once for each set
// of weights W: f(x) = k(x)ᵀ(K + Noise·W⁻¹)⁻¹y (Rasmussen and Williams 2006, eq. 2.25).
// The predictions are in row class·fits + fit. Memory is quadratic in the number of examples.
func (r Regression) Predict(ctx context.Context, examples []Example, fits int) (dense.Matrix, error) {
	m, n := len(examples), r.Points.Cols
	at := make([]int, m)
	for i, e := range examples {
		at[i] = e.Point
	}
	anchors := r.Points.Columns(at)
	if r.Sharpness == 0 {
		return r.predictLinear(ctx, anchors, examples, fits)
	}
	similarity := r.similarityTo(anchors)
	gram := similarity(dense.New(m+1, m), anchors)
	weights, err := r.solve(ctx, gram, examples, fits)
	if err != nil {
		return dense.Matrix{}, err
	}
	const grain, width = 1024, 64 // the similarities of width points stay in the cache
	predictions := dense.New(weights.Rows, n)
	parallel.For(r.Workers, n, grain, func(lo, hi int) {
		scratch := dense.New(m+1, width)
		for ; lo < hi && ctx.Err() == nil; lo += width {
			end := min(lo+width, hi)
			block := similarity(scratch.Slice(0, m+1, 0, end-lo), r.Points.Slice(0, r.Points.Rows, lo, end))
			dense.MulAdd(predictions.Slice(0, weights.Rows, lo, end), weights, block)
		}
	})
	return predictions, ctx.Err()
}

func (r Regression) predictLinear(ctx context.Context, anchors dense.Matrix, examples []Example, fits int) (dense.Matrix, error) {
	scaled, gram := dense.Transpose(anchors), dense.New(anchors.Cols, anchors.Cols)
	floats.Scale(1/r.spread(), scaled.Data)
	dense.MulAdd(gram, scaled, anchors)
	weights, err := r.solve(ctx, gram, examples, fits)
	if err != nil {
		return dense.Matrix{}, err
	}
	slopes, predictions := dense.New(weights.Rows, anchors.Rows), dense.New(weights.Rows, r.Points.Cols)
	dense.MulAdd(slopes, weights, scaled)
	parallel.For(r.Workers, r.Points.Cols, 2048, func(lo, hi int) {
		dense.MulAdd(predictions.Slice(0, weights.Rows, lo, hi), slopes, r.Points.Slice(0, r.Points.Rows, lo, hi))
	})
	return predictions, nil
}

// spread returns the mean of ‖x−y‖² over pairs of points, and never quite 0.
func (r Regression) spread() float64 {
	spread := 1e-300
	for i := range r.Points.Rows {
		row := r.Points.Row(i)
		mean := dense.Sum(row) / float64(len(row))
		for _, x := range row {
			spread += 2 * (x - mean) * (x - mean) / float64(len(row))
		}
	}
	return spread
}

// similarityTo returns a function that gives the kernel between each anchor and
// each of some points, using scratch, which needs one row more than the result.
func (r Regression) similarityTo(anchors dense.Matrix) func(scratch, points dense.Matrix) dense.Matrix {
	m, own := anchors.Cols, dense.SquaredLengths(anchors)
	scale := r.Sharpness / max(r.spread(), 1e-6*floats.Max(own)) // points that differ by rounding are one
	// With ‖x‖² and 1 as two more coordinates of x, the exponents are one product.
	dim := anchors.Rows
	slopes := dense.New(m, dim+2)
	for j := range m {
		row := slopes.Row(j)
		for i := range dim {
			row[i] = 2 * scale * anchors.Row(i)[j]
		}
		row[dim], row[dim+1] = -scale, -scale*own[j]
	}
	return func(scratch, points dense.Matrix) dense.Matrix {
		block, more := scratch.Slice(0, m, 0, points.Cols), dense.New(2, points.Cols)
		copy(more.Row(0), dense.SquaredLengths(points))
		floats.AddConst(1, more.Row(1))
		for j := range m {
			clear(block.Row(j))
		}
		dense.MulAdd(block, slopes.Slice(0, m, dim, dim+2), more)
		dense.MulAdd(block, slopes.Slice(0, m, 0, dim), points)
		// Softmax is a vectorised exp up to a factor, which a row of zeros reveals.
		factors := scratch.Row(m)
		clear(factors)
		dense.Softmax(scratch)
		for i, x := range factors {
			factors[i] = 1 / x
		}
		dense.ScaleColumns(block, block, factors)
		return block
	}
}

// solve returns the coefficients of the examples for each class and fit. With S = √W they
// are S(SKS + Noise·I)⁻¹Sy. The noise keeps the systems so well conditioned that
// conjugate gradients are much faster than factorising them.
func (r Regression) solve(ctx context.Context, gram dense.Matrix, examples []Example, fits int) (dense.Matrix, error) {
	const tolerance = 1e-4
	m, systems := len(examples), r.Classes*fits
	roots, residual := dense.New(systems, m), dense.New(systems, m)
	norms := make([]float64, systems)
	for system := range systems {
		root, responses := roots.Row(system), residual.Row(system)
		var inClass, total float64
		for i, e := range examples {
			weight := e.Weights[system%fits]
			root[i] = math.Sqrt(weight)
			total += weight
			if e.Class == system/fits {
				responses[i] = 1
				inClass += weight
			}
		}
		floats.AddConst(-inClass/max(total, 1e-300), responses)
		floats.Mul(responses, root)
		norms[system] = dense.Dot(responses, responses)
	}
	solution, direction := dense.New(systems, m), dense.Stack(residual)
	scaled, image := dense.New(systems, m), dense.New(systems, m)
	goal := tolerance * tolerance * floats.Max(norms)
	for range 10*m + 10 {
		if err := ctx.Err(); err != nil || floats.Max(norms) <= goal {
			floats.Mul(solution.Data, roots.Data)
			return solution, err
		}
		floats.MulTo(scaled.Data, direction.Data, roots.Data)
		dense.MulT(image, scaled, gram)
		for system, norm := range norms {
			if norm <= goal {
				continue
			}
			d, rest, y := direction.Row(system), residual.Row(system), image.Row(system)
			floats.Mul(y, roots.Row(system))
			floats.AddScaled(y, r.Noise, d)
			step := norm / dense.Dot(d, y)
			floats.AddScaled(solution.Row(system), step, d)
			floats.AddScaled(rest, -step, y)
			norms[system] = dense.Dot(rest, rest)
			floats.AddScaledTo(d, rest, norms[system]/norm, d)
		}
	}
	return solution, errors.New("the kernel regression did not converge; check the points for NaN")
}
