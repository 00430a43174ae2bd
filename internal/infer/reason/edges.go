package reason

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// indicator returns 1 for each of the given vertices, and 0 for the rest.
func (s *search) indicator(lists ...[]int) []float64 {
	set := make([]float64, s.Graph.Order())
	for _, v := range slices.Concat(lists...) {
		set[v] = 1
	}
	return set
}

// amongNeighbours counts the neighbours of each vertex that are in a set.
func amongNeighbours(g *graph.Graph, set []float64) count {
	c := count{k: make([]float64, len(set)), d: make([]float64, len(set))}
	g.MulVec(c.k, set, 1)
	for v := range c.d {
		c.d[v] = float64(g.Degree(v))
	}
	return c
}

// ofIts returns a text such as "3 of its 8 neighbours are seeds", from its parts.
func ofIts(noun, where, singular, plural string) func(v int, k, d float64) string {
	return func(_ int, k, d float64) string {
		predicate := plural
		if k == 1 {
			predicate = singular
		}
		if d == 1 && k == 1 {
			return fmt.Sprintf("its one %s%s %s", noun, where, predicate)
		}
		return fmt.Sprintf("%.0f of its %s%s %s", k, words.Count(int(d), noun), where, predicate)
	}
}

// inLayer is a search among the edges of one layer.
type inLayer struct {
	*search
	graph.Layer
	where string // names it, unless it is the only one
}

func (s inLayer) tryDegree() {
	degrees := make([]float64, s.Graph.Order())
	for v := range degrees {
		degrees[v] = float64(s.Graph.Degree(v))
		if degrees[v] == 0 && s.where != "" {
			degrees[v] = math.NaN() // it is absent from the layer
		}
	}
	s.tryOwn(graph.Column{Name: "degree" + s.where}, degrees, s.indicator(s.Seeds))
}

func (s inLayer) tryLinks() {
	one, many := "a seed of the target", "seeds of the target"
	if s.Checked {
		one, many = "a known target", "known targets"
	}
	isSeed := s.indicator(s.Seeds)
	seeds := amongNeighbours(s.Graph, isSeed)
	others := amongNeighbours(s.Graph, s.indicator(s.Others))
	seeds.presumed = true
	seeds.allows = func(v int) bool { return seeds.k[v] > others.k[v] }
	seeds.text = func(v int, k, d float64) string {
		return fmt.Sprintf("linked to %s: %s", s.nameSeeds(v, isSeed), ofIts("neighbour", s.where, "is "+one, "are "+many)(v, k, d))
	}
	s.try(seeds)

	near := make([]float64, len(isSeed))
	for v, k := range seeds.k {
		near[v] = min(k, 1)
	}
	twoSteps := amongNeighbours(s.Graph, near)
	for _, seed := range s.Seeds { // a path back to the seed itself does not count
		for _, u := range s.Graph.Neighbors(s.buf, seed) {
			if seeds.k[u] == 1 {
				twoSteps.k[seed]--
			}
		}
	}
	twoSteps.presumed, twoSteps.indirect = true, true
	twoSteps.text = ofIts("neighbour", s.where, "is linked to "+one, "are linked to "+many)
	s.try(twoSteps)

	likely := amongNeighbours(s.Graph, s.indicator(s.Seeds, s.Ranking[:s.Top]))
	likely.circular = true
	likely.text = ofIts("neighbour", s.where, "is a likely target", "are likely targets")
	s.tryBoth(likely, ofIts("neighbour", s.where, "is probably outside the target", "are probably outside the target"))
}

// nameSeeds names the first few seeds among the neighbours of v.
func (s inLayer) nameSeeds(v int, isSeed []float64) string {
	const most = 3
	var names []string
	for _, u := range s.Graph.Neighbors(s.buf, v) {
		switch {
		case isSeed[u] == 0:
		case s.Names == nil:
			names = append(names, strconv.Itoa(int(u)))
		default:
			names = append(names, s.Names[u])
		}
	}
	if len(names) > most {
		names = append(names[:most], fmt.Sprint(len(names)-most, " more"))
	}
	last := len(names) - 1
	if last == 0 {
		return s.noun() + " " + names[0]
	}
	return s.noun() + "s " + strings.Join(names[:last], ", ") + " and " + names[last]
}

// amongArcs counts over the arcs at each vertex. The function judge is told the other end,
// whether the arc leaves the vertex and its weight, and says whether it is a trial and a success.
func (s inLayer) amongArcs(judge func(other int32, out bool, weight float32) (trial, success bool)) count {
	c := count{k: make([]float64, s.Graph.Order()), d: make([]float64, s.Graph.Order())}
	add := func(v, other int32, out bool, weight float32) {
		if trial, success := judge(other, out, weight); trial {
			c.d[v]++
			if success {
				c.k[v]++
			}
		}
	}
	for arc := range s.Arcs.All {
		add(arc.From, arc.To, true, arc.Weight)
		add(arc.To, arc.From, false, arc.Weight)
	}
	return c
}

func (s inLayer) tryArcs() {
	if s.Arcs.Size() == 0 {
		return
	}
	if s.Directions && s.Arcs.Directed() {
		c := s.amongArcs(func(_ int32, out bool, _ float32) (bool, bool) { return true, out })
		c.text = ofIts("edge", s.where, "points away from it", "point away from it")
		s.tryBoth(c, ofIts("edge", s.where, "points to it", "point to it"))
	}
	if !s.Weights || !s.Arcs.Weighted() {
		return
	}
	median := medianWeight(s.Arcs)
	likely := s.indicator(s.Seeds, s.Ranking[:s.Top])
	above := "a weight above " + number(float64(median))
	atMost := "a weight of at most " + number(float64(median))
	c := s.amongArcs(func(_ int32, _ bool, weight float32) (bool, bool) { return true, weight > median })
	c.text = ofIts("edge", s.where, "has "+above, "have "+above)
	s.tryBoth(c, ofIts("edge", s.where, "has "+atMost, "have "+atMost))

	c = s.amongArcs(func(other int32, _ bool, weight float32) (bool, bool) { return weight > median, likely[other] == 1 })
	c.circular = true
	c.text = ofIts("edge", s.where, "with "+above+" leads to a likely target", "with "+above+" lead to likely targets")
	s.try(c)
}

func medianWeight(arcs *graph.Arcs) float32 {
	weights := make([]float32, 0, arcs.Size())
	for arc := range arcs.All {
		weights = append(weights, arc.Weight)
	}
	slices.Sort(weights)
	return weights[(len(weights)-1)/2]
}
