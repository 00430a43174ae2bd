// Package blend ranks vertices by weighing sources of evidence on held-out seeds.
//
// The seeds are dealt into folds. Each [Source] turns the seeds outside a fold into
// features of every vertex, and a logistic regression learns their weights from
// the seeds that each fold did not see: stacked generalisation (Wolpert 1992). If
// a block model explains the graph and the seeds, its log-odds take the blend's place.
package blend

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/infer/reason"
	"github.com/vertexnom/vertexnom/internal/infer/trust"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// NotTarget is the block of a seed that is only known to lie outside the target.
const NotTarget = -1

// Seed is a vertex whose block is known. Block 0 is the target.
type Seed struct{ Vertex, Block int }

// Task is a graph and its seeds, of which one is the target's.
type Task struct {
	Graph *graph.Graph
	Seeds []Seed
	// Survey is nil if the graph has no edges, and Ties and Profiles are nil if
	// there is no such evidence. There must be a Survey or Profiles.
	Survey   *Survey
	Ties     *Ties
	Profiles *Profiles
	Workers  int

	solver meanfield.Solver // shared by all fits, for its memory
}

// labels returns what the seeds say of each vertex, as package meanfield takes it.
func (t *Task) labels(seeds []Seed) []int {
	labels := slices.Repeat([]int{meanfield.Unknown}, t.Graph.Order())
	for _, s := range seeds {
		labels[s.Vertex] = s.Block
		if s.Block == NotTarget {
			labels[s.Vertex] = meanfield.NotFirst
		}
	}
	return labels
}

// Outcome is a score for each vertex, with how it was reached and how far to trust it.
type Outcome struct {
	Scores []float64
	// Choice says which model or sources gave the scores.
	Choice string
	Trials *trust.Trials
	// Cause returns the kind of evidence that did most to raise a vertex's score.
	Cause func(v int) reason.Kind
	// Places has the points, a column for each vertex, by which the causes that are a
	// likeness compared them.
	Places func(reason.Kind) dense.Matrix
}

// Rank scores the vertices of a task.
func Rank(ctx context.Context, task *Task, rng *rand.Rand) (*Outcome, error) {
	folds := Deal(task, rng)
	task.solver.Brief = isLarge(task.Graph)
	model, err := adequateModel(ctx, task, rng)
	if err != nil {
		return nil, err
	}
	stack := &stack{Folds: folds}
	for _, source := range sources {
		if err := source.Features(ctx, folds, rng, func(f Feature) { stack.add(source, f) }); err != nil {
			return nil, err
		}
	}
	blend := stack.fit()
	if model == nil || folds.vetoes(model, blend) {
		return blend.outcome(folds), nil
	}
	return folds.trustModel(ctx, model, blend, rng)
}

// choice is one way to score the vertices.
type choice struct {
	description string
	scores      []float64           // of the vertices
	heldOut     []float64           // of the examples, each without its fold
	field       [numFolds][]float64 // of the field's vertices, without each fold
	beyondGraph float64             // the share of a blend that ties and attributes have
	cause       func(v int) reason.Kind
}

func (c *choice) outcome(f *Folds) *Outcome {
	trials := &trust.Trials{Field: f.field}
	for fold, scores := range c.field {
		add := trials.Fold(scores)
		for i, e := range f.examples {
			if e.fold == fold && !e.background {
				add(e.Vertex, e.Block == 0, c.heldOut[i])
			}
		}
	}
	return &Outcome{c.scores, c.description, trials, c.cause, f.places}
}

func (t *Task) places(kind reason.Kind) dense.Matrix {
	const dim = 24
	if kind == reason.Flow {
		return t.Ties.vectors
	}
	return t.Survey.spectrum.Points(dim, true)
}
