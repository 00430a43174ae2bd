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
}

// groups turns moments into groups. Second moments that the E-step left out are
// shared among the groups by size: models that leave them out use only ΣₖWₖ,
// which this gets right, or only the diagonals.
func (e *em) groups() ([]group, error) {
	dim, all := e.data.dim(), e.data.moments
	groups := make([]group, e.components)
	for k := range groups {
		moments := e.moments.Row(k)
		count := moments[0]
		if !(count > leastCount) {
			return nil, errEmpty
		}
		if e.model.detail() < full {
			moments = floats.ScaleTo(make([]float64, len(all)), count/all[0], all)
			copy(moments, e.moments.Row(k))
		}
		g := group{count: count, mean: floats.ScaleTo(make([]float64, dim), 1/count, moments[1:1+dim])}
		scatter := make([]float64, dim*dim)
		for i := range dim {
			g.noise += noiseFraction * moments[productIndex(dim, i, i)]
			for j := i; j < dim; j++ {
				scatter[i*dim+j] = moments[productIndex(dim, i, j)] - moments[1+i]*g.mean[j]
			}
		}
		g.scatter = mat.NewSymDense(dim, scatter)
		groups[k] = g
	}
	return groups, nil
}

// setDensities writes each log fₖ as a combination of features:
//
//	−½(d log 2π + log|Σ| + μᵀΣ⁻¹μ) + (Σ⁻¹μ)ᵀx − ½xᵀΣ⁻¹x.
func (e *em) setDensities(groups []group, covariances []*mat.SymDense) error {
	dim := e.data.dim()
	precision := blas64.Symmetric{Uplo: blas.Upper, N: dim, Stride: dim, Data: make([]float64, dim*dim)}
	var logDet float64
	for k, g := range groups {
		if k == 0 || covariances[k] != covariances[k-1] {
			var ok bool
			copy(precision.Data, covariances[k].RawSymmetric().Data)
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
			for j := i + 1; j < dim; j++ {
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
