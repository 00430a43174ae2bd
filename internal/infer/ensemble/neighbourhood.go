package ensemble

import (
	"cmp"
	"math"

	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// neighbourhood is what lies within two steps of each vertex, along the edges and along any weights.
type neighbourhood struct {
	degrees dense.Matrix // with a column for each vertex
	labels  []nearbyLabels
}

func (b *builder) neighbourhood() (around neighbourhood) {
	walkers := []diffuse.Walker{diffuse.NewWalker(b.Graph, nil)}
	if b.edges != nil && b.edges.strengths != nil {
		walkers = append(walkers, diffuse.NewWalker(b.Graph, b.edges.strengths))
	}
	var degrees []dense.Matrix
	for _, w := range walkers {
		degrees, around.labels = append(degrees, b.degreesAround(w)), append(around.labels, b.labelsAround(w))
	}
	around.degrees = dense.Stack(append(degrees, b.largestNeighbours())...)
	return around
}

func (a neighbourhood) labelRows() int { return len(a.labels) * labelRows }

// fillLabels writes the first rows of points, from the groups of seeds that may be seen.
func (a neighbourhood) fillLabels(points dense.Matrix, maySee func(group int) bool) {
	var seen []int
	for group := range groups {
		if maySee(group) {
			seen = append(seen, group)
		}
	}
	for i, l := range a.labels {
		l.fill(points.Slice(i*labelRows, (i+1)*labelRows, 0, points.Cols), seen)
	}
}

// twoMeans returns the means of x, which has a row for each vertex, one and two steps along a walk.
func (b *builder) twoMeans(w diffuse.Walker, x dense.Matrix) (means [2]dense.Matrix) {
	means = [2]dense.Matrix{dense.New(x.Rows, x.Cols), dense.New(x.Rows, x.Cols)}
	err := w.Walk(b.ctx, dense.Stack(x).Data, x.Cols, 2, b.Workers, func(step, lo, _ int, rows []float64) {
		copy(means[step-1].Data[lo*x.Cols:], rows)
	})
	b.err = cmp.Or(b.err, err)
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

// fill writes the shares, the counts and the ratios of the labels of some groups.
func (l nearbyLabels) fill(rows dense.Matrix, seen []int) {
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
