package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// A walk is linear in its start. So it is followed once from the labels of each fold, and a
// labelled vertex gets the mean over the folds other than its own.

// starts is a matrix with a row for each vertex, whose columns mark the targets of each fold and
// then, if there is room, the other labels of each fold.
type starts struct {
	dense.Matrix
	totals []float64 // of each column
}

func (j job) starts(columns int) starts {
	s := starts{dense.New(j.Graph.Order(), columns), make([]float64, columns)}
	for _, l := range j.labels {
		column := l.Fold % numFolds
		if l.Block != 0 {
			column += numFolds
		}
		if l.Block == 0 || columns >= 2*numFolds {
			s.Row(l.Vertex)[column] = l.Weight
			s.totals[column] += l.Weight
		}
	}
	return s
}

// mean returns the mean that each vertex gets from the starts in the columns from lo to hi, of which the first are folds.
func (j job) mean(x dense.Matrix, totals []float64, lo, hi int) []float64 {
	means := make([]float64, x.Rows)
	total := floats.Sum(totals[lo:hi])
	for v := range means {
		for _, y := range x.Row(v)[lo:hi] {
			means[v] += y
		}
		means[v] /= total
	}
	for _, l := range j.labels {
		if own := lo + l.Fold; l.Fold != NoFold && hi-lo >= numFolds && total > totals[own] {
			means[l.Vertex] = (floats.Sum(x.Row(l.Vertex)[lo:own]) + floats.Sum(x.Row(l.Vertex)[own+1:hi])) / (total - totals[own])
		}
	}
	return means
}

func (j job) weightedWalk() []float64 {
	if strengths := j.strengths(); strengths != nil {
		return j.walk(strengths)
	}
	return nil
}

// walk is label spreading (Zhou et al. 2004), along the given weights unless they are nil. It returns
// log((t + c)/(o + c)), where t and o are the means of Σ decayᵏ·(D⁻¹A)ᵏD^−½ over the labels in and outside
// the target, and c is a pseudocount. All the vertices together count as one more label outside it.
func (j job) walk(weights *sparse.Matrix) []float64 {
	g := j.graph()
	if g.Size() == 0 {
		return nil
	}
	// The last column starts from all vertices. The padding makes the rows fill whole vectors.
	k, others := 8, 7
	if len(j.targets) < len(j.labels) {
		k, others = 12, numFolds
	}
	x := j.starts(k)
	walker := diffuse.NewWalker(g, weights)
	x.totals[k-1] = 1
	share := 1 / float64(len(j.Listed)+len(j.labels))
	for _, v := range j.Listed {
		x.Row(v)[k-1] = share
	}
	for _, l := range j.labels {
		x.Row(l.Vertex)[k-1] = share
	}
	for v := range x.Rows {
		floats.Scale(1/math.Sqrt(walker.Strength(v)), x.Row(v))
	}
	sums := dense.New(x.Rows, k)
	if j.fail(walker.Walk(j.ctx, x.Data, k, walkSteps, j.Workers, func(step, lo, hi int, rows []float64) {
		floats.AddScaled(sums.Data[lo*k:hi*k], math.Pow(decay, float64(step)), rows)
	})) {
		return nil
	}
	inside := j.mean(sums, x.totals, 0, numFolds)
	outside := j.mean(sums, x.totals, others, k)
	c := pseudocount*(dense.Sum(inside)+dense.Sum(outside))/float64(2*len(inside)) + 1e-300
	for v := range inside {
		inside[v] = (inside[v] + c) / (outside[v] + c)
	}
	dense.Log(inside)
	return inside
}

// twoSteps returns S²y, where y marks the targets. In S = D^−½(A+I)D^−½, D adds the Poisson noise of a
// mean degree to the degrees (Qin and Rohe 2013), so that one chance link counts for little at a vertex that has few.
//
// With layers it is a weighted mean. The weight of a layer is how far the mean of S²y at the held-out targets
// exceeds that at all vertices, plus a pseudocount. For a labelled vertex, that leaves out all that its fold sends and gets.
func (j job) twoSteps() []float64 {
	sum := make([]float64, j.Graph.Order())
	folds := slices.Repeat([]int{NoFold}, j.Graph.Order())
	for _, l := range j.labels {
		folds[l.Vertex] = l.Fold
	}
	var totals [NoFold + 1]float64
	for layer := range j.Layers {
		x := once(j.on(layer), "two steps", job.twoProducts)
		means := make([]float64, numFolds)
		for v := range x.Rows {
			floats.AddScaled(means, 1/float64(x.Rows), x.Row(v))
		}
		var weights [NoFold + 1]float64
		for without := range weights {
			weights[without] = j.cohesion(x, means, without) + leastCohesion
			totals[without] += weights[without]
		}
		for v, mean := range j.mean(x.Matrix, x.totals, 0, numFolds) {
			sum[v] += weights[folds[v]] * mean
		}
	}
	for v, fold := range folds {
		sum[v] /= totals[fold]
	}
	return sum
}

// cohesion returns how much more than the mean vertex the targets outside a fold get from the other folds.
func (j job) cohesion(x starts, means []float64, without int) float64 {
	sum, count := 0.0, 1.0
	for _, l := range j.labels[:len(j.targets)] {
		if l.Fold == without {
			continue
		}
		count++
		for fold, received := range x.Row(l.Vertex) {
			if fold != l.Fold && fold != without {
				sum += received - means[fold]
			}
		}
	}
	return max(sum/count, 0)
}

func (j job) twoProducts() starts {
	g := j.graph()
	x := j.starts(numFolds)
	covered := len(slices.DeleteFunc(j.logDegrees(), func(d float64) bool { return d == 0 }))
	next := make([]float64, len(x.Data))
	chance := max(1, math.Sqrt(2*float64(g.Size())/float64(max(covered, 1))))
	for i, power := range []float64{0.5, 1, 0.5} {
		if i > 0 {
			g.MulMat(next, x.Data, x.Cols, j.Workers)
			floats.Add(x.Data, next)
		}
		for v := range x.Rows {
			floats.Scale(math.Pow(float64(g.Degree(v))+chance, -power), x.Row(v))
		}
	}
	return x
}
