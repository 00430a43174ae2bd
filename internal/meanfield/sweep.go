package meanfield

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/dense"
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
		for a := range k {
			rates, field, total := r.Row(a), p.of(s.field).Row(a), 0.0
			for i, rate := range rates {
				none := -weight[i] * rate
				if rates[i] = math.Log(rate); !s.Corrected {
					none = math.Log(1 - rate)
					rates[i] -= none
				}
				total += none
				// A vertex makes no pair with itself.
				field[i] = (1-step)*field[i] - step*weight[i]*none
			}
			absent[a] = total
		}
		p.put(s.out, r)
	})
	for i, rate := range s.rates.Data {
		s.response.Data[i] = (rate*totals[i] - totals[k*k+i]) / float64(s.n)
	}
	return totals[2*k*k:]
}

// marginalise sets q from the field, and returns its total change. If the sizes
// are held, it first moves the prior towards the one that gives them.
func (s *state) marginalise() (change float64) {
	const rounds, most = 8, 2.0
	for round := 0; s.Sizes != nil && round < rounds; round++ {
		totals := s.each(2*s.k, func(p piece) {
			s.softmax(p)
			for a := range s.k {
				for i, x := range p.x.Row(a) {
					if s.Labels[p.lo+i] < 0 {
						p.totals[a] += x
						p.totals[s.k+a] += x * (1 - x)
					}
				}
			}
		})
		if floats.Distance(totals[:s.k], s.Sizes, 1) < tolerance*float64(s.n) {
			break
		}
		for a, size := range s.Sizes {
			// Half of Newton's step, since the other blocks move too.
			s.prior[a] += max(-most, min(most, (size-totals[a])/(2*totals[s.k+a]+1)))
		}
	}
	totals := s.each(s.k+2, func(p piece) {
		entropy, change := s.softmax(p), 0.0
		labels := s.Labels[p.lo:p.hi]
		for a := range s.k {
			q, field, size := p.of(s.q).Row(a), p.of(s.field).Row(a), 0.0
			for i, x := range p.x.Row(a) {
				if labels[i] < 0 {
					size += x
				}
				entropy -= x * (field[i] + s.prior[a])
				change += math.Abs(x - q[i])
				q[i] = x
			}
			p.totals[a] = size
		}
		p.totals[s.k], p.totals[s.k+1] = entropy, change
	})
	shares := s.shares(totals[:s.k])
	s.entropy = totals[s.k] - s.notFirst*math.Log(1-shares[0])
	for a, share := range shares {
		s.entropy += totals[a] * math.Log(share)
		if s.Sizes == nil {
			s.prior[a] = math.Log(share)
		}
	}
	return totals[s.k+1]
}

// softmax stores the piece's marginals in x, and returns the sum of the
// logarithms of their normalisers.
func (s *state) softmax(p piece) float64 {
	labels := s.Labels[p.lo:p.hi]
	for a := range s.k {
		row := p.x.Row(a)
		for i, h := range p.of(s.field).Row(a) {
			row[i] = h + s.prior[a]
			if label := labels[i]; label != Unknown && (label >= 0 && label != a || label == NotFirst && a == 0) {
				row[i] = math.Inf(-1)
			}
		}
	}
	return dense.Softmax(p.x)
}

// shares estimates π from the blocks' sizes without their seeds, which need not
// have been drawn in proportion.
func (s *state) shares(sizes []float64) []float64 {
	k := float64(s.k)
	first := (sizes[0] + 1) / (s.unknown + k)
	shares, rest := make([]float64, s.k), dense.Sum(sizes[1:])+k-1
	for a, size := range sizes {
		shares[a] = (1 - first) * (size + 1) / rest
	}
	shares[0] = first
	return shares
}
