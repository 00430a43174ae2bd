package blockmodel

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

// trialSweeps is enough for a plain model to overtake a corrected one, from its marginals, if it ever will.
const trialSweeps = 8

// Settings say how far [Solver.Posterior] goes.
type Settings struct {
	// Sweeps bounds each fit with fixed parameters, and LearningSweeps each fit by EM.
	Sweeps, LearningSweeps int
	// Corrected, unless nil, decides on degree correction. Otherwise the degrees do.
	Corrected *bool
}

// Posterior returns the best approximation that the package has. It chooses between belief propagation
// and mean field, learns what the model does not give, and averages over the namings of the
// blocks. The spectrum, from [BetheSpectrum], is needed only if Lambda is not given.
func (sv *Solver) Posterior(ctx context.Context, m Model, spectrum *Spectrum, s Settings, rng *rand.Rand) (fit *Fit, err error) {
	n := m.Graph.Order()
	m.PerEdge = !slices.ContainsFunc(m.graphs(), func(g *graph.Graph) bool { return !SuitsPropagation(n, g.Size()) })
	degrees := 0.0
	for _, g := range m.graphs() {
		degrees += degreeGain(g)
	}
	m.Corrected = *cmp.Or(s.Corrected, new(degrees > 0))
	m.Weigh = m.Corrected

	sweeps := s.Sweeps
	if m.Lambda != nil {
		fit, err = sv.Fit(ctx, m, FromPrior(m, rng), sweeps)
	} else {
		sweeps = s.LearningSweeps
		fit, err = sv.Search(ctx, m, spectrum, SearchOptions{Sweeps: sweeps, Quick: true}, rng)
	}
	if err != nil {
		return nil, err
	}

	// The degrees may vary only because the blocks do. The plain model then learns from them too.
	if plain := m; m.Corrected && s.Corrected == nil {
		plain.Corrected = false
		plain.Blocks = len(fit.Sizes)
		other, err := sv.Fit(ctx, plain, FromMarginals(fit.Marginals()), min(sweeps, trialSweeps))
		if err == nil && other.Evidence > fit.Evidence+degrees {
			m.Corrected = false
			fit, err = sv.Fit(ctx, plain, FromMarginals(other.Marginals()), sweeps)
		}
		if err != nil {
			return nil, err
		}
	}
	return sv.averageNamings(ctx, m, fit, s.Sweeps)
}
