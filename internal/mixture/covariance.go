package mixture

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/dense"
)

// unconstrained is Σₖ = Wₖ/nₖ.
func unconstrained(groups []group) ([]*mat.SymDense, error) {
	covariances := make([]*mat.SymDense, len(groups))
	for k, g := range groups {
		covariances[k] = combine(groups[k:k+1], []float64{g.count})
	}
	return covariances, nil
}

// pooled is Σₖ = ΣⱼWⱼ/n.
func pooled(groups []group) ([]*mat.SymDense, error) {
	shared := combine(groups, slices.Repeat([]float64{totalCount(groups)}, len(groups)))
	return slices.Repeat([]*mat.SymDense{shared}, len(groups)), nil
}

// alongAxes gives diagonal covariances.
func alongAxes(rule varianceRule) func() estimator {
	estimate := func(groups []group) ([]*mat.SymDense, error) {
		dim := len(groups[0].mean)
		w := dense.New(len(groups), dim)
		for k, g := range groups {
			for j := range dim {
				w.Row(k)[j] = g.scatter.At(j, j)
			}
		}
		if err := rule.apply(w, groups); err != nil {
			return nil, err
		}
		covariances := make([]*mat.SymDense, len(groups))
		for k := range groups {
			covariances[k] = mat.NewSymDense(dim, nil)
			for j, v := range w.Row(k) {
				covariances[k].SetSym(j, j, v)
			}
		}
		return covariances, nil
	}
	return func() estimator { return estimate }
}

// alongOwnAxes orients each component by the eigenvectors of its scatter, in
// the order of their eigenvalues, which is best whatever the rule.
func alongOwnAxes(rule varianceRule) func() estimator {
	estimate := func(groups []group) ([]*mat.SymDense, error) {
		w, axes := dense.New(len(groups), len(groups[0].mean)), make([]*mat.Dense, len(groups))
		for k, g := range groups {
			var err error
			if axes[k], err = eigen(w.Row(k), g.scatter); err != nil {
				return nil, err
			}
		}
		if err := rule.apply(w, groups); err != nil {
			return nil, err
		}
		covariances := make([]*mat.SymDense, len(groups))
		for k := range groups {
			covariances[k] = compose(axes[k], w.Row(k))
		}
		return covariances, nil
	}
	return func() estimator { return estimate }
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

// compose returns U·diag(variances)·Uᵀ.
func compose(axes *mat.Dense, variances []float64) *mat.SymDense {
	dim := len(variances)
	sum, scaled := mat.NewSymDense(dim, nil), make([]float64, dim)
	for i := range dim {
		floats.MulTo(scaled, axes.RawRowView(i), variances)
		for j := i; j < dim; j++ {
			sum.SetSym(i, j, floats.Dot(scaled, axes.RawRowView(j)))
		}
	}
	return sum
}
