package meanfield

import (
	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// step is the share of the new field that a sweep takes. Undamped, vertices
// that all move at once can oscillate.
const step = 0.7

// sweep updates every marginal and returns their total change.
func (s *state) sweep() float64 {
	absent := s.send()
	s.Graph.MulMat(s.in, s.out, s.k, s.Workers)
	// A vertex hears its own message back from each pair, in proportion to the
	// variance of that pair's edge.
	echo := (1 - s.density) * s.density * float64(s.n-1)
	s.each(0, func(p piece) {
		clear(p.y.Data)
		dense.MulAdd(p.y, s.response, p.of(s.sent))
		theta, weight := s.theta[p.lo:p.hi], s.weight[p.lo:p.hi]
		for a := range s.k {
			field, sent, echoed := p.of(s.field).Row(a), p.of(s.sent).Row(a), p.y.Row(a)
			in, out := s.in[p.lo*s.k+a:], s.out[p.lo*s.k+a:]
			for i, t := range theta {
				field[i] += step * (in[i*s.k] + weight[i]*absent[a] - echo*t*echoed[i])
				sent[i] += step * (out[i*s.k] - sent[i])
			}
		}
	})
	return s.marginalise()
}

// send stores in out what an edge to each vertex says of a block, sets the
// response and fades the field. It returns what having no edges at all says of
// each block.
func (s *state) send() (absent []float64) {
	k := s.k
	totals := s.each(2*k*k+k, func(p piece) {
		q, r, slope := p.of(s.q), p.x, p.y
		clear(r.Data)
		dense.MulAdd(r, s.rates, q) // the rate of edges from each block to the vertex
		theta, weight, absent := s.theta[p.lo:p.hi], s.weight[p.lo:p.hi], p.totals[2*k*k:]
		for a := range k {
			slopes := slope.Row(a)
			for i, rate := range r.Row(a) {
				if !s.Corrected {
					rate *= 1 - rate
				}
				slopes[i] = theta[i] / rate
			}
		}
		dense.MulT(s.square(p.totals, 0), slope, q)
		floats.Mul(slope.Data, r.Data)
		dense.MulT(s.square(p.totals, 1), slope, q)
		none := p.y // what no edge to the vertex says
		if s.Corrected {
			dense.ScaleColumns(none, r, weight)
			floats.Scale(-1, none.Data)
			logs(r.Data)
		} else {
			for i, rate := range r.Data {
				none.Data[i] = 1 - rate
			}
			logs(none.Data)
			logs(r.Data)
			floats.Sub(r.Data, none.Data)
		}
		for a := range k {
			field := p.of(s.field).Row(a)
			for i, x := range none.Row(a) {
				field[i] = (1-step)*field[i] - step*weight[i]*x // it makes no pair with itself
			}
			absent[a] = dense.Sum(none.Row(a))
		}
		p.put(s.out, r)
	})
	for i, rate := range s.rates.Data {
		s.response.Data[i] = (rate*totals[i] - totals[k*k+i]) / float64(s.n)
	}
	return totals[2*k*k:]
}
