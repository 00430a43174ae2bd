// Package ensemble ranks vertices by a weighted sum of predictors. It is the method behind
// the scheme auto, which docs/auto.md explains.
//
// A predictor is a view of the graph and a learner. It gives every vertex a number, and gives a
// labelled vertex one that was made without its label. Its weight is a fitted function of
// how those held-out numbers did, and of some facts about the seeds and the graph.
package ensemble

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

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
	// Sources has the share of the weight that each source of evidence got, the largest first.
	// Layers has that of each layer, among the predictors of single layers.
	Sources, Layers []Share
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
	evidence, err := Gather(ctx, task, Predictors(), rng.Uint64())
	if err != nil {
		return nil, err
	}
	s := evidence.Summarise(task.Workers)
	weights := p.Weights(s.Facts(NoFold))
	o := &Outcome{
		Scores: s.Scores(weights), WellKnown: evidence.WellKnown, Close: evidence.Close,
		Trials: s.Trials(p, trust.NewField(task.Graph, slices.Clone(task.Listed), rng)),
	}
	single := 0.0
	for j, prediction := range evidence.Predictions {
		o.Sources = addShare(o.Sources, predictorNamed(prediction.Predictor).source, weights[j])
		if prediction.Layer != whole {
			single += weights[j]
		}
	}
	for j, prediction := range evidence.Predictions {
		if prediction.Layer != whole {
			o.Layers = addShare(o.Layers, task.Layers[prediction.Layer].Name, weights[j]/single)
		}
	}
	for _, shares := range [][]Share{o.Sources, o.Layers} {
		slices.SortStableFunc(shares, func(a, b Share) int { return cmp.Compare(b.Share, a.Share) })
	}
	return o, nil
}

func addShare(shares []Share, name string, share float64) []Share {
	i := slices.IndexFunc(shares, func(s Share) bool { return s.Name == name })
	if i < 0 {
		return append(shares, Share{name, share})
	}
	shares[i].Share += share
	return shares
}
