// Package ensemble ranks vertices by a weighted sum of predictors. It is the method behind
// the scheme auto, which docs/auto.md explains.
//
// The seeds are divided into folds. Base learners turn the seeds outside some folds into
// features of every vertex, and a logistic regression learns their coefficients from the
// seeds that they did not see: stacked generalisation (Wolpert 1992). If a block model
// fits the graph and the seeds, the ensemble is added to that model's log-odds.
package ensemble

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/infer/trust"
)

// NotTarget is the block of a seed that is only known to lie outside the target.
const NotTarget = -1

// Seed is a vertex whose block is known. Block 0 is the target.
type Seed struct{ Vertex, Block int }

// Task is a graph and its seeds, of which one is the target's.
type Task struct {
	*Network
	// Seeds ends with Checked vertices that were taken from the top of earlier lists.
	Seeds   []Seed
	Checked int
	// Listed is the ambiguous vertices that are to be ranked, in rising order.
	Listed []int
	// Survey is nil if the graph has no edges, and Attributes if there are none. There must be one of them.
	Survey     *Survey
	Attributes *AttributeFeatures
	Workers    int

	solver blockmodel.Solver // shared by all fits, for its memory
}

// labels returns what the seeds say of each vertex, as package blockmodel takes it.
func (t *Task) labels(seeds []Seed) []int {
	labels := slices.Repeat([]int{blockmodel.Unknown}, t.Graph.Order())
	for _, s := range seeds {
		labels[s.Vertex] = s.Block
		if s.Block == NotTarget {
			labels[s.Vertex] = blockmodel.NotFirst
		}
	}
	return labels
}

// Outcome is a score for each vertex, with how it was reached and how far to trust it.
type Outcome struct {
	Scores []float64
	// Notes say which model or sources gave the scores.
	Notes  []string
	Trials *trust.Trials
}

// Rank scores the vertices of a task.
func Rank(ctx context.Context, task *Task, rng *rand.Rand) (*Outcome, error) {
	f := deal(task, rng)
	if err := f.weighExamples(ctx, rng); err != nil {
		return nil, err
	}
	stack, err := f.features(ctx, rng)
	if err != nil {
		return nil, err
	}
	ensemble := stack.fit()
	m, err := task.adequateModel(ctx, rng)
	if err != nil || m == nil {
		return f.outcome(ensemble), err
	}
	return f.modelOutcome(ctx, m, ensemble, rng)
}

// scoring is one way to score the vertices.
type scoring struct {
	description string
	layers      []float64 // in proportion to the share of each
	all         []float64
	// discountsRandom says that the layers which look random were given less weight. A block
	// model weighs each layer by its fit instead, and can find blocks in such a layer.
	discountsRandom bool
	// without has the scores of the probes when each fold is held out.
	without [numFolds][]float64
}

func (f *folds) outcome(s *scoring) *Outcome {
	trials := &trust.Trials{Field: f.field}
	byFold := make([][]trust.Trial, numFolds)
	parallel.For(f.Workers, numFolds, 1, func(fold, _ int) { byFold[fold] = f.trials(s, fold) })
	trials.Add(slices.Concat(byFold...)...)
	notes := []string{"chose " + s.description}
	if total := floats.Sum(s.layers); len(f.layers) > 1 && total > 0 {
		var parts []string
		for i, l := range f.layers {
			parts = append(parts, fmt.Sprintf("%s %.0f%%", l.Name, 100*s.layers[i]/total))
			if l.random && s.discountsRandom {
				parts[i] += " (its edges look random)"
			}
		}
		notes = append(notes, "each layer's share of the evidence is: "+strings.Join(parts, ", "))
	}
	return &Outcome{s.all, notes, trials}
}

// trials returns where the seeds of a fold came when it was held out.
func (f *folds) trials(s *scoring, fold int) (trials []trust.Trial) {
	try := f.field.Rank(s.without[fold][len(f.examples):])
	for i, e := range f.examples {
		if e.fold == fold && !e.background {
			trials = append(trials, try(e.Vertex, e.Block == 0, e.checked, s.without[fold][i]))
		}
	}
	return trials
}
