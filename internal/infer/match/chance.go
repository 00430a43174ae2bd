package match

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/lap"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// signal returns how surely the best start is more than what any two graphs would give. That too survives some noise, so two other
// facts decide. One is the log-odds ratio of its share of the possible evidence, against that of decoys in which the second graph
// is rewired and keeps only its degrees. The other is the share of its pairs that another start has found independently.
func (m *model) signal(ctx context.Context, starts []start, rng *rand.Rand) (float64, error) {
	decoys, err := inParallel(ctx, m, m.decoys, rng, m.decoy)
	if err != nil {
		return 0, err
	}
	best := m.best(starts, m.products)
	possible := m.edgeEvidence*m.strength*float64(min(m.Orders[0], m.Orders[1]))/2 + m.evidence(best, nil)
	logOdds := func(evidence float64) float64 {
		share := max(0.01, min(evidence/possible, 0.95))
		return math.Log(share / (1 - share))
	}
	lead := logOdds(m.evidence(best, m.products)) - logOdds(slices.Max(decoys))
	logit := (lead - usualLead) / leadScale
	if len(starts) > 2 {
		logit += (repeated(best, starts) - usualRepeat) / repeatScale
	}
	return 1 / (1 + math.Exp(-logit)), nil
}

// These are about halfway between what related graphs give and what unrelated ones with communities do, and a fifth of that gap.
const usualLead, leadScale, usualRepeat, repeatScale = 0.6, 0.15, 0.6, 0.1

// repeated returns the largest share of a start's pairs that one of the others has too.
func repeated(best start, starts []start) (most float64) {
	for _, other := range starts {
		if other.pairs != best.pairs {
			most = max(most, shared(best, other))
		}
	}
	return most
}

func shared(s, other start) float64 {
	same, pairs := 0.0, 1e-9
	for i, j := range s.matches {
		if j == None {
			continue
		}
		pairs++
		if other.matches[i] == j {
			same++
		}
	}
	return same / pairs
}

func (m *model) isRivalled(starts []start) bool {
	const nearly = 0.98
	best := m.best(starts, m.products)
	enough := nearly * m.evidence(best, m.products)
	return slices.ContainsFunc(starts, func(s start) bool { return shared(best, s) < 0.5 && m.evidence(s, m.products) > enough })
}

// decoy returns the evidence of a matching with a rewired graph. It is made at a low temperature, as it would otherwise melt.
func (m *model) decoy(ctx context.Context, rng *rand.Rand, workers int) (float64, error) {
	decoy := *m
	decoy.Problem = m.rewired(rng)
	decoy.products = productsOf(levelled(decoy.Relations))
	s, err := decoy.begin(ctx, rng, workers)
	if err != nil {
		return 0, err
	}
	beta := m.edgeEvidence
	if m.anneals {
		beta *= 3
		for i, j := range lap.Sparse(s.pairs, s.none) {
			columns, values := s.pairs.Row(i)
			clear(values)
			if j != None {
				values[slices.Index(columns, int32(j))] = 1
			}
		}
	}
	if s.state, err = decoy.refine(ctx, s.state, decoy.products, beta, decoySteps, workers); err != nil {
		return 0, err
	}
	s.matches = lap.Sparse(s.pairs, s.none)
	return decoy.evidence(s, decoy.products), nil
}

// rewired returns the problem with the ends of the second graph's edges, and its attributes, dealt out at random.
func (p *Problem) rewired(rng *rand.Rand) *Problem {
	decoy := *p
	decoy.Relations = slices.Clone(p.Relations)
	for i, r := range p.Relations {
		decoy.Relations[i].Weights[1] = rewire(r.Weights[1], !r.Directed && !r.Across, rng)
	}
	decoy.Attributes[1] = dense.New(p.Orders[1], p.Attributes[1].Cols)
	for v, other := range rng.Perm(p.Orders[1]) {
		copy(decoy.Attributes[1].Row(v), p.Attributes[1].Row(other))
	}
	return &decoy
}

// rewire exchanges the ends of random edges, where that makes no loop or repeat (Maslov and Sneppen 2002).
func rewire(m *sparse.Matrix, symmetric bool, rng *rand.Rand) *sparse.Matrix {
	type edge struct{ from, to int32 }
	key := func(e edge) edge {
		if symmetric {
			return edge{min(e.from, e.to), max(e.from, e.to)}
		}
		return e
	}
	var edges []edge
	var weights []float32
	present := make(map[edge]bool, len(m.Index))
	m.Each(func(i, j int32, w float32) {
		if e := (edge{i, j}); e == key(e) {
			present[e] = true
			if symmetric && rng.IntN(2) == 0 {
				e = edge{j, i}
			}
			edges, weights = append(edges, e), append(weights, w)
		}
	})
	for k := range 2 * len(edges) {
		e := &edges[k/2]
		f := &edges[rng.IntN(len(edges))]
		g := edge{e.from, f.to}
		h := edge{f.from, e.to}
		if g.from != g.to && h.from != h.to && !present[key(g)] && !present[key(h)] {
			delete(present, key(*e))
			delete(present, key(*f))
			*e, *f, present[key(g)], present[key(h)] = g, h, true, true
		}
	}
	return sparse.FromEntries(m.Cols, m.Rows(), func(add func(i, j int32, value float32)) {
		for k, e := range edges {
			add(e.to, e.from, weights[k])
			if symmetric {
				add(e.from, e.to, weights[k])
			}
		}
	}).Transpose()
}

// Check is the outcome of matching without some of the known pairs.
type Check struct {
	Hidden, Found int
}

// Hide matches again without a fifth of the known pairs, or up to half if they are few, and counts those that it finds.
func Hide(ctx context.Context, p *Problem, rng *rand.Rand) (Check, error) {
	rest := *p
	rest.Known = slices.Clone(p.Known)
	rng.Shuffle(len(rest.Known), func(i, j int) { rest.Known[i], rest.Known[j] = rest.Known[j], rest.Known[i] })
	c := Check{Hidden: max(len(p.Known)/5, min(len(p.Known)/2, 10))}
	if c.Hidden == 0 {
		return c, nil
	}
	hidden := rest.Known[:c.Hidden]
	rest.Known = rest.Known[c.Hidden:]
	m, err := newModel(&rest)
	if err != nil {
		return c, err
	}
	starts, err := m.search(ctx, (m.starts+1)/2, rng)
	if err != nil {
		return c, err
	}
	best := m.best(starts, m.products)
	for _, pair := range hidden {
		if best.matches[pair.A] == pair.B {
			c.Found++
		}
	}
	return c, nil
}
