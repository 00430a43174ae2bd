package blockmodel

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// marginalise sets q from the field, and returns its total change.
//
// With many blocks, EM can magnify a change in q tenfold in each sweep. So q is rounded to a grid,
// which erases the errors that depend on the processor. The grid is so fine that the size of a block
// changes by less than 1/64 of a vertex, and the lowering keeps a vertex's total from exceeding 1.
func (s *state) marginalise() (change float64) {
	unit := math.Ldexp(1, -max(16, 6+bits.Len(uint(s.n))))
	lowering, shift := unit*(1-1/float64(s.k))/2, unit*(3<<51) // the last bit of shift is the unit
	if s.Sizes != nil {
		s.holdSizes()
	}
	totals := s.each(s.k+2, func(p piece) {
		entropy := s.softmax(p, p.x)
		change := 0.0
		for a := range s.k {
			next := p.x.Row(a)
			q := p.of(s.q).Row(a)[:len(next)]
			field := p.of(s.field).Row(a)[:len(next)]
			var energy, moved float64
			for i, x := range next {
				energy += x * field[i]
				x = x - lowering + shift - shift
				moved += math.Abs(x - q[i])
				q[i] = x
			}
			p.totals[a] = dense.Sum(next)
			entropy, change = entropy-energy-p.totals[a]*s.prior[a], change+moved
		}
		if s.beliefs != nil {
			s.beliefs.Set(p.lo, p.x)
		}
		p.totals[s.k], p.totals[s.k+1] = entropy, change
	})
	sizes := totals[:s.k]
	floats.Sub(sizes, s.seeds)
	shares := s.shares(sizes)
	s.entropy = totals[s.k] - s.notFirst*math.Log(1-shares[0])
	for a, share := range shares {
		s.entropy += sizes[a] * math.Log(share)
		if s.Sizes == nil {
			s.prior[a] = math.Log(share)
		}
	}
	return totals[s.k+1]
}

// holdSizes moves the prior towards the one that gives the blocks their sizes,
// by Sinkhorn's scaling. The next sweep goes on from where this one stops.
func (s *state) holdSizes() {
	const rounds = 10
	q := s.q
	q.Data = s.in
	s.each(0, func(p piece) { s.softmax(p, p.of(q)) })
	scale := dense.RowVector(slices.Repeat([]float64{1}, s.k))
	for range rounds {
		sizes := s.each(s.k, func(p piece) {
			norms := p.x.Slice(0, 1, 0, p.x.Cols)
			row := norms.Row(0)
			clear(row)
			dense.MulAdd(norms, scale, p.of(q))
			for i, norm := range row {
				row[i] = 1 / norm
			}
			dense.MulT(dense.RowVector(p.totals), norms, p.of(q))
		})
		miss := 0.0
		for a, want := range s.Sizes {
			have := max(sizes[a]*scale.Data[a]-s.seeds[a], 0)
			scale.Data[a] *= (want + 0.01) / (have + 0.01)
			miss += math.Abs(want - have)
		}
		if miss < tolerance*float64(s.n) {
			break
		}
	}
	for a, x := range scale.Data {
		s.prior[a] += math.Log(x)
	}
}

// softmax stores the piece's marginals in dst, and returns the sum of the
// logarithms of their normalisers.
func (s *state) softmax(p piece, dst dense.Matrix) float64 {
	for a, prior := range s.prior {
		row := dst.Row(a)
		copy(row, p.of(s.field).Row(a))
		floats.AddConst(prior, row)
		if s.Extra.Rows > 0 {
			floats.Add(row, p.of(s.Extra).Row(a))
		}
	}
	for i, label := range s.Labels[p.lo:p.hi] {
		if label == NotFirst {
			dst.Data[i] = math.Inf(-1)
		}
		for a := 0; label >= 0 && a < s.k; a++ {
			if a != label {
				dst.Row(a)[i] = math.Inf(-1)
			}
		}
	}
	return dense.Softmax(dst)
}

// shares estimates π from the blocks' sizes without their seeds, which need not
// have been drawn in proportion.
func (s *state) shares(sizes []float64) []float64 {
	k := float64(s.k)
	first := (sizes[0] + 1) / (s.unknown + k)
	shares := make([]float64, s.k)
	rest := dense.Sum(sizes[1:]) + k - 1
	for a, size := range sizes {
		shares[a] = (1 - first) * (size + 1) / rest
	}
	shares[0] = first
	return shares
}
