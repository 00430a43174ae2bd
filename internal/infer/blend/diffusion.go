package blend

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/infer/reason"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

func init() { register(10, Diffusion{}) }

// Diffusion gives, for each range of lengths, the log-ratio of the walks that
// reach a vertex from the target's seeds to those that reach it from the other
// seeds. The whole graph counts as one more of those, in case there are none.
type Diffusion struct{}

// Name implements [Source].
func (Diffusion) Name(*Task) string { return "diffusion" }

// walkRange is a range of lengths of walk that makes a feature.
type walkRange struct {
	first, last int
	decay       float64 // of a walk's weight with each step
	pseudocount float64 // added to both sides of the ratio, as a share of their mean
	prior       float64
}

// Single steps take either sign and double steps need no likeness of neighbours,
// so the first two serve classes that avoid themselves.
var walkRanges = []walkRange{
	{1, 1, 1, 0.5, 0},
	{2, 2, 1, 0.2, 1},
	{1, longestWalk, 0.9, 0.03, 1},
	{4, 12, 1, 0.03, 1},
	{13, longestWalk, 1, 0.03, 1},
}

const longestWalk = 30

// Features implements [Source].
func (Diffusion) Features(ctx context.Context, t *Folds, _ *rand.Rand, add func(Feature)) error {
	return diffusion(ctx, t, nil, walkRanges, add)
}

// diffusion follows the given weights, or else the simple graph.
func diffusion(ctx context.Context, t *Folds, weights *sparse.Matrix, ranges []walkRange, add func(Feature)) error {
	const k = 2 * numFolds
	walker := diffuse.NewWalker(t.Graph, weights)
	n := t.Graph.Order()
	x, counts := make([]float64, n*k), make([]float64, k)
	for fold := range numFolds {
		for v := range n {
			x[v*k+numFolds+fold] = 1 / float64(n)
		}
		counts[numFolds+fold]++
		for _, s := range t.seedsOutside(fold) {
			column := fold
			if s.Block != 0 {
				column += numFolds
			}
			x[s.Vertex*k+column]++
			counts[column]++
		}
	}
	for i := range x {
		x[i] /= counts[i%k] * math.Sqrt(walker.Strength(i/k))
	}
	sums := dense.New(len(ranges), n*k)
	err := walker.Walk(ctx, x, k, longestWalk, t.Workers, func(step, lo, hi int, rows []float64) {
		for i, r := range ranges {
			if r.first <= step && step <= r.last {
				floats.AddScaled(sums.Row(i)[lo*k:hi*k], math.Pow(r.decay, float64(step)), rows)
			}
		}
	})
	if err != nil {
		return err
	}
	values := dense.New(numFolds, n)
	for i, r := range ranges {
		walks, pseudocounts := sums.Row(i), [numFolds]float64{}
		for j, count := range walks {
			pseudocounts[j%numFolds] += r.pseudocount * count / float64(2*n)
		}
		parallel.For(t.Workers, n, 1<<12, func(lo, hi int) {
			for v := lo; v < hi; v++ {
				for fold, extra := range pseudocounts {
					values.Row(fold)[v] = math.Log((walks[v*k+fold] + extra) / (walks[v*k+numFolds+fold] + extra))
				}
			}
		})
		add(Feature{Values: values, Prior: r.prior, Kind: reason.Links})
	}
	return ctx.Err()
}
