package meanfield

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// state is a fit in progress.
type state struct {
	Model
	n, k    int
	density float64   // of the whole graph, p̄
	theta   []float64 // degrees over their mean
	weight  []float64 // theta with degree correction, and ones without

	// These are k×n.
	q     dense.Matrix // the marginals
	field dense.Matrix // the log-likelihood of each block
	sent  dense.Matrix // the messages that made the field, damped as it is
	// These are n×k, for products with the adjacency matrix.
	out, in []float64

	rates    dense.Matrix
	prior    []float64    // added to the field: log π, or what holds the sizes
	response dense.Matrix // J, the mean derivative of a message by the field
	entropy  float64      // of q, plus the log-probability of the blocks under π

	seeds             []float64 // the number in each block
	unknown, notFirst float64   // the number of vertices with those labels
}

func (sv *Solver) newState(m Model) *state {
	n, k := m.Graph.Order(), m.Blocks
	sv.store = slices.Grow(sv.store[:0], 5*n*k+n)[:5*n*k+n]
	clear(sv.store)
	part := func(i int) dense.Matrix {
		return dense.Matrix{Rows: k, Cols: n, Stride: n, Data: sv.store[i*n*k:][:n*k]}
	}
	edges := float64(m.Graph.Size())
	s := &state{
		Model: m, n: n, k: k,
		density: (2*edges + 1) / (float64(n)*float64(n-1) + 2), theta: sv.store[5*n*k:],
		q: part(0), field: part(1), sent: part(2), out: part(3).Data, in: part(4).Data,
		rates: dense.New(k, k), response: dense.New(k, k), prior: make([]float64, k), seeds: m.SeedCounts(),
	}
	for v, label := range m.Labels {
		s.theta[v] = float64(m.Graph.Degree(v)) * float64(n) / max(2*edges, 1)
		switch label {
		case Unknown:
			s.unknown++
		case NotFirst:
			s.notFirst++
		}
	}
	if s.weight = s.theta; !m.Corrected {
		s.weight = slices.Repeat([]float64{1}, n)
	}
	if m.Sizes != nil {
		s.Sizes = floats.ScaleTo(make([]float64, k), (s.unknown+s.notFirst)/dense.Sum(m.Sizes), m.Sizes)
		for a, size := range s.Sizes {
			s.prior[a] = math.Log(size + 1e-9)
		}
	}
	if m.Lambda != nil {
		s.setRates()
	}
	return s
}

// setRates takes the given Λ. With degree correction the observed degrees
// already hold each block's mean degree, which is divided out.
func (s *state) setRates() {
	scale := slices.Repeat([]float64{1}, s.k)
	if s.Corrected {
		for a, row := range s.Lambda {
			for b, size := range s.Sizes {
				scale[a] += row[b] * size
			}
			scale[a] = s.density * float64(s.n) / scale[a]
		}
	}
	for a, row := range s.Lambda {
		for b, rate := range row {
			s.rates.Row(a)[b] = rate * scale[a] * scale[b]
		}
	}
}

// grain is the number of vertices that a worker takes at a time.
const grain = 512

// piece is a range of vertices, with scratch space for it.
type piece struct {
	lo, hi int
	x, y   dense.Matrix // k rows, and a column for each vertex
	totals []float64    // zero at first
}

// of returns the piece's columns of a k×n matrix.
func (p piece) of(m dense.Matrix) dense.Matrix { return m.Slice(0, m.Rows, p.lo, p.hi) }

var scratch = sync.Pool{New: func() any { return new([]float64) }}

// each visits the vertices in parallel, and returns the sum of the pieces'
// totals, of which there are width.
func (s *state) each(width int, body func(piece)) []float64 {
	partial := make([]float64, parallel.Chunks(s.n, grain)*width)
	parallel.For(s.Workers, s.n, grain, func(lo, hi int) {
		store, size := scratch.Get().(*[]float64), s.k*(hi-lo)
		defer scratch.Put(store)
		*store = slices.Grow((*store)[:0], 2*size)[:2*size]
		x := dense.Matrix{Rows: s.k, Cols: hi - lo, Stride: hi - lo, Data: (*store)[:size]}
		y := x
		y.Data = (*store)[size:]
		body(piece{lo, hi, x, y, partial[lo/grain*width:][:width]})
	})
	totals := make([]float64, width)
	for i := 0; i < len(partial); i += width {
		floats.Add(totals, partial[i:i+width])
	}
	return totals
}

// square views the i-th k×k matrix in data.
func (s *state) square(data []float64, i int) dense.Matrix {
	return dense.Matrix{Rows: s.k, Cols: s.k, Stride: s.k, Data: data[i*s.k*s.k:][:s.k*s.k]}
}

// put stores x as the piece's rows of the n×k matrix dst.
func (p piece) put(dst []float64, x dense.Matrix) {
	dst = dst[p.lo*x.Rows:]
	for a := range x.Rows {
		for i, value := range x.Row(a) {
			dst[i*x.Rows+a] = value
		}
	}
}

// get is the inverse of put.
func (p piece) get(x dense.Matrix, src []float64) {
	src = src[p.lo*x.Rows:]
	for a := range x.Rows {
		row := x.Row(a)
		for i := range row {
			row[i] = src[i*x.Rows+a]
		}
	}
}

// begin turns the start into a field.
func (s *state) begin() {
	const doubt = 0.01 // lets a vertex leave the block where it starts
	s.each(0, func(p piece) {
		q, field := p.of(s.q), p.of(s.field)
		for i := range q.Cols {
			total := 0.0
			for a := range s.k {
				total += q.Row(a)[i]
			}
			for a := 0; a < s.k && total > 0; a++ {
				field.Row(a)[i] = math.Log(q.Row(a)[i]/total+doubt/float64(s.k)) - s.prior[a]
			}
		}
	})
	s.marginalise()
}
