package schemes

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
)

// MeanField scores by the log-odds of the target under a block model, which it
// approximates by damped mean field with the Thouless-Anderson-Palmer
// correction. Given Λ and the sizes, it approaches what [CanonicalSampling]
// reaches with a long chain, except on very small graphs, and on sparse ones, which
// need [BeliefPropagation]. Otherwise it learns them by EM from several starts, and chooses the number of
// blocks, if that is unknown too, by BIC.
type MeanField struct {
	// DegreeCorrected selects the model of Karrer and Newman (2011), in which a
	// vertex's degree says nothing of its block. Most real graphs need it.
	DegreeCorrected bool `toml:"degree_corrected"`
	// Sweeps bounds the passes over the graph for each fit. The default is 200
	// with known parameters and 30 without.
	Sweeps int `toml:"sweeps"`
}

// Check implements [Scheme].
func (s MeanField) Check(Shape) error { return checkRange("sweeps", s.Sweeps, 1_000_000) }

// Score implements [Scheme].
func (s MeanField) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	r := new(Result)
	var (
		fit *blockmodel.Fit
		err error
	)
	if p.Lambda != nil {
		fit, err = s.infer(ctx, p, r)
	} else {
		fit, err = s.learn(ctx, p, rng, r)
	}
	if err != nil {
		return nil, err
	}
	r.Scores = fit.LogOdds()
	return r, nil
}

// infer returns the posterior under the problem's Λ.
func (s MeanField) infer(ctx context.Context, p *Problem, r *Result) (*blockmodel.Fit, error) {
	m, err := p.givenModel(r)
	if err != nil {
		return nil, err
	}
	m.Corrected = s.DegreeCorrected
	fit, err := new(blockmodel.Solver).Fit(ctx, m, nil, cmp.Or(s.Sweeps, 200))
	if err == nil {
		r.checkConvergence(fit)
	}
	return fit, err
}

// learn returns the best fit by EM.
func (s MeanField) learn(ctx context.Context, p *Problem, rng *rand.Rand, r *Result) (*blockmodel.Fit, error) {
	m, err := p.modelToLearn(r)
	if err != nil {
		return nil, err
	}
	m.Corrected = s.DegreeCorrected
	spectrum, err := p.spectrum(ctx, blockmodel.SpectrumLength(p.Graph.Order()))
	if err != nil {
		return nil, err
	}
	fit, err := new(blockmodel.Solver).Search(ctx, m, spectrum, blockmodel.SearchOptions{Sweeps: cmp.Or(s.Sweeps, blockmodel.LearningSweeps)}, rng)
	if err == nil {
		r.describeLearnt(fit)
	}
	return fit, err
}

// spectrum returns the rough eigenvectors from which fits start.
func (p *Problem) spectrum(ctx context.Context, length int) (*blockmodel.Spectrum, error) {
	key := "rough spectrum"
	if length != blockmodel.SpectrumLength(p.Graph.Order()) {
		key = fmt.Sprint(key, length)
	}
	return cached(p, key, func(rng *rand.Rand) (*blockmodel.Spectrum, error) {
		return blockmodel.NewSpectrum(ctx, p.Graph, length, blockmodel.RoughTolerance, rng, p.Workers)
	})
}
