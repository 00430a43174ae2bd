package main

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/infer/trust"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
)

// top is the part of a list whose probabilities are reported.
const top = 20

// verdict is how a task's whole list did.
type verdict struct {
	value float64 // of its measure
	facts ensemble.Facts
	// These are means over the top: of the probabilities before any doubt, and of being right.
	stated, right    float64
	chance, mostKept float64
	// The squared error of the probabilities is proportional to (1 − doubt − slope)², with this weight.
	slope, weight float64
}

// summarise keeps the predictions that auto would make.
func (r *record) summarise(p *ensemble.Parameters) *ensemble.Summary {
	stored := r.Evidence.Predictions
	r.Evidence.Choose(p, func(name string) []ensemble.Prediction {
		return slices.DeleteFunc(slices.Clone(stored), func(p ensemble.Prediction) bool { return p.Predictor != name })
	})
	return r.Evidence.Summarise(1)
}

// judge ranks all the vertices of a task. The probabilities are told the target's size.
func (c corpus) judge(e *entry, p *ensemble.Parameters) (v verdict, err error) {
	r, err := e.read()
	if err != nil {
		return v, err
	}
	s := r.summarise(p)
	v.facts = s.Facts(ensemble.NoFold)
	weights := p.Weights(v.facts)
	list := e.ranking(s.Listed, s.Scores(weights))
	measure := ranking.AveragePrecision
	if e.measure != "" && e.measure != "map" {
		if measure, err = ranking.Metric(e.measure); err != nil {
			return v, err
		}
	}
	hits := e.hits(list)
	v.value = measure(hits)

	trials := s.Trials(p, weights, trust.NewField(e.Graph, slices.Clone(s.Listed), stream.New(seed, "field")))
	trials.RestoreChecked()
	trials.Doubt = 0
	// Vertices without a label are taken to hold their share of targets.
	size := float64(ranking.Count(hits)*len(list)) / float64(len(hits))
	for _, l := range s.Labels {
		if l.Checked && l.Block == 0 {
			size++
		}
	}
	probabilities := trials.Probabilities(trust.Size{Count: size})
	v.chance = stat.Mean(probabilities, nil)
	if trials.Warning() != "" && r.Seeds.Checked < trust.LeastChecks {
		trials.DoubtSignal()
	}
	v.mostKept = trials.MostKept(probabilities[0], v.chance)
	seen := 0.0
	depth := float64(min(top, len(hits)))
	for i, vertex := range list {
		if !e.isScored(vertex) {
			continue
		}
		right := 0.0
		if e.targets[vertex] {
			right = 1
		}
		seen++
		if seen <= depth {
			v.stated += probabilities[i] / depth
			v.right += right / depth
		}
		excess, weight := probabilities[i]-v.chance, top/((seen+top)*(seen+top)) // the top matters most
		v.slope += weight * excess * (right - v.chance)
		v.weight += weight * excess * excess
	}
	v.slope /= v.weight + 1e-12
	return v, nil
}

// overstatement returns by how much the probabilities of the top are too high, under a doubt.
func (v verdict) overstatement(p *ensemble.Parameters) float64 {
	return v.chance + min(1-p.DoubtOf(v.facts), v.mostKept)*(v.stated-v.chance) - v.right
}

// fitDoubt lowers the squared error of the probabilities (Brier 1950), by gradient descent with momentum. The
// verdicts come from weights that were fitted without their families, as a user's list does.
func (f fold) fitDoubt(entries []*entry, verdicts map[*entry]verdict) {
	entries = f.training(entries)
	weights := importances(entries)
	velocity := make([]float64, len(f.Doubt))
	for range 500 {
		for i, e := range entries {
			v := verdicts[e]
			doubt := f.DoubtOf(v.facts)
			if 1-doubt > v.mostKept {
				continue // the doubt then changes nothing
			}
			slope := weights[i] / float64(len(entries)) * v.weight * (1 - doubt - v.slope) * doubt * (1 - doubt)
			velocity[0] += slope
			for j, x := range v.facts.Task {
				velocity[j+1] += slope * x
			}
		}
		for j := range velocity {
			f.Doubt[j] += 10 * velocity[j]
			velocity[j] = 0.9*velocity[j] - penalty*f.Doubt[j]/2
		}
	}
}
