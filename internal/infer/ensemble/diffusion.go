package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// Walks are linear in their starts, so they are followed once from each group of seeds:
// the folds, and what every fit uses.
const groups = numFolds + 1

// fitMeans turns sums over each group, with a row for each vertex, into means over the seeds of
// each fit. The first groups may be left out if they are empty.
func (b *builder) fitMeans(sums dense.Matrix, totals []float64) dense.Matrix {
	shares := dense.New(numFits, len(totals))
	for fit := range numFits {
		row := shares.Row(fit)
		for i := range row {
			if !omitting(groups - len(row) + i).has(fit) {
				row[i] = 1
			}
		}
		floats.Scale(1/max(floats.Dot(row, totals), 1e-9), row)
	}
	means := dense.New(numFits, sums.Rows)
	dense.MulAdd(means, shares, dense.Transpose(sums))
	return means
}

// diffusion adds log((t + c)/(o + c)) for each range of lengths, where t and o are the means of
// Σ decayᵏ·(D⁻¹A)ᵏD^−½ over the seeds in and outside the target, as in label spreading (Zhou et al.
// 2004). The listed vertices and the seeds together count as one more seed outside it. A is the
// feature's graph, with the given weights unless they are nil.
func (b *builder) diffusion(f feature, weights *sparse.Matrix, ranges ...walkRange) {
	if b.err != nil {
		return
	}
	// The last column has what every fit uses outside the target. Without such seeds it needs no
	// others, and one of padding makes the rows fill a cache line.
	k := groups + 2
	if slices.ContainsFunc(b.examples, func(e example) bool { return e.Block != 0 && !e.background }) {
		k = 2 * groups
	}
	walker, n := diffuse.NewWalker(f.on, weights), b.Graph.Order()
	x, totals := make([]float64, n*k), make([]float64, k)
	totals[k-1] = 1
	for _, e := range b.examples {
		if !e.background {
			x[e.Vertex*k+e.group()] += e.weight
			totals[e.group()] += e.weight
		}
	}
	share := 1 / float64(len(b.Listed)+len(b.Seeds))
	for _, v := range b.Listed {
		x[v*k+k-1] = share
	}
	for _, s := range b.Seeds {
		x[s.Vertex*k+k-1] = share
	}
	for v := range n {
		floats.Scale(1/math.Sqrt(walker.Strength(v)), x[v*k:][:k])
	}
	sums := dense.New(len(ranges), n*k)
	b.err = walker.Walk(b.ctx, x, k, ranges[len(ranges)-1].last, b.Workers, func(step, lo, hi int, rows []float64) {
		for i, r := range ranges {
			if r.first <= step && step <= r.last {
				floats.AddScaled(sums.Row(i)[lo*k:hi*k], math.Pow(r.decay, float64(step)), rows)
			}
		}
	})
	for i, r := range ranges {
		walks := dense.Matrix{Rows: n, Cols: k, Stride: k, Data: sums.Row(i)}
		own, others := b.fitMeans(walks.Slice(0, n, 0, groups), totals[:groups]), b.fitMeans(walks.Slice(0, n, groups, k), totals[groups:])
		ratios, below := b.restrict(own), b.restrict(others)
		parallel.For(b.Workers, numFits, 1, func(fit, _ int) {
			c := r.pseudocount * (dense.Sum(own.Row(fit)) + dense.Sum(others.Row(fit))) / float64(2*n)
			for v, row := 0, ratios.Row(fit); v < len(row); v++ {
				row[v] = (row[v] + c) / (below.Row(fit)[v] + c)
			}
			dense.Log(ratios.Row(fit))
		})
		b.add(f.times(r.prior), ratios, b.allowed)
	}
}
