package schemes

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
)

// LabelSpreading is the method of Zhou et al. (2004), "Learning with local and
// global consistency". It solves F = damping·D^-½AD^-½F + Y, where Y has a
// column for each class that marks its seeds, and scores a vertex by the
// target's share of its row. A vertex that no seed reaches gets the target's
// share of the seeds. If all seeds are of the target, the ambiguous vertices
// stand in for the other classes. It assumes that neighbours tend to be alike.
type LabelSpreading struct {
	// Damping is Zhou's α, 0.9 by default. Labels travel further as it nears 1.
	Damping float64 `toml:"damping"`
}

// maxDamping keeps a diffusion well enough conditioned to solve.
const maxDamping = 0.9999

// Traits implements [Describer].
func (LabelSpreading) Traits() Traits { return Traits{IgnoresModel: true} }

// Check implements [Scheme].
func (s LabelSpreading) Check(Shape) error { return checkRange("damping", s.Damping, maxDamping) }

// Score implements [Scheme].
func (s LabelSpreading) Score(ctx context.Context, p *Problem, _ *rand.Rand) (*Result, error) {
	if err := p.needTargetSeed(); err != nil {
		return nil, err
	}
	// The share needs only the target's column and the sum of the others.
	r := new(Result)
	n := p.Graph.Order()
	targets := 0
	b := make([]float64, 2*n)
	for _, seed := range p.Seeds {
		column := 1
		if seed.Block == 0 {
			column = 0
			targets++
		}
		b[2*seed.Vertex+column] = math.Sqrt(diffuse.Weight(p.Graph, seed.Vertex))
	}
	if targets == len(p.Seeds) {
		r.notef("all seeds are in the target, so the unlabelled vertices serve as examples of the other classes")
		for _, v := range p.ambiguous() {
			b[2*v+1] = math.Sqrt(diffuse.Weight(p.Graph, v)) * float64(targets) / float64(n-targets)
		}
	}
	x, err := diffuse.Solve(ctx, p.Graph, b, 2, cmp.Or(s.Damping, 0.9), p.Workers)
	if err != nil {
		return nil, err
	}
	// Values below the solver's error say nothing, and give way to the prior.
	noise := 10 * diffuse.Tolerance * floats.Max(x)
	prior := float64(targets) / float64(len(p.Seeds))
	r.Scores = make([]float64, n)
	for v := range r.Scores {
		target, other := max(x[2*v], 0), max(x[2*v+1], 0)
		r.Scores[v] = (target + noise*prior) / (target + other + noise)
		if targets == len(p.Seeds) {
			r.Scores[v] = target / (target + other + noise)
		}
	}
	return r, nil
}
