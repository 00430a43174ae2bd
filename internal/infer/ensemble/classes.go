package ensemble

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// classModel gives the log-odds of a block model with a block for each class of the seeds. It needs
// random seeds from outside the target, and suits graphs that no block model fits.
func (j job) classModel() []float64 {
	survey := j.survey()
	if survey.labels == nil || !slices.ContainsFunc(j.labels, func(l Label) bool { return l.Block != 0 && !l.Checked && !l.rejected() }) {
		return nil
	}
	solver := new(blockmodel.Solver)
	return j.byFolds(func(without int) []float64 {
		labels, classes := blockmodel.Compact(j.blocks(without), blockmodel.MaxBlocks(j.Graph.Order()))
		m := j.model(labels)
		m.Blocks = classes
		for v, label := range labels {
			if label == blockmodel.NotFirst {
				labels[v], m.Blocks = classes, classes+1
			}
		}
		if m.Blocks < 2 {
			return make([]float64, len(labels))
		}
		m.Corrected, m.PerEdge, m.Sharpen = survey.corrected, m.SuitsPropagation(), true
		start, err := blockmodel.FromDiffusion(j.ctx, m)
		if j.fail(err) {
			return nil
		}
		sweeps := min(j.sweeps, 6*j.sweeps/m.Blocks)
		if without != NoFold {
			sweeps /= 4 // which is enough to place the held-out seeds
		}
		fit, err := solver.Fit(j.ctx, m, survey.refine(start, m), sweeps)
		if j.fail(err) {
			return nil
		}
		return temper(fit.LogOdds())
	})
}

// refine multiplies a start by how well each vertex's blocks match those of the seeds of each class.
func (b blocks) refine(start blockmodel.Start, m blockmodel.Model) blockmodel.Start {
	ratios := dense.New(m.Blocks, len(b.shares))
	floats.AddConst(1, ratios.Data)
	for v, class := range m.Labels {
		for a := 0; class >= 0 && a < ratios.Cols; a++ {
			ratios.Row(class)[a] += b.marginals.Row(a)[v] / b.shares[a]
		}
	}
	for class, count := range m.SeedCounts() {
		floats.Scale(1/(count+1), ratios.Row(class))
	}
	return func(q dense.Matrix) {
		start(q)
		matches := dense.New(q.Rows, q.Cols)
		dense.MulAdd(matches, ratios, b.marginals)
		for i, x := range matches.Data {
			q.Data[i] = (q.Data[i] + 1e-300) * x
		}
	}
}
