package blend

import (
	"fmt"
	"math"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
)

// placements returns, for each held-out seed of the target, the share of the
// other examples that it outscores, and the number of those.
func (f *Folds) placements(heldOut []float64) (shares []float64, others int) {
	var scores []float64
	var y []bool
	for i, e := range f.examples {
		if e.fold != neverHeld {
			scores, y = append(scores, heldOut[i]), append(y, e.Block == 0)
		}
	}
	shares = ranking.Placements(scores, y)
	return shares, len(y) - len(shares)
}

// assess says how well the held-out seeds were ranked. By Mann and Whitney, the
// AUC of m seeds among n others has the variance (m+n+1)/(12mn) under chance.
func (f *Folds) assess(c *choice, o *Outcome) {
	placements, others := f.placements(c.heldOut)
	if len(placements) == 0 {
		o.Warnings = append(o.Warnings, "too few seeds and other vertices have edges to hold a seed out, so there is no evidence that the list beats chance; give more seeds of the target")
		return
	}
	m, n := float64(len(placements)), float64(others)
	auc, rivals := dense.Sum(placements)/m, "the other seeds"
	if f.background {
		rivals = "the ambiguous vertices, some of which are in the target too"
	}
	o.Notes = append(o.Notes, fmt.Sprintf("held out, the %d seeds of the target ranked above %.0f%% of %s (chance is 50%%)", len(placements), 100*auc, rivals))
	if z := (auc - 0.5) / math.Sqrt((m+n+1)/(12*m*n)); z < c.neededZ {
		o.Warnings = append(o.Warnings, "no evidence of signal: held-out seeds were not ranked clearly better than chance, so the list may mean nothing; more seeds may help")
	}
}
