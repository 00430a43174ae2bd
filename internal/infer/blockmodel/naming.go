package blockmodel

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// averageNamings returns the marginals of a fit averaged over which of its blocks is the target.
//
// Where the graph shows its blocks by itself, the posterior has a mode for each way to name them,
// and a fit settles in one. Only the seeds tell these modes apart, and with few seeds the fit can be
// in the wrong one, or sure of one that is in doubt. So each block that might be the target exchanges
// its name with block 0, the fit is repeated with fixed parameters, and the results are averaged
// with the weights exp(evidence). Where the seeds alone create the order, all return to one result.
//
// A fit that has not converged is repeated too, so that its marginals may settle.
func (sv *Solver) averageNamings(ctx context.Context, m Model, f *Fit, sweeps int) (*Fit, error) {
	if slices.Max(m.Labels) < 0 {
		return f, nil // without a seed of any block, one naming is as good as another
	}
	targets := f.likelyTargets(m.Labels)
	if slices.Equal(targets, []int{0}) && f.Converged {
		return f, nil
	}
	if m.Lambda != nil && !slices.Contains(targets, 0) {
		targets = append(targets, 0) // the given parameters may not allow another naming
	}
	var fits []*Fit
	var weights []float64
	for _, target := range targets {
		q := f.Marginals()
		exchangeRows(q, target)
		fit, err := sv.Fit(ctx, f.fixed(m, target), FromMarginals(q), sweeps)
		if err != nil {
			return nil, err
		}
		fits = append(fits, fit)
		weights = append(weights, fit.Evidence)
	}
	floats.AddConst(-floats.LogSumExp(weights), weights)
	average := *fits[floats.MaxIdx(weights)]
	average.Logits = mixture(fits, weights)
	average.Evidence = f.Evidence
	return &average, nil
}

// likelyTargets returns the few blocks that fit the seeds best as block 0, the best first. A seed's
// logits ignore its own label, so they give the likelihood of the labels under each naming.
func (f *Fit) likelyTargets(labels []int) (targets []int) {
	const most, depth = 4, 5 // a naming that is e⁵ times less likely changes no probability by 0.01
	k := f.Logits.Rows
	odds, column := make([]float64, k), make([]float64, k)
	for v, label := range labels {
		if label == Unknown {
			continue
		}
		for a := range column {
			column[a] = f.Logits.Row(a)[v]
		}
		floats.AddConst(-floats.LogSumExp(column), column)
		for target := range odds {
			switch label {
			case NotFirst:
				odds[target] += math.Log1p(1e-9-math.Exp(column[target])) - math.Log1p(1e-9-f.share(target))
			case 0:
				odds[target] += column[target] - math.Log(f.share(target))
			case target:
				odds[target] += column[0] - math.Log(f.share(0))
			default:
				odds[target] += column[label] - math.Log(f.share(label))
			}
		}
	}
	for target, x := range odds {
		if x >= floats.Max(odds)-depth {
			targets = append(targets, target)
		}
	}
	slices.SortStableFunc(targets, func(a, b int) int { return cmp.Compare(odds[b], odds[a]) })
	return targets[:min(len(targets), most)]
}

func (f *Fit) share(block int) float64 { return (f.Sizes[block] + 1e-9) / dense.Sum(f.Sizes) }

// fixed returns m with nothing left to learn. Parameters that the fit has learnt follow
// their blocks when target exchanges its name with block 0, and given ones stay with the names.
func (f *Fit) fixed(m Model, target int) Model {
	m.Blocks, m.WithEvidence = len(f.Sizes), true
	if m.Lambda != nil {
		return m
	}
	if m.Sizes == nil {
		m.Sizes = slices.Clone(f.Sizes)
		m.Sizes[0], m.Sizes[target] = m.Sizes[target], m.Sizes[0]
		for a, seeds := range m.SeedCounts() {
			m.Sizes[a] = max(m.Sizes[a]-seeds, 1)
		}
	}
	for _, rates := range f.Rates {
		rates = dense.Transpose(rates)
		exchangeRows(rates, target)
		rates = dense.Transpose(rates)
		exchangeRows(rates, target)
		for a := range rates.Rows {
			m.Lambda = append(m.Lambda, rates.Row(a))
		}
	}
	return m
}

// exchangeRows exchanges row 0 with another.
func exchangeRows(m dense.Matrix, other int) {
	first := slices.Clone(m.Row(0))
	copy(m.Row(0), m.Row(other))
	copy(m.Row(other), first)
}

// mixture returns the logarithm of the mean of the fits' marginals, given the logarithms of their weights.
func mixture(fits []*Fit, weights []float64) dense.Matrix {
	k, n := fits[0].Logits.Rows, fits[0].Logits.Cols
	mean := dense.New(k, n)
	column := make([]float64, k)
	for i, f := range fits {
		for v := range n {
			for a := range column {
				column[a] = f.Logits.Row(a)[v]
			}
			shift := weights[i] - floats.LogSumExp(column)
			for a, x := range column {
				x += shift
				if i > 0 {
					old := mean.Row(a)[v]
					x = max(old, x) + math.Log1p(math.Exp(-math.Abs(old-x)))
				}
				mean.Row(a)[v] = x
			}
		}
	}
	return mean
}
