package schemes

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/sim"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// paperLambda returns the paper's Λ for a given α.
func paperLambda(alpha float64) [][]float64 {
	lambda := [][]float64{{0.5, 0.3, 0.4}, {0.3, 0.8, 0.6}, {0.4, 0.6, 0.3}}
	for _, row := range lambda {
		for j := range row {
			row[j] = alpha*row[j] + (1-alpha)*0.5
		}
	}
	return lambda
}

// simulate returns a problem with the true parameters, and the true blocks.
func simulate(t testing.TB, rng *rand.Rand, lambda [][]float64, sizes, seeds []int) (Problem, []int) {
	t.Helper()
	g, blocks, err := sim.Model{Lambda: lambda, Sizes: sizes}.Sample(t.Context(), rng, 1)
	if err != nil {
		t.Fatal(err)
	}
	vertices, err := sim.DrawSeeds(rng, blocks, seeds)
	if err != nil {
		t.Fatal(err)
	}
	p := Problem{Graph: g, Sizes: sizes, Lambda: lambda, Workers: 1}
	for _, v := range vertices {
		p.Seeds = append(p.Seeds, Seed{v, blocks[v]})
	}
	return p, blocks
}

func mustNominate(t testing.TB, s Scheme, p Problem, rng *rand.Rand) *Result {
	t.Helper()
	r, err := Nominate(t.Context(), s, p, rng)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func precisionOf(r *Result, blocks []int) float64 {
	hits := make([]bool, len(r.Ranking))
	for i, v := range r.Ranking {
		hits[i] = blocks[v] == 0
	}
	return AveragePrecision(hits)
}

// eachScheme runs a subtest for every registered scheme but those named.
func eachScheme(t *testing.T, test func(*testing.T, Scheme), except ...string) {
	for _, entry := range registry {
		if !slices.Contains(except, entry.name) {
			t.Run(entry.name, func(t *testing.T) { test(t, entry.zero()) })
		}
	}
}

func TestNoSignalScoresAtChance(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many replicates")
	}
	eachScheme(t, func(t *testing.T, s Scheme) {
		if sampler, ok := s.(*CanonicalSampling); ok {
			sampler.Steps = 2000
		}
		rng, precisions := seeded(1), make([]float64, 150)
		for i := range precisions {
			p, blocks := simulate(t, rng, paperLambda(0), []int{7, 5, 5}, []int{3, 1, 1})
			p.Lambda = paperLambda(1) // a model that the graph does not follow
			precisions[i] = precisionOf(mustNominate(t, s, p, rng), blocks)
		}
		mean, sd := stat.MeanStdDev(precisions, nil)
		if se := stat.StdErr(sd, float64(len(precisions))); math.Abs(mean-1.0/3) > 3.5*se {
			t.Errorf("MAP %.3f ± %.3f, but chance is 1/3", mean, se)
		}
	})
}

func TestEveryKindOfSeedFindsAClearBlock(t *testing.T) {
	lambda := [][]float64{{0.6, 0.1, 0.1}, {0.1, 0.5, 0.1}, {0.1, 0.1, 0.5}}
	for kind, seeds := range map[string][]int{"all": {8, 8, 8}, "one seed in a class": {8, 8, 1}, "target": {8, 0, 0}, "quasi": {8, 8, 8}} {
		t.Run(kind, func(t *testing.T) {
			sizes := []int{60, 60, 60}
			if seeds[2] == 1 {
				sizes = []int{80, 80, 10} // the paper estimates sizes from the seeds' shares
			}
			p, blocks := simulate(t, seeded(2), lambda, sizes, seeds)
			p.Sizes, p.Lambda = nil, nil
			for i, s := range p.Seeds {
				if kind == "quasi" && s.Block > 0 {
					p.Seeds[i].Block = NotTarget
				}
			}
			eachScheme(t, func(t *testing.T, s Scheme) {
				one := mustNominate(t, s, p, seeded(3))
				if ap := precisionOf(one, blocks); ap < 0.9 {
					t.Errorf("average precision %.3f; notes %q", ap, one.Notes)
				}
				if got := slices.Sorted(slices.Values(one.Ranking)); !slices.Equal(got, p.ambiguous()) {
					t.Error("the list is not the ambiguous vertices, once each")
				}
			}, "canonical")
		})
	}
}

// The graphs are larger than the pieces into which any loop is cut, so that
// several workers really do share the work.
func TestNoSchemeDependsOnTheWorkerCount(t *testing.T) {
	if testing.Short() {
		t.Skip("the graphs are large")
	}
	for name, c := range map[string]struct {
		size            int
		within, between float64
	}{"sparse": {9000, 0.0014, 0.0002}, "dense": {700, 0.2, 0.1}} {
		p, _ := simulate(t, seeded(12), [][]float64{{c.within, c.between}, {c.between, c.within}}, []int{c.size, c.size}, []int{20, 20})
		p.Sizes, p.Lambda = nil, nil
		t.Run(name, func(t *testing.T) {
			eachScheme(t, func(t *testing.T, s Scheme) {
				if checker, ok := s.(SelfChecker); ok {
					s = checker.WithChecks() // several chains
				}
				p.Workers = 1
				one := mustNominate(t, s, p, seeded(3))
				p.Workers = 5
				if five := mustNominate(t, s, p, seeded(3)); !slices.Equal(one.Scores, five.Scores) || !slices.Equal(one.Ranking, five.Ranking) {
					t.Error("the scores depend on the worker count")
				}
			}, "canonical")
		})
	}
}

// renumbered returns the problem and blocks with vertex order[i] as vertex i.
func renumbered(t *testing.T, p Problem, blocks, order []int) (Problem, []int) {
	number, newBlocks := make([]int32, len(order)), make([]int, len(order))
	for i, v := range order {
		number[v], newBlocks[i] = int32(i), blocks[v]
	}
	var edges []graph.Edge
	for u := range order {
		for _, v := range p.Graph.Neighbors(nil, u) {
			edges = append(edges, graph.Edge{U: number[u], V: number[v]})
		}
	}
	var err error
	if p.Graph, err = graph.FromEdges(len(order), edges); err != nil {
		t.Fatal(err)
	}
	p.Seeds = slices.Clone(p.Seeds)
	for i, s := range p.Seeds {
		p.Seeds[i].Vertex = int(number[s.Vertex])
	}
	return p, newBlocks
}

// Many real files number their vertices class by class. The graphs here are sparse
// and faint, so that there are ties and errors for the order to settle.
func TestRenumberingLeavesTheQualityOfAListAlone(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many replicates")
	}
	eachScheme(t, func(t *testing.T, s Scheme) {
		rng, gaps := seeded(13), make([]float64, 25)
		for i := range gaps {
			p, blocks := simulate(t, rng, [][]float64{{0.06, 0.015}, {0.015, 0.04}}, []int{45, 55}, []int{6, 6})
			order := rng.Perm(len(blocks))
			slices.SortStableFunc(order, func(u, v int) int { return blocks[u] - blocks[v] })
			for _, sign := range []float64{1, -1} { // the target first, and then last
				q, truth := renumbered(t, p, blocks, order)
				gaps[i] += sign * precisionOf(mustNominate(t, s, q, rng), truth)
				slices.Reverse(order)
			}
		}
		mean, sd := stat.MeanStdDev(gaps, nil)
		if se := stat.StdErr(sd, float64(len(gaps))); math.Abs(mean) > 3.5*se+1e-9 {
			t.Errorf("numbering the target first and not last adds %.3f ± %.3f to MAP", mean, se)
		}
	}, "canonical")
}

func TestDegenerateGraphsGiveAList(t *testing.T) {
	var star, clique, pairs []graph.Edge
	for v := range int32(12) {
		star, pairs = append(star, graph.Edge{U: 0, V: v}), append(pairs, graph.Edge{U: v, V: v ^ 1})
		for u := range v {
			clique = append(clique, graph.Edge{U: u, V: v})
		}
	}
	for name, edges := range map[string][]graph.Edge{"empty": nil, "one edge": {{U: 4, V: 5}}, "star": star, "clique": clique, "pairs": pairs} {
		g, err := graph.FromEdges(12, edges)
		if err != nil {
			t.Fatal(err)
		}
		for _, seeds := range [][]Seed{{{1, 0}}, {{1, 0}, {2, 1}}, {{1, 0}, {2, NotTarget}, {3, 1}, {4, 2}}} {
			t.Run(name, func(t *testing.T) {
				test := func(t *testing.T, s Scheme) {
					r, err := Nominate(t.Context(), s, Problem{Graph: g, Seeds: seeds}, seeded(4))
					if _, mixture := s.(*ExtendedSpectral); mixture && name == "star" && err != nil && strings.Contains(err.Error(), "singular") {
						return // two distinct points have no covariance
					}
					if err != nil || len(r.Ranking) != 12-len(seeds) {
						t.Errorf("got %+v, %v", r, err)
					}
				}
				eachScheme(t, test)
				test(t, Spectral{Dim: 10}) // above the rank of most of these graphs
				test(t, &ExtendedSpectral{Dim: 10})
			})
		}
	}
}

func TestTiesAreBrokenAtRandom(t *testing.T) {
	g, err := graph.FromEdges(6, []graph.Edge{{U: 0, V: 1}})
	if err != nil {
		t.Fatal(err)
	}
	// Nothing tells the vertices 2 to 5 apart.
	p := Problem{Graph: g, Seeds: []Seed{{0, 0}, {1, 1}}, Sizes: []int{3, 3}, Lambda: [][]float64{{0.5, 0.2}, {0.2, 0.5}}}
	eachScheme(t, func(t *testing.T, s Scheme) {
		leaders := map[int]bool{}
		for seed := range uint64(40) {
			leaders[mustNominate(t, s, p, seeded(seed)).Ranking[0]] = true
		}
		if len(leaders) != 4 {
			t.Errorf("only %v ever came first", leaders)
		}
	})
}

func TestBadProblemsAreRefused(t *testing.T) {
	good, _ := simulate(t, seeded(5), paperLambda(1), []int{20, 15, 15}, []int{4, 2, 2})
	for want, c := range map[string]struct {
		scheme Scheme
		change func(*Problem)
	}{
		"use canonical-sampling": {Canonical{}, func(*Problem) {}},
		"dim = 51":               {Spectral{Dim: 51}, func(*Problem) {}},
		`did you mean "VVV"`:     {ExtendedSpectral{Models: []string{"VVVV"}}, func(*Problem) {}},
		"max_components = 2":     {ExtendedSpectral{MaxComponents: 2}, func(*Problem) {}},
		"burn_in = 10":           {CanonicalSampling{Steps: 10, BurnIn: new(10)}, func(*Problem) {}},
		"no graph":               {Spectral{}, func(p *Problem) { p.Graph = nil }},
		"seed 50":                {Spectral{}, func(p *Problem) { p.Seeds = []Seed{{50, 0}} }},
		"a seed twice":           {Spectral{}, func(p *Problem) { p.Seeds = []Seed{{1, 0}, {1, 1}} }},
		"block 3":                {Spectral{}, func(p *Problem) { p.Seeds = []Seed{{1, 3}} }},
		"no seed is in the":      {Spectral{}, func(p *Problem) { p.Seeds = []Seed{{1, 1}} }},
		"sizes add up to 51":     {Likelihood{}, func(p *Problem) { p.Sizes = []int{21, 15, 15} }},
		"make them agree":        {Likelihood{}, func(p *Problem) { p.Sizes = []int{25, 25} }},
		"symmetric":              {Likelihood{}, func(p *Problem) { p.Lambda = paperLambda(1); p.Lambda[0][1] = 0.1 }},
	} {
		p := good
		c.change(&p)
		if _, err := Nominate(t.Context(), c.scheme, p, seeded(6)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancellationEndsALongChain(t *testing.T) {
	p, _ := simulate(t, seeded(7), paperLambda(1), []int{8, 3, 3}, []int{4, 0, 0})
	for _, s := range []CanonicalSampling{{Steps: maxSteps}, {TimeBudget: 1e6}} {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		if _, err := Nominate(ctx, s, p, seeded(8)); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%+v: got %v", s, err)
		}
		cancel()
	}
}

func TestCachedWorkIsSharedAndStillCharged(t *testing.T) {
	p, _ := simulate(t, seeded(9), paperLambda(1), []int{40, 30, 30}, []int{4, 0, 0})
	p.Cache = NewCache(1)
	mustNominate(t, Spectral{Dim: 3}, p, seeded(10))
	for _, entry := range p.Cache.entries {
		entry.cost = time.Hour
	}
	if r := mustNominate(t, ExtendedSpectral{Dim: 3}, p, seeded(10)); r.Elapsed.Round(time.Hour) != time.Hour {
		t.Errorf("the embedding cost an hour, but the time is %v", r.Elapsed)
	}
	other, _ := simulate(t, seeded(11), paperLambda(1), []int{40, 30, 30}, []int{4, 0, 0})
	other.Cache = p.Cache
	if _, err := Nominate(t.Context(), Spectral{}, other, seeded(10)); err == nil {
		t.Error("a cache served two graphs")
	}
}
