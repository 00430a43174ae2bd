package match

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// product is one term L·Y·R of the agreement of each pair, which counts the edges that the two would have in
// common. Y has the probabilities of the pairs, and is transposed if the term is across.
type product struct {
	left, right *sparse.Matrix
	// back is the transpose of right.
	back   *sparse.Matrix
	across bool
}

// productsOf returns the terms of the gradient of Σ A[i,k]·B[j,l]·X[i,j]·X[k,l], or for a relation
// across of Σ A[i,l]·B[j,k]·X[i,j]·X[k,l] (Pedigo et al. 2023). For a symmetric one it is half of that.
func productsOf(relations []Relation) (products []product) {
	for _, r := range relations {
		a, b := r.Weights[0], r.Weights[1]
		bt := b.Transpose()
		products = append(products, product{a, bt, b, r.Across})
		switch {
		case !r.Directed:
		case r.Across:
			products = append(products, product{bt, a, a.Transpose(), true})
		default:
			products = append(products, product{a.Transpose(), b, bt, false})
		}
	}
	return products
}

// levelled replaces each relation by its edges without weights, and by its heavy edges with the logarithms of their
// excess, for each sign. So neither the unit nor a few heavy edges decide, and a light edge still counts.
func levelled(relations []Relation) (levels []Relation) {
	for _, r := range relations {
		heavy := [2]float64{heavyBound(r.Weights[0].Values), heavyBound(r.Weights[1].Values)}
		for _, sign := range []float64{1, -1} {
			all, heavier := r, r
			for side, m := range r.Weights {
				all.Weights[side] = mapped(m, func(w float64) float64 { return math.Copysign(1, sign*w) })
				heavier.Weights[side] = mapped(m, func(w float64) float64 { return math.Log(sign*w/heavy[side]) / math.Log(heavyRatio) })
			}
			levels = append(levels, all, heavier)
		}
	}
	return slices.DeleteFunc(levels, func(r Relation) bool { return len(r.Weights[0].Index) == 0 || len(r.Weights[1].Index) == 0 })
}

// heavyBound returns the size from which a weight is heavy. None is if all have the same size.
func heavyBound(values []float32) float64 {
	logs, count, varies := 0.0, 0.0, false
	for _, w := range values {
		if w != 0 {
			logs += math.Log(math.Abs(float64(w)))
			count++
		}
		varies = varies || w != values[0] && w != -values[0]
	}
	if !varies {
		return math.Inf(1)
	}
	return heavyFrom * math.Exp(logs/count)
}

// mapped keeps the entries to which a function gives a positive value, with that value.
func mapped(m *sparse.Matrix, f func(weight float64) float64) *sparse.Matrix {
	return sparse.FromEntries(m.Rows(), m.Cols, func(add func(i, j int32, value float32)) {
		m.Each(func(i, j int32, w float32) {
			if x := f(float64(w)); x > 0 {
				add(i, j, float32(x))
			}
		})
	})
}

// strengths returns, for each vertex of each graph, the agreement that it would have with a copy of itself.
func strengths(products []product, orders [2]int) (all [2][]float64) {
	all = [2][]float64{make([]float64, orders[0]), make([]float64, orders[1])}
	for _, p := range products {
		for side, m := range [2]*sparse.Matrix{p.left, p.back} {
			m.Each(func(v, _ int32, w float32) { all[side][v] += float64(w * w) })
		}
	}
	return all
}

// denseProducts computes the agreement of all pairs at once, in space of its own.
type denseProducts struct {
	products []product
	workers  int
	// x and its transpose xt have the probabilities.
	x, xt      dense.Matrix
	half, turn []float64
}

func newDenseProducts(products []product, orders [2]int, workers int) *denseProducts {
	size := orders[0] * orders[1]
	for _, p := range products {
		size = max(size, p.left.Rows()*p.right.Rows())
	}
	return &denseProducts{products, workers, dense.New(orders[0], orders[1]), dense.New(orders[1], orders[0]), make([]float64, size), make([]float64, size)}
}

// addTo adds the agreements to a matrix that has a row for each vertex of the second graph.
func (d *denseProducts) addTo(sum dense.Matrix) {
	for _, p := range d.products {
		y := d.x
		if p.across {
			y = d.xt
		}
		rows := p.left.Rows()
		p.left.Mul(d.half, y.Data, y.Cols, d.workers)
		dense.TransposeTo(dense.Matrix{Rows: y.Cols, Cols: rows, Stride: rows, Data: d.turn}, dense.Matrix{Rows: rows, Cols: y.Cols, Stride: y.Cols, Data: d.half})
		p.back.Mul(d.half, d.turn, rows, d.workers)
		floats.Add(sum.Data, d.half[:len(sum.Data)])
	}
}
