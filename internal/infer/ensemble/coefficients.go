package ensemble

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/logistic"
)

// coefficients fits a logistic regression to the examples outside a fold, on features that saw
// neither that fold nor the example. Its prior favours the features that do best alone, as in
// pseudo-Bayesian model averaging (Yao et al. 2018): share ∝ prior·exp(−sharpness·loss/√m).
func (s *stack) coefficients(fold int) []float64 {
	k, targets := len(s.features), 0.0
	x, y, counts := dense.New(k, len(s.examples)), make([]bool, len(s.examples)), make([]float64, len(s.examples))
	for i, e := range s.examples {
		if e.fold == fold || e.fold == noFold {
			continue
		}
		y[i], counts[i] = e.Block == 0, e.weight
		if y[i] {
			targets++
		}
		for j, f := range s.features {
			x.Row(j)[i] = f.all[s.column(i)]
			if fold != noFold {
				x.Row(j)[i] = f.without[fold][i]
			}
		}
	}
	losses, least := make([]float64, k), math.Inf(1)
	for j, f := range s.features {
		if f.prior > 0 && targets > 0 {
			_, loss := logistic.Fit(x.Slice(j, j+1, 0, x.Cols), y, counts, logistic.Prior{Shares: []float64{1}, Scale: 1, SD: 1, Signed: []bool{false}})
			losses[j] = loss * tuned.sharpness.at(s.reliance) / math.Sqrt(targets)
			least = min(least, losses[j])
		}
	}
	prior := logistic.Prior{Scale: tuned.scale.at(s.reliance), ScaleSD: tuned.scaleSD.at(s.reliance), SD: tuned.sd.at(s.reliance)}
	prior.SD *= math.Pow(tuned.checkedSD, s.feedback)
	for j, f := range s.features {
		excess := max(0, losses[j]-least) * max(1, f.strictness)
		prior.Shares, prior.Signed = append(prior.Shares, f.prior*math.Exp(-excess)), append(prior.Signed, f.prior == 0)
	}
	floats.Scale(1/max(dense.Sum(prior.Shares), 1e-9), prior.Shares)
	if targets == 0 {
		return prior.Shares
	}
	coefficients, _ := logistic.Fit(x, y, counts, prior)
	floats.AddScaled(coefficients, tuned.tieBreak, prior.Shares)
	return coefficients
}
