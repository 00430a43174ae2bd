package ensemble

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// AttributeFeatures is what is learnt of the attributes without the seeds. Each matrix has
// a column for each vertex, and rows with mean 0.
type AttributeFeatures struct {
	// context has the vertex's own attributes in dim rows, then their means over its
	// neighbours, and then over theirs. Neighbours may be unlike, so these stay apart.
	context dense.Matrix
	dim     int
	// smooth has their mean along a random walk with restart, at unit length (Gasteiger et al. 2019).
	smooth dense.Matrix
}

// after returns the rows of the context for 0, 1 or 2 steps.
func (a *AttributeFeatures) after(steps int) dense.Matrix {
	return a.context.Slice(steps*a.dim, (steps+1)*a.dim, 0, a.context.Cols)
}

func (a *AttributeFeatures) own() dense.Matrix { return a.after(0) }

// NewAttributeFeatures studies the attributes. It returns nil if none varies.
func NewAttributeFeatures(ctx context.Context, g *graph.Graph, attributes *graph.Attributes, rng *rand.Rand, workers int) (*AttributeFeatures, error) {
	if attributes == nil {
		return nil, nil
	}
	x, err := reduce(ctx, rescaled(attributes, workers), rng, workers)
	if err != nil || x.Cols == 0 {
		return nil, err
	}
	n, dim := x.Rows, x.Cols
	a := &AttributeFeatures{context: dense.New(3*dim, n), dim: dim}
	dense.TransposeTo(a.own(), x)
	a.smooth = dense.Matrix{Rows: dim, Cols: n, Stride: n, Data: x.Data}
	const batch = 16 // attributes that walk together; all at once would double the memory
	for first := 0; first < dim; first += batch {
		if err := a.average(ctx, g, first, min(first+batch, dim), workers); err != nil {
			return nil, err
		}
	}
	if dim > 8 { // in fewer, the length is most of what there is to tell
		centre(a.smooth)
		dense.UnitColumns(a.smooth)
	}
	centre(a.smooth)
	centre(a.context)
	for i := range 3 {
		part := a.after(i).Data
		floats.Scale(1/max(math.Sqrt(dense.Dot(part, part)/float64(n)), 1e-9), part)
	}
	return a, nil
}

// average sets the means of the attributes from first to end, over one step, two steps and the whole walk.
func (a *AttributeFeatures) average(ctx context.Context, g *graph.Graph, first, end, workers int) error {
	n, k := g.Order(), end-first
	x := dense.Transpose(a.own().Slice(first, end, 0, n))
	sum, steps, restart := dense.Stack(x), tuned.smoothingSteps, tuned.smoothingRestart
	err := diffuse.NewWalker(g, nil).Walk(ctx, x.Data, k, steps, workers, func(step, lo, hi int, rows []float64) {
		weight := math.Pow(1-restart, float64(step))
		if step == steps { // the rest of the walk ends here
			weight /= restart
		}
		floats.AddScaled(sum.Data[lo*k:hi*k], weight, rows)
		if step <= 2 {
			dense.TransposeTo(a.after(step).Slice(first, end, lo, hi), dense.Matrix{Rows: hi - lo, Cols: k, Stride: k, Data: rows})
		}
	})
	dense.TransposeTo(a.smooth.Slice(first, end, 0, n), sum)
	return err
}

// rescaled puts the attributes on one scale, with a row for each vertex. A column
// that most vertices have becomes their ranks from -1 to 1, where a missing value
// is 0. Any other stays sparse, as counts and indicators are: its values are scaled
// by their mean size, and the large ones compressed.
func rescaled(a *graph.Attributes, workers int) *sparse.Matrix {
	n := a.Order()
	columns := sparse.FromEntries(len(a.Columns()), n, func(add func(i, j int32, value float32)) {
		for v := range n {
			index, values := a.Of(v)
			for i, j := range index {
				add(j, int32(v), values[i])
			}
		}
	})
	parallel.For(workers, columns.Rows(), 1, func(j, _ int) {
		_, values := columns.Row(j)
		given := slices.DeleteFunc(slices.Clone(values), func(x float32) bool { return x != x })
		var scale func(float32) float32
		if zeros := n - len(values); 2*zeros < n && len(given) > 0 && slices.Min(given) != slices.Max(given) {
			rank := ranking.Quantiles(append(given, make([]float32, zeros)...))
			origin := rank(0) // so that a 0 stays one
			if zeros == 0 {
				origin = 0.5
			}
			scale = func(x float32) float32 {
				if x != x {
					return 2 * (0.5 - origin)
				}
				return 2 * (rank(x) - origin)
			}
		} else {
			size := 0.0
			for _, x := range given {
				size += math.Abs(float64(x)) / float64(len(given))
			}
			scale = func(x float32) float32 {
				if x != x {
					return 0
				}
				return float32(math.Asinh(float64(x)/size) / math.Asinh(1))
			}
		}
		for i, x := range values {
			values[i] = scale(x)
		}
	})
	return columns
}

// reduce returns the attributes, given with a row for each, as a dense matrix with a
// row for each vertex: as they are if they are few, or else their leading singular
// vectors once each vertex has unit length, as in latent semantic analysis.
func reduce(ctx context.Context, columns *sparse.Matrix, rng *rand.Rand, workers int) (dense.Matrix, error) {
	n, dim := columns.Cols, attributeDim(columns.Cols)
	if columns.Rows() <= 2*dim {
		x := dense.New(n, columns.Rows())
		columns.Each(func(j, v int32, value float32) { x.Row(int(v))[j] = float64(value) })
		return x, nil
	}
	squares := make([]float64, n)
	columns.Each(func(_, v int32, value float32) { squares[v] += float64(value * value) })
	columns = columns.Map(func(_, v int32, value float32) float32 { return value / float32(math.Sqrt(squares[v])+1e-30) })
	x, _, err := svd(ctx, columns.Transpose(), columns, dim, rng, workers)
	return x, err
}

func centre(points dense.Matrix) {
	for i := range points.Rows {
		floats.AddConst(-dense.Sum(points.Row(i))/float64(points.Cols), points.Row(i))
	}
}
