package blend

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func init() { register(30, ClassModels{}) }

// ClassModels gives the log-odds under two degree-corrected models with a block
// for each class. One takes its rates from the edges between seeds. The other
// learns them by EM, for so few sweeps that its blocks stay near the classes.
type ClassModels struct{}

// Name implements [Source].
func (ClassModels) Name() string { return "block models" }

// Features implements [Source].
func (ClassModels) Features(ctx context.Context, t *Folds, _ *rand.Rand, add func(Feature)) error {
	const sweeps = 8
	n := t.Graph.Order()
	fixed, learnt := dense.New(numFolds, n), dense.New(numFolds, n)
	for fold := range numFolds {
		labels, classes := meanfield.Compact(t.labels(t.seedsOutside(fold)), meanfield.MaxBlocks(n))
		m := meanfield.Model{Graph: t.Graph, Labels: labels, Blocks: classes, Corrected: true, Workers: t.Workers}
		for v, label := range labels {
			if label == meanfield.NotFirst {
				labels[v], m.Blocks = classes, classes+1
			}
		}
		if m.Blocks == 1 {
			return nil
		}
		start, err := meanfield.FromDiffusion(ctx, m)
		if err != nil {
			return err
		}
		fit, err := t.solver.Fit(ctx, m, start, sweeps)
		if err != nil {
			return err
		}
		temper(learnt.Row(fold), fit.LogOdds())
		m.Lambda, m.Sizes = meanfield.Densities(t.Graph, m.Labels, m.Blocks), m.SeedCounts()
		if fit, err = t.solver.Fit(ctx, m, nil, sweeps); err != nil {
			return err
		}
		temper(fixed.Row(fold), fit.LogOdds())
	}
	add(Feature{Values: fixed, Prior: 1})
	add(Feature{Values: learnt, Prior: 1})
	return nil
}

// temper compresses log-odds, which are far too sure when the model is wrong.
func temper(dst, logOdds []float64) {
	for v, x := range logOdds {
		dst[v] = math.Asinh(x / 2)
	}
}
