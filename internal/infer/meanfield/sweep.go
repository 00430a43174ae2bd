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
	kept := 1 - step
	for _, l := range s.layers {
		l.addToField(kept)
		kept = 1
	}
	return s.marginalise()
}

// addToField scales the field by kept, and adds a step of what the layer's edges say.
func (l *layer) addToField(kept float64) {
	absent := l.send(kept)
	l.graph.MulMat(l.in, l.out, l.k, l.Workers)
	// A vertex hears its own message back from each pair, in proportion to the
	// variance of that pair's edge.
	echo := (1 - l.density) * l.density * float64(l.n-1)
	l.each(0, func(p piece) {
		clear(p.y.Data)
		dense.MulAdd(p.y, l.response, p.of(l.sent))
		theta, weight := l.theta[p.lo:p.hi], l.weight[p.lo:p.hi]
		for a := range l.k {
			field, sent, echoed := p.of(l.field).Row(a), p.of(l.sent).Row(a), p.y.Row(a)
			in, out := l.in[p.lo*l.k+a:], l.out[p.lo*l.k+a:]
			for i, t := range theta {
				field[i] += step * (in[i*l.k] + weight[i]*absent[a] - echo*t*echoed[i])
				sent[i] += step * (out[i*l.k] - sent[i])
			}
		}
	})
}

// send stores in out what an edge to each vertex says of a block, sets the
// response and scales the field. It returns what having no edges at all says of
// each block.
func (l *layer) send(kept float64) (absent []float64) {
	k := l.k
	totals := l.each(2*k*k+k, func(p piece) {
		q, r, slope := p.of(l.q), p.x, p.y
		clear(r.Data)
		dense.MulAdd(r, l.rates, q) // the rate of edges from each block to the vertex
		theta, weight, absent := l.theta[p.lo:p.hi], l.weight[p.lo:p.hi], p.totals[2*k*k:]
		for a := range k {
			slopes := slope.Row(a)
			for i, rate := range r.Row(a) {
				if !l.Corrected {
					rate *= 1 - rate
				}
				slopes[i] = theta[i] / rate
			}
		}
		dense.MulT(l.square(p.totals, 0), slope, q)
		floats.Mul(slope.Data, r.Data)
		dense.MulT(l.square(p.totals, 1), slope, q)
		none := p.y // what no edge to the vertex says
		if l.Corrected {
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
			field := p.of(l.field).Row(a)
			for i, x := range none.Row(a) {
				field[i] = kept*field[i] - step*weight[i]*x // it makes no pair with itself
			}
			absent[a] = dense.Sum(none.Row(a))
		}
		p.put(l.out, r)
	})
	for i, rate := range l.rates.Data {
		l.response.Data[i] = (rate*totals[i] - totals[k*k+i]) / float64(l.n)
	}
	return totals[2*k*k:]
}
