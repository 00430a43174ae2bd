package blend

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/forest"
	"github.com/vertexnom/vertexnom/internal/numeric/kernel"
)

// learner makes features by learning from points, which have a column for each vertex.
type learner struct {
	*Folds
	ctx     context.Context
	rng     *rand.Rand
	sample  []kernel.Example
	classes int
	pattern Feature // all but the values
	add     func(Feature)
	err     error // the first, after which it does nothing
}

// learner returns one that adds features like the pattern.
func (f *Folds) learner(ctx context.Context, rng *rand.Rand, pattern Feature, add func(Feature)) *learner {
	pattern.UsesBackground = true
	l, counts := &learner{Folds: f, ctx: ctx, rng: rng, pattern: pattern, add: add}, map[bool]int{}
	sizes := map[int]int{}
	for _, i := range rng.Perm(len(f.examples)) {
		e := f.examples[i]
		counts[e.Block == 0]++
		if counts[e.Block == 0] <= mostExamples && (!e.background || counts[false] <= backgroundSize/2) {
			l.sample = append(l.sample, kernel.Example{Point: e.Vertex, Class: e.Block, Fold: e.fold})
			sizes[e.Block]++
		}
	}
	// The target is class 0, and the others follow by falling size.
	delete(sizes, 0)
	others := slices.SortedFunc(maps.Keys(sizes), func(a, b int) int { return cmp.Or(sizes[b]-sizes[a], a-b) })
	l.classes = min(1+len(others), mostClasses(f.Graph.Order()))
	for i, e := range l.sample {
		l.sample[i].Class = min(1+slices.Index(others, e.Class), l.classes-1)
	}
	return l
}

func (l *learner) done(values dense.Matrix, err error) {
	l.pattern.Values, l.err = values, err
	if err == nil {
		l.add(l.pattern)
	}
}

// regress adds a Gaussian process regression, which is linear at a sharpness of 0.
func (l *learner) regress(points dense.Matrix, sharpness, noise float64) {
	if l.err != nil {
		return
	}
	if l.background {
		noise *= backgroundNoise
	}
	r := kernel.Regression{Points: points, Sharpness: sharpness, Noise: noise, Classes: 1, Workers: l.Workers}
	if l.classes > 2 && !l.background {
		r.Classes = l.classes
	}
	all, err := r.Predict(l.ctx, l.sample, numFolds)
	if err != nil {
		l.err = err
		return
	}
	// Among several classes, a vertex must also beat the likeliest of the others.
	own := all.Slice(0, numFolds, 0, all.Cols)
	for fold := 0; fold < numFolds && r.Classes > 1; fold++ {
		rival := all.Row(numFolds + fold)
		for class := 2; class < r.Classes; class++ {
			for v, x := range all.Row(class*numFolds + fold) {
				rival[v] = max(rival[v], x)
			}
		}
		floats.AddScaled(own.Row(fold), -rivalWeight, rival)
	}
	l.done(own, nil)
}

// grow adds a forest of randomised trees, which also learns how the other classes differ.
func (l *learner) grow(points dense.Matrix) {
	if l.err != nil {
		return
	}
	examples := make([]forest.Example, len(l.sample))
	for i, e := range l.sample {
		examples[i] = forest.Example(e)
	}
	f := forest.Forest{Points: points, Trees: seedsTrees, Leaf: seedsLeaf, Workers: l.Workers}
	if l.background {
		f.Trees, f.Leaf = backgroundTrees, backgroundLeaf
	}
	votes, err := f.Predict(l.ctx, examples, numFolds, l.rng)
	for i, share := range votes.Data {
		votes.Data[i] = math.Sqrt(share) // which steadies the variance
	}
	l.done(votes, err)
}

// mostClasses bounds the time and memory of a learner. Further classes count as one.
func mostClasses(n int) int { return max(3, min(12, 3_000_000/n)) }
