package nominations

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/schemes"
)

func newLayer(t *testing.T, name string, n int, directed bool, arcs ...graph.Arc) graph.Layer {
	t.Helper()
	var edges []graph.Edge
	for _, a := range arcs {
		edges = append(edges, graph.Edge{U: a.From, V: a.To})
	}
	l := graph.Layer{Name: name}
	var err error
	if l.Graph, err = graph.FromEdges(n, edges); err == nil {
		l.Arcs, err = graph.NewArcs(n, arcs, directed)
	}
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// listOn has the seed 0, and the given ranking.
func listOn(t *testing.T, ranking []int, layers ...graph.Layer) *List {
	t.Helper()
	g, err := graph.Union(layers)
	if err != nil {
		t.Fatal(err)
	}
	n := g.Order()
	l := &List{
		Problem: schemes.Problem{Graph: g, Layers: layers, Seeds: []schemes.Seed{{Vertex: 0}}},
		Result:  &schemes.Result{Ranking: ranking, Scores: make([]float64, n), Reasons: make([]string, n), Probabilities: slices.Repeat([]float64{0.5}, n)},
	}
	for v := range n {
		l.Names = append(l.Names, fmt.Sprintf(`<a & "%d">`, v))
	}
	return l
}

func TestLayoutsRepeatAndLabelsDoNotOverlap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		widths, density := make([]float64, 1+rng.IntN(mostNominees+mostKnown+mostConnectors)), math.Pow(rng.Float64(), 4)
		var edges [][2]int
		for i := range widths {
			widths[i] = 40 + 120*rng.Float64()
			for j := range i {
				if rng.Float64() < density {
					edges = append(edges, [2]int{j, i})
				}
			}
		}
		at, height := layOut(widths, edges)
		if again, _ := layOut(widths, edges); !slices.Equal(at, again) {
			t.Fatalf("two layouts of %v differ", edges)
		}
		for i, p := range at {
			if inside := p.X > 0 && p.X < pictureWidth && p.Y > 0 && p.Y < height; !inside {
				t.Fatalf("%v is outside the picture", p)
			}
			for j, q := range at[:i] {
				if math.Abs(p.X-q.X) < (widths[i]+widths[j])/2-1 && math.Abs(p.Y-q.Y) < boxHeight-1 {
					t.Fatalf("of %d boxes with %d edges, those at %v and %v overlap", len(at), len(edges), p, q)
				}
			}
		}
	}
}

func TestACommonNeighbourJoinsNomineesToTheSeeds(t *testing.T) {
	star := newLayer(t, "", 5, false, graph.Arc{From: 0, To: 3}, graph.Arc{From: 1, To: 3}, graph.Arc{From: 2, To: 3}, graph.Arc{From: 0, To: 4})
	got := newSubgraph(listOn(t, []int{2, 1, 3, 4}, star), 2).members
	if want := []member{{2, roleNominee}, {1, roleNominee}, {0, roleSeed}, {3, roleConnector}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOnlyTheStrongestLinksOfACliqueAreDrawn(t *testing.T) {
	const n = 12
	var arcs []graph.Arc
	var ranking []int
	for v := int32(1); v < n; v++ {
		ranking = append(ranking, int(v))
		for u := range v {
			arcs = append(arcs, graph.Arc{From: u, To: v, Weight: float32(n - v + u)})
		}
	}
	g := newSubgraph(listOn(t, ranking, newLayer(t, "", n, false, arcs...)), n)
	for _, p := range g.pairs {
		u, v := g.members[p.a].vertex, g.members[p.b].vertex
		// The seed keeps its links, and the other vertices form a path of the heaviest.
		if want := v == 0 || v-u == 1; p.drawn != want && v-u != 2 {
			t.Errorf("the link from %d to %d is drawn: %v", u, v, p.drawn)
		}
	}
}

func TestLayersReachThePageAndTheGraphML(t *testing.T) {
	l := listOn(t, []int{2, 1},
		newLayer(t, "calls & texts", 3, true, graph.Arc{From: 1, To: 0, Weight: 5}, graph.Arc{From: 1, To: 2, Weight: 2}),
		newLayer(t, "kin", 3, false, graph.Arc{From: 0, To: 2, Weight: 1}))
	f := Folder{Dir: t.TempDir(), Respell: strings.Clone}
	if err := f.Write(func(add func(*List) error) error { return add(l) }); err != nil {
		t.Fatal(err)
	}
	for name, parts := range map[string][]string{
		"nominations.html":    {"</svg>calls &amp; texts</li>", "</svg>kin</li>", "No seed could be hidden"},
		"nominations.graphml": {`<data key="layer">kin</data>`, `<data key="rank">2</data>`, `<data key="probability">0.5</data>`},
	} {
		text, err := os.ReadFile(filepath.Join(f.Dir, name))
		for _, part := range parts {
			if !strings.Contains(string(text), part) {
				t.Errorf("%s lacks %s: %v", name, part, err)
			}
		}
	}
	read, err := graphio.ReadFile(filepath.Join(f.Dir, "nominations.graphml"), graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := map[[2]int]float32{}
	for a := range read.Arcs.All {
		got[[2]int{slices.Index(l.Names, read.Names[a.From]), slices.Index(l.Names, read.Names[a.To])}] = a.Weight
	}
	if want := map[[2]int]float32{{1, 0}: 5, {1, 2}: 2, {0, 2}: 1, {2, 0}: 1}; !reflect.DeepEqual(got, want) {
		t.Errorf("the arcs are %v, want %v", got, want)
	}
}

func TestShortLabelsKeepWhatDiffers(t *testing.T) {
	names := []string{"customer.number.17@example.org", "customer.number.28@example.org", "an altogether different name", "short"}
	for i, want := range []string{"…umber.17@example…", "…umber.28@example…", "an altogether dif…", "short"} {
		if got := shorten(names[i], names, 18); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheTrustSentenceCountsTheChecked(t *testing.T) {
	l := listOn(t, []int{3, 4, 5, 6}, newLayer(t, "", 7, false))
	l.Problem.Checked = []schemes.Seed{{Vertex: 1}, {Vertex: 2, Block: schemes.NotTarget}}
	l.Result.Warnings = []string{"one large tie: the order is random"}
	const want = "Of the 2 checked so far, 1 is a target (50%); expect about 2 targets among the next 4, but take care: one large tie."
	if got := trustSentence(l); got != want {
		t.Errorf("got %q", got)
	}
}
