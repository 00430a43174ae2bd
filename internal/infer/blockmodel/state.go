package blockmodel

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/infer/cavity"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// state is a fit in progress.
type state struct {
	Model
	n, k   int
	layers []*layer

	// These are k×n.
	q     dense.Matrix // the marginals
	field dense.Matrix // the log-likelihood of each block
	// These are n×k, for products with an adjacency matrix.
	out, in []float64
	// beliefs is nil, or a copy of q for belief propagation.
	beliefs *cavity.Beliefs

	prior   []float64 // added to the field: log π, or what holds the sizes
	entropy float64   // of q, plus the log-probability of the blocks under π

	sharpened int // the last sweep in which the contrast was raised

	seeds             []float64 // the number in each block
	unknown, notFirst float64   // the number of vertices with those labels
}

// layer is the part of a state that belongs to one graph.
type layer struct {
	*state
	graph   *graph.Graph
	density float64   // of the whole graph, p̄
	theta   []float64 // degrees over their mean
	weight  []float64 // theta with degree correction, and ones without
	selves  []float64 // the weight of the pair that a vertex would make with itself, and does not

	degreeClasses
	approximation
	rates dense.Matrix
	gain  float64 // in log-likelihood over a single block, less the penalty for the rates
}

// approximation is a way to pass the messages of a layer.
type approximation interface {
	// addToField adds what the layer's pairs say of each vertex. The first layer also discards the old field.
	addToField(first bool)
	// countEdges returns the expected number of edges between each two blocks, and the mutual
	// information between the blocks of the ends of the edges. Both are sums over ordered pairs.
	countEdges() (counts dense.Matrix, information float64)
}

func (sv *Solver) newState(m Model) *state {
	n := m.Graph.Order()
	k := m.Blocks
	graphs := m.graphs()
	size := (4*k + len(graphs)*(k+2)) * n
	if m.PerEdge {
		size += len(graphs) * k * n
	}
	if len(sv.store) < size {
		sv.store = nil // so that the collector may take it first
		sv.store = make([]float64, size)
	} else {
		parallel.For(m.Workers, size, 1<<16, func(lo, hi int) { clear(sv.store[lo:hi]) })
	}
	free := sv.store
	take := func(rows int) dense.Matrix {
		part := dense.Matrix{Rows: rows, Cols: n, Stride: n, Data: free[:rows*n]}
		free = free[rows*n:]
		return part
	}
	s := &state{Model: m, n: n, k: k, q: take(k), field: take(k), out: take(k).Data, in: take(k).Data, prior: make([]float64, k), seeds: m.SeedCounts()}
	for _, label := range m.Labels {
		switch label {
		case Unknown:
			s.unknown++
		case NotFirst:
			s.notFirst++
		}
	}
	if m.Sizes != nil {
		s.Sizes = floats.ScaleTo(make([]float64, k), (s.unknown+s.notFirst)/dense.Sum(m.Sizes), m.Sizes)
		for a, size := range s.Sizes {
			s.prior[a] = math.Log(size + 1e-9)
		}
	}
	if m.PerEdge {
		s.beliefs = &sv.beliefs
		s.beliefs.Reset(n, k)
	}
	var ones []float64
	if !m.Corrected {
		ones = slices.Repeat([]float64{1}, n)
	}
	for i, g := range graphs {
		edges := float64(g.Size())
		l := &layer{
			state: s, graph: g, density: (2*edges + 1) / (float64(n)*float64(n-1) + 2), theta: take(1).Data, weight: ones,
			rates: dense.New(k, k),
		}
		for v := range l.theta {
			l.theta[v] = float64(g.Degree(v)) * float64(n) / max(2*edges, 1)
		}
		if m.Corrected {
			l.weight = l.theta
		}
		l.selves = floats.MulTo(take(1).Data, l.weight, l.weight)
		l.degreeClasses = oneClass(n)
		if m.PerEdge {
			l.approximation = sv.newPropagation(l, take(k), take(k))
		} else {
			l.approximation = &meanField{layer: l, sent: take(k), response: dense.New(k, k)}
		}
		if m.Lambda != nil {
			l.setRates(m.Lambda[i*k:][:k])
		}
		s.layers = append(s.layers, l)
	}
	return s
}

// setRates takes the given Λ. With degree correction the observed degrees
// already hold each block's mean degree, which is divided out.
func (l *layer) setRates(lambda [][]float64) {
	scale := slices.Repeat([]float64{1}, l.k)
	if l.Corrected {
		for a, row := range lambda {
			degree := floats.Dot(row, l.Sizes) + floats.Dot(row, l.seeds)
			scale[a] = l.density * float64(l.n) / degree
		}
	}
	for a, row := range lambda {
		for b, rate := range row {
			l.rates.Row(a)[b] = rate * scale[a] * scale[b]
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
		store := scratch.Get().(*[]float64)
		size := s.k * (hi - lo)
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

// rowsOf returns the piece's rows of an n×k matrix.
func (p piece) rowsOf(data []float64) dense.Matrix {
	k := p.x.Rows
	return dense.Matrix{Rows: p.hi - p.lo, Cols: k, Stride: k, Data: data[p.lo*k : p.hi*k]}
}

// begin turns the start into a field.
func (s *state) begin() {
	const doubt = 0.01 // lets a vertex leave the block where it starts
	s.each(0, func(p piece) {
		q, field := p.of(s.q), p.of(s.field)
		totals := p.x.Row(0)
		shares := p.y.Row(0)
		clear(totals)
		for a := range s.k {
			floats.Add(totals, q.Row(a))
		}
		for a, prior := range s.prior {
			floats.AddConst(doubt/float64(s.k), floats.DivTo(shares, q.Row(a), totals))
			dense.Log(shares)
			row := field.Row(a)
			for i, total := range totals {
				if total > 0 { // or else the share is not a number
					row[i] = shares[i] - prior
				}
			}
		}
	})
	s.marginalise()
}

// sweep updates every marginal and returns their total change.
func (s *state) sweep() float64 {
	for i, l := range s.layers {
		l.addToField(i == 0)
	}
	return s.marginalise()
}
