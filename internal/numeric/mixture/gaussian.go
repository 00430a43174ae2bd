package mixture

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// A variance is the difference of two moments, so below these fractions of the
// moments it is taken for zero: noise where an estimator meets it, and singular
// where a density would have too few correct digits.
const (
	noiseFraction    = 1e-14
	singularFraction = 1e-11
)

// group is what the M-step knows of one component.
type group struct {
	count   float64       // nₖ, the expected number of points
	mean    []float64     // μₖ
	scatter *mat.SymDense // Wₖ = Σᵢ zᵢₖ(xᵢ−μₖ)(xᵢ−μₖ)ᵀ
	noise   float64       // the rounding error to expect in scatter

	covariance *mat.SymDense // Σₖ, which the estimator sets
}

func newGroups(components, dim int) []group {
	groups := make([]group, components)
	for k := range groups {
		groups[k] = group{mean: make([]float64, dim), scatter: mat.NewSymDense(dim, nil), covariance: mat.NewSymDense(dim, nil)}
	}
	return groups
}

// setGroups turns moments into groups. Second moments that the E-step left out
// are shared among the groups by size. That gets ΣₖWₖ right, which is all that
// the models with linear detail use.
func (e *em) setGroups() error {
	dim := e.data.dim()
	all := e.data.moments
	for k := range e.groups {
		g := &e.groups[k]
		moments := e.moments.Row(k)
		g.count = moments[0]
		if !(g.count > leastCount) {
			return errEmpty
		}
		floats.ScaleTo(g.mean, 1/g.count, moments[1:1+dim])
		share := g.count / all[0]
		moment := func(i, j int) float64 {
			f := productIndex(dim, i, j)
			if f < len(moments) {
				return moments[f]
			}
			return share * all[f]
		}
		g.noise = 0
		scatter := g.scatter.RawSymmetric().Data
		for i := range dim {
			g.noise += noiseFraction * moment(i, i)
			for j := i; j < e.model.rowEnd(i, dim); j++ {
				scatter[i*dim+j] = moment(i, j) - moments[1+i]*g.mean[j]
			}
		}
	}
	return nil
}

// setDensities writes each log fₖ as a combination of features:
//
//	−½(d log 2π + log|Σ| + μᵀΣ⁻¹μ) + (Σ⁻¹μ)ᵀx − ½xᵀΣ⁻¹x.
func (e *em) setDensities() error {
	dim := e.data.dim()
	precision := blas64.Symmetric{Uplo: blas.Upper, N: dim, Stride: dim, Data: make([]float64, dim*dim)}
	var logDet float64
	for k, g := range e.groups {
		if k == 0 || !e.model.shared() {
			var ok bool
			copy(precision.Data, g.covariance.RawSymmetric().Data)
			if logDet, ok = invert(precision, e.model.axisAligned()); !ok {
				return errSingular
			}
		}
		coef := e.coef.Row(k)
		for i := range dim {
			// 1/Σ⁻¹ᵢᵢ is the variance of xᵢ given the other coordinates.
			p := precision.Data[i*dim+i]
			if !(p > 0 && 1/p > singularFraction*(e.data.variance[i]+g.mean[i]*g.mean[i])) {
				return errSingular
			}
			coef[productIndex(dim, i, i)] = -p / 2
			for j := i + 1; j < e.model.rowEnd(i, dim); j++ {
				coef[productIndex(dim, i, j)] = -precision.Data[i*dim+j]
			}
		}
		slope := coef[1 : 1+dim]
		blas64.Symv(1, precision, blas64.Vector{N: dim, Inc: 1, Data: g.mean}, 0, blas64.Vector{N: dim, Inc: 1, Data: slope})
		coef[0] = -(float64(dim)*math.Log(2*math.Pi) + logDet + floats.Dot(g.mean, slope)) / 2
	}
	return nil
}

// invert replaces a by its inverse and returns its log-determinant. It fails
// unless a is positive definite.
func invert(a blas64.Symmetric, isDiagonal bool) (logDet float64, ok bool) {
	if isDiagonal {
		for i := 0; i < len(a.Data); i += a.Stride + 1 {
			logDet += math.Log(a.Data[i])
			a.Data[i] = 1 / a.Data[i]
		}
		return logDet, finite(logDet)
	}
	factor, ok := lapack64.Potrf(a)
	if !ok {
		return 0, false
	}
	for i := 0; i < len(a.Data); i += a.Stride + 1 {
		logDet += 2 * math.Log(factor.Data[i])
	}
	_, ok = lapack64.Potri(factor)
	return logDet, ok && finite(logDet)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
