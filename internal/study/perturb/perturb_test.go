package perturb

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/sim"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func withHubs(t *testing.T) (*graph.Graph, []int) {
	t.Helper()
	m := sim.Model{Lambda: [][]float64{{0.03, 0.01}, {0.01, 0.03}}, Sizes: []int{200, 200}, DegreeExponent: 2.5}
	g, classes, err := m.Sample(t.Context(), seeded(1), 1)
	if err != nil {
		t.Fatal(err)
	}
	return g, classes
}

func TestHubsComeFromOneAndAHalfTimesAsManyMembersOfHighestDegree(t *testing.T) {
	// Vertex v of class 0 has v leaves, which are of no class.
	classes, edges := make([]int, 30), []graph.Edge(nil)
	for v := range int32(30) {
		for range v {
			edges = append(edges, graph.Edge{U: v, V: int32(len(classes))})
			classes = append(classes, -1)
		}
	}
	g := must(graph.FromEdges(len(classes), edges))
	for count, least := range map[int]int{10: 15, 3: 25, 1: 28, 25: 0} {
		drawn := map[int]bool{}
		for seed := range 100 {
			seeds := Hubs(seeded(seed), g, classes, []int{count})
			if len(slices.Compact(slices.Sorted(slices.Values(seeds)))) != count {
				t.Fatalf("%v are not %d vertices", seeds, count)
			}
			for _, v := range seeds {
				drawn[v] = true
			}
		}
		if all := slices.Sorted(maps.Keys(drawn)); all[0] != least || len(all) != 30-least {
			t.Errorf("%d seeds came from %v, want %d to 29", count, all, least)
		}
	}
}

// Where all degrees and distances are equal, nothing but the numbering could favour a vertex.
func TestPickedSeedsDoNotFollowTheNumbering(t *testing.T) {
	complete := must(graph.FromRows(40, 1, func(_ int, row []uint64) {
		for i := range row {
			row[i] = math.MaxUint64
		}
	}))
	for name, pick := range map[string]func(*rand.Rand, *graph.Graph, []int, []int) []int{"hubs": Hubs, "nearby": Nearby} {
		low := 0
		for seed := range 400 {
			for _, v := range pick(seeded(seed), complete, make([]int, 40), []int{5}) {
				low += 1 - v/20
			}
		}
		if math.Abs(float64(low)-1000) > 90 { // four standard deviations
			t.Errorf("%s: %d of 2000 seeds are in the lower half", name, low)
		}
	}
}

// distances relaxes every edge until nothing changes. It gives the order for an unreachable vertex.
func distances(g *graph.Graph, start int) []int {
	d := slices.Repeat([]int{g.Order()}, g.Order())
	d[start] = 0
	for changed := true; changed; {
		changed = false
		for u := range d {
			for _, v := range g.Neighbors(nil, u) {
				if d[u]+1 < d[v] {
					d[v], changed = d[u]+1, true
				}
			}
		}
	}
	return d
}

func TestNearbySeedsAreTheClosestMembersAndThenRandomOnes(t *testing.T) {
	g, classes := withHubs(t)
	for seed := range 20 {
		// The second class takes more members than its largest component has.
		seeds := Nearby(seeded(seed), g, classes, []int{10, 199})
		for k, own := range [][]int{seeds[:10], seeds[10:]} {
			d, farthest := distances(g, own[0]), 0
			for _, v := range own {
				farthest = max(farthest, d[v])
			}
			taken := 0
			for v, class := range classes {
				if class == k && slices.Contains(own, v) {
					taken++
				} else if class == k && d[v] < farthest {
					t.Fatalf("vertex %d at distance %d is left, and one at %d is taken", v, d[v], farthest)
				}
			}
			if taken != []int{10, 199}[k] {
				t.Fatalf("class %d has %d seeds", k, taken)
			}
		}
	}
}

func TestWrongSeedsAreOfOtherClassesAndNested(t *testing.T) {
	classes, seeds := []int{0, 0, 0, 0, 1, 1, 2, -1, -1}, []int{0, 1, 2, 4}
	for seed := range 20 {
		removed, wrong := Wrong(seeded(seed), classes, seeds, 3)
		if len(removed) != 2 || slices.Max(removed) > 2 || !slices.Equal(slices.Sorted(slices.Values(wrong)), []int{5, 6}) {
			t.Fatalf("%v give way to %v", removed, wrong)
		}
		if one, other := Wrong(seeded(seed), classes, seeds, 1); one[0] != removed[0] || other[0] != wrong[0] {
			t.Fatalf("%v and %v do not start %v and %v", one, other, removed, wrong)
		}
	}
}

// shared counts the edges of a that b has too.
func shared(a, b *graph.Graph) int {
	return len(slices.DeleteFunc(edgesOf(a), func(e graph.Edge) bool { return !b.HasEdge(int(e.U), int(e.V)) }))
}

func TestNoiseDropsAndAddsItsShares(t *testing.T) {
	g, _ := withHubs(t)
	size := float64(g.Size())
	apply := func(n Noise) *graph.Graph { return must(n.Apply(seeded(2), graph.Layer{Graph: g})).Graph }
	noisy := apply(Noise{Drop: 0.3, Add: 0.5})
	kept := shared(g, noisy)
	if math.Abs(float64(kept)-0.7*size) > 4*math.Sqrt(0.21*size) || noisy.Size()-kept != int(math.Round(size/2)) {
		t.Errorf("of %v edges, %d are kept and %d added", size, kept, noisy.Size()-kept)
	}
	if more := apply(Noise{Drop: 0.6, Add: 0.2}); shared(more, noisy) != more.Size() {
		t.Error("a sweep does not drop and add the same edges")
	}
	if _, err := (Noise{Add: 100}).Apply(seeded(2), graph.Layer{Graph: g}); err == nil {
		t.Error("more edges were added than there are pairs")
	}
}

func TestFalseEdgesLookLikeTrueOnes(t *testing.T) {
	g, classes := withHubs(t)
	half := [][]float64{{0.6, 0.6}, {0.6, 0.6}}
	arcs := must(sim.Marks{Direction: half, Weights: half}.SampleArcs(seeded(3), g, classes))
	trueArcs, weights := map[graph.Arc]bool{}, map[float32]bool{}
	for arc := range arcs.All {
		trueArcs[arc], weights[arc.Weight] = true, true
	}
	noisy := must(Noise{Drop: 0.3, Add: 1}.Apply(seeded(4), graph.Layer{Graph: g, Arcs: arcs}))
	var joined []graph.Edge
	falseArcs := 0.0
	for arc := range noisy.Arcs.All {
		joined = append(joined, graph.Edge{U: arc.From, V: arc.To})
		if g.HasEdge(int(arc.From), int(arc.To)) != trueArcs[arc] || !weights[arc.Weight] {
			t.Fatalf("%v is neither a true arc nor the copy of one", arc)
		} else if !trueArcs[arc] {
			falseArcs++
		}
	}
	if simple := must(graph.FromEdges(g.Order(), joined)); simple.Size() != noisy.Graph.Size() || shared(simple, noisy.Graph) != simple.Size() {
		t.Error("the arcs are not those of the graph")
	}
	if perEdge := falseArcs / float64(g.Size()); math.Abs(perEdge-1.2) > 0.05 {
		t.Errorf("a false edge has %.2f arcs, want 1.2", perEdge)
	}
}
