package kmeans

import (
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// start places the centres: at the mean of their seeds where they have any,
// and otherwise by D² sampling.
func (r *run) start(ctx context.Context, rng *rand.Rand) {
	k, dim := r.centers.Rows, r.centers.Cols
	seeds := dense.New(k, dim+1)
	for i, label := range r.all.known {
		if label >= 0 {
			r.all.addTo(seeds.Row(label), i, 1)
		}
	}
	placed := dense.Matrix{Cols: dim, Stride: dim}
	place := func(center []float64) {
		placed.Data = append(placed.Data, center...)
		placed.Rows++
	}
	for c := range k {
		if total := seeds.Row(c); total[dim] > 0 {
			place(floats.ScaleTo(r.centers.Row(c), 1/total[dim], total[:dim]))
		}
	}
	for c := 0; c < k && ctx.Err() == nil; c++ {
		if seeds.Row(c)[dim] == 0 {
			i := r.drawFarFrom(placed, rng)
			for j := range dim {
				r.centers.Row(c)[j] = r.all.points.Row(j)[i]
			}
			place(r.centers.Row(c))
		}
	}
	// The origin is as near to one point of unit length as to another. This gives it to the first
	// such centre, where rounding would give it to any.
	for c := range k {
		floats.Scale(1+1e-10*float64(c), r.centers.Row(c))
	}
}

// drawFarFrom draws a point other than a seed, with probability proportional
// to its squared distance from the nearest centre. If there is no centre, or
// all those distances are zero, it draws any point. Choosing a block first and
// then a point within it saves storing a distance for every point.
func (r *run) drawFarFrom(centers dense.Matrix, rng *rand.Rand) int {
	s, n := r.all, r.all.points.Cols
	if centers.Rows == 0 {
		return rng.IntN(n)
	}
	weights := func(lo, hi int, near *neighbors) []float64 {
		if s.known != nil {
			for j, label := range s.known[lo:hi] {
				if label >= 0 {
					near.best[j] = 0
				}
			}
		}
		return near.best[:hi-lo]
	}
	totals := make([]float64, parallel.Chunks(n, block))
	parallel.For(r.workers, n, grain, func(from, to int) {
		s.scan(centers, from, to, func(lo, hi int, near *neighbors) {
			totals[lo/block] = dense.Sum(weights(lo, hi, near))
		})
	})
	if dense.Sum(totals) == 0 {
		return rng.IntN(n)
	}
	i := block * draw(totals, rng)
	s.scan(centers, i, min(i+block, n), func(lo, hi int, near *neighbors) {
		i = lo + draw(weights(lo, hi, near), rng)
	})
	return i
}

// draw returns an index with probability proportional to its weight.
func draw(weights []float64, rng *rand.Rand) int {
	left := rng.Float64() * dense.Sum(weights)
	last := 0
	for i, w := range weights {
		if w > 0 {
			last = i
			left -= w
			if left < 0 {
				break
			}
		}
	}
	return last
}
