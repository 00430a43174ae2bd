package ensemble

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/forest"
	"github.com/vertexnom/vertexnom/internal/numeric/kernel"
)

// examples returns the labels, and some unlabelled vertices of the given weight. The target is
// class 0, the largest other classes follow, and the rest are in the class that it also returns.
func (j job) examples(unlabelled []int, weight float64) (examples []kernel.Example, rest int) {
	var sides [2][]Label
	sizes := map[int]int{}
	for _, l := range j.labels {
		side := min(max(l.Block, -l.Block), 1)
		sides[side] = append(sides[side], l)
		if l.Block > 0 {
			sizes[l.Block]++
		}
	}
	classes := slices.SortedFunc(maps.Keys(sizes), func(a, b int) int { return cmp.Or(sizes[b]-sizes[a], a-b) })
	classes = slices.Insert(classes[:min(len(classes), j.classes-1)], 0, 0)
	rest = len(classes)
	for _, l := range slices.Concat(evenly(sides[0], j.limits.examples), evenly(sides[1], j.limits.examples)) {
		class := slices.Index(classes, l.Block)
		if class < 0 {
			class = rest
		}
		examples = append(examples, kernel.Example{Point: l.Vertex, Class: class, Weight: l.Weight})
	}
	if weight*float64(len(unlabelled)) >= 0.5 { // or else all of them are less than half a seed
		for _, v := range unlabelled {
			examples = append(examples, kernel.Example{Point: v, Class: rest, Weight: weight})
		}
	}
	return examples, rest
}

// regression is a kernel regression against the other labels and the background.
func (j job) regression(x points) []float64 {
	return j.regress(x, sharpness, job.background, j.between(backgroundWeight))
}

// matchedRegression is one against vertices with the degrees of the targets, so that it
// does not learn that the targets are well known.
func (j job) matchedRegression(x points) []float64 {
	return j.regress(x, sharpness, job.matched, math.Sqrt(j.between(backgroundWeight)))
}

// ridge is a linear regression, on points with mean 0.
func (j job) ridge(x points) []float64 {
	return j.regress(x, 0, job.background, j.between(backgroundWeight))
}

// regress predicts the target's indicator, less a part of the largest other class's.
func (j job) regress(x points, sharpness float64, unlabelled func(job) []int, weight float64) []float64 {
	if x.Rows == 0 {
		return nil
	}
	examples, classes := j.examples(unlabelled(j), weight)
	r := kernel.Regression{Points: x, Sharpness: sharpness, Noise: j.between(noise), Classes: classes, Workers: j.Workers}
	all, err := r.Predict(j.ctx, examples)
	if j.fail(err) {
		return nil
	}
	if sharpness > 0 { // a linear regression keeps the mean of all the examples
		j.restoreOdds(all.Row(0), examples, true)
	}
	for class := 2; class < classes; class++ {
		for v, y := range all.Row(class) {
			all.Row(1)[v] = max(all.Row(1)[v], y)
		}
	}
	if classes > 1 {
		floats.AddScaled(all.Row(0), -rival*j.reliance, all.Row(1))
	}
	return all.Row(0)
}

// forest is one of extremely randomised trees, which also learns how the other classes differ.
func (j job) forest(x points) []float64 {
	if x.Rows == 0 {
		return nil
	}
	return j.forestOf(x, j.usualExamples())
}

// fineForest has a far larger background. In a few dimensions, that shows where a rare target ends.
func (j job) fineForest(x points) []float64 {
	if x.Rows == 0 {
		return nil
	}
	examples, _ := j.examples(evenly(j.eligible(j.byRole()), j.finelySampled), j.between(backgroundWeight)/2)
	return j.forestOf(x, examples)
}

func (j job) forestOf(x points, examples []kernel.Example) []float64 {
	votes := j.grow(x, examples)
	if votes != nil {
		j.restoreOdds(votes, examples, false)
	}
	return votes
}

// forestAt is like forest, but gives only the values of some vertices.
func (j job) forestAt(x points, vertices []int) []float64 {
	if x.Rows == 0 {
		return nil
	}
	examples := j.usualExamples()
	columns := slices.Clone(vertices)
	column := slices.Repeat([]int{-1}, x.Cols)
	for i, v := range vertices {
		column[v] = i
	}
	for i, e := range examples {
		examples[i].Point = column[e.Point]
		if column[e.Point] < 0 {
			examples[i].Point = len(columns)
			columns = append(columns, e.Point)
		}
	}
	votes := j.grow(x.Columns(columns), examples)
	return votes[:min(len(vertices), len(votes))]
}

// usualExamples returns the labels and the background.
func (j job) usualExamples() []kernel.Example {
	examples, _ := j.examples(j.background(), j.between(backgroundWeight))
	return examples
}

// grow gives nothing if a tree's examples fit in one leaf. It could then not split, and
// the noise of the trees' samples would be scaled up like any other prediction.
func (j job) grow(x points, weighted []kernel.Example) []float64 {
	size := int(math.Round(j.between(leaf)))
	if inBag*float64(len(weighted)) <= float64(size) {
		return nil
	}
	var examples []forest.Example
	for _, e := range weighted {
		examples = append(examples, forest.Example{Point: e.Point, Class: e.Class, Weight: inBag * e.Weight})
	}
	f := forest.Forest{Points: x, Trees: j.trees, Leaf: size, Workers: j.Workers}
	votes, err := f.Predict(j.ctx, examples, j.rng)
	j.fail(err)
	return votes
}

// cosine gives that of the angle between a point and the mean of the targets, seen from the mean of
// all points. It needs no examples from outside the target, and so suits very few seeds.
func (j job) cosine(x points) []float64 {
	if x.Rows == 0 {
		return nil
	}
	x = dense.Stack(x)
	centre(x)
	dense.UnitColumns(x)
	targets := dense.Transpose(x.Columns(j.targets))
	sum := dense.New(1, x.Rows)
	for i := range targets.Rows {
		floats.Add(sum.Data, targets.Row(i))
	}
	cosines := dense.New(1, x.Cols)
	dense.MulAdd(cosines, sum, x)
	floats.Scale(1/(floats.Norm(sum.Data, 2)+1e-12), cosines.Data)
	for i, v := range j.targets {
		others := floats.SubTo(make([]float64, x.Rows), sum.Data, targets.Row(i))
		cosines.Data[v] = floats.Dot(others, targets.Row(i)) / (floats.Norm(others, 2) + 1e-9)
	}
	return cosines.Data
}

func (j job) logDegrees() []float64 {
	degrees := make([]float64, j.Graph.Order())
	for v := range degrees {
		degrees[v] = math.Log1p(float64(j.graph().Degree(v)))
	}
	return degrees
}

func negated(xs []float64) []float64 {
	if xs == nil {
		return nil
	}
	return floats.ScaleTo(make([]float64, len(xs)), -1, xs)
}

func asFloat32(xs []float64) []float32 {
	ys := make([]float32, len(xs))
	for i, x := range xs {
		ys[i] = float32(x)
	}
	return ys
}
