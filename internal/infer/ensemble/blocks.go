package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// These learners find the target among the blocks of a model.

// oneBlock takes the target to be one of the blocks, and gives the log-odds of being in it, averaged over
// the posterior of which it is.
func (j job) oneBlock(b blocks) []float64 {
	if b.labels == nil {
		return nil
	}
	terms, total := j.logLikelihoods(b)
	return temper(j.byFolds(func(without int) []float64 {
		shown := slices.Clone(total)
		for i, l := range j.labels {
			if l.Fold == without && without != NoFold {
				floats.Sub(shown, terms.Row(i))
			}
		}
		odds := dense.New(1, b.marginals.Cols)
		dense.MulAdd(odds, dense.RowVector(softmax(shown)), b.marginals)
		for v, p := range odds.Data {
			odds.Data[v] = (p + 1e-12) / (max(1-p, 0) + 1e-12)
		}
		dense.Log(odds.Data)
		return odds.Data
	}))
}

// logLikelihoods returns that of each label if the target is each block, and their sums. A target v has the likelihood
// q(v)[b]/π[b] if the target is block b, and any other label (1 − q(v)[b])/(1 − π[b]), for the marginals q and the shares π.
func (j job) logLikelihoods(b blocks) (terms dense.Matrix, total []float64) {
	terms = dense.New(len(j.labels), len(b.shares))
	total = make([]float64, len(b.shares))
	for i, l := range j.labels {
		for a, share := range b.shares {
			ratio := b.marginals.Row(a)[l.Vertex] / share
			if l.Block != 0 {
				ratio = (1 - b.marginals.Row(a)[l.Vertex]) / (1 - share)
			}
			terms.Row(i)[a] = l.Weight * math.Log(contamination+(1-contamination)*ratio)
		}
		floats.Add(total, terms.Row(i))
	}
	return terms, total
}

// severalBlocks lets the target spread over the blocks, with weights w that EM learns from the targets.
// It gives the logarithm of the density ratio Σ w[b]·q(v)[b]/π[b].
func (j job) severalBlocks(b blocks) []float64 {
	if b.labels == nil {
		return nil
	}
	const rounds = 10 // stopping early smooths the weights
	k := len(b.shares)
	targets := dense.Transpose(b.marginals.Columns(j.targets))
	return j.byFolds(func(without int) []float64 {
		ratios := slices.Repeat([]float64{1}, k)
		next := make([]float64, k)
		for range rounds {
			copy(next, b.shares) // a prior that is worth one seed
			for i := range targets.Rows {
				if q := targets.Row(i); j.labels[i].Fold != without || without == NoFold {
					floats.AddScaled(next, 1/floats.Dot(q, ratios), floats.MulTo(make([]float64, k), q, ratios))
				}
			}
			floats.Scale(1/floats.Sum(next), next)
			floats.DivTo(ratios, next, b.shares)
		}
		densities := dense.New(1, b.marginals.Cols)
		dense.MulAdd(densities, dense.RowVector(ratios), b.marginals)
		dense.Log(densities.Data)
		return densities.Data
	})
}

// temper replaces log-odds x by asinh(x/2), since they are far too large when the model is wrong.
func temper(logOdds []float64) []float64 {
	for v, x := range logOdds {
		logOdds[v] = math.Asinh(x / 2)
	}
	return logOdds
}
