package posterior

import (
	"context"
	"math"
	"slices"
)

// Exact returns each open vertex's probability of being in block 0, indexed by
// vertex. Its time is proportional to the number of labellings.
func (m *Model) Exact(ctx context.Context) ([]float64, error) {
	var shares []float64
	if len(m.Sizes) == 3 && len(m.Open) <= maxTabled {
		shares = m.tabled(ctx)
	}
	if shares == nil {
		shares = m.enumerate(ctx)
	}
	probabilities := make([]float64, m.Graph.Order())
	for i, v := range m.Open {
		// Rounding to 40 bits lets interchangeable vertices tie.
		fraction, exponent := math.Frexp(shares[i])
		probabilities[v] = min(1, max(0, math.Ldexp(math.Round(fraction*(1<<40)), exponent-40)))
	}
	return probabilities, ctx.Err()
}

// enumeration visits every labelling as a departure from the one that puts all
// open vertices in the largest block, so a visit costs little however many
// vertices stay there.
type enumeration struct {
	ctx      context.Context
	model    *Model
	order    []int       // the block of each vertex to be moved, in turn
	single   [][]float64 // log-weight of moving a vertex to a block
	pair     [][]float64 // what an edge between two moved vertices adds
	moved    []int       // the stack of moved vertices, as positions in Open
	taken    []bool
	visits   int
	stopped  bool
	highest  float64   // the greatest log-weight seen
	weighted []float64 // total weight with each vertex in the counted blocks
	counted  []bool    // by block; nil in the pass that only finds highest
}

// enumerate returns the probability of block 0 for each position in Open.
func (m *Model) enumerate(ctx context.Context) []float64 {
	// Staying put must be allowed to all, so barred vertices rule out block 0.
	from := 0
	if slices.Contains(m.Labels, Barred) {
		from = 1
	}
	rest := from + slices.Index(m.Sizes[from:], slices.Max(m.Sizes[from:]))
	e := &enumeration{
		ctx: ctx, model: m, single: m.seedField(), highest: math.Inf(-1),
		taken: make([]bool, len(m.Open)), weighted: make([]float64, len(m.Open)),
	}
	for k, size := range m.Sizes {
		if k != rest {
			e.order = append(e.order, slices.Repeat([]int{k}, size)...)
		}
		e.pair = append(e.pair, make([]float64, len(m.Sizes)))
		for l := range m.Sizes {
			e.pair[k][l] = m.W[k][l] - m.W[k][rest] - m.W[l][rest] + m.W[rest][rest]
		}
	}
	buf := make([]int32, 0, m.Graph.Order())
	for i, v := range m.Open {
		degree, stay := 0.0, e.single[i][rest]
		for _, u := range m.Graph.Neighbors(buf, int(v)) {
			if m.Labels[u] < 0 {
				degree++
			}
		}
		for k := range m.Sizes {
			e.single[i][k] += degree*(m.W[k][rest]-m.W[rest][rest]) - stay
		}
	}

	e.visit(0, 0)
	e.counted = make([]bool, len(m.Sizes))
	for k := range e.counted {
		e.counted[k] = k == 0 || rest == 0
	}
	total := e.visit(0, 0)
	for i := range e.weighted {
		e.weighted[i] /= total
		if rest == 0 {
			e.weighted[i] = 1 - e.weighted[i]
		}
	}
	return e.weighted
}

// visit returns the total weight of the labellings that complete the moves made
// so far, whose log-weight is given. The next move is of position first or later.
func (e *enumeration) visit(first int, logWeight float64) (total float64) {
	depth := len(e.moved)
	if depth == len(e.order) {
		if e.counted == nil {
			e.highest = max(e.highest, logWeight)
			return 0
		}
		return math.Exp(logWeight - e.highest)
	}
	e.visits++
	if e.visits%1024 == 0 && e.ctx.Err() != nil {
		e.stopped = true
	}
	block, open := e.order[depth], e.model.Open
	after := 0 // further moves to this block, which need positions after i
	for depth+after+1 < len(e.order) && e.order[depth+after+1] == block {
		after++
	}
	for i := first; i < len(open)-after && !e.stopped; i++ {
		w := logWeight + e.single[i][block]
		if e.taken[i] || math.IsInf(w, -1) {
			continue
		}
		for d, j := range e.moved {
			if e.model.Graph.HasEdge(int(open[i]), int(open[j])) {
				w += e.pair[block][e.order[d]]
			}
		}
		next := 0
		if after > 0 {
			next = i + 1
		}
		e.taken[i], e.moved = true, append(e.moved, i)
		below := e.visit(next, w)
		e.taken[i], e.moved = false, e.moved[:depth]
		total += below
		if e.counted != nil && e.counted[block] {
			e.weighted[i] += below
		}
	}
	return total
}
