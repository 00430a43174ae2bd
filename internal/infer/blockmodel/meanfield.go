package blockmodel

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
		field, sent := p.of(l.field), p.of(l.sent)
		clear(p.y.Data)
		dense.MulAdd(p.y, l.response, sent)
		dense.ScaleColumns(p.y, p.y, l.theta[p.lo:p.hi])
		dense.TransposeTo(p.x, p.rowsOf(l.in))
		floats.AddScaled(p.x.Data, -echo, p.y.Data)
		dense.TransposeTo(p.y, p.rowsOf(l.out))
		for a := range l.k {
			floats.AddScaled(p.x.Row(a), absent[a], l.weight[p.lo:p.hi])
			floats.AddScaled(field.Row(a), step, p.x.Row(a))
			floats.Scale(1-step, sent.Row(a))
			floats.AddScaled(sent.Row(a), step, p.y.Row(a))
		}
	})
}

// send stores in out what an edge to each vertex says of a block, sets the
// response and scales the field. It returns what having no edges at all says of
// each block.
func (l *layer) send(kept float64) (absent []float64) {
	k := l.k
	totals := l.each(2*k*k+k, func(p piece) {
		clear(p.x.Data)
		dense.MulAdd(p.x, l.rates, p.of(l.q))
		if l.Corrected {
			l.poissonMessages(p)
		} else {
			l.bernoulliMessages(p)
		}
		dense.TransposeTo(p.rowsOf(l.out), p.x)
		for a := range k {
			p.totals[2*k*k+a] = dense.Sum(p.y.Row(a))
		}
		dense.ScaleColumns(p.y, p.y, l.weight[p.lo:p.hi])
		for a := range k {
			field := p.of(l.field).Row(a)
			floats.Scale(kept, field)
			floats.AddScaled(field, -step, p.y.Row(a)) // it makes no pair with itself
		}
	})
	for i, rate := range l.rates.Data {
		l.response.Data[i] = (rate*totals[i] - totals[k*k+i]) / float64(l.n)
	}
	return totals[2*k*k:]
}

// poissonMessages takes in p.x the rate r of edges from each block to each vertex. It leaves there
// what an edge to the vertex says, log r, and in p.y what no edge says, −θr. The first two squares
// of the totals get the sums of slope·q and of slope·r·q, where the slope is θ/r.
func (l *layer) poissonMessages(p piece) {
	q, theta := p.of(l.q), l.theta[p.lo:p.hi]
	for a := range l.k {
		floats.DivTo(p.y.Row(a), theta, p.x.Row(a))
	}
	dense.MulT(l.square(p.totals, 0), p.y, q)
	volumes := l.square(p.totals, 1)
	dense.MulT(volumes.Slice(0, 1, 0, l.k), dense.RowVector(theta), q)
	for a := range l.k {
		copy(volumes.Row(a), volumes.Row(0))
	}
	dense.ScaleColumns(p.y, p.x, theta)
	floats.Scale(-1, p.y.Data)
	dense.Log(p.x.Data)
}

// bernoulliMessages does the same without degree correction: an edge says log(r/(1−r)), no
// edge says log(1−r), and the slope is θ/(r(1−r)).
func (l *layer) bernoulliMessages(p piece) {
	q, theta := p.of(l.q), l.theta[p.lo:p.hi]
	complement := func() { floats.AddConst(1, floats.ScaleTo(p.y.Data, -1, p.x.Data)) }
	complement()
	for a := range l.k {
		floats.DivTo(p.y.Row(a), theta, p.y.Row(a))
	}
	dense.MulT(l.square(p.totals, 1), p.y, q)
	floats.Div(p.y.Data, p.x.Data)
	dense.MulT(l.square(p.totals, 0), p.y, q)
	complement()
	dense.Log(p.y.Data)
	dense.Log(p.x.Data)
	floats.Sub(p.x.Data, p.y.Data)
}
