package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/study/perturb"
	"github.com/vertexnom/vertexnom/sim"
)

// way is one of picking seeds.
type way struct {
	name string
	// count returns how many members of a class to take, given its size and a number from 0 to 1 that all classes share.
	count func(size int, u float64) int
	// all takes seeds from every class, and not from the target alone.
	all    bool
	choose func(rng *rand.Rand, g *graph.Graph, classes, counts []int) []int
	// wrong is the share of the seeds that are swapped for vertices outside the target. Others is the number
	// of random vertices that are known to lie outside it, for each seed.
	wrong, others float64
	// checks is the most vertices that are then checked in rounds. If rejected, only those outside the target are kept, as seeds.
	checks   int
	rejected bool
}

// between returns a count from least to most, evenly in the logarithm, but no more than half of the class.
func between(least, most float64) func(int, float64) int {
	return func(size int, u float64) int { return min(int(math.Round(least*math.Pow(most/least, u))), (size+1)/2) }
}

// share does so for a share of each class.
func share(least, most float64) func(int, float64) int {
	return func(size int, u float64) int { return int(math.Ceil(float64(size) * least * math.Pow(most/least, u))) }
}

func atRandom(rng *rand.Rand, _ *graph.Graph, classes, counts []int) []int {
	seeds, _ := sim.DrawSeeds(rng, classes, counts) // no count exceeds its class
	return seeds
}

var ways = []way{
	{name: "one seed", count: between(1, 1), choose: atRandom},
	{name: "2 to 4 seeds", count: between(2, 4), choose: atRandom},
	{name: "5 to 15 seeds", count: between(5, 15), choose: atRandom},
	{name: "15 to 60 seeds", count: between(15, 60), choose: atRandom},
	{name: "some wrong", count: between(7, 25), choose: atRandom, wrong: 0.2},
	{name: "4 to 12 hubs", count: between(4, 12), choose: perturb.Hubs},
	{name: "10 to 30 hubs", count: between(10, 30), choose: perturb.Hubs},
	{name: "nearby", count: between(5, 20), choose: perturb.Nearby},
	{name: "and known non-targets", count: between(5, 30), choose: atRandom, others: 2},
	{name: "1 to 5 of each class", count: between(1, 5), all: true, choose: atRandom},
	{name: "2% to 20% of each class", count: share(0.02, 0.2), all: true, choose: atRandom},
	{name: "hubs of each class", count: share(0.02, 0.2), all: true, choose: perturb.Hubs},
	{name: "half of each class", count: share(0.5, 0.5), all: true, choose: atRandom},
	{name: "one seed and checks", count: between(1, 1), choose: atRandom, checks: 400},
	{name: "one seed and more checks", count: between(1, 1), choose: atRandom, checks: 800},
	{name: "each class and checks", count: share(0.02, 0.1), all: true, choose: atRandom, checks: 200},
	{name: "and rejected nominees", count: between(3, 15), choose: atRandom, checks: 100, rejected: true},
}

// classes has that of each vertex: 0 for the target, and −1 if it is unknown.
type classes []int

// task returns that of finding class 0 from seeds that are picked in some way.
func (c classes) task(n *network, name string, w way) task {
	t := c.unseeded(n, fmt.Sprint(name, ", ", w.name))
	t.group = w.name
	t.pick = func(ctx context.Context, rng *rand.Rand) (seeds, error) {
		s := c.pick(rng, n.Graph, w)
		if w.checks == 0 {
			return s, nil
		}
		// At most about half of the target can be found, so that some is left.
		s, err := t.check(ctx, s, between(float64(w.checks)/16, float64(w.checks))(len(t.targets), rng.Float64()))
		if first := len(s.All) - s.Checked; w.rejected {
			rejected := slices.DeleteFunc(s.All[first:], func(known ensemble.Seed) bool { return known.Block == 0 })
			s = seeds{All: append(s.All[:first], rejected...)}
		}
		return s, err
	}
	return t
}

func (c classes) unseeded(n *network, name string) task {
	t := task{network: n, name: name, targets: map[int]bool{}, scored: make([]bool, len(c))}
	for v, class := range c {
		t.scored[v] = class >= 0
		if class == 0 {
			t.targets[v] = true
		}
	}
	return t
}

func (c classes) pick(rng *rand.Rand, g *graph.Graph, w way) (s seeds) {
	counts := make([]int, slices.Max(c)+1)
	u := rng.Float64()
	for _, class := range c {
		if class >= 0 {
			counts[class]++
		}
	}
	for class, size := range counts {
		counts[class] = w.count(size, u)
		if class > 0 && !w.all {
			counts[class] = 0
		}
	}
	picked := w.choose(rng, g, c, counts)
	removed, wrong := perturb.Wrong(rng, c, picked, int(w.wrong*float64(counts[0])+0.5))
	for _, v := range picked {
		if !slices.Contains(removed, v) {
			s.All = append(s.All, ensemble.Seed{Vertex: v, Block: c[v]})
		}
	}
	for _, v := range wrong {
		s.All = append(s.All, ensemble.Seed{Vertex: v})
	}
	outside := slices.DeleteFunc(rng.Perm(len(c)), func(v int) bool { return c[v] <= 0 })
	for _, v := range outside[:min(int(w.others*float64(counts[0])), len(outside)/2)] {
		s.All = append(s.All, ensemble.Seed{Vertex: v, Block: ensemble.NotTarget})
	}
	return s
}

// check adds that many vertices from the top of some lists. They are the plain sum of a few quick
// predictors, so that the corpus does not depend on the fit.
func (t task) check(ctx context.Context, s seeds, count int) (seeds, error) {
	for rounds := 4; rounds > 0; rounds-- {
		e, err := t.gather(ctx, s, []string{"walk", "two steps", "matched regression on all views", "cosine on smoothed attributes", "forest on labels nearby"})
		if err != nil {
			return s, err
		}
		scores := e.Scores(slices.Repeat([]float64{1}, len(e.Predictions)))
		top := slices.DeleteFunc(t.ranking(e.Listed, scores), func(v int) bool { return !t.isScored(v) })
		for _, v := range top[:(count-s.Checked)>>(rounds-1)] {
			outcome := ensemble.Seed{Vertex: v}
			if !t.targets[v] {
				outcome.Block = ensemble.NotTarget
			}
			s.All, s.Checked = append(s.All, outcome), s.Checked+1
		}
	}
	return s, nil
}
