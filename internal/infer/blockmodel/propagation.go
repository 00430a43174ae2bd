package blockmodel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/cavity"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// edgeStep is the share of a new message that a sweep takes. Less only slows a block model
// down, but the short cycles of real graphs make undamped messages oscillate.
const edgeStep = 0.85

// propagation is belief propagation. The likelihood is a product of one factor for each pair of
// vertices, and a further one for each edge:
//
//	           pair            edge
//	plain      1 − Λ           Λ / (1 − Λ)
//	corrected  exp(−θu·θv·Λ)   Λ
//
// The edges pass messages. The pairs are many and each is weak, so they act through the marginals.
type propagation struct {
	*layer
	*prepared
	// These are k×n: the parts of the field that come from the pairs and from the edges.
	pairs, edges dense.Matrix

	counted int  // how often EM has counted the edges
	started bool // the messages have been passed with rates
	ahead   bool // they have been passed with the present marginals
}

// SuitsPropagation reports whether messages on the edges are better than mean field. Their error
// grows with the density p, as they ignore short cycles, and that of mean field falls with the
// mean degree d. So they are better if p·d < 1. From d = 50 they gain nothing for their cost.
func SuitsPropagation(order, size int) bool {
	const mostDegree = 50
	degree := 2 * float64(size) / float64(order)
	return degree*degree <= float64(order) && degree <= mostDegree
}

// SuitsPropagation reports whether that holds for every layer.
func (m Model) SuitsPropagation() bool {
	return !slices.ContainsFunc(m.graphs(), func(g *graph.Graph) bool { return !SuitsPropagation(g.Order(), g.Size()) })
}

// prepared is what belief propagation works out once for each graph.
type prepared struct {
	messages *cavity.Messages
	classes  degreeClasses
	rho      float64 // the mean excess degree
}

func (sv *Solver) newPropagation(l *layer, pairs, edges dense.Matrix) *propagation {
	if sv.prepared == nil {
		sv.prepared = map[*graph.Graph]*prepared{}
	}
	if sv.prepared[l.graph] == nil {
		sv.prepared[l.graph] = &prepared{cavity.New(l.graph), newDegreeClasses(l.graph), excessDegree(l.graph)}
	}
	p := &propagation{layer: l, prepared: sv.prepared[l.graph], pairs: pairs, edges: edges}
	p.messages.Reset(l.k)
	if l.Corrected {
		l.degreeClasses = p.classes
		for v, class := range l.class {
			l.selves[v] *= l.mixing.Row(int(class))[class]
		}
	}
	return p
}

func (l *propagation) addToField(first bool) {
	if !l.ahead {
		l.pass(false)
	}
	l.ahead = false
	l.each(0, func(p piece) {
		for a := range l.k {
			field := p.of(l.field).Row(a)
			if first {
				clear(field)
			}
			floats.Add(field, p.of(l.pairs).Row(a))
			floats.Add(field, p.of(l.edges).Row(a))
		}
	})
}

// countEdges also passes the messages, which takes the same arithmetic.
func (l *propagation) countEdges() (counts dense.Matrix, information float64) {
	counts, information = l.pass(true)
	l.counted++
	if l.Sharpen && l.counted <= warmUp && sharpen(counts, l.rho) {
		l.sharpened = l.counted
	}
	return counts, information
}

// factors returns those of an edge, relative to the density, and the logarithms of those of a pair.
// Until rates have been learnt, they say nothing.
func (l *propagation) factors() (edge cavity.Factors, pair dense.Matrix, known bool) {
	known = l.rates.Data[0] > 0
	f, pair := dense.New(l.k, l.k), dense.New(l.k, l.k)
	for i, rate := range l.rates.Data {
		switch {
		case !known:
			f.Data[i] = 1
		case l.Corrected:
			f.Data[i] = rate / l.density
			pair.Data[i] = -rate
		default:
			f.Data[i] = rate / (1 - rate) / l.density
			pair.Data[i] = math.Log1p(-rate)
		}
	}
	return cavity.NewFactors(f), pair, known
}

// pass updates the messages and both parts of the field. If asked, it also counts the edges.
//
// With the notation of [cavity.Messages.Update], the mutual information of an edge uv is
//
//	E log F − log Z − Σₐ q(u)[a]·log m(v→u)[a] − Σₐ q(v)[a]·log m(u→v)[a]
//
// which makes the evidence the Bethe free energy, with its sign changed.
func (l *propagation) pass(count bool) (counts dense.Matrix, information float64) {
	k := l.k
	edge, pair, known := l.factors()
	update := cavity.Pass{Beliefs: l.beliefs, Factors: edge, Fresh: !l.started, Step: edgeStep}
	if update.Fresh {
		update.Step = 1
	}
	l.started, l.ahead = known, known

	all := dense.New(l.mixing.Rows, k)
	dense.MulAdd(all, l.partners(l.volumes()), pair)
	totals := l.each(k*k+1, func(p piece) {
		var counts dense.Matrix
		if count {
			counts = l.square(p.totals, 0)
		}
		for a := 0; count && !update.Fresh && a < k; a++ {
			p.totals[k*k] += 2 * dense.Dot(p.of(l.q).Row(a), p.of(l.edges).Row(a))
		}
		p.totals[k*k] += l.messages.Update(update, p.lo, p.of(l.edges), counts)
		l.stepPairs(p, pair, all, update.Step)
	})

	counts = dense.New(k, k)
	information = -totals[k*k]
	for a := range k {
		for b := range k {
			counts.Row(a)[b] = (totals[a*k+b] + totals[b*k+a]) / 2
			information += totals[a*k+b] * math.Log(edge.At(a, b))
		}
	}
	return counts, information
}

// stepPairs moves the pairs' part of the field towards w·all − selves·P·q. Here P has the logarithms of their
// factors, all is P times the partners of each class, and w is the weight of a vertex.
// It lags as the messages do. Otherwise the two would not cancel when all vertices lean one way, and would oscillate.
func (l *propagation) stepPairs(p piece, pair, all dense.Matrix, step float64) {
	class := l.class[p.lo:p.hi]
	weight, selves := l.weight[p.lo:p.hi][:len(class)], l.selves[p.lo:p.hi][:len(class)]
	clear(p.x.Data)
	dense.MulAdd(p.x, pair, p.of(l.q))
	for a := range l.k {
		own := p.x.Row(a)[:len(class)]
		field := p.of(l.pairs).Row(a)[:len(class)]
		for i, c := range class {
			field[i] += step * (weight[i]*all.Data[int(c)*l.k+a] - selves[i]*own[i] - field[i])
		}
	}
}
