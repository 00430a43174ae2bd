package blockmodel

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// learn sets the rates from the marginals, unless they are given, and returns the evidence.
// Any layer but the best may be left to a single block, and then costs nothing.
func (s *state) learn() float64 {
	gain := 0.0
	best := math.Inf(-1)
	for _, l := range s.layers {
		l.learnRates()
		gain += max(l.gain, 0)
		best = max(best, l.gain)
	}
	gain += min(best, 0)
	if s.Sizes == nil {
		gain -= s.penalty(s.k-1, float64(s.n))
	}
	return gain + s.entropy
}

// learnRates sets the layer's rates and gain.
func (l *layer) learnRates() {
	k := l.k
	counts, information := l.countEdges()
	selves := l.square(l.each(k*k, func(p piece) {
		dense.ScaleColumns(p.x, p.of(l.q), l.selves[p.lo:p.hi])
		dense.MulT(l.square(p.totals, 0), p.x, p.of(l.q))
	}), 0)
	volumes := l.volumes()
	met := dense.New(k, k)
	dense.MulAdd(met, dense.Transpose(volumes), l.partners(volumes))

	// All sums are over ordered pairs.
	var likelihood, allEdges, allPairs float64
	for a := range k {
		for b, count := range counts.Row(a) {
			pairs := max(met.Row(a)[b]-selves.Row(a)[b], 0)
			if !l.Corrected {
				count = min(count, pairs)
			}
			if l.Lambda == nil {
				// The prior is worth half an edge, or half a missing one if that is rarer.
				extra := 0.5 / min(l.density, 1-l.density)
				l.rates.Row(a)[b] = (count + extra*l.density) / (pairs + extra)
			}
			likelihood += l.logLikelihood(count, pairs, l.rates.Row(a)[b])
			allEdges += count
			allPairs += pairs
		}
	}
	single := l.logLikelihood(allEdges, allPairs, (allEdges+0.5)/(allPairs+1))
	if l.Corrected {
		single = l.logLikelihood(allEdges, allPairs, l.density)
	}
	l.gain = (likelihood-single-information)/2 - l.penalty(k*(k+1)/2-1, 1+l.variance()/float64(k*k))
}

// penalty is that of BIC for some parameters that each rest on that many observations. On a
// sparse graph it is halved. Most vertices are then in doubt, so an edge says far less about the
// rates than an observation would, and a block too few costs far more than a block too many.
func (s *state) penalty(parameters int, observations float64) float64 {
	penalty := float64(parameters) * math.Log(observations) / 2
	if s.PerEdge {
		return penalty / 2
	}
	return penalty
}

// variance is that of the number of edges under a single block, summed over ordered pairs.
func (l *layer) variance() float64 { return 2 * float64(l.graph.Size()) * (1 - l.density) }

// logLikelihood is that of a number of edges among a number of pairs.
func (s *state) logLikelihood(edges, pairs, rate float64) float64 {
	if s.Corrected {
		return edges*math.Log(rate) - pairs*rate
	}
	return edges*math.Log(rate) + (pairs-edges)*math.Log1p(-rate)
}
