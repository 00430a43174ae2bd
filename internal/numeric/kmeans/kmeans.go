// Package kmeans clusters points by Lloyd's algorithm from k-means++ starts.
// A point is a column of a matrix. No result depends on the number of workers,
// where 0 means one for each core.
package kmeans

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// What Seeded may be told about a point whose cluster is not given.
const (
	Unknown  = -1 // it may join any cluster
	NotFirst = -2 // it may join any cluster but 0
)

// manyPoints is the size from which workers share one run, which bounds the
// memory in use, instead of taking a run each.
const manyPoints = 1 << 17

// Result is a clustering. A cluster can be empty, as it must be when there are
// fewer distinct points than clusters; its centre is still finite.
type Result struct {
	Centers [][]float64
	Labels  []int   // the cluster of each point
	Cost    float64 // sum of squared distances from the points to their centres
}

// Fit runs Lloyd's algorithm to convergence from each of restarts k-means++
// starts (Arthur and Vassilvitskii, 2007) and returns the cheapest result.
func Fit(ctx context.Context, points dense.Matrix, k, restarts int, rng *rand.Rand, workers int) (*Result, error) {
	if err := check(points, k); err != nil {
		return nil, err
	}
	if restarts < 1 {
		return nil, fmt.Errorf("k-means needs at least one start, not %d", restarts)
	}
	outer, inner := workers, 1
	if points.Cols >= manyPoints {
		outer, inner = 1, workers
	}
	var (
		stream    = rng.Uint64()
		mu        sync.Mutex
		best      *run
		bestIndex int
	)
	parallel.For(outer, restarts, 1, func(i, _ int) {
		if ctx.Err() != nil {
			return
		}
		r := newRun(points, nil, k, inner)
		r.solve(ctx, rand.New(rand.NewPCG(stream, uint64(i))))
		mu.Lock()
		defer mu.Unlock()
		// Starts often end in one clustering, numbered differently. Rounding must not choose among them.
		if best == nil || cmp.Or(cmp.Compare(dense.Coarse(r.cost), dense.Coarse(best.cost)), i-bestIndex) < 0 {
			best, bestIndex = r, i
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return best.result(), nil
}

// Seeded is semi-supervised k-means++ (Yoder and Priebe). known[i] is the
// cluster of point i, which it never leaves, or Unknown or NotFirst. A cluster
// with such seeds starts at their mean, and the others by D² sampling from the
// remaining points. Lloyd's algorithm then runs to convergence.
func Seeded(ctx context.Context, points dense.Matrix, known []int, k int, rng *rand.Rand, workers int) (*Result, error) {
	if err := check(points, k); err != nil {
		return nil, err
	}
	if len(known) != points.Cols {
		return nil, fmt.Errorf("k-means has %d labels for %d points", len(known), points.Cols)
	}
	for i, label := range known {
		if label < NotFirst || label >= k || label == NotFirst && k == 1 {
			return nil, fmt.Errorf("label %d of point %d does not fit %d clusters", label, i, k)
		}
	}
	r := newRun(points, known, k, workers)
	r.solve(ctx, rng)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return r.result(), nil
}

func check(points dense.Matrix, k int) error {
	if k < 1 {
		return fmt.Errorf("k-means needs at least one cluster, not %d", k)
	}
	if points.Rows == 0 || points.Cols == 0 {
		return errors.New("k-means needs at least one point with at least one coordinate")
	}
	for i := range points.Rows {
		if s := floats.Dot(points.Row(i), points.Row(i)); math.IsNaN(s) || math.IsInf(s, 0) {
			return fmt.Errorf("k-means cannot use coordinate %d: it holds NaN or values too large to square", i+1)
		}
	}
	return nil
}

func (r *run) result() *Result {
	res := &Result{Labels: make([]int, len(r.all.labels)), Cost: r.cost}
	for k := range r.centers.Rows {
		res.Centers = append(res.Centers, r.centers.Row(k))
	}
	for i, label := range r.all.labels {
		res.Labels[i] = int(label)
	}
	return res
}
