package schemes

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/infer/reason"
)

// Auto needs no settings. It sees the graph, its layers, arcs and attributes, and the seeds,
// and ignores the problem's Blocks, Sizes and Lambda.
//
// The score is an ensemble of diffusion, block models and learners on embeddings and
// attributes, weighted by a logistic regression on seeds held out fold by fold. If a
// block model explains the graph and the seeds, its log-odds lead instead, as for
// [MeanField] but from all the evidence. The notes say which, and
// how many held-out seeds came near the top; a warning says if they did no better
// than other vertices of similar degree.
type Auto struct {
	// These withhold one kind of evidence, to show what it is worth.
	IgnoreAttributes bool `toml:"ignore_attributes"`
	IgnoreWeights    bool `toml:"ignore_weights"`
	IgnoreDirection  bool `toml:"ignore_direction"`
	IgnoreLayers     bool `toml:"ignore_layers"`
}

// Traits implements [Describer].
func (Auto) Traits() Traits { return Traits{IgnoresModel: true} }

// Check implements [Scheme].
func (Auto) Check(Shape) error { return nil }

// Score implements [Scheme].
func (s Auto) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	if err := p.needTargetSeed(); err != nil {
		return nil, err
	}
	task, key, err := s.task(ctx, p)
	if err != nil {
		return nil, err
	}
	if p.Graph.Size() == 0 && task.Attributes == nil {
		return &Result{Scores: make([]float64, p.Graph.Order())}, nil
	}
	outcome, err := p.solve(ctx, task, key, rng)
	if err != nil {
		return nil, err
	}
	r := &Result{Scores: outcome.Scores, Notes: outcome.Notes}
	if len(p.Layers) > maxLayers && !s.IgnoreLayers {
		r.notef("only the %d largest of the %d layers are used separately, and the rest are merged into one", maxLayers-1, len(p.Layers))
	}
	p.assess(r, outcome.Trials)
	return r, nil
}

// addEvidence gives the reasons what the scheme used beyond the simple graph.
func (s Auto) addEvidence(p *Problem, l *reason.List) (err error) {
	l.Weights, l.Directions = !s.IgnoreWeights, !s.IgnoreDirection
	if !s.IgnoreAttributes {
		l.Attributes = p.Attributes
	}
	l.Layers, err = s.layers(p)
	return err
}

// task adds to the graph and the seeds the further evidence that is to be used. The key
// goes into those of cached work that depends on how the layers were studied.
func (s Auto) task(ctx context.Context, p *Problem) (task *ensemble.Task, key string, err error) {
	task = &ensemble.Task{Checked: p.appended, Listed: p.listed(), Workers: p.Workers}
	for _, seed := range p.Seeds {
		task.Seeds = append(task.Seeds, ensemble.Seed(seed))
	}
	layers, err := s.layers(p)
	if err != nil {
		return nil, "", err
	}
	ignored := fmt.Sprint(s.IgnoreDirection, s.IgnoreWeights)
	if len(layers) > 1 {
		key = " with layers " + ignored
	}
	task.Network, err = cached(p, "edge features "+ignored+key, func(rng *rand.Rand) (*ensemble.Network, error) {
		return ensemble.NewNetwork(ctx, p.Graph, layers, !s.IgnoreDirection, !s.IgnoreWeights, rng, p.Workers)
	})
	if err != nil || s.IgnoreAttributes {
		return task, key, err
	}
	task.Attributes, err = cached(p, "attribute features"+key, func(rng *rand.Rand) (*ensemble.AttributeFeatures, error) {
		return ensemble.NewAttributeFeatures(ctx, task.Graph, p.Attributes, rng, p.Workers)
	})
	return task, key, err
}

// solve surveys the graph only if the shortcut fails, as that is most of the work.
func (p *Problem) solve(ctx context.Context, task *ensemble.Task, key string, rng *rand.Rand) (*ensemble.Outcome, error) {
	if length := ensemble.ShortSpectrum(task); length > 0 {
		spectrum, err := p.spectrum(ctx, length)
		if err != nil {
			return nil, err
		}
		if outcome, err := ensemble.Shortcut(ctx, task, spectrum, rng); outcome != nil || err != nil {
			return outcome, err
		}
	}
	if p.Graph.Size() > 0 {
		var err error
		task.Survey, err = cached(p, "survey"+key, func(rng *rand.Rand) (*ensemble.Survey, error) {
			return ensemble.NewSurvey(ctx, task, rng)
		})
		if err != nil {
			return nil, err
		}
	}
	return ensemble.Rank(ctx, task, rng)
}
