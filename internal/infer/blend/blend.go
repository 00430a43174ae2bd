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
)

// NotTarget is the block of a seed that is only known to lie outside the target.
const NotTarget = -1

// Seed is a vertex whose block is known. Block 0 is the target.
type Seed struct{ Vertex, Block int }

// Task is a graph with at least one edge, and seeds of which one is the target's.
type Task struct {
	Graph    *graph.Graph
	Seeds    []Seed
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
	Scores          []float64
	Notes, Warnings []string
}

// Rank scores the vertices of a task.
func Rank(ctx context.Context, task *Task, rng *rand.Rand) (*Outcome, error) {
	folds := Deal(task, rng)
	fit, err := adequateModel(ctx, task, rng)
	if err != nil {
		return nil, err
	}
	stack := &stack{Folds: folds}
	for _, source := range sources {
		if err := source.Features(ctx, folds, rng, func(f Feature) { stack.add(source, f) }); err != nil {
			return nil, err
		}
	}
	choice := stack.fit()
	if fit != nil {
		if model := folds.modelChoice(fit, choice); model != nil {
			choice = model
		}
	} else if task.Survey.looksRandom() {
		choice.neededZ = zRandom
	}
	outcome := &Outcome{Scores: choice.scores, Notes: []string{"chose " + choice.description}}
	folds.assess(choice, outcome)
	return outcome, nil
}

// choice is one way to score the vertices.
type choice struct {
	description string
	scores      []float64 // of the vertices
	heldOut     []float64 // of the examples, each without its own label
	neededZ     float64   // for heldOut to show a signal
}
