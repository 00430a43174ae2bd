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
	// Weight divides the noise, and must be positive.
	Weight float64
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

// Predict fits the indicator y of each class, less its weighted mean, and returns a row for each class:
// f(x) = k(x)ᵀC⁻¹y, where C = K + Noise·W⁻¹ for the weights W. An example gets the prediction from
// all the others, yᵢ − (C⁻¹y)ᵢ / (C⁻¹)ᵢᵢ (Rasmussen and Williams 2006, eq. 2.25 and 5.12). Time is
// cubic in the number of examples, which must be distinct points.
func (r Regression) Predict(ctx context.Context, examples []Example) (dense.Matrix, error) {
	m, n := len(examples), r.Points.Cols
	at := make([]int, m)
	for i, e := range examples {
		at[i] = e.Point
	}
	anchors := r.Points.Columns(at)
	predictions := dense.New(r.Classes, n)
	var covariance dense.Matrix
	var predict func(weights dense.Matrix, lo, hi int)
	if r.Sharpness == 0 {
		covariance, predict = r.linear(anchors, predictions)
	} else {
		covariance, predict = r.gaussian(anchors, predictions)
	}
	weights, heldOut, err := r.solve(covariance, examples)
	if err != nil {
		return predictions, err
	}
	parallel.For(r.Workers, n, 2048, func(lo, hi int) {
		if ctx.Err() == nil {
			predict(weights, lo, hi)
		}
	})
	for class := range r.Classes {
		for i, v := range at {
			predictions.Row(class)[v] = heldOut.Row(class)[i]
		}
	}
	return predictions, ctx.Err()
}

// linear returns the covariance of the anchors, and a function that adds the predictions for a range of points to dst.
func (r Regression) linear(anchors, dst dense.Matrix) (dense.Matrix, func(weights dense.Matrix, lo, hi int)) {
	scaled := dense.Transpose(anchors)
	covariance := dense.New(anchors.Cols, anchors.Cols)
	floats.Scale(1/r.spread(), scaled.Data)
	dense.MulAdd(covariance, scaled, anchors)
	return covariance, func(weights dense.Matrix, lo, hi int) {
		slopes := dense.New(weights.Rows, anchors.Rows)
		dense.MulAdd(slopes, weights, scaled)
		dense.MulAdd(dst.Slice(0, dst.Rows, lo, hi), slopes, r.Points.Slice(0, r.Points.Rows, lo, hi))
	}
}

// gaussian is like linear, for the Gaussian kernel.
func (r Regression) gaussian(anchors, dst dense.Matrix) (dense.Matrix, func(weights dense.Matrix, lo, hi int)) {
	const width = 64 // the similarities of that many points stay in the cache
	m := anchors.Cols
	similarity := r.similarityTo(anchors)
	return similarity(dense.New(m+1, m), anchors), func(weights dense.Matrix, lo, hi int) {
		scratch := dense.New(m+1, width)
		for ; lo < hi; lo += width {
			end := min(lo+width, hi)
			block := similarity(scratch.Slice(0, m+1, 0, end-lo), r.Points.Slice(0, r.Points.Rows, lo, end))
			dense.MulAdd(dst.Slice(0, dst.Rows, lo, end), weights, block)
		}
	}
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
	m := anchors.Cols
	own := dense.SquaredLengths(anchors)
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
		block := scratch.Slice(0, m, 0, points.Cols)
		more := dense.New(2, points.Cols)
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

// solve returns C⁻¹y and the held-out predictions, with a row for each class. It overwrites the covariance.
func (r Regression) solve(covariance dense.Matrix, examples []Example) (weights, heldOut dense.Matrix, err error) {
	m, total := len(examples), 0.0
	heldOut = dense.New(r.Classes, m)
	means := make([]float64, r.Classes)
	for i, e := range examples {
		covariance.Row(i)[i] += r.Noise / e.Weight
		total += e.Weight
		if e.Class < r.Classes {
			heldOut.Row(e.Class)[i] = 1
			means[e.Class] += e.Weight
		}
	}
	inverse := covariance
	if !invertFactor(inverse) {
		return weights, heldOut, errors.New("the kernel regression has no solution; check the points for NaN")
	}
	for class, mean := range means {
		floats.AddConst(-mean/total, heldOut.Row(class))
	}
	half := dense.New(r.Classes, m)
	weights = dense.New(r.Classes, m)
	dense.MulT(half, heldOut, inverse)
	dense.MulAdd(weights, half, inverse)
	for i, precision := range dense.SquaredLengths(inverse) {
		for class := range r.Classes {
			heldOut.Row(class)[i] -= weights.Row(class)[i] / precision
		}
	}
	return weights, heldOut, nil
}

// invertFactor overwrites C, of which it reads the lower triangle, with M = L⁻¹ for its Cholesky
// factor L, and reports whether that exists. It works by halves, so that nearly all the work is in products:
// L₂₁ = C₂₁M₁₁ᵀ, M₂₂ comes from C₂₂ − L₂₁L₂₁ᵀ, and M₂₁ = −M₂₂L₂₁M₁₁.
func invertFactor(c dense.Matrix) bool {
	n, h := c.Rows, c.Rows/2
	if n == 1 {
		square := c.Data[0]
		c.Data[0] = 1 / math.Sqrt(square)
		return square > 0
	}
	first := c.Slice(0, h, 0, h)
	below := c.Slice(h, n, 0, h)
	second := c.Slice(h, n, h, n)
	if !invertFactor(first) {
		return false
	}
	factor, product := dense.New(n-h, h), dense.New(n-h, h)
	dense.MulAdd(factor, below, dense.Transpose(first))
	negative := dense.Stack(factor)
	floats.Scale(-1, negative.Data)
	dense.MulAdd(second, negative, dense.Transpose(factor))
	if !invertFactor(second) {
		return false
	}
	dense.MulAdd(product, negative, first)
	for i := range h {
		clear(c.Row(i)[h:])
	}
	for i := range below.Rows {
		clear(below.Row(i))
	}
	dense.MulAdd(below, second, product)
	return true
}
