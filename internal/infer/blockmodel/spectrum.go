package blockmodel

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/eigen"
)

// Spectrum holds the leading eigenpairs of (D+τI)^-½ A (D+τI)^-½, where τ is the
// mean degree (Qin and Rohe 2013), in falling order of magnitude.
type Spectrum struct {
	Values  []float64
	Vectors dense.Matrix // a row for each value
}

// SpectrumLength is the number of eigenpairs for a graph of n vertices: up to
// 64, and fewer for a large graph.
func SpectrumLength(n int) int { return min(64, max(16, 16_000_000/n), (n+1)/2) }

// RoughTolerance is as exact as a start needs, which spares resolving eigenpairs that are noise.
const RoughTolerance = 0.03

// NewSpectrum returns that many eigenpairs of g.
func NewSpectrum(ctx context.Context, g *graph.Graph, length int, tolerance float64, rng *rand.Rand, workers int) (*Spectrum, error) {
	n, tau := g.Order(), regulariser(g)
	scale, scaled := make([]float64, n), make([]float64, n)
	for v := range scale {
		scale[v] = 1 / math.Sqrt(float64(g.Degree(v))+tau)
	}
	product := func(dst, x []float64) {
		g.MulVec(dst, floats.MulTo(scaled, scale, x), workers)
		floats.Mul(dst, scale)
	}
	r, err := eigen.Solve(ctx, n, length, product, rng, eigen.Options{Tolerance: tolerance, Workers: workers})
	if err != nil {
		return nil, err
	}
	return &Spectrum{r.Values, r.Vectors}, nil
}

// Points returns the embedding U|S| in at most dim dimensions. If unit is set,
// the points are scaled to unit length, which removes the effect of degree.
func (s *Spectrum) Points(dim int, unit bool) dense.Matrix {
	points := dense.New(min(dim, len(s.Values)), s.Vectors.Cols)
	for i := range points.Rows {
		floats.ScaleTo(points.Row(i), math.Abs(s.Values[i]), s.Vectors.Row(i))
	}
	if unit {
		dense.UnitColumns(points)
	}
	return points
}

// regulariser returns τ.
func regulariser(g *graph.Graph) float64 { return max(2*float64(g.Size())/float64(g.Order()), 1) }
