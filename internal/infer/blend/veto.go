package blend

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
)

// vetoes reports whether the seeds speak against a model, or for the blend.
func (f *Folds) vetoes(m *model, blend *choice) bool {
	logOdds, own := m.logOdds(), new(choice)
	for _, e := range f.examples {
		own.heldOut = append(own.heldOut, logOdds[e.Vertex]) // a seed's log-odds ignore its label
	}
	return f.contradicts(m.Fit, logOdds) || f.outranks(blend, own)
}

// contradicts reports whether the fit all but rules out the labels of more seeds
// than it would if the target were its first block. The Bayes factor against a
// seed's label is its posterior odds over the prior odds.
func (t *Task) contradicts(fit *meanfield.Fit, logOdds []float64) bool {
	prior := math.Log(fit.Sizes[0] / dense.Sum(fit.Sizes[1:]))
	var seeds, wrong [2]float64
	for _, s := range t.Seeds {
		side, against := 0, logOdds[s.Vertex]-prior
		if s.Block == 0 {
			side, against = 1, -against
		}
		seeds[side]++
		if against > math.Log(vetoOdds) {
			wrong[side]++
		}
	}
	return wrong[0] > 1+vetoShare*seeds[0] || wrong[1] > 1+vetoShare*seeds[1]
}

// outranks reports whether a places the held-out seeds of the target higher than
// b does, by a paired test at two standard errors.
func (f *Folds) outranks(a, b *choice) bool {
	gaps := f.placements(a.heldOut)
	if len(gaps) < numFolds {
		return false
	}
	floats.Sub(gaps, f.placements(b.heldOut))
	mean, sd := stat.MeanStdDev(gaps, nil)
	return mean > leastLead+2*stat.StdErr(sd, float64(len(gaps)))
}

// placements returns, for each held-out seed of the target, the share of the
// other examples that it outscores.
func (f *Folds) placements(heldOut []float64) []float64 {
	var scores []float64
	var y []bool
	for i, e := range f.examples {
		if e.fold != neverHeld {
			scores, y = append(scores, heldOut[i]), append(y, e.Block == 0)
		}
	}
	return ranking.Placements(scores, y)
}
