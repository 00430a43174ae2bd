package blockmodel

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/eigen"
)

// Spectrum holds the leading eigenpairs of (D+τI)^-½ A (D+τI)^-½, in falling order of magnitude.
type Spectrum struct {
	Values  []float64
	Vectors dense.Matrix // a row for each value
	// Blocks, unless it is 0, is how many blocks the values show, and LayerBlocks how many each layer shows alone.
	Blocks      int
	LayerBlocks []int
}

// SpectrumLength is the number of eigenpairs for a graph of n vertices: up to
// 64, and fewer for a large graph.
func SpectrumLength(n int) int { return min(64, max(16, 16_000_000/n), (n+1)/2) }

// RoughTolerance is as exact as a start needs, which spares resolving eigenpairs that are noise.
const RoughTolerance = 0.03

// NewSpectrum returns that many eigenpairs of g, with the mean degree for τ (Qin and Rohe 2013).
func NewSpectrum(ctx context.Context, g *graph.Graph, length int, tolerance float64, rng *rand.Rand, workers int) (*Spectrum, error) {
	return newSpectrum(ctx, g, nil, regulariser(g), length, tolerance, rng, workers)
}

// BetheSpectrum returns a spectrum of some graphs on the same vertices that counts their blocks.
//
// Saade, Krzakala and Zdeborová (2014) count the negative eigenvalues of the Bethe Hessians
//
//	H = (ρ − 1)·I ∓ √ρ·A + D,  ρ = Σd²/Σd − 1
//
// By Sylvester's law of inertia, that is the number of eigenvalues beyond ±1/√ρ here, for τ = ρ − 1.
// The count misses blocks that are near or below the threshold of detectability.
func BetheSpectrum(ctx context.Context, graphs []*graph.Graph, rng *rand.Rand, workers int) (*Spectrum, error) {
	var spectra []Spectrum
	var blocks []int
	for _, g := range graphs {
		s, edge, err := betheSpectrum(ctx, g, rng, workers)
		if err != nil || len(graphs) == 1 {
			return s, err
		}
		clear(s.Vectors.Row(0)) // it only repeats the degrees, and those of all layers would crowd out the blocks
		spectra = append(spectra, s.Shrunk(edge))
		blocks = append(blocks, s.Blocks)
	}
	joint := Joint(spectra, MaxBlocks(graphs[0].Order()))
	joint.Blocks = slices.Max(blocks)
	joint.LayerBlocks = blocks
	return joint, nil
}

// betheSpectrum doubles the length of the spectrum until it passes the edge of the noise, which it also returns.
func betheSpectrum(ctx context.Context, g *graph.Graph, rng *rand.Rand, workers int) (s *Spectrum, edge float64, err error) {
	const tolerance = 0.01 // blocks near the threshold stand only that far from the noise
	rho := excessDegree(g)
	classes := newDegreeClasses(g)
	edge = 1 / math.Sqrt(rho)
	most := min(MaxBlocks(g.Order()), (g.Order()+1)/2)
	for length := min(6, most); ; length = min(2*length, most) {
		if s, err = newSpectrum(ctx, g, &classes, rho-1, length, tolerance, rng, workers); err != nil {
			return nil, 0, err
		}
		for _, value := range s.Values {
			if math.Abs(value) > edge {
				s.Blocks++
			}
		}
		if s.Blocks < length-1 || length == most {
			return s, edge, nil
		}
	}
}

// newSpectrum leaves out the mixing of the classes, unless they are nil.
func newSpectrum(ctx context.Context, g *graph.Graph, classes *degreeClasses, tau float64, length int, tolerance float64, rng *rand.Rand, workers int) (*Spectrum, error) {
	n := g.Order()
	scale, scaled := make([]float64, n), make([]float64, n)
	for v := range scale {
		scale[v] = 1 / math.Sqrt(float64(g.Degree(v))+tau)
	}
	product := func(dst, x []float64) {
		g.MulVec(dst, floats.MulTo(scaled, scale, x), workers)
		if classes != nil {
			classes.subtractMixing(g, dst, scaled)
		}
		floats.Mul(dst, scale)
	}
	r, err := eigen.Solve(ctx, n, length, product, rng, eigen.Options{Tolerance: tolerance, Workers: workers})
	if err != nil {
		return nil, err
	}
	return &Spectrum{Values: r.Values, Vectors: r.Vectors}, nil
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

// excessDegree returns ρ = Σd²/Σd − 1, the mean number of further edges at the end of an edge, but at
// least 2. Degrees count only up to √Σd, beyond which hubs cannot have all the edges that ρ assumes.
func excessDegree(g *graph.Graph) float64 {
	most := math.Sqrt(2 * float64(g.Size()))
	sum, squares := 1e-9, 0.0
	for v := range g.Order() {
		degree := min(float64(g.Degree(v)), most)
		sum += degree
		squares += degree * degree
	}
	return max(squares/sum-1, 2)
}
