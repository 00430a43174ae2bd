package ensemble

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// surroundings has the degrees and the known labels within two steps of each vertex, along the edges and along
// any weights. A vertex's own label is left out. Trees learn how these interact: a hub beside a target may be one, where a leaf is not.
func (j job) surroundings() points {
	parts := []points{view(j, "degrees nearby", job.degreesNearby)}
	for _, w := range j.walkers() {
		parts = append(parts, j.labelsNearby(w))
	}
	if j.status() != nil {
		return points{}
	}
	return dense.Stack(parts...)
}

func (j job) walkers() []diffuse.Walker {
	walkers := []diffuse.Walker{diffuse.NewWalker(j.graph(), nil)}
	if strengths := j.strengths(); strengths != nil {
		walkers = append(walkers, diffuse.NewWalker(j.graph(), strengths))
	}
	return walkers
}

// twoMeans returns the means of x, which has a row for each vertex, one and two steps along a walk.
func (j job) twoMeans(w diffuse.Walker, x dense.Matrix) (means [2]dense.Matrix) {
	means = [2]dense.Matrix{dense.New(x.Rows, x.Cols), dense.New(x.Rows, x.Cols)}
	j.fail(w.Walk(j.ctx, dense.Stack(x).Data, x.Cols, 2, j.Workers, func(step, lo, _ int, rows []float64) {
		copy(means[step-1].Data[lo*x.Cols:], rows)
	}))
	return means
}

// degreesNearby compares a vertex's degree, and its strength, with those of its neighbours.
func (j job) degreesNearby() points {
	g := j.graph()
	n := j.Graph.Order()
	largest := dense.New(2, n)
	buf := make([]int32, 0, n)
	for v := range n {
		most := 1
		for _, u := range g.Neighbors(buf, v) {
			most = max(most, g.Degree(int(u)))
		}
		largest.Row(0)[v] = math.Log(float64(most))
		largest.Row(1)[v] = math.Log(float64(most) / diffuse.Weight(g, v))
	}
	parts := []points{largest}
	for _, w := range j.walkers() {
		x, out := dense.New(n, 3), dense.New(8, n)
		for v := range n {
			copy(x.Row(v), []float64{math.Log(w.Strength(v)), 1 / w.Strength(v), w.Strength(v) / diffuse.Weight(g, v)})
		}
		means := j.twoMeans(w, x)
		for v := range n {
			own := x.Row(v)
			near := means[0].Row(v)
			for i, value := range [...]float64{own[0], own[2], near[0], near[1], near[2], means[1].Row(v)[0], near[0] - own[0], math.Log1p(near[1] / own[1])} {
				out.Row(i)[v] = value
			}
		}
		parts = append(parts, out)
	}
	return dense.Stack(parts...)
}

// labelsNearby has the shares, the counts and the ratios of the labels that one step and that two steps reach.
func (j job) labelsNearby(w diffuse.Walker) points {
	n := j.Graph.Order()
	side := func(l Label) int { return min(max(l.Block, -l.Block), 1) }
	x := dense.New(n, 2)
	labels := slices.DeleteFunc(slices.Clone(j.labels), Label.rejected)
	for _, l := range labels {
		x.Row(l.Vertex)[side(l)] = min(1, float64(j.graph().Degree(l.Vertex))) // an isolated vertex would keep its own
	}
	means := j.twoMeans(w, x)
	for _, l := range labels { // a walk back to the vertex itself must not give its label away
		far := &means[1].Row(l.Vertex)[side(l)]
		*far = max(0, *far-w.Return(l.Vertex)-1e-12)
	}
	out := dense.New(8, n)
	for v := range n {
		near := means[0].Row(v)
		far := means[1].Row(v)
		d := w.Strength(v)
		for i, value := range [...]float64{
			near[0], near[1], math.Sqrt(near[0] * d), math.Sqrt(near[1] * d), (near[0]*d + 0.5) / ((near[0]+near[1])*d + 1),
			math.Sqrt(far[0]), math.Sqrt(far[1]), (far[0]*d*d + 0.5) / ((far[0]+far[1])*d*d + 1),
		} {
			out.Row(i)[v] = value
		}
	}
	return out
}

// hidingFolds lets a learner set the values of each fold from the other labels, and then those of the listed vertices from
// all. Trees can work out a label from the surroundings of the vertices near it, so it must be hidden from those too.
func (j job) hidingFolds(learn func(j job, values []float64, vertices []int) bool) []float64 {
	if j.Graph.Size() == 0 {
		return nil
	}
	values := make([]float64, j.Graph.Order())
	for fold := range numFolds {
		rest := *j.training
		without := j
		held := []int(nil)
		rest.labels, without.training, without.trees = nil, &rest, j.trees/4
		for _, l := range j.labels {
			if l.Fold == fold {
				held = append(held, l.Vertex)
			} else {
				rest.labels = append(rest.labels, l)
			}
		}
		if held != nil && !learn(without, values, held) {
			return nil
		}
	}
	if !learn(j, values, j.Listed) {
		return nil
	}
	return values
}

// localForest is a forest on the surroundings.
func (j job) localForest() []float64 {
	targets, others := totals(j.usualExamples())
	return j.hidingFolds(func(j job, values []float64, vertices []int) bool {
		fewerTargets, fewerOthers := totals(j.usualExamples())
		ratio := targets / max(fewerTargets, 1) * (fewerOthers + 1) / (others + 1) // as in restoreOdds
		votes := j.forestAt(j.surroundings(), vertices)
		for i, vote := range votes {
			values[vertices[i]] = scaleOdds(vote, ratio)
		}
		return votes != nil
	})
}

// boostedTrees learns from a vertex's surroundings, position and attributes, and from what its neighbours'
// attributes say of it given the labels around them. It needs enough labels on both sides to fill a leaf.
func (j job) boostedTrees() []float64 {
	if float64(min(len(j.targets), len(j.labels)-len(j.targets))) < boosting.Penalty || slices.ContainsFunc(j.labels, Label.rejected) {
		return nil
	}
	return j.hidingFolds(job.boost)
}

// boost sets the values of some vertices from the job's labels, and reports whether it could.
func (j job) boost(values []float64, vertices []int) bool {
	labels := evenly(j.labels, j.boostedExamples)
	var known []int
	var y []bool
	for _, l := range labels {
		known, y = append(known, l.Vertex), append(y, l.Block == 0)
	}
	parts := []points{j.surroundings(), embedding(8)(j)}
	own := []points(nil)
	if nearby := j.attributesNearby(); nearby.Rows > 0 {
		dim := nearby.Rows / 3
		row := func(i int) points { return nearby.Slice(i, i+1, 0, nearby.Cols) }
		for _, i := range mostRelevant(nearby, labels, j.boostedAttributes) {
			own = append(own, row(i))
			parts = append(parts, row(i), row(dim+i), row(2*dim+i))
		}
	}
	if j.status() != nil || !slices.Contains(y, true) || !slices.Contains(y, false) {
		return false
	}
	parts = append(parts, neighbourEvidence(j.graph(), j.labels, own))
	model, err := boosting.Fit(j.ctx, columnsOf(parts, known), y, j.rng)
	if j.fail(err) {
		return false
	}
	for chunk := range slices.Chunk(vertices, 4096) {
		for i, odds := range model.LogOdds(columnsOf(parts, chunk)) {
			values[chunk[i]] = odds
		}
	}
	return true
}

func columnsOf(parts []points, columns []int) points {
	picked := make([]points, len(parts))
	for i, part := range parts {
		picked[i] = part.Columns(columns)
	}
	return dense.Stack(picked...)
}

// mostRelevant returns at most that many attributes: those whose values, or whose means over one or
// two steps, correlate most with the target among some labels.
func mostRelevant(nearby points, labels []Label, most int) []int {
	dim := nearby.Rows / 3
	x := make([]float64, len(labels))
	y := make([]float64, len(labels))
	chosen, strength := make([]int, dim), make([]float64, dim)
	for row := range nearby.Rows {
		for i, l := range labels {
			x[i] = nearby.Row(row)[l.Vertex]
			if l.Block == 0 {
				y[i] = 1
			}
		}
		if r := math.Abs(stat.Correlation(x, y, nil)); r > strength[row%dim] {
			strength[row%dim] = r
		}
		chosen[row%dim] = row % dim
	}
	slices.SortStableFunc(chosen, func(a, b int) int { return cmp.Compare(strength[b], strength[a]) })
	return slices.Sorted(slices.Values(chosen[:min(most, dim)]))
}
