package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// attributeViews have rows with mean 0.
type attributeViews struct {
	// nearby has a vertex's own attributes, then their means over its neighbours, and then over
	// theirs. Neighbours may be unlike, so these stay apart.
	nearby points
	// leading has the first principal components of their mean along a random walk with
	// restart, at unit length (Gasteiger et al. 2019).
	leading points
}

// ownAttributes has rows with mean 0, and points whose mean square is 1.
func (j job) ownAttributes() points {
	if j.Attributes == nil {
		return points{}
	}
	return view(j.on(whole), "attributes", func(j job) points {
		x := dense.Transpose(j.reduce(rescaled(j.Attributes, j.Workers)))
		normalise(x)
		return x
	})
}

// normalise gives the points a mean of 0 and a mean square of 1.
func normalise(x points) {
	centre(x)
	floats.Scale(1/max(math.Sqrt(dense.Dot(x.Data, x.Data)/float64(max(x.Cols, 1))), 1e-9), x.Data)
}

func (j job) attributesNearby() points  { return j.attributeViews().nearby }
func (j job) leadingAttributes() points { return j.attributeViews().leading }

// after returns the rows for 0, 1 or 2 steps.
func (a attributeViews) after(steps int) points {
	dim := a.nearby.Rows / 3
	return a.nearby.Slice(steps*dim, (steps+1)*dim, 0, a.nearby.Cols)
}

func (j job) attributeViews() attributeViews {
	own := j.ownAttributes()
	if own.Rows == 0 {
		return attributeViews{}
	}
	return view(j, "attributes nearby", func(j job) attributeViews {
		dim, n := own.Rows, own.Cols
		a := attributeViews{nearby: dense.New(3*dim, n)}
		copy(a.nearby.Data, own.Data)
		smoothed := dense.New(dim, n)
		const batch = 16 // attributes that walk together; all at once would double the memory
		for first := 0; first < dim; first += batch {
			j.average(a, smoothed, first, min(first+batch, dim))
		}
		if centre(smoothed); dim > 8 { // in fewer, the length is most of what there is to tell
			dense.UnitColumns(smoothed)
			centre(smoothed)
		}
		normalise(a.after(1))
		normalise(a.after(2))
		a.leading = principalComponents(smoothed, 16)
		return a
	})
}

// average sets the means of the attributes from first to end, over one step, two steps and the whole walk.
func (j job) average(a attributeViews, smoothed points, first, end int) {
	const steps = walkSteps / 3
	n := j.Graph.Order()
	k := end - first
	x := dense.Transpose(a.after(0).Slice(first, end, 0, n))
	sum := dense.Stack(x)
	j.fail(diffuse.NewWalker(j.graph(), nil).Walk(j.ctx, x.Data, k, steps, j.Workers, func(step, lo, hi int, rows []float64) {
		weight := math.Pow(decay, float64(step))
		if step == steps { // the rest of the walk ends here
			weight /= 1 - decay
		}
		floats.AddScaled(sum.Data[lo*k:hi*k], weight, rows)
		if step <= 2 {
			dense.TransposeTo(a.after(step).Slice(first, end, lo, hi), dense.Matrix{Rows: hi - lo, Cols: k, Stride: k, Data: rows})
		}
	}))
	dense.TransposeTo(smoothed.Slice(first, end, 0, n), sum)
}

// principalComponents returns at most that many, of points with mean 0. Each is divided by the
// root of its singular value, so that the first few do not decide every angle.
func principalComponents(x points, count int) points {
	gram := dense.New(x.Rows, x.Rows)
	dense.MulT(gram, x, x)
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(x.Rows, gram.Data), true) {
		return points{}
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	squares := eigen.Values(nil)
	turn := dense.New(min(count, x.Rows), x.Rows)
	for i := range turn.Rows {
		last := x.Rows - 1
		scale := math.Pow(max(squares[last-i], 0)+1e-9*squares[last]+1e-300, -0.25)
		floats.Scale(scale, mat.Col(turn.Row(i), last-i, &vectors))
	}
	components := dense.New(turn.Rows, x.Cols)
	dense.MulAdd(components, turn, x)
	return components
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

// reduce returns the attributes, given with a row for each, as a dense matrix with a row for each
// vertex. If they are many, it takes their leading singular vectors, as in latent semantic analysis:
// a rare attribute counts for more (Spärck Jones 1972), and each vertex has unit length.
func (j job) reduce(columns *sparse.Matrix) dense.Matrix {
	n := columns.Cols
	if columns.Rows() <= 2*j.attributes {
		x := dense.New(n, columns.Rows())
		columns.Each(func(i, v int32, value float32) { x.Row(int(v))[i] = float64(value) })
		return x
	}
	counts := degrees(columns)
	squares := make([]float64, n)
	columns = columns.Map(func(i, _ int32, value float32) float32 { return value * float32(math.Log1p(float64(n)/counts[i])) })
	columns.Each(func(_, v int32, value float32) { squares[v] += float64(value * value) })
	columns = columns.Map(func(_, v int32, value float32) float32 { return value / float32(math.Sqrt(squares[v])+1e-30) })
	x, _ := j.svd(columns.Transpose(), columns, j.attributes)
	return x
}
