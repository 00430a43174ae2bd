// Package cavity passes the messages of belief propagation along the edges of a graph, for a
// model in which an edge between the blocks a and b contributes the factor F[a][b].
//
// The message from u to v is
//
//	m(u→v)[a] ∝ Σ_b F[a][b] · q(u)[b] / m(v→u)[b]
//
// where q(u) is the belief of u, so that the quotient is its belief without v (Mézard and
// Montanari 2009, chapter 14). Both ends of an edge keep both of its messages and update them
// alike. That doubles the arithmetic, but a vertex then reads nothing of its neighbours except
// their beliefs, and all vertices can be updated at once and in place.
package cavity

import (
	"math"
	"slices"
	"sync"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

const (
	// lookAhead is how far a kernel reads beyond the last neighbour.
	lookAhead = 32
	// leastBelief and factorRange keep all products within single precision.
	leastBelief = 1e-15
	factorRange = 1e6
)

// width returns k rounded up to whole vectors.
func width(k int) int {
	if k <= 4 {
		return 4
	}
	return (k + 7) &^ 7
}

// Bytes returns the memory of the messages for that many edges and blocks.
func Bytes(edges float64, k int) float64 { return 2 * edges * float64(4+8*width(k)) }

// Beliefs has a row for each vertex, padded with zeros.
type Beliefs struct {
	k, width int
	values   []float32
}

// Reset makes room for n vertices and k blocks.
func (b *Beliefs) Reset(n, k int) {
	b.k = k
	b.width = width(k)
	b.values = slices.Grow(b.values[:0], n*b.width)[:n*b.width]
	clear(b.values)
}

// Set takes the beliefs of the vertices from lo on, which are the columns of q. It rounds them to 15
// significant bits, which erases the errors that depend on the processor.
func (b *Beliefs) Set(lo int, q dense.Matrix) {
	rows := b.values[lo*b.width:]
	for a := range b.k {
		for i, x := range q.Row(a) {
			rows[i*b.width+a] = float32(dense.RoundToBits(x+leastBelief, 15))
		}
	}
}

// Factors is the symmetric matrix F, padded so that the padding of a message stays 1.
type Factors struct {
	width  int
	values []float32
}

// NewFactors returns the factors f, which should be of the order of 1.
func NewFactors(f dense.Matrix) Factors {
	w := width(f.Rows)
	values := slices.Repeat([]float32{1}, w*w)
	for a := range f.Rows {
		for b, x := range f.Row(a) {
			values[a*w+b] = float32(min(max(x, 1/factorRange), factorRange))
		}
	}
	return Factors{w, values}
}

// At returns F[a][b] as the messages use it.
func (f Factors) At(a, b int) float64 { return float64(f.values[a*f.width+b]) }

// Messages are those of one graph.
type Messages struct {
	offsets    []int     // where the edges of each vertex start, and the end
	neighbours []int32   // at the other ends of those edges
	values     []float32 // for each of them, a row for the message in and one for the message out
}

// New returns messages that are ready for [Messages.Reset].
func New(g *graph.Graph) *Messages {
	m := &Messages{offsets: make([]int, 1, g.Order()+1), neighbours: make([]int32, 0, 2*g.Size()+lookAhead)}
	buf := make([]int32, 0, g.Order())
	for v := range g.Order() {
		m.neighbours = append(m.neighbours, g.Neighbors(buf, v)...)
		m.offsets = append(m.offsets, len(m.neighbours))
	}
	m.neighbours = append(m.neighbours, make([]int32, lookAhead)...)
	return m
}

// Reset makes room for k blocks. The first pass of each vertex must then have Fresh set.
func (m *Messages) Reset(k int) {
	size := 2 * width(k) * (len(m.neighbours) - lookAhead + 1)
	if cap(m.values) < size {
		m.values = nil // so that the collector may take it first
		m.values = make([]float32, size)
	}
	m.values = m.values[:size]
}

// Pass says how to update the messages.
type Pass struct {
	Beliefs *Beliefs
	Factors Factors
	// Fresh says that the beliefs owe nothing to the messages, which start again from 1.
	Fresh bool
	// Step is the share of the new message that replaces the old one.
	Step float64
}

// work is the arguments of a kernel.
type work struct {
	Pass
	lo, hi int
	// products has two rows for each vertex: the mantissa and the sum of the biased
	// exponents of the product of the messages to it. The second holds the bits of integers.
	products []float32
	// pairs is nil, or has a row of sums for each block, and then two such rows for the product of Z.
	pairs []float32
}

var scratch = sync.Pool{New: func() any { return new([]float32) }}

// Update passes the messages of the vertices from lo on, and sets each column of logs to the
// sum of the logarithms of those to a vertex. Ranges that do not overlap may be updated at once.
//
// Unless counts is empty, it is set to the expected number of these vertices' edges that join each
// two blocks. The edge uv does so with probability x[a]·F[a][b]·y[b]/Z, where x and y are the
// quotients of its ends before the update. The result is then the sum of log Z.
func (m *Messages) Update(p Pass, lo int, logs, counts dense.Matrix) (logZ float64) {
	k, w := p.Beliefs.k, p.Beliefs.width
	hi := lo + logs.Cols
	store := scratch.Get().(*[]float32)
	defer scratch.Put(store)
	*store = slices.Grow((*store)[:0], w*(2*logs.Cols+w+2))[:w*(2*logs.Cols+w+2)]
	job := work{Pass: p, lo: lo, hi: hi, products: (*store)[:2*w*logs.Cols]}
	if counts.Rows > 0 {
		job.pairs = (*store)[2*w*logs.Cols:]
		clear(job.pairs)
		fill(job.pairs[w*w:][:w], 1)
	}
	if p.Fresh {
		fill(m.values[2*w*m.offsets[lo]:2*w*m.offsets[hi]], 1)
	}
	m.pass(job)

	for a := range k {
		row := logs.Row(a)
		for i := range row {
			row[i] = float64(job.products[2*w*i+a])
		}
		dense.Log(row)
		for i := range row {
			row[i] += logOfPower(job.products[2*w*i+w+a], m.offsets[lo+i+1]-m.offsets[lo+i])
		}
	}
	if job.pairs == nil {
		return 0
	}
	for a := range k {
		for b := range k {
			counts.Row(a)[b] = float64(job.pairs[a*w+b]) * p.Factors.At(a, b)
		}
	}
	return math.Log(float64(job.pairs[w*w])) + logOfPower(job.pairs[w*w+w], m.offsets[hi]-m.offsets[lo])
}

// logOfPower returns the logarithm of 2 to the sum of that many biased exponents. The sum may have wrapped around.
func logOfPower(sum float32, count int) float64 {
	const bias = 127
	return math.Ln2 * float64(int32(math.Float32bits(sum)-bias*uint32(count)))
}

func fill(xs []float32, x float32) {
	if len(xs) > 0 {
		xs[0] = x
	}
	for done := 1; done < len(xs); done *= 2 {
		copy(xs[done:], xs[:done])
	}
}
