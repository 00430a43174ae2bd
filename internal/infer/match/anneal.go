package match

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// anneal finds a start by graduated assignment (Gold and Rangarajan 1996). Each step sets the probability of every pair in
// proportion to exp(β·agreement), balances the rows and the columns, and raises β. It returns the likeliest pairs of each vertex.
func (m *model) anneal(ctx context.Context, rng *rand.Rand, workers int) (*sparse.Matrix, error) {
	n, others := m.Orders[0], m.Orders[1]
	d := newDenseProducts(perturbed(m.products, startNoise, rng), m.Orders, workers)
	// There is a row for each vertex of the second graph, and a last one for having none.
	logits := dense.New(others+1, n)
	pairs := logits.Slice(0, others, 0, n)
	prices := make([]float64, others)
	pairs.Data = pairs.Data[:others*n]
	for i := range d.xt.Data {
		d.xt.Data[i] = 2 * rng.Float64() / float64(max(n, others))
	}
	likeness := firstLikeness(m.Attributes)
	first := hot * math.Exp2(rng.Float64())
	for step := range annealSteps {
		m.fix(d.xt)
		dense.TransposeTo(d.x, d.xt)
		clear(logits.Data)
		d.addTo(pairs)
		beta := first * math.Pow(cold/first, float64(step)/(annealSteps-1)) / m.strength
		floats.Scale(beta, pairs.Data)
		if m.Attributes[0].Cols > 0 && 2*step > annealSteps { // by then, the edges have placed most vertices
			likeness = learnLikeness(m.Attributes, largestOfRows(d.x))
		}
		if likeness.first.Cols > 0 {
			dense.MulAdd(pairs, likeness.second, dense.Transpose(likeness.first))
		}
		for j := range others {
			floats.AddConst(math.Log(pairOdds)+likeness.offsets[1][j]-prices[j], pairs.Row(j))
		}
		floats.ScaleTo(logits.Row(others), -1, likeness.offsets[0])
		m.bar(pairs)
		dense.Softmax(logits)
		balance(d.xt, logits, prices)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	m.fix(d.xt)
	dense.TransposeTo(d.x, d.xt)
	return largestOfRows(d.x), nil
}

// bar rules out the avoided pairs, and keeps the vertices of the known ones from all others.
func (m *model) bar(logits dense.Matrix) {
	for i, j := range m.avoided {
		if j != None {
			logits.Row(j)[i] = math.Inf(-1)
		}
	}
	for _, pair := range m.Known {
		for i := range logits.Cols {
			logits.Row(pair.B)[i] = math.Inf(-1)
		}
		for j := range logits.Rows {
			logits.Row(j)[pair.A] = math.Inf(-1)
		}
	}
}

// fix makes the known pairs certain.
func (m *model) fix(xt dense.Matrix) {
	for _, pair := range m.Known {
		clear(xt.Row(pair.B))
		for j := range xt.Rows {
			xt.Row(j)[pair.A] = 0
		}
		xt.Row(pair.B)[pair.A] = 1
	}
}

// balance scales a kernel, whose last row stands for having no counterpart, so that no row or column adds up to
// more than 1 (Sinkhorn 1964). The prices are those that the kernel's rows were divided by, as logarithms, and it updates them.
func balance(xt, kernel dense.Matrix, prices []float64) {
	columns := make([]float64, xt.Cols)
	rows := make([]float64, xt.Rows)
	sums := make([]float64, xt.Cols)
	floats.AddConst(1, columns)
	for range sinkhornRounds {
		copy(sums, kernel.Row(xt.Rows))
		for j := range rows {
			rows[j] = 1 / (dense.Dot(kernel.Row(j), columns) + math.Exp(-prices[j]) + 1e-100)
			floats.AddScaled(sums, rows[j], kernel.Row(j))
		}
		for i, sum := range sums {
			columns[i] = 1 / (sum + 1e-100)
		}
	}
	dense.ScaleColumns(xt, kernel.Slice(0, xt.Rows, 0, xt.Cols), columns)
	for j, scale := range rows {
		floats.Scale(scale, xt.Row(j))
		prices[j] -= math.Log(scale)
	}
}

// largestOfRows keeps the candidates of each row.
func largestOfRows(x dense.Matrix) *sparse.Matrix {
	kept := &sparse.Matrix{Cols: x.Cols, Offsets: []int{0}}
	best := make(shortlist, 0, candidates)
	for i := range x.Rows {
		best = best[:0]
		for j, p := range x.Row(i) {
			if p > 0 {
				best.offer(candidate{vertex: int32(j), key: p})
			}
		}
		for _, c := range best {
			kept.Index, kept.Values = append(kept.Index, c.vertex), append(kept.Values, float32(c.key))
		}
		kept.Offsets = append(kept.Offsets, len(kept.Index))
	}
	return kept
}
