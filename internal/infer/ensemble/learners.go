package ensemble

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/forest"
	"github.com/vertexnom/vertexnom/internal/numeric/kernel"
)

// classWeight is the least weight at which a seed shows what its own class is like.
const classWeight = 0.5

// chooseTraining picks the examples of the base learners, and numbers their classes.
func (b *builder) chooseTraining() {
	const targets, others, background = 0, 1, 2
	var groups [3][]int
	sizes := map[int]int{}
	for i, e := range b.examples {
		switch {
		case e.background:
			groups[background] = append(groups[background], i)
		case e.Block == 0:
			groups[targets] = append(groups[targets], i)
		default:
			groups[others] = append(groups[others], i)
			if e.Block > 0 && e.weight >= classWeight {
				sizes[e.Block]++
			}
		}
	}
	// The target is class 0, the others follow by falling size, and the last has the rest.
	classes := slices.SortedFunc(maps.Keys(sizes), func(a, b int) int { return cmp.Or(sizes[b]-sizes[a], a-b) })
	classes = slices.Insert(classes[:min(len(classes), mostClasses(b.Graph.Order())-1)], 0, 0)
	b.classes = len(classes)
	picked := min(1, tuned.pickedWeight*float64(len(groups[targets]))/float64(len(groups[others])))
	floors := [3]float64{others: picked * tuned.backgroundWeight.at(b.reliance)}
	for group, most := range [3]int{tuned.learnerSeeds, tuned.learnerSeeds, tuned.learnerBackground} {
		for _, i := range groups[group][:min(most, len(groups[group]))] {
			e, weights := b.examples[i], make([]float64, numFits)
			weight := max(e.weight, floors[group])
			if weight*float64(most) < 0.5 { // all such together are less than half a seed
				continue
			}
			for fit := range weights {
				if !e.hiddenFrom.has(fit) {
					weights[fit] = weight
				}
			}
			class := slices.Index(classes, e.Block)
			if class < 0 || e.background || e.weight < classWeight {
				class = b.classes
			}
			b.allowedLearners[b.column(i)] &= cmp.Or(e.hiddenFrom, allFits)
			b.training = append(b.training, kernel.Example{Point: b.column(i), Class: class, Weights: weights})
		}
	}
}

// regress adds a kernel regression of the target's indicator, less a part of the largest other class's.
func (b *builder) regress(f feature, points dense.Matrix, settings regression) {
	if b.err != nil {
		return
	}
	r := kernel.Regression{Points: b.restrict(points), Sharpness: settings.sharpness, Noise: settings.noise * tuned.noise.at(b.reliance), Classes: 1, Workers: b.Workers}
	if b.classes > 2 {
		r.Classes = b.classes
	}
	var all dense.Matrix
	if all, b.err = r.Predict(b.ctx, b.training, numFits); b.err != nil {
		return
	}
	for fit := 0; fit < numFits && r.Classes > 1; fit++ {
		rival := all.Row(numFits + fit)
		for class := 2; class < r.Classes; class++ {
			for v, x := range all.Row(class*numFits + fit) {
				rival[v] = max(rival[v], x)
			}
		}
		floats.AddScaled(all.Row(fit), -tuned.rival*b.reliance, rival)
	}
	b.add(f, all.Slice(0, numFits, 0, all.Cols), b.allowedLearners)
}

// forest adds a forest of randomised trees, which also learns how the other classes differ.
func (b *builder) forest(f feature, points dense.Matrix) {
	if b.err != nil {
		return
	}
	examples := make([]forest.Example, len(b.training))
	for i, e := range b.training {
		examples[i] = forest.Example(e)
	}
	rounded := func(p byReliance) int { return int(math.Round(p.at(b.reliance))) }
	trees := forest.Forest{Points: b.restrict(points), Trees: min(rounded(tuned.trees), mostTrees(b.Graph.Order())), Leaf: rounded(tuned.leaf), Workers: b.Workers}
	if b.boosted {
		trees.Trees = min(trees.Trees, tuned.treesBesideBoosting)
	}
	var votes dense.Matrix
	if votes, b.err = trees.Predict(b.ctx, examples, numFits, b.rng); b.err == nil {
		b.add(f, votes, b.allowedLearners)
	}
}

// classModel adds the log-odds of a degree-corrected block model with a block for each class.
func (b *builder) classModel(f feature) {
	values := dense.New(numFits, b.Graph.Order())
	for i := 0; i < numFits && b.reliance > 0 && b.err == nil; i++ {
		m := b.modelOf(b.seedsOf(1<<i, classWeight), true)
		m.Blocks = blockmodel.Classes(m.Labels)
		for v, rest := 0, m.Blocks; v < len(m.Labels); v++ {
			if m.Labels[v] == blockmodel.NotFirst {
				m.Labels[v], m.Blocks = rest, rest+1
			}
		}
		if m.Blocks < 2 || !slices.Contains(m.Labels, 0) {
			continue
		}
		var start blockmodel.Start
		var fit *blockmodel.Fit
		if start, b.err = blockmodel.FromDiffusion(b.ctx, m); b.err != nil {
			return
		}
		if fit, b.err = b.solver.Fit(b.ctx, m, start, tuned.classSweeps); b.err == nil {
			copy(values.Row(i), temper(fit.LogOdds()))
		}
	}
	b.add(f, b.restrict(values), b.allowed)
}

// temper replaces log-odds x by asinh(x/2), since they are far too large when the model is wrong.
func temper(logOdds []float64) []float64 {
	for v, x := range logOdds {
		logOdds[v] = math.Asinh(x / 2)
	}
	return logOdds
}

// localForest adds a forest on the known labels within two steps of a vertex, and on the degrees
// around it. It learns how these interact: a hub beside a target may be one, where a leaf is not.
func (b *builder) localForest(f feature) {
	around, n := b.neighbourhood(), b.Graph.Order()
	points := dense.Stack(dense.New(around.labelRows(), n), around.degrees)
	votes, examples := dense.New(numFits, len(b.allowed)), make([]forest.Example, len(b.training))
	for fit := 0; fit < numFits && b.err == nil; fit++ {
		around.fillLabels(points, func(group int) bool { return !omitting(group).has(fit) })
		for i, e := range b.training {
			examples[i] = forest.Example{Point: e.Point, Class: e.Class, Weights: e.Weights[fit : fit+1]}
		}
		trees := forest.Forest{Points: b.restrict(points), Trees: tuned.localTrees, Leaf: tuned.localLeaf, Workers: b.Workers}
		var row dense.Matrix
		row, b.err = trees.Predict(b.ctx, examples, 1, b.rng)
		copy(votes.Row(fit), row.Data)
	}
	b.add(f, votes, b.allowedLearners)
}
