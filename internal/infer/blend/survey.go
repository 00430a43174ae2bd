package blend

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Survey is what is learnt of a graph without its seeds.
type Survey struct {
	spectrum *meanfield.Spectrum
	// roles has a column for each vertex: how its edges divide among the blocks
	// of a fine block model, and its degree.
	roles     dense.Matrix
	evidence  float64 // of that model
	clustered bool    // whether there are more triangles than even it explains
}

// NewSurvey surveys the graph of a task, whatever its seeds.
func NewSurvey(ctx context.Context, t *Task, spectrum *meanfield.Spectrum, rng *rand.Rand) (*Survey, error) {
	g, n := t.Graph, t.Graph.Order()
	m := meanfield.Model{Graph: g, Labels: t.labels(nil), Corrected: true, Workers: t.Workers}
	m.Blocks = max(2, min(meanfield.MaxBlocks(n), n/6))
	start, err := meanfield.FromSpectrum(ctx, m, spectrum, rng)
	if err != nil {
		return nil, err
	}
	fit, err := t.solver.Fit(ctx, m, start, 15)
	if err != nil {
		return nil, err
	}
	s := &Survey{spectrum, dense.New(m.Blocks+1, n), fit.Evidence, hasExcessTriangles(g, fit, rng)}
	labels, buf, degrees := fit.Labels(), make([]int32, 0, n), s.roles.Row(m.Blocks)
	for v := range n {
		for _, u := range g.Neighbors(buf, v) {
			s.roles.Data[labels[u]*n+v]++
		}
		for a := range m.Blocks {
			s.roles.Row(a)[v] = math.Sqrt(s.roles.Row(a)[v] / diffuse.Weight(g, v))
		}
		degrees[v] = math.Log1p(float64(g.Degree(v)))
	}
	// The shares make a unit vector, and the degree counts for a quarter of that.
	floats.AddConst(-dense.Sum(degrees)/float64(n), degrees)
	floats.Scale(0.25/max(floats.Norm(degrees, 2)/math.Sqrt(float64(n)), 0.1), degrees)
	return s, ctx.Err()
}
