package schemes

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/sim"
)

func listOf(t *testing.T, s Scheme, p Problem) *Result {
	t.Helper()
	return mustNominate(t, s, p, rand.New(rand.NewPCG(1, 2)))
}

func hitsIn(list, blocks []int) (hits []bool) {
	for _, v := range list {
		hits = append(hits, blocks[v] == 0)
	}
	return hits
}

func withLayers(t *testing.T, p Problem, layers ...graph.Layer) Problem {
	t.Helper()
	union, err := graph.Union(layers)
	if err != nil {
		t.Fatal(err)
	}
	p.Graph, p.Layers = union, layers
	return p
}

// relabelled keeps the edges among the vertices that have a new number, which is not -1.
func relabelled(t *testing.T, g *graph.Graph, number []int) *graph.Graph {
	t.Helper()
	var edges []graph.Edge
	for u := range g.Order() {
		for _, v := range g.Neighbors(nil, u) {
			if number[u] >= 0 && number[v] >= 0 {
				edges = append(edges, graph.Edge{U: int32(number[u]), V: int32(number[v])})
			}
		}
	}
	g, err := graph.FromEdges(g.Order(), edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func shareOf(t *testing.T, r *Result, layer string) int {
	t.Helper()
	match := regexp.MustCompile(`single layers is divided among(?:.* ` + layer + ` \((\d+)%)?`).FindStringSubmatch(strings.Join(r.Notes, "\n"))
	if match == nil {
		t.Fatalf("no shares of the layers in %q", r.Notes)
	}
	share, _ := strconv.Atoi(match[1]) // a layer that is not named has none
	return share
}

// oracle ranks by the exact log-odds of each vertex, given the model and the true blocks of all the others.
func oracle(models sim.Layers, p Problem, blocks []int) []int {
	odds := make([]float64, len(blocks))
	for i, l := range p.Layers {
		for v := range odds {
			for u, block := range blocks {
				in, out := models[i].Lambda[0][block], models[i].Lambda[1][block]
				if l.Graph.HasEdge(u, v) {
					odds[v] += math.Log(in / out)
				} else if u != v {
					odds[v] += math.Log((1 - in) / (1 - out))
				}
			}
		}
	}
	list, _ := p.rank(odds, rand.New(rand.NewPCG(1, 2)))
	return list
}

func TestAutoNearsTheOptimumWhereTheUnionHidesTheBlocks(t *testing.T) {
	layer := func(within, between float64) sim.Model {
		return sim.Model{Lambda: [][]float64{{within, between}, {between, within}}, Sizes: []int{200, 200}}
	}
	models, rng := sim.Layers{layer(0.07, 0.035), layer(0.035, 0.07), layer(0.1, 0.1)}, rand.New(rand.NewPCG(1, 2))
	layers, blocks, err := models.Sample(t.Context(), rng, 1)
	if err != nil {
		t.Fatal(err)
	}
	p := withLayers(t, Problem{Workers: 1}, layers...)
	p = withSeeds(withSeeds(p, rng.Perm(400), blocks, 0, 8), rng.Perm(400), blocks, 1, 8)
	r, best := listOf(t, Auto{}, p), ranking.AUC(hitsIn(oracle(models, p, blocks), blocks))
	if auc := ranking.AUC(hitsIn(r.Ranking, blocks)); auc < best-0.01 {
		t.Errorf("the AUC is %.3f, and %.3f knowing all other blocks: %q", auc, best, r.Notes)
	}
	if auc := ranking.AUC(hitsIn(listOf(t, Auto{IgnoreLayers: true}, p).Ranking, blocks)); auc > 0.62 {
		t.Errorf("the union alone gives an AUC of %.3f, so the test shows nothing", auc)
	}
}

func TestLayersThatAreTooWeakAloneShowTheirBlocksTogether(t *testing.T) {
	// Alone, each layer is too weak to show its blocks in its second eigenvalue.
	weak := sim.Model{Lambda: [][]float64{{0.0135, 0.0065}, {0.0065, 0.0135}}, Sizes: []int{500, 500}}
	rng := rand.New(rand.NewPCG(1, 2))
	layers, blocks, err := sim.Layers{weak, weak, weak}.Sample(t.Context(), rng, 1)
	if err != nil {
		t.Fatal(err)
	}
	p := withLayers(t, Problem{Workers: 1}, layers...)
	p = withSeeds(withSeeds(p, rng.Perm(1000), blocks, 0, 20), rng.Perm(1000), blocks, 1, 20)
	r := listOf(t, Auto{}, p)
	if ap := precisionOf(r, blocks); ap < 0.95 || !says(r.Notes, "draws on block models") {
		t.Errorf("average precision %.3f, with the notes %q", ap, r.Notes)
	}
}

func TestAnIrrelevantLayerGetsLittleWeightAndNoReasons(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	const draws = 5
	var p Problem
	var r *Result
	rng, loss := rand.New(rand.NewPCG(1, 2)), 0.0
	for range draws {
		var blocks []int
		p, blocks = plane(t, rng)
		p = withSeeds(p, rng.Perm(len(blocks)), blocks, 0, 25)
		alone := precisionOf(listOf(t, Auto{}, p), blocks)
		p = withLayers(t, p, graph.Layer{Name: "shuffled", Graph: relabelled(t, p.Graph, rng.Perm(len(blocks)))}, graph.Layer{Name: "near", Graph: p.Graph})
		p.Explain = &Explain{}
		r = listOf(t, Auto{}, p)
		loss += (alone - precisionOf(r, blocks)) / draws
		if shareOf(t, r, "near") < 75 {
			t.Errorf("the good layer has too small a share: %q", r.Notes)
		}
	}
	if loss > 0.05 {
		t.Errorf("the irrelevant layer lowers the MAP by %.3f", loss)
	}
	for _, v := range r.Ranking[:20] {
		if !strings.Contains(r.Reasons[v], " in near ") {
			t.Errorf("the reason %q does not name the good layer", r.Reasons[v])
		}
	}
	if p.Workers = 2; !slices.Equal(listOf(t, Auto{}, p).Scores, r.Scores) {
		t.Error("the scores depend on the number of workers")
	}
}

func TestRandomLabelsShowNoSignalHoweverManyTheLayers(t *testing.T) {
	if testing.Short() {
		t.Skip("it ranks many times")
	}
	const draws = 18
	rng := rand.New(rand.NewPCG(1, 2))
	var layers []graph.Layer
	for i := range 6 {
		layers = append(layers, graph.Layer{Name: fmt.Sprint(i), Graph: relabelled(t, ring(t, 400, 3, 0), rng.Perm(400))})
	}
	p, depth := withLayers(t, Problem{Cache: NewCache(1), Workers: 1}, layers...), 0.0
	for range draws {
		r := listOf(t, Auto{}, withSeeds(p, rng.Perm(400), make([]int, 400), 0, 25))
		for _, rank := range r.HeldOut.Ranks {
			depth += float64(rank) / 376 / (25 * draws)
		}
	}
	// A walk reaches a held-out seed from fewer seeds than it does the list, so each layer adds a little pessimism.
	if depth < 0.46 || depth > 0.63 {
		t.Errorf("held-out seeds lie %.3f of the way down the list, want a half or a little more", depth)
	}
}

// Every seed is in the second layer, which is where absence would look like evidence.
func TestATargetThatALayerLacksStillBeatsTheOthers(t *testing.T) {
	if testing.Short() {
		t.Skip("it ranks many times")
	}
	const draws = 24
	rng, loss := rand.New(rand.NewPCG(1, 2)), 0.0
	for range draws {
		p, blocks := plane(t, rng)
		number, covered := slices.Repeat([]int{-1}, len(blocks)), rng.Perm(len(blocks))[:len(blocks)/2]
		for _, v := range covered {
			number[v] = v
		}
		p = withSeeds(p, covered, blocks, 0, 20)
		// That of the targets outside the layer, against the other vertices in it.
		auc := func(p Problem) float64 {
			return ranking.AUC(hitsIn(slices.DeleteFunc(listOf(t, Auto{}, p).Ranking, func(v int) bool { return (blocks[v] == 0) == (number[v] >= 0) }), blocks))
		}
		loss += (auc(p) - auc(withLayers(t, p, graph.Layer{Name: "all", Graph: p.Graph}, graph.Layer{Name: "half", Graph: relabelled(t, p.Graph, number)}))) / draws
	}
	if loss > 0.01 {
		t.Errorf("the layer lowers the AUC of the absent targets by %.3f", loss)
	}
}

func TestIgnoringLayersGivesTheListOfTheUnion(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var layers []graph.Layer
	for i := range ensemble.MaxLayers + 3 {
		layers = append(layers, graph.Layer{Name: fmt.Sprint("l", i), Graph: relabelled(t, ring(t, 10+5*i, 1, 140-5*i), rng.Perm(150))})
	}
	p := withLayers(t, Problem{Seeds: []Seed{{1, 0}, {2, 0}, {3, 0}}}, layers...)
	notes := strings.Join(listOf(t, Auto{}, p).Notes, "\n")
	if !strings.Contains(notes, "the 4 smallest layers") || strings.Contains(notes, " l3 ") || !strings.Contains(notes, "only the 15 largest") {
		t.Errorf("the smallest layers are not pooled: %s", notes)
	}
	union := listOf(t, Auto{}, Problem{Graph: p.Graph, Seeds: p.Seeds})
	for _, other := range []*Result{listOf(t, Auto{IgnoreLayers: true}, p), listOf(t, Auto{}, withLayers(t, p, graph.Layer{Graph: p.Graph}))} {
		if !slices.Equal(other.Ranking, union.Ranking) {
			t.Error("the list is not that of the union")
		}
	}
}

func TestEverythingRefersToTheCandidates(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	p, blocks := plane(t, rng)
	p.Candidates = rng.Perm(len(blocks))[:400]
	for _, v := range p.Candidates[:100] {
		p.Seeds = append(p.Seeds, Seed{v, blocks[v]})
	}
	p.Explain = &Explain{}
	for _, s := range []Scheme{Auto{}, LabelSpreading{}} {
		r, expected := listOf(t, s, p), 0.0
		for _, v := range r.Ranking {
			expected += r.Probabilities[v]
		}
		if !slices.Equal(slices.Sorted(slices.Values(r.Ranking)), slices.Sorted(slices.Values(p.Candidates[100:]))) {
			t.Errorf("%T: the list is not of the candidates", s)
		}
		if want := 3 * float64(countTargets(p.Seeds)); math.Abs(expected-want) > 0.5 || r.HeldOut.Depth != 30 {
			t.Errorf("%T: the probabilities add up to %.1f, want %.0f; held out: %+v", s, expected, want, r.HeldOut)
		}
	}
}

func TestSeedsOnOneSideOfABipartiteGraphGetANote(t *testing.T) {
	for _, c := range []struct {
		p    Problem
		want bool
	}{
		{Problem{Graph: ring(t, 20, 1, 2), Seeds: []Seed{{0, 0}, {4, 0}, {21, 1}}}, true},
		{Problem{Graph: ring(t, 20, 1, 2), Seeds: []Seed{{0, 0}, {5, 1}}}, false},
		{Problem{Graph: ring(t, 21, 1, 2), Seeds: []Seed{{0, 0}, {4, 0}}}, false},
		{Problem{Graph: ring(t, 20, 1, 2), Seeds: []Seed{{0, 0}, {4, 0}}, Candidates: []int{2, 6}}, false},
	} {
		if notes := strings.Join(listOf(t, PageRank{}, c.p).Notes, "\n"); strings.Contains(notes, "bipartite") != c.want {
			t.Errorf("seeds %v of %d vertices: %q", c.p.Seeds, c.p.Graph.Order(), notes)
		}
	}
}
