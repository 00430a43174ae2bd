package ensemble

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Survey is what is learnt of a graph without its seeds.
type Survey struct {
	// spectrum is the graph's, and starts that from which block models start, which shows each layer too.
	spectrum, starts *blockmodel.Spectrum
	kept             map[int]dense.Matrix // the unit points of the spectrum in some dimensions, where they are small
	// roles has a column for each vertex: how its edges divide among the blocks
	// of a fine block model, and its degree.
	roles    dense.Matrix
	evidence float64 // of that model, less its error
	order    []int   // the vertices by that block and by degree, for a stratified sample
	// plain and corrected say whether a block model of each kind is worth seeking.
	plain, corrected bool
}

// NewSurvey surveys the graph of a task, whatever its seeds.
func NewSurvey(ctx context.Context, t *Task, rng *rand.Rand) (*Survey, error) {
	g, n := t.Graph, t.Graph.Order()
	spectrum, err := blockmodel.NewSpectrum(ctx, g, blockmodel.SpectrumLength(n), tolerance(g), rng, t.Workers)
	if err != nil {
		return nil, err
	}
	defer func() { t.solver = blockmodel.Solver{} }() // no later fit needs as much memory
	s, k := &Survey{spectrum: spectrum, starts: spectrum, kept: map[int]dense.Matrix{}}, max(2, min(blockmodel.MaxBlocks(n*len(t.layers)), n/6))
	if len(t.layers) > 1 {
		spectra := []blockmodel.Spectrum{spectrum.Shrunk(blockmodel.NoiseEdge(g))}
		for _, l := range t.layers {
			spectra = append(spectra, l.spectrum)
		}
		s.starts = blockmodel.Joint(spectra, len(spectrum.Values))
	}
	for _, r := range tuned.spectral {
		if n*r.dim <= tuned.cheapSize {
			s.kept[r.dim] = spectrum.Points(r.dim, true)
		}
	}
	fine, err := s.fit(ctx, t, k, true, rng)
	if err != nil {
		return nil, err
	}
	s.roles, s.evidence = dense.New(k+1, n), fine.Evidence
	if n >= tuned.slowOrder {
		s.evidence -= tuned.plateauError * float64(n)
	}
	labels, buf, degrees := fine.Labels(), make([]int32, 0, n), s.roles.Row(k)
	for v := range n {
		for _, u := range g.Neighbors(buf, v) {
			s.roles.Data[labels[u]*n+v]++
		}
		for a := range k {
			s.roles.Row(a)[v] = math.Sqrt(s.roles.Row(a)[v] / diffuse.Weight(g, v))
		}
		degrees[v] = math.Log1p(float64(g.Degree(v)))
		s.order = append(s.order, v)
	}
	slices.SortFunc(s.order, func(u, v int) int { return cmp.Or(labels[u]-labels[v], g.Degree(u)-g.Degree(v), u-v) })
	centre(s.roles.Slice(k, k+1, 0, n))
	floats.Scale(tuned.roleDegree/max(floats.Norm(degrees, 2)/math.Sqrt(float64(n)), 0.1), degrees)
	if t.hasExcessTriangles(fine, rng) {
		return s, ctx.Err()
	}
	return s, s.screen(ctx, t, k/2+1, rng)
}

// points returns the spectral embedding at unit length, which must not be changed.
func (s *Survey) points(dim int) dense.Matrix {
	if points, ok := s.kept[dim]; ok {
		return points
	}
	return s.spectrum.Points(dim, true)
}

// tolerance is that of a graph's spectrum, which is worked out closely where that is cheap.
func tolerance(g *graph.Graph) float64 {
	switch n := g.Order(); {
	case 2*g.Size()+n*blockmodel.SpectrumLength(n) <= tuned.cheapSize:
		return blockmodel.RoughTolerance / 6
	case n >= tuned.slowOrder: // an eigenvalue that stands apart has converged by then
		return blockmodel.RoughTolerance * 3
	}
	return blockmodel.RoughTolerance
}

// fit returns a block model that knows no seeds.
func (s *Survey) fit(ctx context.Context, t *Task, blocks int, corrected bool, rng *rand.Rand) (*blockmodel.Fit, error) {
	m := t.modelOf(nil, corrected)
	m.Blocks = blocks
	start, err := blockmodel.FromSpectrum(ctx, m, s.starts, rng)
	if err != nil {
		return nil, err
	}
	return t.solver.Fit(ctx, m, start, tuned.surveySweeps)
}

// screen asks whether the largest model of each kind that a search would try can pass its
// tests. If it cannot, no list need repeat that search.
func (s *Survey) screen(ctx context.Context, t *Task, blocks int, rng *rand.Rand) error {
	if s.plain = t.hasEvenDegrees(make([]int, t.Graph.Order()), 1); s.plain {
		return nil
	}
	fit, err := s.fit(ctx, t, blocks, true, rng)
	if err != nil {
		return err
	}
	if s.corrected = fit.Evidence >= s.evidence; !s.corrected {
		return nil // the graph has finer structure than either kind can show
	}
	if fit, err = s.fit(ctx, t, blocks, false, rng); err == nil {
		s.plain = t.mayHaveEvenDegrees(fit)
	}
	return err
}
