package mixture

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// A Gaussian's log-density is linear in the features of a point,
//
//	1,  x₁ … x_d,  x₁² … x_d²,  x₁x₂ … x₁x_d, x₂x₃ … ,
//
// and their weighted sums (moments) are its sufficient statistics. So the E-step
// and the sums for the M-step are two matrix products, done a block of points at
// a time while the block's features are in cache.

// detail says how long a prefix of the features is in use.
type detail int

const (
	linear   detail = iota // 1 and x
	diagonal               // and the squares
	full                   // and the cross products
)

// features returns the length of the prefix.
func (t detail) features(dim int) int {
	return 1 + dim + [...]int{linear: 0, diagonal: dim, full: dim * (dim + 1) / 2}[t]
}

// productIndex returns the position of xᵢxⱼ, i ≤ j, among the features.
func productIndex(dim, i, j int) int {
	if i == j {
		return 1 + dim + i
	}
	return 2*dim + i*(2*dim-i-1)/2 + j - i
}

const (
	blockSize = 256                     // points whose features are held at once
	stride    = blockSize + dense.Lanes // not a power of two, so that rows use different cache sets
	grain     = 32 * blockSize          // points in one piece of parallel work
)

var (
	ones    = slices.Repeat([]float64{1}, blockSize)
	scratch = sync.Pool{New: func() any { return new([]float64) }}
)

// block is a run of consecutive points. Its matrices have a column for each,
// and then columns of zeros up to a whole number of vectors, so that a point is
// rounded the same way wherever it stands.
type block struct {
	lo, hi   int
	features dense.Matrix
	values   dense.Matrix // a row for each component, zero at first
}

// eachBlock calls visit on every block of points, with the first width features.
// Blocks with the same lo/grain are visited in order by one goroutine.
func eachBlock(points dense.Matrix, components, width, workers int, visit func(b block)) {
	parallel.For(workers, points.Cols, grain, func(from, to int) {
		buf := scratch.Get().(*[]float64)
		defer scratch.Put(buf)
		rows := width + components
		if len(*buf) < rows*stride {
			// An allocation of whole pages starts on a cache line.
			*buf = make([]float64, 4096*parallel.Chunks(rows*stride, 4096))
		}
		space := dense.Matrix{Rows: rows, Cols: blockSize, Stride: stride, Data: *buf}
		for lo := from; lo < to; lo += blockSize {
			hi := min(lo+blockSize, to)
			cols := dense.Lanes * parallel.Chunks(hi-lo, dense.Lanes)
			b := block{lo, hi, space.Slice(0, width, 0, cols), space.Slice(width, rows, 0, cols)}
			b.expand(points)
			clear(b.values.Data)
			visit(b)
		}
	})
}

func (b block) expand(points dense.Matrix) {
	f, dim := b.features, points.Rows
	rows := func(first, count int) dense.Matrix { return f.Slice(first, first+count, 0, f.Cols) }
	for i := range 1 + dim {
		src := ones[:b.hi-b.lo]
		if i > 0 {
			src = points.Row(i - 1)[b.lo:b.hi]
		}
		clear(f.Row(i)[copy(f.Row(i), src):])
	}
	for i := range dim {
		if f.Rows > linear.features(dim) {
			dense.ScaleColumns(rows(productIndex(dim, i, i), 1), rows(1+i, 1), f.Row(1+i))
		}
		if later := dim - 1 - i; later > 0 && f.Rows > diagonal.features(dim) {
			dense.ScaleColumns(rows(productIndex(dim, i, i+1), later), rows(2+i, later), f.Row(1+i))
		}
	}
}

// accumulator sums moments, and keeps its storage from one pass to the next.
type accumulator struct {
	components, width, workers int
	pieces                     []piece
}

// piece is the share of one grain of points.
type piece struct {
	moments, term dense.Matrix
	sum           float64
}

// run returns each component's moments, which last until the next run, under the
// memberships that weigh leaves in each block's values. It also returns the sum
// of what weigh returns.
func (a *accumulator) run(points dense.Matrix, weigh func(b block) float64) (dense.Matrix, float64) {
	count := max(parallel.Chunks(points.Cols, grain), 1)
	for len(a.pieces) < count {
		a.pieces = append(a.pieces, piece{moments: dense.New(a.components, a.width), term: dense.New(a.components, a.width)})
	}
	for i := range count {
		clear(a.pieces[i].moments.Data)
		a.pieces[i].sum = 0
	}
	eachBlock(points, a.components, a.width, a.workers, func(b block) {
		p := &a.pieces[b.lo/grain]
		p.sum += weigh(b)
		dense.MulT(p.term, b.values, b.features)
		floats.Add(p.moments.Data, p.term.Data)
	})
	total := a.pieces[0]
	for _, p := range a.pieces[1:count] {
		floats.Add(total.moments.Data, p.moments.Data)
		total.sum += p.sum
	}
	return total.moments, total.sum
}

// tally returns the moments of points that each belong wholly to one component.
func (a *accumulator) tally(points dense.Matrix, labels []int) dense.Matrix {
	moments, _ := a.run(points, func(b block) float64 {
		for j, label := range labels[b.lo:b.hi] {
			b.values.Row(label)[j] = 1
		}
		return 0
	})
	return moments
}

// expect returns the moments under the posterior memberships, and the
// log-likelihood. Row k of coef holds the coefficients of log πₖfₖ.
func (a *accumulator) expect(points, coef dense.Matrix) (dense.Matrix, float64) {
	return a.run(points, func(b block) float64 {
		dense.MulAdd(b.values, coef.Slice(0, a.components, 0, a.width), b.features)
		return dense.Softmax(b.values.Slice(0, a.components, 0, b.hi-b.lo))
	})
}
