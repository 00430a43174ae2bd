package schemes

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
)

// PageRank scores a vertex by its personalised PageRank divided by its degree,
// the order of Andersen, Chung and Lang (2006). The walk restarts at the
// target's seeds, in proportion to the square roots of their degrees. Other
// seeds are not used, and vertices that the walk cannot reach come last. It
// assumes that neighbours tend to be alike.
type PageRank struct {
	// Damping is the probability that the walk goes on, 0.85 by default.
	Damping float64 `toml:"damping"`
}

// Traits implements [Describer].
func (PageRank) Traits() Traits { return Traits{IgnoresModel: true} }

// Check implements [Scheme].
func (s PageRank) Check(Shape) error { return checkRange("damping", s.Damping, maxDamping) }

// Score implements [Scheme].
func (s PageRank) Score(ctx context.Context, p *Problem, _ *rand.Rand) (*Result, error) {
	if err := p.needTargetSeed(); err != nil {
		return nil, err
	}
	restarts := make([]float64, p.Graph.Order())
	total := 0.0
	for _, seed := range p.Seeds {
		if seed.Block == 0 {
			restarts[seed.Vertex] = math.Sqrt(diffuse.Weight(p.Graph, seed.Vertex))
			total += restarts[seed.Vertex]
		}
	}
	damping := cmp.Or(s.Damping, 0.85)
	floats.Scale((1-damping)/total, restarts)
	scores, err := diffuse.Solve(ctx, p.Graph, restarts, 1, damping, p.Workers)
	if err != nil {
		return nil, err
	}
	for v, score := range scores {
		scores[v] = max(score, 0)
	}
	r := &Result{Scores: scores}
	return r, nil
}
