package blend

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/logistic"
)

// stack weighs features by a logistic regression on held-out examples.
type stack struct {
	*Folds
	columns []column
}

// column is a feature in units of its standard deviation over the vertices.
type column struct {
	source  Source
	prior   float64
	all     []float64 // for each vertex; an ambiguous one gets the mean of the folds
	heldOut []float64 // for each example, computed without the example's fold
}

func (s *stack) add(source Source, f Feature) {
	values := f.Values
	c := column{source, f.Prior, make([]float64, values.Cols), make([]float64, len(s.examples))}
	for fold := range values.Rows {
		floats.AddScaled(c.all, 1/float64(values.Rows), values.Row(fold))
	}
	for i, e := range s.examples {
		c.heldOut[i] = values.Row(max(e.fold, 0) % values.Rows)[e.Vertex]
		if !e.background || f.UsesBackground {
			c.all[e.Vertex] = c.heldOut[i] // the other folds saw its label
		}
	}
	mean, sd := s.moments(c.all)
	if !(sd > 1e-9) {
		return
	}
	standardise := func(x float64, v int) float64 {
		if s.Graph.Degree(v) == 0 && !f.CoversIsolated {
			return 0
		}
		return (x - mean) / sd
	}
	for v, x := range c.all {
		c.all[v] = standardise(x, v)
	}
	for i, x := range c.heldOut {
		c.heldOut[i] = standardise(x, s.examples[i].Vertex)
	}
	s.columns = append(s.columns, c)
}

// fit returns the blend. An example's held-out score has weights fitted without its fold.
func (s *stack) fit() *choice {
	c := &choice{scores: make([]float64, s.Graph.Order()), heldOut: make([]float64, len(s.examples)), neededZ: zSeeds}
	if s.background {
		c.neededZ = zBackground
	}
	for fold := range numFolds {
		weights := s.weights(fold)
		for i, e := range s.examples {
			if e.fold == fold {
				c.heldOut[i] = dense.Dot(weights, s.row(i))
			}
		}
	}
	weights := s.weights(numFolds)
	for j, column := range s.columns {
		floats.AddScaled(c.scores, weights[j], column.all)
	}
	c.description = "a blend of " + s.describe(weights)
	return c
}

// weights fits the blend to the examples outside a fold.
func (s *stack) weights(fold int) []float64 {
	prior := seedsPrior
	if s.background {
		prior = backgroundPrior
	}
	for _, c := range s.columns {
		prior.Blend, prior.Signed = append(prior.Blend, c.prior), append(prior.Signed, c.prior == 0)
	}
	floats.Scale(1/max(dense.Sum(prior.Blend), 1), prior.Blend)
	var x [][]float64
	var y []bool
	for i, e := range s.examples {
		if e.fold != fold && e.fold != neverHeld {
			x, y = append(x, s.row(i)), append(y, e.Block == 0)
		}
	}
	if !slices.Contains(y, true) {
		return prior.Blend
	}
	weights := logistic.Fit(x, y, prior)
	floats.AddScaled(weights, tieBreak, prior.Blend)
	return weights
}

// row returns the features of an example.
func (s *stack) row(i int) []float64 {
	row := make([]float64, len(s.columns))
	for j, c := range s.columns {
		row[j] = c.heldOut[i]
	}
	return row
}

// describe gives each source's share of the weights.
func (s *stack) describe(weights []float64) string {
	var parts []string
	for _, source := range sources {
		share := 0.0
		for j, c := range s.columns {
			if c.source == source {
				share += math.Abs(weights[j]) / floats.Norm(weights, 1)
			}
		}
		if share >= 0.005 {
			parts = append(parts, fmt.Sprintf("%s (%.0f%%)", source.Name(), 100*share))
		}
	}
	return strings.Join(parts, ", ")
}
