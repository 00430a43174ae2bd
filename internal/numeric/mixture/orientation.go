package mixture

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// innerTolerance is the gain in log-likelihood for each point at which the
// search for shared axes stops, far below what stops EM.
const innerTolerance = 1e-9

// frame is a set of axes U that all components share, seen from one M-step.
type frame struct {
	groups    []group
	scatters  []*mat.Dense // Wₖ
	axes      *mat.Dense
	products  []mat.Dense  // WₖU
	variances dense.Matrix // row k is the diagonal of UᵀΣₖU
}

// turning builds an estimator that alternates between the variances, by rule,
// and the axes, by the function that newTurn gives. It starts from the axes of
// the last M-step, so the likelihood cannot fall even at a local maximum.
func turning(rule varianceRule, newTurn func(f *frame) (func() error, error)) estimator {
	var axes *mat.Dense
	return func(ctx context.Context, groups []group) error {
		if axes == nil {
			var err error
			if axes, err = eigen(nil, combine(groups, slices.Repeat([]float64{1}, len(groups)))); err != nil {
				return err
			}
		}
		f := &frame{groups: groups, products: make([]mat.Dense, len(groups)), variances: dense.New(len(groups), len(groups[0].mean))}
		for _, g := range groups {
			f.scatters = append(f.scatters, mat.DenseCopyOf(g.scatter))
		}
		turn, err := newTurn(f)
		if err != nil {
			return err
		}
		f.setAxes(axes)
		if err := f.alternate(ctx, rule, turn); err != nil {
			return err
		}
		axes = f.axes
		for k, g := range groups {
			compose(g.covariance, axes, f.variances.Row(k))
		}
		return nil
	}
}

func (f *frame) setAxes(axes *mat.Dense) {
	f.axes = axes
	for k, w := range f.scatters {
		f.products[k].Mul(w, axes)
	}
}

func (f *frame) alternate(ctx context.Context, rule varianceRule, turn func() error) error {
	previous := math.Inf(1)
	for step := 0; ; step++ {
		clear(f.variances.Data)
		for k := range f.groups {
			w := f.variances.Row(k)
			for i := range w {
				for j, p := range f.products[k].RawRowView(i) {
					w[j] += f.axes.At(i, j) * p
				}
			}
		}
		if err := rule.apply(f.variances, f.groups); err != nil {
			return err
		}
		// With the volumes at their best, Σₖ tr(WₖΣₖ⁻¹) is constant.
		var loss float64
		for k, g := range f.groups {
			loss += g.count * sumLog(f.variances.Row(k)) / 2
		}
		if previous-loss <= innerTolerance*totalCount(f.groups) || step == maxTurns {
			return nil
		}
		previous = loss
		if err := cmp.Or(ctx.Err(), turn()); err != nil {
			return err
		}
	}
}

// maxTurns bounds one M-step's search. The next M-step carries on from there.
const maxTurns = 1000

// proportional is Σₖ = λₖC. Given the volumes, C is a multiple of ΣₖWₖ/λₖ.
func proportional() estimator {
	return turning(equalShapes, func(f *frame) (func() error, error) {
		volumes := make([]float64, len(f.groups))
		return func() error {
			for k := range volumes {
				volumes[k] = f.variances.Row(k)[0]
			}
			axes, err := eigen(nil, combine(f.groups, volumes))
			if err == nil {
				f.setAxes(axes)
			}
			return err
		}, nil
	})
}

// alongSharedAxes is Σₖ = UAₖUᵀ with diagonal Aₖ.
func alongSharedAxes(rule varianceRule) func() estimator {
	return func() estimator { return turning(rule, majorize) }
}

// majorize lowers Σₖ tr(WₖUAₖ⁻¹Uᵀ) over orthogonal U by the two majorisations of
// Browne and McNicholas (2014), "Estimating common principal components in high
// dimensions". Subtracting its largest eigenvalue from Wₖ, or from Aₖ⁻¹, changes
// the sum by a constant and makes it concave, so that it lies below its tangent.
// The tangent is least where U is the orthogonal factor of
//
//	Σₖ (ωₖU − WₖU)Aₖ⁻¹   or   Σₖ WₖU(αₖI − Aₖ⁻¹).
//
// These steps shrink as the scatters grow ill-conditioned, as they are for a
// sparse graph, so a sweep of exact plane rotations follows them.
func majorize(f *frame) (func() error, error) {
	dim := f.variances.Cols
	largest := make([]float64, len(f.groups))
	values := make([]float64, dim)
	for k, g := range f.groups {
		if _, err := eigen(values, g.scatter); err != nil {
			return nil, err
		}
		largest[k] = values[dim-1]
	}
	var (
		slope       = mat.NewDense(dim, dim, nil)
		svd         mat.SVD
		left, right mat.Dense
	)
	return func() error {
		for _, shiftScatter := range []bool{true, false} {
			slope.Zero()
			for k := range f.groups {
				variances := f.variances.Row(k)
				alpha := 1 / floats.Min(variances)
				for i := range dim {
					row := slope.RawRowView(i)
					u := f.axes.RawRowView(i)
					for j, wu := range f.products[k].RawRowView(i) {
						if shiftScatter {
							row[j] += (largest[k]*u[j] - wu) / variances[j]
						} else {
							row[j] += wu * (alpha - 1/variances[j])
						}
					}
				}
			}
			if !finite(dense.Sum(slope.RawMatrix().Data)) || !svd.Factorize(slope, mat.SVDFull) {
				return errSingular
			}
			svd.UTo(&left)
			svd.VTo(&right)
			f.axes.Mul(&left, right.T())
			f.setAxes(f.axes)
		}
		for i := range dim {
			for j := range i {
				f.rotate(i, j)
			}
		}
		return nil
	}, nil
}

// rotate turns axes i and j in their plane by the angle θ that minimises
// Σₖ tr(WₖUAₖ⁻¹Uᵀ), which is a constant plus p·cos 2θ + q·sin 2θ.
func (f *frame) rotate(i, j int) {
	dim := f.variances.Cols
	u := f.axes.RawMatrix().Data
	var p, q float64
	for k := range f.products {
		wu := f.products[k].RawMatrix().Data
		variances := f.variances.Row(k)
		var difference, cross float64
		for r := 0; r < len(u); r += dim {
			difference += u[r+i]*wu[r+i] - u[r+j]*wu[r+j]
			cross += u[r+i] * wu[r+j]
		}
		weight := 1/variances[i] - 1/variances[j]
		p, q = p+weight*difference/2, q+weight*cross
	}
	sin, cos := math.Sincos(math.Atan2(-q, -p) / 2)
	turn := func(m []float64) {
		for r := 0; r < len(m); r += dim {
			m[r+i], m[r+j] = cos*m[r+i]+sin*m[r+j], cos*m[r+j]-sin*m[r+i]
		}
	}
	turn(u)
	for k := range f.products {
		turn(f.products[k].RawMatrix().Data)
	}
}
