package ensemble

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/trust"
)

// NotTarget is the block of a seed that is only known to lie outside the target.
const NotTarget = -1

// Seed is a vertex whose block is known. Block 0 is the target.
type Seed struct{ Vertex, Block int }

// Task is a network and its seeds, of which one is the target's.
type Task struct {
	*Network
	// Seeds ends with Checked vertices that were taken from the top of earlier lists.
	Seeds   []Seed
	Checked int
	// Listed is the vertices that are to be ranked, in rising order.
	Listed []int
}

// Outcome is a score for each vertex, with how it was reached and how far to trust it.
type Outcome struct {
	Scores []float64
	// Sources has the share of the score that comes from each source of evidence, the largest first.
	// Layers has that of each layer, among the predictors of single layers.
	Sources, Layers []Share
	// Random names the layers that look random, and are left out where the layers are merged.
	Random []string
	// WellKnown and Close say how the target's seeds differ from a random sample of the vertices.
	WellKnown, Close bool
	// Trials are where the labelled vertices came, under weights that were set without them.
	Trials *trust.Trials
}

// Share is a part of a whole.
type Share struct {
	Name  string
	Share float64
}

// Rank scores the vertices of a task.
func Rank(ctx context.Context, task Task, p *Parameters, rng *rand.Rand) (*Outcome, error) {
	j, evidence := begin(ctx, task, rng.Uint64())
	evidence.Choose(p, j.run)
	if err := j.status(); err != nil {
		return nil, err
	}
	s := evidence.Summarise(task.Workers)
	weights := p.Weights(s.Facts(NoFold))
	o := &Outcome{
		Scores: s.Scores(weights), WellKnown: evidence.WellKnown, Close: evidence.Close,
		Trials: s.Trials(p, weights, trust.NewField(task.Graph, slices.Clone(task.Listed), rng)),
	}
	o.Sources = evidence.shares(weights, func(p Prediction) string { return predictorNamed(p.Predictor).source })
	o.Layers = evidence.shares(weights, func(p Prediction) string {
		if p.Layer == whole {
			return ""
		}
		return cmp.Or(task.Layers[p.Layer].Name, "the unnamed layer")
	})
	for i, random := range j.survey().random {
		isMerged := slices.ContainsFunc(j.layers(), func(l graph.Layer) bool { return l.Graph == task.Layers[i].Graph })
		if random && !isMerged {
			o.Random = append(o.Random, task.Layers[i].Name)
		}
	}
	return o, j.status()
}

// shares divides the score among some groups of predictions, by the standard deviation of
// each group's part, the largest first. It leaves out the group with no name.
func (e *Evidence) shares(weights []float64, group func(Prediction) string) (shares []Share) {
	sample := evenly(e.Listed, summarised)
	parts := map[string][]float64{}
	total := 1e-300
	for j, p := range e.Predictions {
		name := group(p)
		if name != "" && parts[name] == nil {
			parts[name] = make([]float64, len(sample))
			shares = append(shares, Share{Name: name})
		}
		for i, part := 0, parts[name]; i < len(part); i++ {
			part[i] += weights[j] * float64(p.Values[sample[i]])
		}
	}
	for i, s := range shares {
		shares[i].Share = stat.PopStdDev(parts[s.Name], nil)
		total += shares[i].Share
	}
	for i := range shares {
		shares[i].Share /= total
	}
	slices.SortStableFunc(shares, func(a, b Share) int { return cmp.Compare(b.Share, a.Share) })
	return shares
}
