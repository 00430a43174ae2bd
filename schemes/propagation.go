package schemes

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
)

// BeliefPropagation scores by the posterior probability of the target under a block model, which
// it approximates by belief propagation (Decelle, Krzakala, Moore and Zdeborová 2011). On a large
// sparse graph that is believed to give the list of [Canonical], or the best that can be computed
// in reasonable time. On a dense graph it takes its own limit, which is [MeanField].
//
// Parameters that the problem does not give are learnt by EM. The number of blocks then starts
// from the count of the Bethe Hessian, and grows while the Bethe free energy improves by more than
// half the BIC penalty. Each layer has its own Λ, which is always learnt, since the problem's is that of
// their union.
//
// A search tries up to 13 blocks, or as many as the seeds have classes. No fit has more than 24, or fewer above half a million
// vertices, and the classes with the fewest seeds then count only as outside the target. Where few seeds leave in doubt
// which block is the target, the probabilities are averaged over those possibilities. The messages take 72 bytes
// for each edge with up to four blocks, 136 with up to eight, and 128 more for each further eight.
//
// The probabilities are only as true as the model. Most real graphs have many short cycles,
// along which evidence is counted more than once, so that the probabilities are too sure.
type BeliefPropagation struct {
	// DegreeCorrected selects or rules out the model of Karrer and Newman (2011). By default it
	// is used if the degrees vary more within the blocks than the plain model allows.
	DegreeCorrected *bool `toml:"degree_corrected"`
	// Sweeps bounds the passes over the graph for each fit. The default is 300 with fixed
	// parameters, and 60 while they are learnt.
	Sweeps int `toml:"sweeps"`
}

// Check implements [Scheme].
func (s BeliefPropagation) Check(Shape) error { return checkRange("sweeps", s.Sweeps, 1_000_000) }

// Score implements [Scheme].
func (s BeliefPropagation) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	r := new(Result)
	m, spectrum, err := s.model(ctx, p, r)
	if err != nil {
		return nil, err
	}
	settings := blockmodel.Settings{Sweeps: cmp.Or(s.Sweeps, 300), LearningSweeps: cmp.Or(s.Sweeps, 60), Corrected: s.DegreeCorrected}
	settings.Patience = 3 * blockmodel.Patience(p.Graph.Order()) // auto has other predictors to fall back on
	fit, err := new(blockmodel.Solver).Posterior(ctx, m, spectrum, settings, rng)
	if err != nil {
		return nil, err
	}
	if fit.Corrected && s.DegreeCorrected == nil {
		r.notef("the model is corrected for degree, because the degrees vary widely within its blocks")
	}
	if m.Lambda == nil {
		r.describeLearnt(fit)
	}
	r.checkConvergence(fit)
	r.logOdds = fit.LogOdds()
	for _, x := range r.logOdds {
		r.Scores = append(r.Scores, 1/(1+math.Exp(-x)))
	}
	return r, nil
}

// model returns the block model of a problem, and a spectrum if its Λ is to be learnt.
func (BeliefPropagation) model(ctx context.Context, p *Problem, r *Result) (m blockmodel.Model, spectrum *blockmodel.Spectrum, err error) {
	var layers []*graph.Graph
	for _, l := range p.Layers {
		if l.Graph.Size() > 0 {
			layers = append(layers, l.Graph)
		}
	}
	switch {
	case len(layers) < 2 && p.Lambda != nil:
		m, err = p.givenModel(r)
		return m, nil, err
	case len(layers) < 2:
		layers = []*graph.Graph{p.Graph}
	case p.Lambda != nil:
		r.notef("lambda is that of the union of the layers, so it is not used, and each layer's own is learnt")
	}
	if m, err = p.modelToLearn(r); err != nil {
		return m, nil, err
	}
	m.Layers = layers
	spectrum, err = cached(p, "Bethe spectrum", func(rng *rand.Rand) (*blockmodel.Spectrum, error) {
		return blockmodel.BetheSpectrum(ctx, layers, rng, p.Workers)
	})
	return m, spectrum, err
}
