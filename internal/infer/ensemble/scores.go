package ensemble

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/infer/trust"
)

// Scores returns that of each vertex, given a weight for each prediction.
func (e *Evidence) Scores(weights []float64) []float64 {
	scores := make([]float64, len(e.Degrees))
	for j, p := range e.Predictions {
		for v, x := range p.Values {
			scores[v] += weights[j] * float64(x)
		}
	}
	return scores
}

// Trials places each label in a field, under weights that were set without its fold. The final weights are those of the list.
func (s *Summary) Trials(p *Parameters, final []float64, field trust.Field) *trust.Trials {
	trials := &trust.Trials{Field: field, Doubt: p.DoubtOf(Facts{Task: s.TaskFacts})}
	unseen := p.Weights(s.factsFrom(nil))
	for fold := range numFolds {
		weights := p.cautiousWeights(s.Facts(fold), unseen)
		all := s.Scores(weights)
		scores := make([]float64, len(field.Vertices))
		for i, v := range field.Vertices {
			scores[i] = all[v]
		}
		try := field.Rank(scores)
		for _, l := range s.Labels {
			if l.Fold == fold {
				trials.Add(try(l.Vertex, l.Block == 0, l.Checked, all[l.Vertex]))
			}
		}
	}
	// A block model that fits is learnt from the whole graph, so one seed hardly moves the score of another.
	for j, weight := range final {
		if predictorNamed(s.Predictions[j].Predictor).source == blockModels {
			trials.Independent += weight * s.TaskFacts[modelFits]
		}
	}
	return trials
}

// cautiousWeights returns those of a fold. The other folds' values were made with this fold's labels, and
// two seeds that chance put together each predict the other, so choosing among many predictors would flatter it. The
// weights therefore leave those that no label has shaped only by the James–Stein factor 1 − 2·log(k)/z², where z is the
// best placement of the k predictions in standard errors, and 2·log(k) is about the square of the best by chance.
func (p *Parameters) cautiousWeights(f Facts, unseen []float64) []float64 {
	weights := p.Weights(f)
	z := 1e-9
	for _, own := range f.Predictions {
		z = max(z, math.Sinh(2*own.Facts[significance]))
	}
	kept := max(0, 1-2*math.Log(float64(len(weights)))/(z*z))
	for j := range weights {
		weights[j] = kept*weights[j] + (1-kept)*unseen[j]
	}
	return weights
}
