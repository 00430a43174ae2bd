package meanfield

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// learn sets the rates from the marginals, and returns the evidence.
func (s *state) learn() float64 {
	k, n := s.k, float64(s.n)
	s.each(0, func(p piece) { p.put(s.out, p.of(s.q)) })
	s.Graph.MulMat(s.in, s.out, k, s.Workers)
	totals := s.each(3*k*k+k, func(p piece) {
		q := p.of(s.q)
		p.get(p.x, s.in)
		dense.MulT(s.square(p.totals, 0), q, p.x)
		dense.ScaleColumns(p.x, q, s.weight[p.lo:p.hi])
		dense.MulT(s.square(p.totals, 1), p.x, p.x)
		dense.ScaleColumns(p.y, q, s.theta[p.lo:p.hi])
		dense.MulT(s.square(p.totals, 2), p.y, q)
		for a := range k {
			p.totals[3*k*k+a] = dense.Sum(p.x.Row(a))
		}
	})
	edges, selves, overlap, volumes := s.square(totals, 0), s.square(totals, 1), s.square(totals, 2), totals[3*k*k:]

	// The ends of an edge are correlated, by C·J to first order, where C is the
	// mean covariance of a vertex's block. Leaving that out shrinks a weak signal.
	covariance, correlation := dense.New(k, k), dense.New(k, k)
	for a := range k {
		for b, x := range overlap.Row(a) {
			covariance.Row(a)[b] -= x / n
			covariance.Row(a)[a] += x / n
		}
	}
	dense.MulAdd(correlation, covariance, s.response)
	variance := 2 * float64(s.Graph.Size()) * (1 - s.density)

	// All sums are over ordered pairs.
	var likelihood, information, allEdges, allPairs float64
	for a := range k {
		for b := range k {
			independent := (edges.Row(a)[b] + edges.Row(b)[a]) / 2
			pairs := max(volumes[a]*volumes[b]-selves.Row(a)[b], 0)
			count := max(independent/2, independent+variance*(correlation.Row(a)[b]+correlation.Row(b)[a])/2)
			if !s.Corrected {
				count = min(count, pairs)
			}
			// The prior is worth half an edge, or half a missing one if that is rarer.
			extra := 0.5 / min(s.density, 1-s.density)
			rate := (count + extra*s.density) / (pairs + extra)
			s.rates.Row(a)[b] = rate
			likelihood += s.logLikelihood(count, pairs, rate)
			information += variance * s.response.Row(a)[b] * s.response.Row(b)[a] / 2
			allEdges, allPairs = allEdges+count, allPairs+pairs
		}
	}
	single := s.logLikelihood(allEdges, allPairs, (allEdges+0.5)/(allPairs+1))
	if s.Corrected {
		single = s.logLikelihood(allEdges, allPairs, s.density)
	}
	penalty := float64(k*(k+1)/2-1) * math.Log(1+variance/float64(k*k))
	if s.Sizes == nil {
		penalty += float64(k-1) * math.Log(n)
	}
	return (likelihood-single-information-penalty)/2 + s.entropy
}

// logLikelihood is that of a number of edges among a number of pairs.
func (s *state) logLikelihood(edges, pairs, rate float64) float64 {
	if s.Corrected {
		return edges*math.Log(rate) - pairs*rate
	}
	return edges*math.Log(rate) + (pairs-edges)*math.Log1p(-rate)
}
