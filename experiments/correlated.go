package experiments

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/match"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
	"github.com/vertexnom/vertexnom/sim"
)

// correlatedKeys describe two graphs from one block model, in which each pair of vertices has correlated edges.
type correlatedKeys struct {
	Lambda      [][]float64 `toml:"lambda"`
	Sizes       []int       `toml:"sizes"`
	Correlation float64     `toml:"correlation"`
	Arcs        bool        `toml:"directed_edges"`
	// Between is the probability of an arc from one graph to the other, as between two sides.
	Between            float64 `toml:"between"`
	BetweenCorrelation float64 `toml:"between_correlation"`
}

func (keys correlatedKeys) check() error {
	for key, x := range map[string]float64{"correlation": keys.Correlation, "between": keys.Between, "between_correlation": keys.BetweenCorrelation} {
		if !(x >= 0 && x <= 1) {
			return fmt.Errorf("`%s = %v`: it must be from 0 to 1", key, x)
		}
	}
	switch {
	case keys.Lambda == nil || keys.Sizes == nil:
		return errors.New("give `lambda` and `sizes` to simulate two graphs, or else `graph` or `dataset`")
	case keys.Between > 0 && !keys.Arcs:
		return errors.New("`between` needs `directed_edges = true`")
	}
	return sim.Model{Lambda: keys.Lambda, Sizes: keys.Sizes}.Validate()
}

// sample returns two graphs with all their pairs known. The vertices of each are in a random order.
func (keys correlatedKeys) sample(ctx context.Context, rng *rand.Rand) (*match.Problem, error) {
	n := sum(keys.Sizes)
	p := &match.Problem{Orders: [2]int{n, n}, Attributes: [2]dense.Matrix{dense.New(n, 0), dense.New(n, 0)}}
	numbers := [2][]int{rng.Perm(n), rng.Perm(n)}
	for v := range n {
		p.Known = append(p.Known, match.Pair{A: numbers[0][v], B: numbers[1][v]})
	}
	add := func(m sim.Model, correlation float64, across bool) error {
		arcs, err := correlatedArcs(ctx, m, correlation, keys.Arcs, rng)
		r := match.Relation{Directed: keys.Arcs, Across: across}
		for side := range arcs {
			from, to := numbers[side], numbers[side]
			if across {
				to = numbers[1-side]
			}
			r.Weights[side] = sparse.FromEntries(n, n, func(add func(i, j int32, value float32)) {
				for _, arc := range arcs[side] {
					add(int32(to[arc.V]), int32(from[arc.U]), 1)
				}
			}).Transpose()
		}
		p.Relations = append(p.Relations, r)
		return err
	}
	err := add(sim.Model{Lambda: keys.Lambda, Sizes: keys.Sizes}, keys.Correlation, false)
	if err == nil && keys.Between > 0 {
		err = add(sim.Model{Lambda: [][]float64{{keys.Between}}, Sizes: []int{n}}, keys.BetweenCorrelation, true)
	}
	return p, err
}

// correlatedArcs draws a first graph. The second copies it on each pair of vertices with probability ρ, and is otherwise
// drawn afresh, which gives the edges of a pair the correlation ρ (Lyzinski, Fishkind and Priebe 2014).
func correlatedArcs(ctx context.Context, m sim.Model, rho float64, directed bool, rng *rand.Rand) (arcs [2][]graph.Edge, err error) {
	for _, reversed := range []bool{false, true} {
		if reversed && !directed {
			break
		}
		add := func(side int, e graph.Edge) {
			if !reversed {
				arcs[side] = append(arcs[side], e)
			}
			if reversed || !directed {
				arcs[side] = append(arcs[side], graph.Edge{U: e.V, V: e.U})
			}
		}
		isCopied := map[graph.Edge]bool{}
		for draw := range 2 {
			edges, err := edgesByBlock(ctx, m, rng)
			if err != nil {
				return arcs, err
			}
			for _, e := range edges {
				if _, decided := isCopied[e]; !decided {
					isCopied[e] = rng.Float64() < rho
				}
				if draw == 0 {
					add(0, e)
				}
				if isCopied[e] == (draw == 0) {
					add(1, e)
				}
			}
		}
	}
	return arcs, nil
}

// edgesByBlock draws a graph, and numbers its vertices block by block.
func edgesByBlock(ctx context.Context, m sim.Model, rng *rand.Rand) (edges []graph.Edge, err error) {
	g, blocks, err := m.Sample(ctx, rng, 1)
	if err != nil {
		return nil, err
	}
	next := make([]int32, len(m.Sizes))
	numbers := make([]int32, len(blocks))
	for k := 1; k < len(next); k++ {
		next[k] = next[k-1] + int32(m.Sizes[k-1])
	}
	for v, block := range blocks {
		numbers[v] = next[block]
		next[block]++
	}
	buf := make([]int32, 0, len(blocks))
	for u := range blocks {
		for _, v := range g.Neighbors(buf, u) {
			if numbers[u] < numbers[v] {
				edges = append(edges, graph.Edge{U: numbers[u], V: numbers[v]})
			}
		}
	}
	return edges, nil
}
