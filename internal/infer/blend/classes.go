package blend

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/infer/reason"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func init() { register(30, ClassModels{}) }

// ClassModels gives the log-odds under two degree-corrected models with a block
// for each class. One takes its rates from the edges between seeds. The other
// learns them by EM, for so few sweeps that its blocks stay near the classes.
// A third adds the ties and the attributes to that, if they differ between its blocks.
type ClassModels struct{}

// Name implements [Source].
func (ClassModels) Name(*Task) string { return "block models" }

// Features implements [Source].
func (ClassModels) Features(ctx context.Context, t *Folds, _ *rand.Rand, add func(Feature)) error {
	const sweeps = 8
	if t.Survey == nil {
		return nil
	}
	n := t.Graph.Order()
	fixed, learnt, joint := dense.New(numFolds, n), dense.New(numFolds, n), Feature{Prior: 1}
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
		whole, err := t.withExtra(ctx, &model{Fit: fit}, t.seedsOutside(fold))
		if err != nil {
			return err
		}
		if t.Ties != nil || t.Profiles != nil {
			joint.note(fold, whole)
		}
		m.Lambda, m.Sizes = meanfield.Densities(t.Graph, m.Labels, m.Blocks), m.SeedCounts()
		if fit, err = t.solver.Fit(ctx, m, nil, sweeps); err != nil {
			return err
		}
		temper(fixed.Row(fold), fit.LogOdds())
	}
	add(Feature{Values: fixed, Prior: 1, Kind: reason.Block})
	add(Feature{Values: learnt, Prior: 1, Kind: reason.Block})
	if joint.Kind != reason.None {
		add(joint)
	}
	return nil
}

// note makes a model's log-odds the feature's values in a fold, and its further evidence the feature's kind.
func (f *Feature) note(fold int, m *model) {
	if f.Values.Rows == 0 {
		f.Values = dense.New(numFolds, m.Logits.Cols)
	}
	temper(f.Values.Row(fold), m.logOdds())
	if m.extra != nil {
		f.Kind, f.Name = m.extra.signals[0].kind, "block models with "+strings.Join(m.extra.names(), " and ")
	}
}

// temper compresses log-odds, which are far too sure when the model is wrong.
func temper(dst, logOdds []float64) {
	for v, x := range logOdds {
		dst[v] = math.Asinh(x / 2)
	}
}
