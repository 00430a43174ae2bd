// Package kernel fits ridge regressions with a Gaussian kernel.
package kernel

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Example is a point with a known response.
type Example struct {
	Point    int
	Response float64
	Fold     int // the fit that leaves it out, if there is one of that number
}

// Regression is the posterior mean of a Gaussian process with covariance
// exp(−Sharpness·‖x−y‖²/s), where s is the mean of ‖x−y‖² over pairs of points. A
// Sharpness of 0 stands for the covariance x·y/s, which makes it ridge regression;
// the points must then have mean 0.
type Regression struct {
	Points    dense.Matrix // a column for each point
	Sharpness float64
	Noise     float64 // the variance of a response, which must be positive
	Workers   int     // 0 means all cores; it never changes a result
}

// Predict fits once for each fold, to the examples outside it less their mean
// response. It returns a row of predictions for each fold. Memory is quadratic in
// the number of examples.
func (r Regression) Predict(ctx context.Context, examples []Example, folds int) (dense.Matrix, error) {
	m, n := len(examples), r.Points.Cols
	at := make([]int, m)
	for i, e := range examples {
		at[i] = e.Point
	}
	anchors := r.Points.Columns(at)
	if r.Sharpness == 0 {
		return r.predictLinear(ctx, anchors, examples, folds)
	}
	similarity := r.similarityTo(anchors)
	gram := similarity(dense.New(m+1, m), anchors)
	weights, err := r.solve(ctx, gram, examples, folds)
	if err != nil {
		return dense.Matrix{}, err
	}
	const grain, width = 2048, 64 // the similarities of width points stay in the cache
	predictions := dense.New(folds, n)
	parallel.For(r.Workers, n, grain, func(lo, hi int) {
		scratch := dense.New(m+1, width)
		for ; lo < hi && ctx.Err() == nil; lo += width {
			end := min(lo+width, hi)
			block := similarity(scratch.Slice(0, m+1, 0, end-lo), r.Points.Slice(0, r.Points.Rows, lo, end))
			dense.MulAdd(predictions.Slice(0, folds, lo, end), weights, block)
		}
	})
	return predictions, ctx.Err()
}

func (r Regression) predictLinear(ctx context.Context, anchors dense.Matrix, examples []Example, folds int) (dense.Matrix, error) {
	scaled, gram := dense.Transpose(anchors), dense.New(anchors.Cols, anchors.Cols)
	floats.Scale(1/r.spread(), scaled.Data)
	dense.MulAdd(gram, scaled, anchors)
	weights, err := r.solve(ctx, gram, examples, folds)
	if err != nil {
		return dense.Matrix{}, err
	}
	slopes, predictions := dense.New(folds, anchors.Rows), dense.New(folds, r.Points.Cols)
	dense.MulAdd(slopes, weights, scaled)
	parallel.For(r.Workers, r.Points.Cols, 2048, func(lo, hi int) {
		dense.MulAdd(predictions.Slice(0, folds, lo, hi), slopes, r.Points.Slice(0, r.Points.Rows, lo, hi))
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
	slopes := dense.New(m, anchors.Rows)
	for i := range anchors.Rows {
		for j, x := range anchors.Row(i) {
			slopes.Row(j)[i] = 2 * scale * x
		}
	}
	return func(scratch, points dense.Matrix) dense.Matrix {
		block, lengths := scratch.Slice(0, m, 0, points.Cols), dense.SquaredLengths(points)
		for j := range m {
			row := block.Row(j)[:len(lengths)]
			for i, length := range lengths {
				row[i] = -scale * (own[j] + length)
			}
		}
		dense.MulAdd(block, slopes, points)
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

// solve returns the weights of the examples for each fold, which are zero for
// those inside it. The noise keeps the systems so well conditioned that
// conjugate gradients are much faster than factorising them.
func (r Regression) solve(ctx context.Context, gram dense.Matrix, examples []Example, folds int) (dense.Matrix, error) {
	const tolerance = 1e-10
	m := len(examples)
	weights, residual, direction, image := dense.New(folds, m), dense.New(folds, m), dense.New(folds, m), dense.New(folds, m)
	norms := make([]float64, folds)
	for fold := range folds {
		var total, count float64
		for _, e := range examples {
			if e.Fold != fold {
				total, count = total+e.Response, count+1
			}
		}
		for i, e := range examples {
			if e.Fold != fold {
				residual.Row(fold)[i] = e.Response - total/count
			}
		}
		norms[fold] = dense.Dot(residual.Row(fold), residual.Row(fold))
	}
	copy(direction.Data, residual.Data)
	goal := tolerance * tolerance * floats.Max(norms)
	for range 10*m + 10 {
		if err := ctx.Err(); err != nil || floats.Max(norms) <= goal {
			return weights, err
		}
		dense.MulT(image, direction, gram)
		for fold, norm := range norms {
			if norm <= goal {
				continue
			}
			d, rest, y := direction.Row(fold), residual.Row(fold), image.Row(fold)
			for i, e := range examples {
				if y[i] += r.Noise * d[i]; e.Fold == fold {
					y[i] = 0
				}
			}
			step := norm / dense.Dot(d, y)
			floats.AddScaled(weights.Row(fold), step, d)
			floats.AddScaled(rest, -step, y)
			norms[fold] = dense.Dot(rest, rest)
			floats.AddScaledTo(d, rest, norms[fold]/norm, d)
		}
	}
	return weights, errors.New("the kernel regression did not converge; check the points for NaN")
}
