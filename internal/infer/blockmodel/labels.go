package blockmodel

import (
	"cmp"
	"maps"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

func countLabels(labels []int) map[int]int {
	counts := map[int]int{}
	for _, a := range labels {
		if a >= 0 {
			counts[a]++
		}
	}
	return counts
}

// Classes counts the blocks that have a seed.
func Classes(labels []int) int { return len(countLabels(labels)) }

// Compact renumbers the blocks that have seeds without gaps, in their order. If
// they are more than most, the seeds of those with the fewest become NotFirst.
// Block 0 must have a seed.
func Compact(labels []int, most int) (compact []int, classes int) {
	counts := countLabels(labels)
	delete(counts, 0)
	others := slices.Collect(maps.Keys(counts))
	if len(others) >= most {
		slices.SortFunc(others, func(a, b int) int { return cmp.Or(counts[b]-counts[a], a-b) })
		others = others[:most-2]
	}
	slices.Sort(others)
	compact = slices.Clone(labels)
	for v, a := range labels {
		if a <= 0 {
			continue
		}
		compact[v] = NotFirst
		if at, kept := slices.BinarySearch(others, a); kept {
			compact[v] = at + 1
		}
	}
	return compact, len(others) + 1
}

// Densities estimates Λ as the share of pairs between each two blocks that are
// edges, among the vertices whose label is not negative. A share of 0 or 1, or of
// no pairs, is moved towards the density of the graph by half a pair.
func Densities(g *graph.Graph, labels []int, blocks int) [][]float64 {
	lambda := make([][]float64, blocks)
	for i := range lambda {
		lambda[i] = make([]float64, blocks)
	}
	buf := make([]int32, 0, g.Order())
	for u, i := range labels {
		if i < 0 {
			continue
		}
		for _, v := range g.Neighbors(buf, u) {
			if j := labels[v]; j >= 0 {
				lambda[i][j]++
			}
		}
	}
	n := float64(g.Order())
	sizes := Model{Labels: labels, Blocks: blocks}.SeedCounts()
	overall := (float64(g.Size()) + 0.5) / (n*(n-1)/2 + 1)
	for i, row := range lambda {
		for j, edges := range row {
			pairs := sizes[i] * sizes[j]
			if i == j {
				edges, pairs = edges/2, (pairs-sizes[i])/2
			}
			switch edges {
			case 0:
				row[j] = 0.5 / (pairs + 0.5/overall)
			case pairs:
				row[j] = 1 - 0.5/(pairs+0.5/(1-overall))
			default:
				row[j] = edges / pairs
			}
		}
	}
	return lambda
}
