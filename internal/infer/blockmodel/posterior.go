package blockmodel

import (
	"cmp"
	"context"
	"math/rand/v2"
)

// Settings say how far [Solver.Posterior] goes.
type Settings struct {
	// Sweeps bounds each fit with fixed parameters, and LearningSweeps each fit by EM.
	Sweeps, LearningSweeps int
	// Patience is as in [SearchOptions].
	Patience int
	// Corrected, unless nil, decides on degree correction. Otherwise the degrees do.
	Corrected *bool
}

// Posterior returns the best approximation that the package has. It chooses between belief propagation
// and mean field, learns what the model does not give, and averages over the namings of the
// blocks. The spectrum, from [BetheSpectrum], is needed only if Lambda is not given.
func (sv *Solver) Posterior(ctx context.Context, m Model, spectrum *Spectrum, s Settings, rng *rand.Rand) (fit *Fit, err error) {
	m.PerEdge = m.SuitsPropagation()
	degrees := 0.0
	for _, g := range m.graphs() {
		degrees += degreeGain(g)
	}
	m.Corrected = *cmp.Or(s.Corrected, new(degrees > 0))
	m.WithEvidence = m.Corrected

	sweeps := s.Sweeps
	if m.Lambda != nil {
		fit, err = sv.Fit(ctx, m, FromPrior(m, rng), sweeps)
	} else {
		sweeps = s.LearningSweeps
		fit, err = sv.Search(ctx, m, spectrum, SearchOptions{Sweeps: sweeps, Patience: s.Patience}, rng)
	}
	if err != nil {
		return nil, err
	}

	if m.Corrected && s.Corrected == nil {
		plain, err := sv.betterPlainFit(ctx, m, fit, fit.Evidence+degrees, sweeps)
		if err != nil {
			return nil, err
		}
		fit = cmp.Or(plain, fit)
		m.Corrected = fit.Corrected
	}
	return sv.averageNamings(ctx, m, fit, s.Sweeps)
}

// betterPlainFit returns a plain fit with as many blocks as a corrected one and more than the given evidence, or
// else nil. The degrees may vary only because the blocks do, and the plain model then learns from them too.
func (sv *Solver) betterPlainFit(ctx context.Context, m Model, corrected *Fit, evidence float64, sweeps int) (*Fit, error) {
	const trialSweeps = 6 // the degrees act at once
	m.Corrected = false
	m.Blocks = len(corrected.Sizes)
	for _, start := range []Start{FromMarginals(corrected.Marginals()), fromDegrees(m)} {
		trial, err := sv.Fit(ctx, m, start, min(sweeps, trialSweeps))
		if err != nil {
			return nil, err
		}
		if trial.Evidence > evidence {
			return sv.Fit(ctx, m, FromMarginals(trial.Marginals()), sweeps)
		}
	}
	return nil, nil
}
