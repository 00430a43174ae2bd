package blend

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/forest"
)

// localForest adds a forest on the known labels within two steps of a vertex, and on the degrees
// around it. It learns how these interact: a hub beside a target may be one, where a leaf is not.
func (b *builder) localForest(f feature) {
	if b.err != nil {
		return
	}
	walkers := []diffuse.Walker{diffuse.NewWalker(b.Graph, nil)}
	if b.edges != nil && b.edges.strengths != nil {
		walkers = append(walkers, diffuse.NewWalker(b.Graph, b.edges.strengths))
	}
	var fixed []dense.Matrix
	var labels []nearbyLabels
	for _, w := range walkers {
		fixed, labels = append(fixed, b.degreesAround(w)), append(labels, b.labelsAround(w))
	}
	fixed = append(fixed, b.largestNeighbours())
	n := b.Graph.Order()
	points := dense.Stack(dense.New(len(labels)*labelRows, n), dense.Stack(fixed...))
	votes, examples := dense.New(numFits, len(b.allowed)), make([]forest.Example, len(b.training))
	for fit := 0; fit < numFits && b.err == nil; fit++ {
		for i, l := range labels {
			l.fill(points.Slice(i*labelRows, (i+1)*labelRows, 0, n), fit)
		}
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

// twoMeans returns the means of x, which has a row for each vertex, one and two steps along a walk.
func (b *builder) twoMeans(w diffuse.Walker, x dense.Matrix) (means [2]dense.Matrix) {
	means = [2]dense.Matrix{dense.New(x.Rows, x.Cols), dense.New(x.Rows, x.Cols)}
	b.err = w.Walk(b.ctx, dense.Stack(x).Data, x.Cols, 2, b.Workers, func(step, lo, _ int, rows []float64) {
		copy(means[step-1].Data[lo*x.Cols:], rows)
	})
	return means
}

// degreesAround returns rows that compare a vertex's degree, or strength, with those of its neighbours.
func (b *builder) degreesAround(w diffuse.Walker) dense.Matrix {
	n := b.Graph.Order()
	x, out := dense.New(n, 3), dense.New(8, n)
	for v := range n {
		copy(x.Row(v), []float64{math.Log(w.Strength(v)), 1 / w.Strength(v), w.Strength(v) / diffuse.Weight(b.Graph, v)})
	}
	means := b.twoMeans(w, x)
	for v := range n {
		own, near := x.Row(v), means[0].Row(v)
		for j, value := range [...]float64{own[0], own[2], near[0], near[1], near[2], means[1].Row(v)[0], near[0] - own[0], math.Log1p(near[1] / own[1])} {
			out.Data[j*n+v] = value
		}
	}
	return out
}

// largestNeighbours returns a row with the log degree of each vertex's largest neighbour, and one with that less its own.
func (b *builder) largestNeighbours() dense.Matrix {
	g := b.Graph
	out, buf := dense.New(2, g.Order()), make([]int32, 0, g.Order())
	for v := range g.Order() {
		most := 1
		for _, u := range g.Neighbors(buf, v) {
			most = max(most, g.Degree(int(u)))
		}
		out.Row(0)[v], out.Row(1)[v] = math.Log(float64(most)), math.Log(float64(most)/diffuse.Weight(g, v))
	}
	return out
}

// nearbyLabels has, for each vertex, the chance that one step and that two end at a seed of each
// group: first those in the target, and then those outside it.
type nearbyLabels struct {
	diffuse.Walker
	means [2]dense.Matrix
}

const labelRows = 8

func (b *builder) labelsAround(w diffuse.Walker) nearbyLabels {
	x := dense.New(b.Graph.Order(), 2*groups)
	for _, e := range b.examples {
		if !e.background {
			x.Row(e.Vertex)[e.group()] = min(1, float64(b.Graph.Degree(e.Vertex))) // an isolated vertex would keep its own
		}
	}
	means := b.twoMeans(w, x)
	for _, e := range b.examples { // a walk back to the seed itself must not give its label away
		if far := &means[1].Row(e.Vertex)[e.group()]; !e.background {
			*far = max(0, *far-w.Return(e.Vertex)-1e-12)
		}
	}
	return nearbyLabels{w, means}
}

// fill writes the shares, the counts and the ratios of the labels that a fit may see.
func (l nearbyLabels) fill(rows dense.Matrix, fit int) {
	var seen []int
	for group := range groups {
		if !omitting(group).has(fit) {
			seen = append(seen, group)
		}
	}
	for v := range rows.Cols {
		var in, out, farIn, farOut float64
		near, far, d := l.means[0].Row(v), l.means[1].Row(v), l.Strength(v)
		for _, j := range seen {
			in, out = in+near[j], out+near[groups+j]
			farIn, farOut = farIn+far[j], farOut+far[groups+j]
		}
		for j, value := range [labelRows]float64{
			in, out, math.Sqrt(in * d), math.Sqrt(out * d), (in*d + 0.5) / ((in+out)*d + 1),
			math.Sqrt(farIn), math.Sqrt(farOut), (farIn + 0.01) / (farIn + farOut + 0.02),
		} {
			rows.Data[j*rows.Stride+v] = value
		}
	}
}
