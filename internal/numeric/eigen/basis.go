package eigen

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// grain is the number of coordinates that a worker takes at a time.
const grain = 2048

// basisSize is the number of Lanczos vectors kept while finding k eigenpairs.
// A longer basis saves products, but costs memory and, once it has outgrown the
// caches, more time than it saves.
func basisSize(n, k int) int {
	if n > 50_000 {
		return k + min(k+12, 20+k/5)
	}
	return 2*k + 28
}

// basis is a set of long vectors, with arithmetic that rounds alike for any
// number of workers.
type basis struct {
	dense.Matrix
	workers int
	partial dense.Matrix // each piece's share of the dot products
	squares []float64    // each piece's share of a squared length
	dots    []float64
}

func newBasis(rows, n, workers int) *basis {
	// An odd number of cache lines keeps rows out of each other's cache sets.
	stride := 8 * (parallel.Chunks(n, 8) | 1)
	pieces := parallel.Chunks(n, grain)
	return &basis{
		Matrix:  dense.New(rows, stride).Slice(0, rows, 0, n),
		workers: workers,
		partial: dense.New(pieces, rows),
		squares: make([]float64, pieces),
		dots:    make([]float64, rows),
	}
}

// project removes from row w its components along rows [first, end). It
// returns them, until the next call, and the length of what is left.
func (b *basis) project(w, first, end int) (components []float64, length float64) {
	count := end - first
	dots := b.dots[:count]
	if count > 0 {
		parallel.For(b.workers, b.Cols, grain, func(lo, hi int) {
			share := b.partial.Slice(lo/grain, lo/grain+1, 0, count)
			dense.MulT(share, b.Slice(w, w+1, lo, hi), b.Slice(first, end, lo, hi))
		})
		clear(dots)
		for piece := range b.partial.Rows {
			floats.Sub(dots, b.partial.Row(piece)[:count])
		}
	}
	parallel.For(b.workers, b.Cols, grain, func(lo, hi int) {
		piece := b.Slice(w, w+1, lo, hi)
		if count > 0 {
			dense.MulAdd(piece, dense.RowVector(dots), b.Slice(first, end, lo, hi))
		}
		dense.MulT(dense.RowVector(b.squares[lo/grain:][:1]), piece, piece)
	})
	floats.Scale(-1, dots)
	return dots, math.Sqrt(dense.Sum(b.squares))
}

// orthogonalise makes row w orthogonal to all the rows before it, and returns
// its length. A pass that cancels most of the row leaves rounding error behind,
// and is repeated (Daniel, Gragg, Kaufman and Stewart 1976).
func (b *basis) orthogonalise(w int) float64 {
	for range 3 {
		removed, length := b.project(w, 0, w)
		if !(length < floats.Norm(removed, 2)) {
			return length
		}
	}
	return 0
}

// scale multiplies row w by factor.
func (b *basis) scale(w int, factor float64) {
	parallel.For(b.workers, b.Cols, 16*grain, func(lo, hi int) { floats.Scale(factor, b.Row(w)[lo:hi]) })
}

// randomise makes row w a random unit vector orthogonal to the rows before it.
func (b *basis) randomise(w int, rng *rand.Rand) {
	row := b.Row(w)
	for i := range row {
		row[i] = 2*rng.Float64() - 1
	}
	b.scale(w, 1/b.orthogonalise(w))
}

// combine replaces the rows from first on with weights times those rows.
func (b *basis) combine(ctx context.Context, first int, weights dense.Matrix) error {
	const width = 256 // narrow enough to stay in cache
	parallel.For(b.workers, b.Cols, 8*grain, func(lo, hi int) {
		scratch := dense.New(weights.Rows, width)
		for ; lo < hi && ctx.Err() == nil; lo += width {
			old := b.Slice(first, first+weights.Cols, lo, min(lo+width, hi))
			clear(scratch.Data)
			dense.MulAdd(scratch.Slice(0, weights.Rows, 0, old.Cols), weights, old)
			for i := range weights.Rows {
				copy(old.Row(i), scratch.Row(i))
			}
		}
	})
	return ctx.Err()
}

// Columns returns about how many vectors of length n Solve holds for k pairs.
func Columns(n, k int) int { return min(basisSize(n, k)+k, 3*n) }
