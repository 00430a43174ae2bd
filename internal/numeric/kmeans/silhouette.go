package kmeans

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/sampleuv"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// silhouettePoints bounds the quadratic cost of a silhouette.
const silhouettePoints = 2500

// ChooseK calls Fit for each k from minK ≥ 2 to maxK and returns the result
// with the greatest mean silhouette width (Rousseeuw, 1987), the least k on a
// tie. Above 2500 points, widths are those of one random sample of that size.
func ChooseK(ctx context.Context, points dense.Matrix, minK, maxK, restarts int, rng *rand.Rand, workers int) (*Result, error) {
	if minK < 2 || maxK < minK {
		return nil, fmt.Errorf("cannot choose among %d to %d clusters: give a rising range that starts at 2 or more", minK, maxK)
	}
	if err := check(points, minK); err != nil {
		return nil, err
	}
	indices := make([]int, min(points.Cols, silhouettePoints))
	sampleuv.WithoutReplacement(indices, points.Cols, rng)
	sample := points.Columns(indices)
	labels := make([]int, len(indices))

	var best *Result
	widest := math.Inf(-1)
	for k := minK; k <= min(maxK, max(minK, points.Cols)); k++ {
		res, err := Fit(ctx, points, k, restarts, rng, workers)
		if err != nil {
			return nil, err
		}
		for j, i := range indices {
			labels[j] = res.Labels[i]
		}
		if width := silhouette(sample, labels, k, workers); width > widest {
			best, widest = res, width
		}
	}
	return best, nil
}

// silhouette returns the mean of (b−a)/max(a, b), where a is a point's mean
// distance to the rest of its cluster and b the least mean distance to another
// cluster. A point for which that is undefined counts as 0.
func silhouette(points dense.Matrix, labels []int, k, workers int) float64 {
	n := points.Cols
	sizes := make([]float64, k)
	for _, label := range labels {
		sizes[label]++
	}
	widths := make([]float64, n)
	parallel.For(workers, n, 128, func(lo, hi int) {
		zeros := make([]int32, n)
		dist := make([]float64, n)
		spare := make([]float64, n)
		sums := make([]float64, k)
		point := dense.New(1, points.Rows)
		for i := lo; i < hi; i++ {
			for j := range point.Data {
				point.Data[j] = points.Row(j)[i]
			}
			dense.Nearest(zeros, dist, spare, points, point)
			clear(sums)
			for j, label := range labels {
				sums[label] += math.Sqrt(dist[j])
			}
			own := labels[i]
			a := sums[own] / (sizes[own] - 1)
			b := math.Inf(1)
			for c, size := range sizes {
				if c != own && size > 0 {
					b = min(b, sums[c]/size)
				}
			}
			if width := (b - a) / max(a, b); !math.IsNaN(width) {
				widths[i] = width
			}
		}
	})
	return dense.Sum(widths) / float64(n)
}
