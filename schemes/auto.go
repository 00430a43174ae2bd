package schemes

import (
	"context"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/blend"
)

// Auto needs no settings. It sees the graph and the seeds, and ignores the
// problem's Blocks, Sizes and Lambda.
//
// If a block model explains the graph and the seeds do not contradict it, the
// score comes from the log-odds of [MeanField]. Otherwise it is a blend of
// diffusion, similarity in spectral embeddings and block models, weighted by a
// logistic regression on seeds held out fold by fold. The notes say which, and
// how well held-out seeds were ranked; a warning says if that was no better
// than chance.
type Auto struct{}

// Traits implements [Describer].
func (Auto) Traits() Traits { return Traits{IgnoresModel: true} }

// Check implements [Scheme].
func (Auto) Check(Shape) error { return nil }

// Score implements [Scheme].
func (Auto) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	if err := p.needTargetSeed(); err != nil {
		return nil, err
	}
	if p.Graph.Size() == 0 {
		return &Result{Scores: make([]float64, p.Graph.Order())}, nil
	}
	spectrum, err := p.spectrum(ctx)
	if err != nil {
		return nil, err
	}
	task := &blend.Task{Graph: p.Graph, Workers: p.Workers}
	for _, s := range p.Seeds {
		task.Seeds = append(task.Seeds, blend.Seed(s))
	}
	task.Survey, err = cached(p, "survey", func(rng *rand.Rand) (*blend.Survey, error) {
		return blend.NewSurvey(ctx, task, spectrum, rng)
	})
	if err != nil {
		return nil, err
	}
	outcome, err := blend.Rank(ctx, task, rng)
	if err != nil {
		return nil, err
	}
	return &Result{Scores: outcome.Scores, Notes: outcome.Notes, Warnings: outcome.Warnings}, nil
}
