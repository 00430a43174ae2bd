package main

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/sim"
)

// propagation times one sweep of belief propagation, with the model given, on one core.
func (b *bench) propagation() error {
	const order, degree, seeds = 200_000, 20.0, 40
	const within, between = 1.9 * degree / order, 0.55 * degree / order
	model := sim.Model{
		Lambda: [][]float64{{within, between, between}, {between, within, between}, {between, between, within}},
		Sizes:  []int{order * 4 / 10, order * 3 / 10, order * 3 / 10},
	}
	rng := newRand()
	g, blocks, err := model.Sample(b.ctx, rng, 0)
	if err != nil {
		return err
	}
	m := blockmodel.Model{Graph: g, Blocks: 3, PerEdge: true, Lambda: model.Lambda, Sizes: asFloats(model.Sizes), Workers: 1}
	var arcs []int32
	for v, left := 0, seeds; v < order; v++ {
		m.Labels = append(m.Labels, blockmodel.Unknown)
		if blocks[v] == 0 && left > 0 {
			m.Labels[v] = 0
			left--
		}
		for _, u := range g.Neighbors(nil, v) {
			arcs = append(arcs, int32(v), u)
		}
	}

	defer oneCore()()
	var fit *blockmodel.Fit
	solver := new(blockmodel.Solver)
	ours, err := median(func() (err error) {
		fit, err = solver.Fit(b.ctx, m, blockmodel.FromPrior(m, rng), 300)
		return err
	})
	if err != nil {
		return err
	}
	// Ours holds the blocks to their sizes, and NumPy's takes those as a prior.
	agrees := func(answer []float64) bool {
		gap := 0.0
		for v, p := range fit.Marginals().Row(0) {
			gap += math.Abs(p-answer[v]) / order
		}
		return gap < 0.002
	}
	files := map[string]any{"arcs": arcs, "labels": asFloats(m.Labels), "sizes": asFloats(model.Sizes), "lambda": fit.Rates[0].Data}
	return b.race("belief propagation, one sweep", ours/float64(fit.Sweeps), files, agrees,
		peer{"NumPy, as the equations", "peers.py", "propagation"}, peer{"NumPy, tuned", "peers.py", "tuned_propagation"})
}
