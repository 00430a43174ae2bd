package ensemble

import (
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// directed reports whether the directions of the job's layer are to be used.
func (j job) directed() bool {
	arcs := j.edges().Arcs
	return j.Directions && arcs != nil && arcs.Directed()
}

// strengths has each edge in both directions, with the sum of its weights. It is nil without weights.
func (j job) strengths() *sparse.Matrix {
	if !j.weighted() || j.edges().Arcs == nil {
		return nil
	}
	return view(j, "strengths", func(j job) *sparse.Matrix {
		arcs := j.edges().Arcs
		strengths := positive(arcMatrix(arcs, true))
		if arcs.Directed() {
			return strengths.Plus(strengths.Transpose())
		}
		return strengths
	})
}

// ranked has each arc with its weight's quantile, or each edge twice if its direction is not used.
// Passing to ranks tames heavy tails (Chung et al. 2019). It is nil without directions or weights.
func (j job) ranked() *sparse.Matrix {
	return view(j, "ranked arcs", func(j job) *sparse.Matrix {
		switch {
		case j.directed():
			return quantiles(arcMatrix(j.edges().Arcs, j.weighted()))
		case j.strengths() != nil:
			return quantiles(j.strengths())
		}
		return nil
	})
}

// weightedEmbedding is the regularised spectral embedding of the strengths, at unit length.
func (j job) weightedEmbedding() points {
	return view(j, "weighted embedding", func(j job) points {
		strengths := j.strengths()
		if strengths == nil {
			return points{}
		}
		roots := strengths.RowSums()
		tau := dense.Sum(roots) / float64(len(roots))
		for v, sum := range roots {
			roots[v] = math.Sqrt(sum + tau)
		}
		normal := strengths.Map(func(u, v int32, weight float32) float32 { return weight / float32(roots[u]*roots[v]) })
		vectors, _ := j.svd(normal, normal, 2*j.fewVectors())
		x := dense.Transpose(vectors)
		dense.UnitColumns(x)
		return x
	})
}

// arcViews has a vertex's singular vectors as a sender and as a receiver, in the first rows of its
// position. The rest say how much it sends and receives.
type arcViews struct {
	position points
	vectors  int
}

func (j job) arcPositions() points { return j.arcViews().position }

// arcDirections has the singular vectors at unit length.
func (j job) arcDirections() points {
	a := j.arcViews()
	if a.vectors == 0 {
		return points{}
	}
	x := dense.Stack(a.position.Slice(0, a.vectors, 0, a.position.Cols))
	dense.UnitColumns(x)
	return x
}

func (j job) arcViews() arcViews {
	return view(j, "arcs", func(j job) arcViews {
		out := j.ranked()
		if out == nil {
			return arcViews{}
		}
		in := out
		if j.directed() {
			in = out.Transpose()
		}
		left, right := j.svd(out, in, j.fewVectors())
		if j.status() != nil {
			return arcViews{}
		}
		parts := []points{dense.Transpose(left)}
		amounts := [][]float64{out.RowSums(), degrees(out)}
		if j.directed() {
			parts = append(parts, dense.Transpose(right))
			amounts = append(amounts, in.RowSums(), degrees(in))
		}
		vectors := len(parts) * left.Cols
		if strengths := j.strengths(); strengths != nil {
			amounts = append(amounts, strengths.RowSums())
		}
		for _, amount := range amounts {
			for v, x := range amount {
				amount[v] = math.Log1p(x)
			}
			parts = append(parts, dense.RowVector(amount))
		}
		return arcViews{dense.Stack(parts...), vectors}
	})
}

// svd returns the first k singular vectors, with a row for each vertex, or nothing after an error.
func (j job) svd(m, transpose *sparse.Matrix, k int) (left, right dense.Matrix) {
	left, right, err := sparse.SVD(j.ctx, m, transpose, k, j.passes, j.rng, j.Workers)
	if j.fail(err) {
		return dense.Matrix{}, dense.Matrix{}
	}
	return left, right
}

// quantiles replaces each entry by its quantile.
func quantiles(m *sparse.Matrix) *sparse.Matrix {
	rank := ranking.Quantiles(m.Values)
	return m.Map(func(_, _ int32, weight float32) float32 { return rank(weight) })
}

func degrees(m *sparse.Matrix) []float64 {
	counts := make([]float64, m.Rows())
	for v := range counts {
		counts[v] = float64(m.Offsets[v+1] - m.Offsets[v])
	}
	return counts
}

// positive returns weights that a walk can follow, with a mean near 1. If some are
// not above 0, it takes their ranks. The largest are clipped, so that no outlier
// drowns the rest.
func positive(m *sparse.Matrix) *sparse.Matrix {
	if len(m.Values) > 0 && slices.Min(m.Values) <= 0 {
		rank := ranking.Quantiles(m.Values)
		return m.Map(func(_, _ int32, weight float32) float32 { return 2 * rank(weight) })
	}
	logs := 0.0
	for _, weight := range m.Values {
		logs += math.Log(float64(weight))
	}
	typical := math.Exp(logs / float64(len(m.Values)))
	return m.Map(func(_, _ int32, weight float32) float32 { return float32(max(1e-3, min(float64(weight)/typical, 1e3))) })
}
