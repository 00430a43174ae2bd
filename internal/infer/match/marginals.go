package match

import (
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// weigh returns the probabilities of the candidates, given that no vertex has two counterparts.
//
// A matching has a weight that is the product of exp(logit) over its pairs, and of a weight for each vertex that
// it leaves alone. The marginals are found by belief propagation (Williams and Lau 2014). A pair that is no
// candidate has the logit 0, and all those are summed at once.
func (m *model) weigh(lists []shortlist, beta float64, earlier state) state {
	kernel := &sparse.Matrix{Cols: m.Orders[1], Offsets: []int{0}}
	var weights []float64
	for i, list := range lists {
		for _, c := range list {
			logit := beta*m.damped(i, int(c.vertex), float64(c.agreement)) + earlier.likeness.of(i, int(c.vertex))
			kernel.Index = append(kernel.Index, c.vertex)
			weights = append(weights, math.Exp(limited(logit)))
		}
		kernel.Offsets = append(kernel.Offsets, len(kernel.Index))
	}
	kernel.Values = make([]float32, len(weights))
	alone := m.alone(beta * earlier.fit)
	// A message from the second graph is the weight of a pair over that of the other choices of its second vertex.
	messages := slices.Clone(weights)
	rows := make([]total, m.Orders[0])
	columns := make([]total, m.Orders[1])
	free := float64(m.Orders[1] - len(m.Known))
	rest := [2]float64{math.Sqrt(free), math.Sqrt(free)} // the sum of the messages for any pair that is no candidate
	for round := 0; ; round++ {
		rest[1] = m.restart(rows, 0, alone[0], rest[0], func() {
			for i := range rows {
				for k := kernel.Offsets[i]; k < kernel.Offsets[i+1]; k++ {
					rows[i].add(messages[k])
				}
			}
		})
		if round == messageRounds {
			break
		}
		rest[0] = m.restart(columns, 1, alone[1], rest[1], func() {
			for i := range rows {
				for k := kernel.Offsets[i]; k < kernel.Offsets[i+1]; k++ {
					messages[k] = weights[k] / rows[i].without(messages[k])
					columns[kernel.Index[k]].add(messages[k])
				}
			}
		})
		for k, j := range kernel.Index {
			messages[k] = weights[k] / columns[j].without(messages[k])
		}
	}
	s := state{none: make([]float64, len(lists)), held: make([]float64, m.Orders[1])}
	var agreed, possible float64
	for i, list := range lists {
		s.none[i] = alone[0][i] / rows[i].sum()
		for k, c := range list {
			p := messages[kernel.Offsets[i]+k] / rows[i].sum()
			kernel.Values[kernel.Offsets[i]+k] = float32(p)
			s.held[c.vertex] += p * float64(c.agreement)
			agreed += p * float64(c.agreement)
		}
		if list != nil {
			possible += m.strengths[0][i]
		}
	}
	s.pairs = m.withKnown(kernel)
	s.fit = agreed / (possible + 1e-9)
	return s
}

// limited keeps a logit where its exponential, and the ratio of two, can be held.
func limited(logit float64) float64 {
	const most = 300
	return most * math.Tanh(logit/most)
}

// restart sets the totals of one graph's vertices, of which add adds the candidates. It returns the sum of their reciprocals.
func (m *model) restart(totals []total, side int, alone []float64, rest float64, add func()) (reciprocals float64) {
	for v := range totals {
		totals[v] = total{others: alone[v] + rest}
	}
	add()
	for v, t := range totals {
		if !m.known[side][v] {
			reciprocals += 1 / t.sum()
		}
	}
	return reciprocals
}

// total is a sum that keeps its largest term apart, so that the sum without it loses no digits.
type total struct{ largest, others float64 }

func (t *total) add(x float64) {
	t.others += min(t.largest, x)
	t.largest = max(t.largest, x)
}

func (t total) sum() float64 { return t.largest + t.others }

func (t total) without(x float64) float64 {
	if x == t.largest {
		return t.others
	}
	return t.sum() - x
}

// alone returns the weight of each vertex's having no counterpart. A pair must beat the weights of both its vertices, and
// so needs a part of the agreement that true pairs of its strength have.
func (m *model) alone(fit float64) (weights [2][]float64) {
	for side, all := range m.strengths {
		for v, strength := range all {
			usual := max(fit, 0) * strength / (2 * m.damping[side][v])
			weights[side] = append(weights[side], math.Exp(neededShare*limited(usual)/2)*math.Sqrt(float64(len(all))/matchedOdds))
		}
	}
	return weights
}

// withKnown adds the known pairs, whose rows are empty.
func (m *model) withKnown(pairs *sparse.Matrix) *sparse.Matrix {
	return sparse.FromEntries(pairs.Rows(), pairs.Cols, func(add func(i, j int32, value float32)) {
		pairs.Each(add)
		for _, pair := range m.Known {
			add(int32(pair.A), int32(pair.B), 1)
		}
	})
}
