package blockmodel

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// step is the share of the new field that a sweep takes. Undamped, vertices
// that all move at once can oscillate.
const step = 0.7

// meanField has one message for each vertex. The part of a vertex's own message that its
// neighbours echo back is removed to first order, as by Thouless, Anderson and Palmer, so a
// sweep is one product with the adjacency matrix.
type meanField struct {
	*layer
	sent     dense.Matrix // k×n: the messages that made the field, damped as it is
	response dense.Matrix // J, the mean derivative of a message by the field
}

// addToField adds a step of what the edges say, and keeps the rest of the old field.
func (l *meanField) addToField(first bool) {
	kept := 1.0
	if first {
		kept = 1 - step
	}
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
func (l *meanField) send(kept float64) (absent []float64) {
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
func (l *meanField) poissonMessages(p piece) {
	q := p.of(l.q)
	theta := l.theta[p.lo:p.hi]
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
func (l *meanField) bernoulliMessages(p piece) {
	q := p.of(l.q)
	theta := l.theta[p.lo:p.hi]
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

func (l *meanField) countEdges() (counts dense.Matrix, information float64) {
	k, n := l.k, float64(l.n)
	l.each(0, func(p piece) { dense.TransposeTo(p.rowsOf(l.out), p.of(l.q)) })
	l.graph.MulMat(l.in, l.out, k, l.Workers)
	totals := l.each(2*k*k, func(p piece) {
		q := p.of(l.q)
		dense.TransposeTo(p.x, p.rowsOf(l.in))
		dense.MulT(l.square(p.totals, 0), q, p.x)
		dense.ScaleColumns(p.y, q, l.theta[p.lo:p.hi])
		dense.MulT(l.square(p.totals, 1), p.y, q)
	})
	edges, overlap := l.square(totals, 0), l.square(totals, 1)

	// The ends of an edge are correlated, by C·J to first order, where C is the
	// mean covariance of a vertex's block. Leaving that out shrinks a weak signal.
	covariance, correlation := dense.New(k, k), dense.New(k, k)
	for a := range k {
		for b, x := range overlap.Row(a) {
			covariance.Row(a)[b] -= x / n
			covariance.Row(a)[a] += x / n
		}
	}
	dense.MulAdd(correlation, covariance, l.response)
	counts = dense.New(k, k)
	variance := l.variance()
	for a := range k {
		for b := range k {
			independent := (edges.Row(a)[b] + edges.Row(b)[a]) / 2
			// This feeds back through the rates without passing through q, so it is rounded as q is.
			correction := math.Round(256*variance*(correlation.Row(a)[b]+correlation.Row(b)[a])/2) / 256
			counts.Row(a)[b] = max(independent/2, independent+correction)
			information += variance * l.response.Row(a)[b] * l.response.Row(b)[a] / 2
		}
	}
	return counts, information
}
