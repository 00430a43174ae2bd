package mixture

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// unconstrained is Σₖ = Wₖ/nₖ.
func unconstrained(_ context.Context, groups []group) error {
	for _, g := range groups {
		floats.ScaleTo(g.covariance.RawSymmetric().Data, 1/g.count, g.scatter.RawSymmetric().Data)
	}
	return nil
}

// pooled is Σₖ = ΣⱼWⱼ/n.
func pooled(_ context.Context, groups []group) error {
	shared := combine(groups, slices.Repeat([]float64{totalCount(groups)}, len(groups)))
	for _, g := range groups {
		g.covariance.CopySym(shared)
	}
	return nil
}

// alongAxes gives diagonal covariances.
func alongAxes(rule varianceRule) func() estimator {
	return stateless(func(_ context.Context, groups []group) error {
		w := dense.New(len(groups), len(groups[0].mean))
		for k, g := range groups {
			for j := range w.Cols {
				w.Row(k)[j] = g.scatter.At(j, j)
			}
		}
		if err := rule.apply(w, groups); err != nil {
			return err
		}
		for k, g := range groups {
			for j, v := range w.Row(k) {
				g.covariance.SetSym(j, j, v)
			}
		}
		return nil
	})
}

// alongOwnAxes orients each component by the eigenvectors of its scatter, in
// the order of their eigenvalues, which is best whatever the rule.
func alongOwnAxes(rule varianceRule) func() estimator {
	return stateless(func(_ context.Context, groups []group) error {
		w := dense.New(len(groups), len(groups[0].mean))
		axes := make([]*mat.Dense, len(groups))
		for k, g := range groups {
			var err error
			if axes[k], err = eigen(w.Row(k), g.scatter); err != nil {
				return err
			}
		}
		if err := rule.apply(w, groups); err != nil {
			return err
		}
		for k, g := range groups {
			compose(g.covariance, axes[k], w.Row(k))
		}
		return nil
	})
}

// combine returns ΣₖWₖ/divisors[k].
func combine(groups []group, divisors []float64) *mat.SymDense {
	sum := mat.NewSymDense(len(groups[0].mean), nil)
	for k, g := range groups {
		floats.AddScaled(sum.RawSymmetric().Data, 1/divisors[k], g.scatter.RawSymmetric().Data)
	}
	return sum
}

// eigen returns the eigenvectors of a as columns. It stores the eigenvalues, in
// rising order, in values unless that is nil.
func eigen(values []float64, a *mat.SymDense) (*mat.Dense, error) {
	var e mat.EigenSym
	if !finite(dense.Sum(a.RawSymmetric().Data)) || !e.Factorize(a, true) {
		return nil, errSingular
	}
	var vectors mat.Dense
	e.Values(values)
	e.VectorsTo(&vectors)
	return &vectors, nil
}

// compose sets dst = U·diag(variances)·Uᵀ.
func compose(dst *mat.SymDense, axes *mat.Dense, variances []float64) {
	scaled := make([]float64, len(variances))
	for i := range variances {
		floats.MulTo(scaled, axes.RawRowView(i), variances)
		for j := i; j < len(variances); j++ {
			dst.SetSym(i, j, floats.Dot(scaled, axes.RawRowView(j)))
		}
	}
}
