package blend

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/infer/reason"
)

// stack weighs features by a logistic regression on held-out examples.
type stack struct {
	*Folds
	columns []column
}

// column is a feature in units of its standard deviation over the vertices.
type column struct {
	source   Source
	name     string
	prior    float64
	yield    float64
	kind     reason.Kind
	doubtful bool
	all      []float64           // for each vertex; an ambiguous one gets the mean of the folds
	heldOut  []float64           // for each example, computed without the example's fold
	field    [numFolds][]float64 // for each vertex of the field, computed without each fold
}

func (s *stack) add(source Source, f Feature) {
	values := f.Values
	c := column{source: source, name: cmp.Or(f.Name, source.Name(s.Task)), prior: f.Prior, yield: f.Yield, kind: f.Kind, doubtful: f.Doubtful}
	c.all = make([]float64, values.Cols)
	for fold := range values.Rows {
		floats.AddScaled(c.all, 1/float64(values.Rows), values.Row(fold))
	}
	seen := make([]bool, values.Cols) // by the other folds, with a label
	for _, e := range s.examples {
		x := values.Row(max(e.fold, 0) % values.Rows)[e.Vertex]
		c.heldOut = append(c.heldOut, x)
		if !e.background || f.UsesBackground {
			c.all[e.Vertex], seen[e.Vertex] = x, true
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
	for fold := range c.field {
		row := values.Row(fold % values.Rows)
		c.field[fold] = make([]float64, len(s.field.Vertices))
		for i, v := range s.field.Vertices {
			c.field[fold][i] = standardise(row[v], v)
			if seen[v] {
				c.field[fold][i] = c.all[v]
			}
		}
	}
	s.columns = append(s.columns, c)
}

// fit returns the blend. A fold's scores have weights that were fitted without it.
func (s *stack) fit() *choice {
	var fitted [numFolds + 1][]float64
	parallel.For(s.Workers, len(fitted), 1, func(fold, _ int) { fitted[fold] = s.weights(fold) })
	c := &choice{scores: make([]float64, s.Graph.Order()), heldOut: make([]float64, len(s.examples))}
	for fold := range c.field {
		c.field[fold] = make([]float64, len(s.field.Vertices))
	}
	weights := fitted[numFolds]
	for j, column := range s.columns {
		floats.AddScaled(c.scores, weights[j], column.all)
		if column.kind >= reason.Weight {
			c.beyondGraph += weights[j] / floats.Norm(weights, 1)
		}
		for fold := range c.field {
			floats.AddScaled(c.field[fold], fitted[fold][j], column.field[fold])
		}
		for i, e := range s.examples {
			c.heldOut[i] += fitted[max(e.fold, 0)][j] * column.heldOut[i]
		}
	}
	c.description = "a blend of " + s.describe(weights)
	c.cause = func(v int) reason.Kind {
		var lifts [reason.Kinds]float64
		for j, column := range s.columns {
			lifts[column.kind] += weights[j] * column.all[v]
		}
		return reason.Kind(floats.MaxIdx(lifts[:])) // None, unless one is above 0
	}
	return c
}

// describe gives each source's share of the weights.
func (s *stack) describe(weights []float64) string {
	var names, parts []string
	shares := map[string]float64{}
	for j, c := range s.columns {
		name := c.name
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		shares[name] += math.Abs(weights[j]) / floats.Norm(weights, 1)
	}
	for _, name := range names {
		if shares[name] >= 0.005 {
			parts = append(parts, fmt.Sprintf("%s (%.0f%%)", name, 100*shares[name]))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "nothing, as no source tells the vertices apart")
}
