// Package perturb departs from clean data: it picks seeds as people do, makes some of
// them wrong, and drops and adds edges.
//
// In every function, vertex v is in the class classes[v], and is never drawn if that is
// negative. Class 0 is the target. Nothing depends on the numbering of the vertices.
package perturb

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

// Hubs returns counts[k] members of each class k, which must have that many. They are
// drawn from its ⌈1.5·counts[k]⌉ members of highest degree.
func Hubs(rng *rand.Rand, g *graph.Graph, classes, counts []int) (seeds []int) {
	for k, members := range shuffledMembers(rng, classes, len(counts)) {
		slices.SortStableFunc(members, func(u, v int) int { return cmp.Compare(g.Degree(v), g.Degree(u)) })
		hubs := members[:min(len(members), (3*counts[k]+1)/2)]
		shuffle(rng, hubs)
		seeds = append(seeds, hubs[:counts[k]]...)
	}
	return seeds
}

// Nearby returns counts[k] members of each class k, which must have that many. They are the
// first that a breadth-first search from a random member meets, and then random ones if
// the search runs out. The search passes through vertices of any class.
func Nearby(rng *rand.Rand, g *graph.Graph, classes, counts []int) (seeds []int) {
	for k, members := range shuffledMembers(rng, classes, len(counts)) {
		if counts[k] == 0 {
			continue
		}
		met, seen := search(rng, g, members[0], counts[k], func(v int) bool { return classes[v] == k })
		unreached := slices.DeleteFunc(members, func(v int) bool { return seen[v] })
		seeds = slices.Concat(seeds, met, unreached[:counts[k]-len(met)])
	}
	return seeds
}

// search returns the first count wanted vertices that a breadth-first search meets, or all
// that it can reach, and marks the vertices that it saw. It takes neighbours in random order.
func search(rng *rand.Rand, g *graph.Graph, start, count int, wanted func(v int) bool) (met []int, seen []bool) {
	seen = make([]bool, g.Order())
	seen[start] = true
	buf := make([]int32, 0, g.Order())
	for queue := []int{start}; len(queue) > 0 && len(met) < count; queue = queue[1:] {
		u := queue[0]
		if wanted(u) {
			met = append(met, u)
		}
		end := len(queue)
		for _, v := range g.Neighbors(buf, u) {
			if !seen[v] {
				seen[v] = true
				queue = append(queue, int(v))
			}
		}
		shuffle(rng, queue[end:])
	}
	return met, seen
}

// Wrong chooses count of the target's seeds to remove, and as many vertices of other classes,
// which are not seeds, to take their place. It returns fewer if there are not enough of
// either. With the same stream, a larger count only extends both lists.
func Wrong(rng *rand.Rand, classes, seeds []int, count int) (removed, wrong []int) {
	isSeed := make([]bool, len(classes))
	for _, v := range seeds {
		isSeed[v] = true
	}
	for _, v := range rng.Perm(len(classes)) {
		switch {
		case classes[v] == 0 && isSeed[v]:
			removed = append(removed, v)
		case classes[v] > 0 && !isSeed[v]:
			wrong = append(wrong, v)
		}
	}
	count = min(count, len(removed), len(wrong))
	return removed[:count], wrong[:count]
}

// shuffledMembers returns the members of the first count classes, each in random order.
func shuffledMembers(rng *rand.Rand, classes []int, count int) [][]int {
	members := make([][]int, count)
	for _, v := range rng.Perm(len(classes)) {
		if k := classes[v]; k >= 0 && k < count {
			members[k] = append(members[k], v)
		}
	}
	return members
}

func shuffle(rng *rand.Rand, vertices []int) {
	rng.Shuffle(len(vertices), func(i, j int) { vertices[i], vertices[j] = vertices[j], vertices[i] })
}
