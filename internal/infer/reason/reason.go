package reason

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Evidence is what a list was made from.
type Evidence struct {
	Graph      *graph.Graph
	Arcs       *graph.Arcs       // or nil
	Attributes *graph.Attributes // or nil
	Names      []string          // or nil, for numbers from 0
	Seeds      []int             // of the target
	Top        []int             // the vertices that the list takes for the rest of it
	// Places, unless nil, gives the points by which a kind of likeness was judged.
	Places func(Kind) dense.Matrix
}

// Teller gives reasons. It is not safe for concurrent use.
type Teller struct {
	Evidence
	isSeed, isLikely []bool
	// likelyShare is how many of the seeds' neighbours are seeds or in the top, and
	// cohesive whether that is more than among all vertices' neighbours.
	likelyShare  float64
	cohesive     bool
	medianDegree int
	places       map[Kind]dense.Matrix
	traits       *traits
	buf          []int32
	seedsBeside  [][]int32 // of each vertex
	shared       []int     // scratch, all 0
}

// NewTeller returns a teller for a list, which needs a seed.
func NewTeller(e Evidence) *Teller {
	g, n := e.Graph, e.Graph.Order()
	t := &Teller{Evidence: e, isSeed: make([]bool, n), isLikely: make([]bool, n), places: map[Kind]dense.Matrix{}, buf: make([]int32, 0, n)}
	volume := 0
	for i, v := range slices.Concat(e.Seeds, e.Top) {
		t.isSeed[v], t.isLikely[v] = i < len(e.Seeds), true
		volume += g.Degree(v)
	}
	var degrees []int
	likely, all := 0, 0
	for _, s := range e.Seeds {
		likely, all = likely+len(t.among(s, t.isLikely)), all+g.Degree(s)
		degrees = append(degrees, g.Degree(s))
	}
	slices.Sort(degrees)
	t.medianDegree, t.likelyShare = degrees[len(degrees)/2], float64(likely)/float64(max(all, 1))
	t.cohesive = t.likelyShare >= float64(volume)/float64(2*g.Size()+1)
	return t
}

// Tell says in a few words what a kind of evidence shows of a vertex.
func (t *Teller) Tell(v int, kind Kind) string {
	switch kind {
	case Attribute, Surroundings:
		return t.attribute(v, kind == Surroundings)
	case None:
		return "nothing in particular speaks for it"
	}
	if t.Graph.Degree(v) == 0 {
		return "has no edges"
	}
	switch kind {
	case Degree:
		return fmt.Sprintf("has %s, where the seeds' median is %d", words.Count(t.Graph.Degree(v), "neighbour"), t.medianDegree)
	case Weight:
		return t.weight(v)
	case Direction:
		heads, _ := t.Arcs.Out(v)
		return fmt.Sprintf("sends to %d of its %s, in a pattern like the seeds'", len(heads), t.neighbours(v))
	case Flow:
		return "sends and receives like " + t.nearest(v, kind)
	}
	// Where the target holds together, a link to a seed moves every view of the graph.
	if seeds := t.among(v, t.isSeed); len(seeds) > 0 && t.cohesive {
		// A block model hears every neighbour, and the seeds may be few among them.
		if likely := len(t.among(v, t.isLikely)); kind == Block && likely > 4*len(seeds) {
			return fmt.Sprintf("linked to %s; %d of its %s are likely targets", t.list(seeds), likely, t.neighbours(v))
		}
		return fmt.Sprintf("linked to %s (%d of its %s)", t.list(seeds), len(seeds), t.neighbours(v))
	}
	switch kind {
	case Position:
		return "placed in the graph like " + t.nearest(v, kind)
	case Block:
		return fmt.Sprintf("%d of its %s are likely targets, as are %.0f%% of the seeds'", len(t.among(v, t.isLikely)), t.neighbours(v), 100*t.likelyShare)
	}
	return t.twoSteps(v)
}

func (t *Teller) neighbours(v int) string { return words.Count(t.Graph.Degree(v), "neighbour") }

// among returns the neighbours of v that are in a set.
func (t *Teller) among(v int, set []bool) (found []int) {
	for _, u := range t.Graph.Neighbors(t.buf, v) {
		if set[u] {
			found = append(found, int(u))
		}
	}
	return found
}

// list names the first few of some seeds.
func (t *Teller) list(seeds []int) string {
	const most = 3
	var names []string
	for _, s := range seeds[:min(len(seeds), most)] {
		if t.Names == nil {
			names = append(names, strconv.Itoa(s))
		} else {
			names = append(names, t.Names[s])
		}
	}
	if len(seeds) > most {
		names = append(names, fmt.Sprint(len(seeds)-most, " more"))
	}
	last := len(names) - 1
	if last == 0 {
		return "seed " + names[0]
	}
	return "seeds " + strings.Join(names[:last], ", ") + " and " + names[last]
}

// candidates bounds the seeds with which each vertex is compared.
const candidates = 64

// twoSteps names the seed with which v has most neighbours in common.
func (t *Teller) twoSteps(v int) string {
	if t.seedsBeside == nil {
		t.seedsBeside = make([][]int32, t.Graph.Order())
		for _, s := range t.Seeds {
			for _, u := range t.Graph.Neighbors(t.buf, s) {
				if len(t.seedsBeside[u]) < candidates {
					t.seedsBeside[u] = append(t.seedsBeside[u], int32(s))
				}
			}
		}
		t.shared = make([]int, t.Graph.Order())
	}
	best, most, neighbours := 0, 0, t.Graph.Neighbors(t.buf, v)
	for _, u := range neighbours {
		for _, s := range t.seedsBeside[u] {
			t.shared[s]++
			if t.shared[s] > most {
				best, most = int(s), t.shared[s]
			}
		}
	}
	for _, u := range neighbours {
		for _, s := range t.seedsBeside[u] {
			t.shared[s] = 0
		}
	}
	if most == 0 {
		return "no seed is within two steps; ranked by longer paths"
	}
	return fmt.Sprintf("shares %d of its %s with %s", most, t.neighbours(v), t.list([]int{best}))
}

// nearest names the seed that lies nearest to v.
func (t *Teller) nearest(v int, kind Kind) string {
	if t.Places == nil {
		return "the seeds"
	}
	if _, ok := t.places[kind]; !ok {
		t.places[kind] = dense.Transpose(t.Places(kind))
	}
	points, best, least := t.places[kind], t.Seeds[0], math.Inf(1)
	for _, s := range t.Seeds[:min(len(t.Seeds), candidates)] {
		if d := dense.Dot(points.Row(s), points.Row(s)) - 2*dense.Dot(points.Row(s), points.Row(v)); d < least {
			best, least = s, d
		}
	}
	return t.list([]int{best})
}

// weight says how much of v's weight goes to the seeds, or else to the likely targets.
func (t *Teller) weight(v int) string {
	var seeds []int
	var toSeeds, toLikely, total float64
	weights := map[int]float64{}
	for _, neighbour := range t.Graph.Neighbors(t.buf, v) {
		u := int(neighbour)
		weight := t.arc(u, v) + t.arc(v, u)
		total += weight
		if t.isLikely[u] {
			toLikely += weight
		}
		if t.isSeed[u] {
			seeds, weights[u], toSeeds = append(seeds, u), weight, toSeeds+weight
		}
	}
	total = max(total, 1e-300)
	if toSeeds/total > float64(len(seeds))/float64(t.Graph.Degree(v)) {
		slices.SortStableFunc(seeds, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
		return fmt.Sprintf("strongly linked to %s (%.0f%% of its weight)", t.list(seeds), 100*toSeeds/total)
	}
	return fmt.Sprintf("%.0f%% of its weight goes to likely targets (%d of its %s)", 100*toLikely/total, len(t.among(v, t.isLikely)), t.neighbours(v))
}

// arc returns the size of the weight from one vertex to another, or 0.
func (t *Teller) arc(from, to int) float64 {
	heads, weights := t.Arcs.Out(from)
	if i, ok := slices.BinarySearch(heads, int32(to)); ok {
		return math.Abs(float64(weights[i]))
	}
	return 0
}
