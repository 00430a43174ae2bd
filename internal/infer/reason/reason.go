// Package reason finds, for each vertex near the top of a list, a fact that speaks for it.
//
// Every fact is a count, such as "k of its d neighbours are seeds", beside the rate p of
// the same count among the vertices that are not seeds. A kind of fact is used only if it
// sets the top of the list apart and the seeds agree. So it needs nothing from the scheme
// but its list, and a list in random order gets no reasons.
package reason

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vertexnom/vertexnom/graph"
)

// None is the reason of a vertex for which no fact beats the background.
const None = "no single fact stands out"

const (
	// level is that of the one-sided binomial tests of the seeds, and of a vertex's count.
	level = 0.05
	// leastZ is how many standard errors the top of the list must lie from the background.
	// It is high because some dozens of counts are tried.
	leastZ = 3.5
	// leastRatio is the likelihood ratio below which a fact is not worth stating.
	leastRatio = 1.5
)

// List is a list and what it was made from.
type List struct {
	Graph      *graph.Graph
	Arcs       *graph.Arcs       // or nil
	Attributes *graph.Attributes // or nil
	// Weights and Directions say which properties of the arcs were used.
	Weights, Directions bool
	Names               []string // or nil, for numbers from 0
	Seeds, Others       []int    // the seeds of the target, and those outside it
	Ranking             []int
	// Top is how many vertices of the ranking count as likely targets.
	Top int
}

// count is a kind of fact: for each vertex, k successes in d trials.
type count struct {
	k, d []float64
	// text states the fact for a vertex, without its background.
	text func(v int, k, d float64) string
	// presumed says that a high count speaks for a vertex unless the seeds contradict that.
	// Any other count needs their support, which one or two seeds cannot give.
	presumed bool
	// indirect says that the count rests on longer paths or on the list itself. It is then
	// harder to check and its trials are correlated, so its strength is discounted.
	indirect bool
	// own says that the count is of a property of the vertex itself, which needs no test.
	own bool
	// allows, unless nil, is a further condition on the vertex.
	allows func(v int) bool
}

// fact is the strongest that has been found for a vertex.
type fact struct {
	strength, k, d float64
	text           func(v int, k, d float64) string
}

// search tries each kind of fact on the vertices of a list.
type search struct {
	List
	ctx  context.Context
	best []fact // for each position that is to get a reason
	buf  []int32
}

// Reasons returns the reasons of the first depth vertices of the list. It looks for
// facts only among the likely targets and in the upper half of the list.
func Reasons(ctx context.Context, l List, depth int) ([]string, error) {
	l.Top = max(l.Top, 1)
	s := &search{List: l, ctx: ctx, buf: make([]int32, 0, l.Graph.Order())}
	s.best = make([]fact, min(depth, max(l.Top, len(l.Ranking)/2)))
	s.tryLinks()
	s.tryArcs()
	s.tryAttributes()
	reasons := slices.Repeat([]string{None}, depth)
	for i, f := range s.best {
		if f.text != nil {
			reasons[i] = f.text(l.Ranking[i], f.k, f.d)
		}
	}
	return reasons, ctx.Err()
}

// totals returns the successes and the trials of some vertices.
func (c count) totals(vertices []int) (k, d float64) {
	for _, v := range vertices {
		k += c.k[v]
		d += c.d[v]
	}
	return k, d
}

// try gives a kind of fact to the vertices for which it is the strongest so far. Its strength
// is the binomial log-likelihood ratio k·log(q/p) + (d−k)·log((1−q)/(1−p)), where q is
// the rate among the seeds and the top of the list, and p that among the ambiguous vertices.
func (s *search) try(c count) {
	k, d := c.totals(s.Ranking)
	if k == 0 || k == d || s.ctx.Err() != nil {
		return
	}
	p := k / d
	topK, topD := c.totals(s.Ranking[:s.Top])
	seedK, seedD := c.totals(s.Seeds)
	q := (topK + seedK + p) / (topD + seedD + 1)
	high := q > p
	agree := tail(seedK, seedD, p, high) <= level && len(s.Seeds) > 1
	if c.presumed && high {
		agree = tail(seedK, seedD, p, false) > level
	}
	if z := s.topScore(c, p); !agree || math.Abs(z) < leastZ || z > 0 != high {
		return
	}
	state, background := c.text, fmt.Sprintf(", against %s for other vertices", percent(p))
	text := func(v int, k, d float64) string { return state(v, k, d) + background }
	for i, v := range s.Ranking[:len(s.best)] {
		k, d := c.k[v], c.d[v]
		strength := k*math.Log(q/p) + (d-k)*math.Log((1-q)/(1-p))
		if strength < math.Log(leastRatio) || c.allows != nil && !c.allows(v) {
			continue
		}
		if c.indirect {
			strength /= 4
		}
		if strength > s.best[i].strength && (c.own || tail(k, d, p, high) <= level) {
			s.best[i] = fact{strength, k, d, text}
		}
	}
}

// topScore returns the z-score of the top of the list as a sample from the whole list, in
// the residuals (k − dp)/√d. Their variance is measured, as neighbours are not independent.
func (s *search) topScore(c count, p float64) float64 {
	residuals := make([]float64, len(s.Ranking))
	for i, v := range s.Ranking {
		residuals[i] = (c.k[v] - c.d[v]*p) / math.Sqrt(max(c.d[v], 1))
	}
	mean, variance := stat.MeanVariance(residuals, nil)
	variance *= 1/float64(s.Top) - 1/float64(len(residuals))
	return (stat.Mean(residuals[:s.Top], nil) - mean) / math.Sqrt(variance+1e-300)
}

// tail returns P(K ≥ k), or else P(K ≤ k), for K binomial with d trials at rate p.
func tail(k, d, p float64, upper bool) float64 {
	if d == 0 {
		return 1
	}
	binomial := distuv.Binomial{N: d, P: p}
	if upper {
		return binomial.Survival(k - 1)
	}
	return binomial.CDF(k)
}

// percent keeps one significant digit of a small share.
func percent(share float64) string {
	digits := max(0, -int(math.Floor(math.Log10(100*min(share, 1-share)))))
	return strconv.FormatFloat(100*share, 'f', digits, 64) + "%"
}
