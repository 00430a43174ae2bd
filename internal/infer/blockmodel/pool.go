package blockmodel

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Pool returns the fit of a model without degree correction once its rates have been
// drawn together, by empirical Bayes with the estimates as the prior (Efron 2011). Many
// pairs of blocks share a rate, and so do many blocks within themselves. So each rate
// becomes the mean of those of its kind, weighted by how well they would explain its
// estimate. Rates that the graph pins down hardly move.
func (sv *Solver) Pool(ctx context.Context, m Model, f *Fit) (*Fit, error) {
	q := f.Marginals()
	k := len(f.Sizes)
	// A block's vertices are known only to this degree, which inflates the error.
	purity := make([]float64, k)
	for a := range purity {
		purity[a] = (dense.Dot(q.Row(a), q.Row(a)) + 1) / (dense.Sum(q.Row(a)) + 1)
	}
	if floats.Min(purity) > 0.9 {
		return f, nil
	}
	m.Blocks, m.Lambda = k, nil
	m.Sizes = floats.SubTo(make([]float64, k), f.Sizes, m.SeedCounts())
	for a, size := range m.Sizes {
		m.Sizes[a] = max(size, 0)
	}
	for _, rates := range f.Rates {
		m.Lambda = append(m.Lambda, poolRates(rates, f.Sizes, purity)...)
	}
	pooled, err := sv.Fit(ctx, m, FromMarginals(q), LearningSweeps)
	if err == nil {
		pooled.Evidence = f.Evidence
	}
	return pooled, err
}

func poolRates(rates dense.Matrix, sizes, purity []float64) [][]float64 {
	k := len(sizes)
	lambda := make([][]float64, k)
	for a := range k {
		for b, rate := range rates.Row(a) {
			both := purity[a] * purity[b]
			variance := rate * (1 - rate) / (sizes[a]*sizes[b] + 1) / (both * both)
			if a == b {
				variance *= 2 // it has half the pairs
			}
			var sum, total float64
			for i, other := range rates.Data {
				if (i/k == i%k) == (a == b) {
					weight := math.Exp(-(other - rate) * (other - rate) / (2 * variance))
					sum, total = sum+weight*other, total+weight
				}
			}
			lambda[a] = append(lambda[a], sum/total)
		}
	}
	return lambda
}
