package blockmodel

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// learn sets the rates from the marginals, and returns the evidence.
// Any layer but the best may be left to a single block, and then costs nothing.
func (s *state) learn() float64 {
	s.each(0, func(p piece) { dense.TransposeTo(p.rowsOf(s.out), p.of(s.q)) })
	gain, best := 0.0, math.Inf(-1)
	for _, l := range s.layers {
		l.learnRates()
		gain, best = gain+max(l.gain, 0), max(best, l.gain)
	}
	gain += min(best, 0)
	if s.Sizes == nil {
		gain -= float64(s.k-1) * math.Log(float64(s.n)) / 2
	}
	return gain + s.entropy
}

// learnRates sets the layer's rates and gain, from the marginals in out.
func (l *layer) learnRates() {
	k, n := l.k, float64(l.n)
	l.graph.MulMat(l.in, l.out, k, l.Workers)
	totals := l.each(3*k*k+k, func(p piece) {
		q := p.of(l.q)
		dense.TransposeTo(p.x, p.rowsOf(l.in))
		dense.MulT(l.square(p.totals, 0), q, p.x)
		dense.ScaleColumns(p.x, q, l.weight[p.lo:p.hi])
		dense.MulT(l.square(p.totals, 1), p.x, p.x)
		dense.ScaleColumns(p.y, q, l.theta[p.lo:p.hi])
		dense.MulT(l.square(p.totals, 2), p.y, q)
		for a := range k {
			p.totals[3*k*k+a] = dense.Sum(p.x.Row(a))
		}
	})
	edges, selves, overlap, volumes := l.square(totals, 0), l.square(totals, 1), l.square(totals, 2), totals[3*k*k:]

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
	variance := 2 * float64(l.graph.Size()) * (1 - l.density)

	// All sums are over ordered pairs.
	var likelihood, information, allEdges, allPairs float64
	for a := range k {
		for b := range k {
			independent := (edges.Row(a)[b] + edges.Row(b)[a]) / 2
			pairs := max(volumes[a]*volumes[b]-selves.Row(a)[b], 0)
			count := max(independent/2, independent+variance*(correlation.Row(a)[b]+correlation.Row(b)[a])/2)
			if !l.Corrected {
				count = min(count, pairs)
			}
			// The prior is worth half an edge, or half a missing one if that is rarer.
			extra := 0.5 / min(l.density, 1-l.density)
			rate := (count + extra*l.density) / (pairs + extra)
			l.rates.Row(a)[b] = rate
			likelihood += l.logLikelihood(count, pairs, rate)
			information += variance * l.response.Row(a)[b] * l.response.Row(b)[a] / 2
			allEdges, allPairs = allEdges+count, allPairs+pairs
		}
	}
	single := l.logLikelihood(allEdges, allPairs, (allEdges+0.5)/(allPairs+1))
	if l.Corrected {
		single = l.logLikelihood(allEdges, allPairs, l.density)
	}
	penalty := float64(k*(k+1)/2-1) * math.Log(1+variance/float64(k*k))
	l.gain = (likelihood - single - information - penalty) / 2
}

// logLikelihood is that of a number of edges among a number of pairs.
func (s *state) logLikelihood(edges, pairs, rate float64) float64 {
	if s.Corrected {
		return edges*math.Log(rate) - pairs*rate
	}
	return edges*math.Log(rate) + (pairs-edges)*math.Log1p(-rate)
}
