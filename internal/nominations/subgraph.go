package nominations

import (
	"cmp"
	"maps"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

// The most vertices of each kind that a picture has room to label.
const (
	mostNominees   = 20
	mostKnown      = 25 // seeds and checked vertices of the target
	mostConnectors = 10
)

// The roles of a subgraph's vertices.
const (
	roleNominee   = "nominee"
	roleSeed      = "seed"
	roleChecked   = "checked"
	roleConnector = "connector" // joins the seeds to a nominee that touches none
)

// subgraph is the top nominees, the known targets nearest to them, and their links.
type subgraph struct {
	members []member // the nominees come first, in order
	known   int      // targets in the whole graph
	layers  []graph.Layer
	pairs   []pair
}

type member struct {
	vertex int
	role   string
}

func (m member) isKnown() bool { return m.role == roleSeed || m.role == roleChecked }

// newSubgraph takes no more nominees than are listed.
func newSubgraph(l *List, listed int) *subgraph {
	p := l.Problem
	s := &subgraph{layers: p.Layers}
	if len(s.layers) == 0 {
		s.layers = []graph.Layer{{Graph: p.Graph, Arcs: p.Arcs}}
	}
	seeds := inTarget(p.Seeds)
	known := slices.Concat(seeds, inTarget(p.Checked))
	s.known = len(known)
	nominees := l.top(min(listed, mostNominees))
	between := connectors(p.Graph, nominees, known)
	for _, v := range nominees {
		s.members = append(s.members, member{v, roleNominee})
	}
	for _, v := range cover(p.Graph, known, slices.Concat(nominees, between), mostKnown, 0) {
		role := roleChecked
		if slices.Contains(seeds, v) {
			role = roleSeed
		}
		s.members = append(s.members, member{v, role})
	}
	for _, v := range between {
		s.members = append(s.members, member{v, roleConnector})
	}
	s.findLinks()
	s.chooseLinks()
	return s
}

// connectors returns a few common neighbours of the known targets and the nominees that
// touch none of them. In a bipartite graph there would be no links without these.
func connectors(g *graph.Graph, nominees, known []int) []int {
	apart := slices.DeleteFunc(slices.Clone(nominees), func(v int) bool {
		return slices.ContainsFunc(known, func(u int) bool { return g.HasEdge(u, v) })
	})
	if len(apart) == 0 {
		return nil
	}
	share, buf := map[int]float64{}, make([]int32, 0, g.Order()) // of a vertex's neighbours that are known
	for _, u := range known {
		for _, v := range g.Neighbors(buf, u) {
			share[int(v)] += 1 / float64(g.Degree(int(v))+1)
		}
	}
	for _, v := range slices.Concat(nominees, known) {
		delete(share, v)
	}
	candidates := slices.SortedFunc(maps.Keys(share), func(a, b int) int { return cmp.Or(cmp.Compare(share[b], share[a]), a-b) })
	candidates = slices.DeleteFunc(candidates, func(u int) bool {
		return !slices.ContainsFunc(apart, func(v int) bool { return g.HasEdge(u, v) })
	})
	return cover(g, candidates, apart, mostConnectors, 1)
}

// cover greedily picks the candidates with the most links to the wanted vertices, and the
// earlier of equals. Each further link to a vertex counts for less, so that few are left out.
// It stops when the best links are worth less than leastGain, where a first link is worth 1.
func cover(g *graph.Graph, candidates, wanted []int, most int, leastGain float64) (picked []int) {
	candidates = slices.Clone(candidates)
	links := make([][]int, len(candidates))
	for i, u := range candidates {
		for j, v := range wanted {
			if g.HasEdge(u, v) {
				links[i] = append(links[i], j)
			}
		}
	}
	worth := slices.Repeat([]float64{1}, len(wanted))
	for len(picked) < most && len(candidates) > 0 {
		best, bestGain := 0, 0.0
		for i := range candidates {
			gain := 0.0
			for _, j := range links[i] {
				gain += worth[j]
			}
			if gain > bestGain {
				best, bestGain = i, gain
			}
		}
		if bestGain < leastGain {
			break
		}
		for _, j := range links[best] {
			worth[j] /= 4
		}
		picked = append(picked, candidates[best])
		candidates = slices.Delete(candidates, best, best+1)
		links = slices.Delete(links, best, best+1)
	}
	return picked
}
