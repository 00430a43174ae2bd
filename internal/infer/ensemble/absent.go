package ensemble

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// A vertex that is absent from a layer gets there the value that its other layers predict, by
// regression imputation (Little and Rubin 2002, §4.2). With a neutral value it would lose to
// weaker vertices whose evidence is merely counted twice.

// imputeFeatures does so for the features of single layers, from the sum of the other layers' features.
func (s *stack) imputeFeatures(features []feature) {
	sum := func(include func(feature) bool) *scoring {
		total := &scoring{all: make([]float64, len(s.allowed))}
		for fold := range numFolds {
			total.without[fold] = make([]float64, len(s.probes))
		}
		for _, f := range features {
			if f.prior > 0 && include(f) {
				total.addScaled(f.prior, &f.scoring)
			}
		}
		return total
	}
	all := sum(func(feature) bool { return true })
	for _, l := range s.layers {
		others := sum(func(f feature) bool { return f.on == l.Graph })
		others.scale(-1)
		others.addScaled(1, all)
		weights := make([]float64, len(s.allowed))
		for v := range weights {
			if s.counted[v] && s.covers(l.Graph, v) {
				weights[v] = 1
			}
		}
		if !(stat.Variance(others.all, weights) > 1e-12) {
			continue
		}
		for _, f := range features {
			if f.on != l.Graph {
				continue
			}
			intercept, slope := stat.LinearRegression(others.all, f.all, weights, false)
			for v, x := range others.all {
				if !s.covers(l.Graph, v) {
					f.all[v] = intercept + slope*x
				}
			}
			for i, v := range s.probes {
				for fold := 0; fold < numFolds && !s.covers(l.Graph, v); fold++ {
					f.without[fold][i] = intercept + slope*others.without[fold][i]
				}
			}
		}
	}
}

func (s *scoring) addScaled(weight float64, other *scoring) {
	floats.AddScaled(s.all, weight, other.all)
	for fold := range numFolds {
		floats.AddScaled(s.without[fold], weight, other.without[fold])
	}
}

func (s *scoring) scale(factor float64) { s.addScaled(factor-1, s) }

// imputeProximity does so for each layer's proximities, which have a row for each vertex. The
// slope is that of the ambiguous vertices, and the line goes through the origin.
func (b *builder) imputeProximity(xs []dense.Matrix) {
	total, others := dense.New(xs[0].Rows, groups), make([]float64, groups)
	for _, x := range xs {
		floats.Add(total.Data, x.Data)
	}
	for i, l := range b.layers {
		var product, square float64
		for _, v := range b.Listed {
			if l.Graph.Degree(v) > 0 {
				floats.SubTo(others, total.Row(v), xs[i].Row(v))
				product, square = product+floats.Dot(others, xs[i].Row(v)), square+floats.Dot(others, others)
			}
		}
		for v := 0; v < total.Rows && product > 0 && square > 1e-12; v++ {
			if l.Graph.Degree(v) == 0 {
				floats.ScaleTo(xs[i].Row(v), min(1, product/square), total.Row(v))
			}
		}
	}
}
