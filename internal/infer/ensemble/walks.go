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
	means, total := make([]float64, x.Rows), floats.Sum(totals[lo:hi])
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

// walks are predictors that follow label spreading (Zhou et al. 2004). Let t and o be the means of
// Σ decayᵏ·(D⁻¹A)ᵏD^−½ over the labels in and outside the target, where all the vertices together
// count as one more label outside it, and let c be a pseudocount.
type walks struct {
	// These are log((t + c)/(o + c)) for the first step, for all, and for the later half without decay.
	step, ratio, long []float64
	// reach is log(t + c), for all steps.
	reach []float64
}

func (j job) walks() walks { return once(j, "walks", func(j job) walks { return j.walk(nil) }) }

func (j job) weightedWalks() walks {
	if strengths := j.strengths(); strengths != nil {
		return j.walk(strengths)
	}
	return walks{}
}

// walk follows the given weights, unless they are nil.
func (j job) walk(weights *sparse.Matrix) (w walks) {
	g := j.graph()
	if g.Size() == 0 {
		return w
	}
	// The last column starts from all vertices. The padding makes the rows fill whole vectors.
	k, others := 8, 7
	if len(j.targets) < len(j.labels) {
		k, others = 12, numFolds
	}
	x, walker := j.starts(k), diffuse.NewWalker(g, weights)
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
	first, all, late := dense.New(x.Rows, k), dense.New(x.Rows, k), dense.New(x.Rows, k)
	if j.fail(walker.Walk(j.ctx, x.Data, k, walkSteps, j.Workers, func(step, lo, hi int, rows []float64) {
		floats.AddScaled(all.Data[lo*k:hi*k], math.Pow(decay, float64(step)), rows)
		if step == 1 {
			copy(first.Data[lo*k:], rows)
		} else if step > walkSteps/2 {
			floats.Add(late.Data[lo*k:hi*k], rows)
		}
	})) {
		return w
	}
	logs := func(sums dense.Matrix, pseudocount float64) (ratio, reach []float64) {
		reach, ratio = j.mean(sums, x.totals, 0, numFolds), j.mean(sums, x.totals, others, k)
		c := pseudocount*(dense.Sum(reach)+dense.Sum(ratio))/float64(2*len(reach)) + 1e-300
		for _, means := range [][]float64{reach, ratio} {
			floats.AddConst(c, means)
			dense.Log(means)
		}
		return floats.SubTo(ratio, reach, ratio), reach
	}
	w.step, _ = logs(first, math.Sqrt(pseudocount))
	w.ratio, w.reach = logs(all, pseudocount)
	w.long, _ = logs(late, pseudocount)
	return w
}

// twoSteps returns S²y, where y marks the targets. In S = D^−½(A+I)D^−½, D adds the Poisson noise of a
// mean degree to the degrees (Qin and Rohe 2013), so that one chance link counts for little at a vertex that
// has few. On the whole of a network with layers, it is the sum over the layers.
func (j job) twoSteps() []float64 {
	if j.layer == whole && len(j.Layers) > 1 {
		sum := make([]float64, j.Graph.Order())
		for layer := range j.Layers {
			floats.Add(sum, j.on(layer).twoSteps())
		}
		return sum
	}
	return once(j, "two steps", job.twoProducts)
}

func (j job) twoProducts() []float64 {
	g, x := j.graph(), j.starts(numFolds)
	covered := len(slices.DeleteFunc(j.logDegrees(), func(d float64) bool { return d == 0 }))
	next, chance := make([]float64, len(x.Data)), max(1, math.Sqrt(2*float64(g.Size())/float64(max(covered, 1))))
	for i, power := range []float64{0.5, 1, 0.5} {
		if i > 0 {
			g.MulMat(next, x.Data, x.Cols, j.Workers)
			floats.Add(x.Data, next)
		}
		for v := range x.Rows {
			floats.Scale(math.Pow(float64(g.Degree(v))+chance, -power), x.Row(v))
		}
	}
	return j.mean(x.Matrix, x.totals, 0, numFolds)
}
