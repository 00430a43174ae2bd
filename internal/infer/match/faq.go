package match

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/machine"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/lap"
)

// These are the defaults of scipy.optimize.quadratic_assignment.
const faqSteps, faqTolerance = 30, 0.03

// FAQ raises Σ A[i,k]·B[j,l]·P[i,j]·P[k,l] over doubly stochastic matrices P by the method of Frank and Wolfe, from
// the barycentre, and then takes the nearest permutation (Vogelstein et al. 2015; with known pairs, Fishkind et al. 2019).
// It uses the weights as they are, and no attributes. If bisected, it uses the edges across too (Pedigo et al. 2023).
// The smaller graph is padded with isolated vertices.
func FAQ(ctx context.Context, p *Problem, bisected bool) (*Result, error) {
	n := max(p.Orders[0], p.Orders[1])
	if err := p.validate(); err != nil {
		return nil, err
	} else if err := machine.CheckMemory(64 * float64(n) * float64(n)); err != nil {
		return nil, fmt.Errorf("on %d vertices it %w; use the scheme match", n, err)
	}
	f := faq{Problem: p, x: dense.New(n, n), gradient: dense.New(n, n), corner: dense.New(n, n)}
	f.products = productsOf(slices.DeleteFunc(slices.Clone(p.Relations), func(r Relation) bool { return r.Across && !bisected }))
	f.begin()
	for step := 0; step < faqSteps && ctx.Err() == nil; step++ {
		if f.advance() < faqTolerance {
			break
		}
	}
	r := &Result{Matches: new(lap.Solver).Solve(f.x)[:p.Orders[0]], Signal: 1}
	for i, j := range r.Matches {
		if f.x.Row(i)[j]++; j >= p.Orders[1] { // so that a ranking starts with the match
			r.Matches[i] = None
		}
	}
	r.Scores = largestOfRows(f.x.Slice(0, p.Orders[0], 0, p.Orders[1]))
	return r, ctx.Err()
}

type faq struct {
	*Problem
	products []product
	// The gradient is linear in x, so it follows from those at the corners.
	x, gradient, corner dense.Matrix
	solver              lap.Solver
	free                [2][]int // the vertices of no known pair, with the padding
}

func (f *faq) begin() {
	known := slices.Repeat([]int{None}, f.x.Rows)
	isFree := [2][]float64{slices.Repeat([]float64{1}, f.x.Rows), slices.Repeat([]float64{1}, f.x.Rows)}
	for _, pair := range f.Known {
		known[pair.A], f.x.Row(pair.A)[pair.B], isFree[0][pair.A], isFree[1][pair.B] = pair.B, 1, 0, 0
	}
	for side, marks := range isFree {
		for v, mark := range marks {
			if mark == 1 {
				f.free[side] = append(f.free[side], v)
			}
		}
	}
	share := 1 / float64(len(f.free[0]))
	for _, i := range f.free[0] {
		floats.AddScaled(f.x.Row(i), share, isFree[1])
	}
	f.addGradient(f.gradient, known)
	for _, p := range f.products { // the barycentre has rank 1
		inner, outer := isFree[0], isFree[1]
		if p.across {
			inner, outer = outer, inner
		}
		rows := make([]float64, f.Orders[0])
		columns := make([]float64, f.Orders[1])
		p.left.Mul(rows, inner, 1, 1)
		p.back.Mul(columns, outer, 1, 1)
		for i, sum := range rows {
			floats.AddScaled(f.gradient.Row(i)[:len(columns)], share*sum, columns)
		}
	}
}

// addGradient adds that at a matching.
func (f *faq) addGradient(sum dense.Matrix, matches []int) {
	inverse := invert(matches, len(matches))
	for _, p := range f.products {
		counterparts := matches
		if p.across {
			counterparts = inverse
		}
		for i := range p.left.Rows() {
			neighbours, weights := p.left.Row(i)
			row := sum.Row(i)
			for k, neighbour := range neighbours {
				if l := counterparts[neighbour]; l != None && l < p.right.Rows() {
					ends, others := p.right.Row(l)
					for e, j := range ends {
						row[j] += float64(weights[k]) * float64(others[e])
					}
				}
			}
		}
	}
}

// advance moves as far towards the best corner as pays, and returns the root mean square of the rows' changes.
func (f *faq) advance() float64 {
	corner := f.bestCorner()
	clear(f.corner.Data)
	f.addGradient(f.corner, corner)
	var atCorner, ofCorner, overlap float64
	for i, j := range corner {
		atCorner += f.gradient.Row(i)[j]
		ofCorner += f.corner.Row(i)[j]
		overlap += f.x.Row(i)[j]
	}
	here := floats.Dot(f.gradient.Data, f.x.Data)
	slope, curvature, step := atCorner-here, ofCorner-2*atCorner+here, 1.0
	if curvature < 0 {
		step = max(0, min(-slope/curvature, 1))
	}
	distance := math.Sqrt(max(0, floats.Dot(f.x.Data, f.x.Data)-2*overlap+float64(len(corner))))
	floats.Scale(1-step, f.x.Data)
	floats.Scale(1-step, f.gradient.Data)
	floats.AddScaled(f.gradient.Data, step, f.corner.Data)
	for i, j := range corner {
		f.x.Row(i)[j] += step
	}
	return step * distance / math.Sqrt(float64(len(f.free[0])))
}

// bestCorner returns the permutation that has the known pairs and the largest sum of the gradient.
func (f *faq) bestCorner() []int {
	if len(f.Known) == 0 {
		return f.solver.Solve(f.gradient)
	}
	n := len(f.free[0])
	corner := make([]int, f.x.Rows)
	profit := dense.Matrix{Rows: n, Cols: n, Stride: n, Data: f.corner.Data}
	for row, i := range f.free[0] {
		for column, j := range f.free[1] {
			profit.Row(row)[column] = f.gradient.Row(i)[j]
		}
	}
	for row, column := range f.solver.Solve(profit) {
		corner[f.free[0][row]] = f.free[1][column]
	}
	for _, pair := range f.Known {
		corner[pair.A] = pair.B
	}
	return corner
}
