package schemes

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/infer/reason"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
)

// Auto needs no settings. It sees the graph, its layers, arcs and attributes, and the seeds,
// and ignores the problem's Blocks, Sizes and Lambda.
//
// The score is a weighted sum of predictors: diffusion, block models, and learners on embeddings
// and attributes. A predictor's weight depends on how it ranks the seeds when they are held out.
// The notes give the weights, and how many held-out seeds came near the top; a warning says
// if they did no better than other vertices of similar degree.
type Auto struct {
	// These withhold one kind of evidence, to show what it is worth.
	IgnoreAttributes bool `toml:"ignore_attributes"`
	IgnoreWeights    bool `toml:"ignore_weights"`
	IgnoreDirection  bool `toml:"ignore_direction"`
	IgnoreLayers     bool `toml:"ignore_layers"`
}

// Traits implements [Describer].
func (Auto) Traits() Traits { return Traits{IgnoresModel: true, HoldsOutSeeds: true} }

// Check implements [Scheme].
func (Auto) Check(Shape) error { return nil }

// Score implements [Scheme].
func (s Auto) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	if err := p.needTargetSeed(); err != nil {
		return nil, err
	}
	task, err := s.task(*p)
	if err != nil {
		return nil, err
	}
	if p.Graph.Size() == 0 && task.Attributes == nil {
		return &Result{Scores: make([]float64, p.Graph.Order())}, nil
	}
	outcome, err := ensemble.Rank(ctx, task, ensemble.Fitted(), rng)
	if err != nil {
		return nil, err
	}
	r := &Result{Scores: outcome.Scores}
	r.describe(outcome)
	if len(p.Layers) > ensemble.MaxLayers && !s.IgnoreLayers {
		r.notef("only the %d largest of the %d layers are used separately, and the rest are merged into one", ensemble.MaxLayers-1, len(p.Layers))
	}
	p.assess(r, outcome.Trials)
	return r, nil
}

// describe adds the notes on how a list was made.
func (r *Result) describe(o *ensemble.Outcome) {
	if sources := listShares(o.Sources); sources != "" {
		r.notef("the list draws on %s", sources)
	}
	if layers := listShares(o.Layers); layers != "" {
		r.notef("the weight of the single layers is divided among %s", layers)
	}
	if o.Random != nil {
		r.notef("these layers count for less, because by themselves they show neither blocks nor triangles: %s", strings.Join(o.Random, ", "))
	}
	var signs []string
	if o.WellKnown {
		signs = append(signs, "have unusually high degrees")
	}
	if o.Close {
		signs = append(signs, "are unusually close to each other")
	}
	if signs != nil {
		r.notef("the seeds of the target %s, so they may be hand-picked; if so, they are easier to find than its other members, and the held-out figures overstate how good the list is", strings.Join(signs, " and "))
	}
}

// listShares leaves out those that round to less than 1%.
func listShares(shares []ensemble.Share) string {
	var items []string
	for _, s := range shares {
		if s.Share >= 0.005 {
			items = append(items, fmt.Sprintf("%s (%.0f%%)", s.Name, 100*s.Share))
		}
	}
	return strings.Join(items, ", ")
}

// addEvidence gives the reasons what the scheme used beyond the simple graph.
func (s Auto) addEvidence(p *Problem, l *reason.List) error {
	l.Weights, l.Directions = !s.IgnoreWeights, !s.IgnoreDirection
	if !s.IgnoreAttributes {
		l.Attributes = p.Attributes
	}
	edges, err := s.edges(p)
	l.Layers, l.Recorded = edges.Layers, edges.Recorded
	return err
}

// task returns the graph and the seeds, with the further evidence that is to be used.
func (s Auto) task(p Problem) (task ensemble.Task, err error) {
	if p.meter == nil { // Score was called directly, and the predictors must still share their views
		p.Cache = NewCache(0)
		p.meter = newMeter()
	}
	network := &ensemble.Network{Graph: p.Graph, Directions: !s.IgnoreDirection, Weights: !s.IgnoreWeights, Workers: p.Workers}
	if !s.IgnoreAttributes {
		network.Attributes = p.Attributes
	}
	network.Cache = func(key string, compute func(*rand.Rand) (any, error)) (any, error) {
		// The stream ignores the settings, so that withholding one kind of evidence leaves the other views as they were.
		return cached(&p, fmt.Sprint(s, key), func(*rand.Rand) (any, error) { return compute(stream.New(p.Cache.seed, key)) })
	}
	task = ensemble.Task{Network: network, Checked: p.appended, Listed: p.listed()}
	for _, seed := range p.Seeds {
		task.Seeds = append(task.Seeds, ensemble.Seed(seed))
	}
	network.Edges, err = s.edges(&p)
	return task, err
}
