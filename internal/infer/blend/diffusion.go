package blend

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// Walks are linear in their starts, so they are followed once from each group of seeds:
// the folds, and what every fit uses.
const groups = numFolds + 1

// fitMeans turns sums over each group, with a row for each vertex, into means over the seeds of each fit.
func (b *builder) fitMeans(sums dense.Matrix, totals []float64) dense.Matrix {
	shares := dense.New(numFits, groups)
	for fit := range numFits {
		row := shares.Row(fit)
		for group := range row {
			if !omitting(group).has(fit) {
				row[group] = 1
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
// 2004). The whole graph counts as one more seed outside it. A has the given weights, unless they are nil.
func (b *builder) diffusion(source string, weights *sparse.Matrix, ranges ...walkRange) {
	const k = 2 * groups
	if b.err != nil {
		return
	}
	walker, n := diffuse.NewWalker(b.Graph, weights), b.Graph.Order()
	x, totals := make([]float64, n*k), make([]float64, k)
	totals[k-1] = 1
	for _, e := range b.examples {
		group := e.fold
		if e.Block != 0 {
			group += groups
		}
		if !e.background {
			x[e.Vertex*k+group] += e.weight
			totals[group] += e.weight
		}
	}
	for v := range n {
		x[v*k+k-1] = 1 / float64(n)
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
		for fit := range numFits {
			c := r.pseudocount * (dense.Sum(own.Row(fit)) + dense.Sum(others.Row(fit))) / float64(2*n)
			for v, row := 0, ratios.Row(fit); v < len(row); v++ {
				row[v] = math.Log((row[v] + c) / (below.Row(fit)[v] + c))
			}
		}
		b.add(feature{source: source, prior: r.prior}, ratios, b.allowed)
	}
}

// proximity adds two steps of D^−½(A+I)D^−½ from the target's seeds, and their root. Unlike a
// ratio of walks it keeps some favour for hubs. D adds the Poisson noise of a mean degree to
// the degrees (Qin and Rohe 2013), so that one chance link counts for little at a vertex that has few.
func (b *builder) proximity() {
	n := b.Graph.Order()
	x, next, totals := dense.New(n, groups), make([]float64, n*groups), make([]float64, groups)
	for _, e := range b.examples {
		if e.Block == 0 {
			x.Row(e.Vertex)[e.fold] = 1
			totals[e.fold]++
		}
	}
	noise := max(1, math.Sqrt(2*float64(b.Graph.Size())/float64(n)))
	scale := func() {
		for v := range n {
			floats.Scale(1/math.Sqrt(float64(b.Graph.Degree(v))+noise), x.Row(v))
		}
	}
	for range 2 {
		scale()
		b.Graph.MulMat(next, x.Data, groups, b.Workers)
		floats.Add(x.Data, next)
		scale()
	}
	values := b.restrict(b.fitMeans(x, totals))
	f := feature{source: "nearness to the seeds", strictness: tuned.peakStrictness}
	// It is needed as far as the background is a sample, and stands in for the seeds.
	if f.prior = tuned.peakPrior * (1 - float64(tuned.background)/float64(n)) * (1 - b.reliance); f.prior > 0 {
		b.add(f, values, b.allowed)
	}
	for i, sum := range values.Data {
		values.Data[i] = math.Sqrt(sum)
	}
	b.add(feature{source: f.source, prior: 1}, values, b.allowed)
}
