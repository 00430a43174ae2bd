package schemes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
)

// ring joins each of the first n vertices to its nearest, and adds isolated ones.
func ring(t *testing.T, n, reach, isolated int) *graph.Graph {
	t.Helper()
	var edges []graph.Edge
	for v := range n {
		for step := 1; step <= reach; step++ {
			edges = append(edges, graph.Edge{U: int32(v), V: int32((v + step) % n)})
		}
	}
	g, err := graph.FromEdges(n+isolated, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// plane joins the random points of a square that are close. The target is most of those in one corner, and a few others.
func plane(t *testing.T, rng *rand.Rand) (p Problem, blocks []int) {
	t.Helper()
	const n = 1200
	var points []complex128
	var edges []graph.Edge
	for v := range n {
		point := complex(rng.Float64(), rng.Float64())
		for u, other := range points {
			if d := point - other; math.Hypot(real(d), imag(d)) < 0.09 && rng.IntN(3) == 0 {
				edges = append(edges, graph.Edge{U: int32(u), V: int32(v)})
			}
		}
		points, blocks = append(points, point), append(blocks, 1)
		if rng.Float64() < 1/(1+math.Exp(20*(math.Hypot(real(point), imag(point))-0.4))) {
			blocks[v] = 0
		}
	}
	g, err := graph.FromEdges(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	return Problem{Graph: g, Workers: 1}, blocks
}

// withSeeds adds the first vertices of a list that are in the target, or outside it.
func withSeeds(p Problem, list, blocks []int, block, count int) Problem {
	p.Seeds = slices.Clone(p.Seeds)
	for _, v := range list {
		if blocks[v] == block && count > 0 {
			p.Seeds = append(p.Seeds, Seed{v, []int{0, NotTarget}[block]})
			count--
		}
	}
	return p
}

// precisionWithout leaves the seeds of a later problem out of a list.
func precisionWithout(list, blocks []int, p Problem) float64 {
	var hits []bool
	for _, v := range list {
		if !slices.Contains(p.Seeds, Seed{v, NotTarget}) {
			hits = append(hits, blocks[v] == 0)
		}
	}
	return ranking.AveragePrecision(hits)
}

func TestTrueLabelsOutsideTheTargetCostNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many replicates")
	}
	const draws = 8
	type more struct {
		rejected bool
		count    int
	}
	gains := map[more]float64{}
	for draw := range uint64(draws) {
		rng := seeded(draw)
		p, blocks := plane(t, rng)
		p.Cache = NewCache(1)
		random := rng.Perm(len(blocks))
		p = withSeeds(p, random, blocks, 0, 10)
		first := mustNominate(t, Auto{}, p, seeded(1)).Ranking
		for _, m := range []more{{true, 1}, {true, 4}, {true, 5}, {true, 20}, {false, 1}, {false, 5}, {false, 40}} {
			next := withSeeds(p, map[bool][]int{true: first, false: random}[m.rejected], blocks, 1, m.count)
			second := mustNominate(t, Auto{}, next, seeded(1)).Ranking
			gains[m] += (precisionWithout(second, blocks, next) - precisionWithout(first, blocks, next)) / draws
		}
	}
	for m, gain := range gains {
		if gain < -0.01 {
			t.Errorf("%+v: MAP changes by %.3f", m, gain)
		}
	}
}

func TestRejectionsGiveNoSizeOfTheTarget(t *testing.T) {
	rng := seeded(1)
	p, blocks := plane(t, rng)
	p.Cache, p.Explain = NewCache(1), &Explain{Depth: 1}
	random := rng.Perm(len(blocks))
	few := withSeeds(p, random, blocks, 0, 10)
	first := mustNominate(t, Auto{}, few, seeded(1)).Ranking
	for _, count := range []int{1, 5, 30} {
		r := mustNominate(t, Auto{}, withSeeds(few, first, blocks, 1, count), seeded(1))
		if r.Probabilities != nil || !says(r.Notes, "give `target_size` to get them") {
			t.Errorf("with %d rejections: %q", count, r.Notes)
		}
	}
	for _, v := range random[:120] {
		p.Seeds = append(p.Seeds, Seed{v, blocks[v]})
	}
	if r := mustNominate(t, Auto{}, p, seeded(1)); r.Probabilities == nil {
		t.Errorf("with a random sample: %q", r.Notes)
	}
}

func TestHeldOutSeedsWithRandomLabelsArePlacedNoBetterThanByChance(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many replicates")
	}
	// Each case has 4000 placements, whose mean has a standard error of about .006.
	const n, targets, draws = 400, 40, 100
	for name, others := range map[string]int{"of the target alone": 0, "of two classes": 40} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p, rng := Problem{Graph: ring(t, n, 3, 0), Cache: NewCache(1), Workers: 1}, seeded(1)
			var placements []float64
			for range draws {
				p.Seeds = nil
				for i, v := range rng.Perm(n)[:targets+others] {
					p.Seeds = append(p.Seeds, Seed{v, i / targets})
				}
				r := mustNominate(t, Auto{}, p, rng)
				for _, rank := range r.HeldOut.Ranks {
					placements = append(placements, 1-float64(rank-1)/float64(len(r.Ranking)))
				}
			}
			// Leaving a seed out of a mean biases its value a little downwards, which does no harm.
			if mean := stat.Mean(placements, nil); mean > 0.51 || mean < 0.47 {
				t.Errorf("their mean placement is %.3f", mean)
			}
		})
	}
}

// The target is an arc of 100 on a ring, and 100 of 1000 isolated vertices.
func TestIsolatedSeedsCountAsMisses(t *testing.T) {
	const n = 1000
	p := Problem{Graph: ring(t, n, 3, n), Explain: &Explain{TargetSize: 200, Depth: 1}}
	for v := 0; v < 100; v += 5 {
		p.Seeds = append(p.Seeds, Seed{v, 0}, Seed{n + v, 0})
	}
	for _, s := range []Scheme{Auto{}, PageRank{}} {
		r := mustNominate(t, s, p, seeded(1))
		var stated, share float64
		for _, v := range r.Ranking[80:160] {
			stated += r.Probabilities[v] / 80
			if v%n < 100 {
				share += 1.0 / 80
			}
		}
		if len(r.HeldOut.Ranks) != 40 || r.HeldOut.Found > 20 || math.Abs(stated-share) > 0.2 {
			t.Errorf("%T: notes %q; positions 81 to 160 state %.2f for a share of %.2f", s, r.Notes, stated, share)
		}
	}
}

func TestAnotherRandomStreamKeepsTheTop(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many replicates")
	}
	const draws, top = 12, 20
	kept := 0.0
	for draw := range uint64(draws) {
		rng := seeded(draw)
		p, blocks := plane(t, rng)
		for _, v := range rng.Perm(len(blocks))[:100] {
			p.Seeds = append(p.Seeds, Seed{v, blocks[v]})
		}
		first, second := mustNominate(t, Auto{}, p, seeded(1)), mustNominate(t, Auto{}, p, seeded(2))
		for _, v := range first.Ranking[:top] {
			if slices.Contains(second.Ranking[:top], v) {
				kept += 1.0 / draws
			}
		}
	}
	if kept < 17 {
		t.Errorf("it keeps %.1f of the top %d", kept, top)
	}
}
