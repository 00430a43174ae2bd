// Package reason finds, for each vertex near the top of a list, a fact that speaks for it.
//
// Every fact is a count, such as "k of its d neighbours are seeds", that beats the rate p of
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

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vertexnom/vertexnom/graph"
)

// None is the reason of a vertex for which no fact beats the background.
const None = "no single fact stands out"

const (
	// level is that of the one-sided binomial tests of the seeds, and of a vertex's count.
	level = 0.05
	// These are how many standard errors the seeds, and the top of the list, must lie above the
	// background. The second is high because some dozens of counts are tried.
	seedsZ, topZ = 1.645, 3.5
	// leastRatio is the likelihood ratio below which a fact is not worth stating.
	leastRatio = 1.5
)

// List is a list and what it was made from.
type List struct {
	Graph      *graph.Graph
	Layers     []graph.Layer     // at least one, which for a single graph is that graph
	Recorded   []graph.Layer     // those whose rows describe the vertices
	Attributes *graph.Attributes // or nil
	// Weights and Directions say which properties of the arcs were used.
	Weights, Directions bool
	Names               []string // or nil, for numbers from 0
	Seeds, Others       []int    // the seeds of the target, and those outside it
	// Checked says that those include checked vertices, and so are not to be called seeds.
	Checked bool
	Ranking []int
	// Top is how many vertices of the ranking count as likely targets.
	Top int
}

// noun is what a known vertex of the target is called.
func (l List) noun() string {
	if l.Checked {
		return "known target"
	}
	return "seed"
}

// count is a kind of fact: for each vertex, k successes in d trials.
type count struct {
	k, d []float64
	// text states the fact for a vertex, without its background.
	text func(v int, k, d float64) string
	// presumed says that the count speaks for a vertex unless the seeds contradict that.
	// Any other count needs their support.
	presumed bool
	// indirect says that the count rests on longer paths. It is then harder
	// to check and its trials are correlated, so its strength is discounted.
	indirect bool
	// circular says that the count rests on the list itself, so that any other fact is better.
	circular bool
	// own says that the count is of a property of the vertex itself, which needs no test.
	own bool
	// allows, unless nil, is a further condition on the vertex.
	allows func(v int) bool
}

// fact is the strongest that has been found for a vertex.
type fact struct {
	circular       bool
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
	for _, layer := range l.Layers {
		in := inLayer{search: s, Layer: layer}
		if len(l.Layers) > 1 {
			in.where = " in " + layer.Name
		}
		in.tryLinks()
		in.tryArcs()
		in.tryDegree()
	}
	s.tryRecords()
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
	// The seeds are tested as a sample of vertices, and by their counts in case those are rare.
	z := s.zScores(c, p)
	agree := z(s.Seeds) > seedsZ && tail(seedK, seedD, p) <= level
	background := fmt.Sprintf(", against %s for other vertices", percent(p))
	if c.presumed {
		agree = z(s.Seeds) > -seedsZ
	} else if !c.own {
		background += fmt.Sprintf(" and %.0f%% for the %ss", 100*seedK/seedD, s.noun())
	}
	if !agree || q <= p || !(z(s.Ranking[:s.Top]) >= topZ) {
		return
	}
	state := c.text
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
		if f := (fact{c.circular, strength, k, d, text}); f.beats(s.best[i]) && (c.own || tail(k, d, p) <= level) {
			s.best[i] = f
		}
	}
}

func (f fact) beats(g fact) bool {
	if g.text != nil && f.circular != g.circular {
		return g.circular
	}
	return f.strength > g.strength
}

// zScores returns a function that gives the z-score of some vertices as a sample from the list, in
// the residuals (k − dp)/√d. Their variance is measured, as neighbours are not independent.
func (s *search) zScores(c count, p float64) func(vertices []int) float64 {
	residuals := func(vertices []int) []float64 {
		all := make([]float64, len(vertices))
		for i, v := range vertices {
			all[i] = (c.k[v] - c.d[v]*p) / math.Sqrt(max(c.d[v], 1))
		}
		return all
	}
	mean, sd := stat.MeanStdDev(residuals(s.Ranking), nil)
	return func(vertices []int) float64 {
		return (stat.Mean(residuals(vertices), nil) - mean) / stat.StdErr(sd, float64(len(vertices)))
	}
}

// tail returns P(K ≥ k), for K binomial with d trials at rate p.
func tail(k, d, p float64) float64 {
	if k == 0 {
		return 1
	}
	return distuv.Binomial{N: d, P: p}.Survival(k - 1)
}

// tryBoth tries a count, and then that of its failures, which has the given text.
func (s *search) tryBoth(c count, failures func(v int, k, d float64) string) {
	s.try(c)
	floats.SubTo(c.k, c.d, c.k)
	c.text = failures
	s.try(c)
}

// percent keeps one significant digit of a small share.
func percent(share float64) string {
	digits := max(0, -int(math.Floor(math.Log10(100*min(share, 1-share)))))
	return strconv.FormatFloat(100*share, 'f', digits, 64) + "%"
}
