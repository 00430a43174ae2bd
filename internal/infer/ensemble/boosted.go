package ensemble

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// hasManyLabels reports whether there are enough, in and outside the target, for boosted trees.
func (b *builder) hasManyLabels() bool {
	var in, out float64
	for _, e := range b.examples {
		if e.Block == 0 {
			in++
		} else if !e.background && e.weight >= classWeight {
			out++
		}
	}
	return !b.brief() && in+out >= tuned.manyLabels && min(in, out) >= tuned.manyLabels/10
}

// boostedTrees adds trees on a vertex's attributes, the degrees and labels around it, and what its
// neighbours' attributes say of it given those labels. Every label nearby matters here, so unlike
// the other learners it is fitted once without each fold, and once with all. No seed's features use its own label.
func (b *builder) boostedTrees(f feature) {
	around := b.neighbourhood()
	if b.err != nil {
		return
	}
	f.all = make([]float64, b.Graph.Order())
	errs, seed := make([]error, numFolds+1), b.rng.Uint64()
	parallel.For(b.Workers, numFolds+1, 1, func(fold, _ int) {
		var known []example
		for _, e := range b.examples {
			if !e.background && e.fold != fold {
				known = append(known, e)
			}
		}
		points := b.pointsFor(around, known, fold)
		var columns []int
		var y []bool
		for _, e := range known {
			if e.weight >= classWeight && len(y) < tuned.boostedExamples {
				columns, y = append(columns, e.Vertex), append(y, e.Block == 0)
			}
		}
		model, err := tuned.boosting.Fit(b.ctx, columnsOf(points, columns), y, rand.New(rand.NewPCG(seed, uint64(fold))))
		if errs[fold] = err; fold != noFold {
			f.without[fold] = model.LogOdds(columnsOf(points, b.probes))
			return
		}
		for chunk := range slices.Chunk(b.Listed, 4096) {
			for i, odds := range model.LogOdds(columnsOf(points, chunk)) {
				f.all[chunk[i]] = odds
			}
		}
	})
	if b.err = errors.Join(errs...); b.err == nil {
		b.addOutOfFold(f)
	}
}

// addOutOfFold adds a feature whose fits each omitted one fold. An example keeps the value from the
// fit without its own, in every fold, which with many labels is as good as nesting.
func (s *stack) addOutOfFold(f feature) {
	for i, e := range s.examples {
		if own := f.without[e.fold][i]; !e.background {
			f.all[e.Vertex] = own
			for fold := range numFolds {
				f.without[fold][i] = own
			}
		}
	}
	s.standardise(f)
}

// pointsFor returns the parts of the coordinates of all vertices, from the labels outside a fold.
func (b *builder) pointsFor(around neighbourhood, known []example, fold int) []dense.Matrix {
	labels := dense.New(around.labelRows(), b.Graph.Order())
	around.fillLabels(labels, func(group int) bool { return group != fold })
	var own []dense.Matrix
	parts := []dense.Matrix{around.degrees, labels, b.Survey.points(tuned.boostedSpectrum)}
	if a := b.Attributes; a != nil {
		row := func(i int) dense.Matrix { return a.context.Slice(i, i+1, 0, a.context.Cols) }
		for _, j := range a.mostRelevant(known, tuned.boostedAttributes) {
			own, parts = append(own, row(j)), append(parts, row(j), row(a.dim+j), row(2*a.dim+j))
		}
	}
	return append(parts, neighbourEvidence(b.Graph, known, own))
}

func columnsOf(parts []dense.Matrix, columns []int) dense.Matrix {
	picked := make([]dense.Matrix, len(parts))
	for i, part := range parts {
		picked[i] = part.Columns(columns)
	}
	return dense.Stack(picked...)
}

// mostRelevant returns at most that many attributes: those whose values, or whose means over one or
// two steps, correlate most with the target among some examples.
func (a *AttributeFeatures) mostRelevant(examples []example, most int) []int {
	x, y := make([]float64, len(examples)), make([]float64, len(examples))
	chosen, strength := make([]int, a.dim), make([]float64, a.dim)
	for j := range a.context.Rows {
		for i, e := range examples {
			if x[i] = a.context.Row(j)[e.Vertex]; e.Block == 0 {
				y[i] = 1
			}
		}
		if r := math.Abs(stat.Correlation(x, y, nil)); r > strength[j%a.dim] {
			strength[j%a.dim] = r
		}
		chosen[j%a.dim] = j % a.dim
	}
	slices.SortStableFunc(chosen, func(i, j int) int { return cmp.Compare(strength[j], strength[i]) })
	return slices.Sorted(slices.Values(chosen[:min(most, a.dim)]))
}
