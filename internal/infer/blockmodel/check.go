package blockmodel

import (
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/graph"
)

// Triangles samples pairs of neighbours of random vertices. It returns how many
// are adjacent, and how many the fit expects to be in g, which is its layer of that number.
func (f *Fit) Triangles(layer int, g *graph.Graph, rng *rand.Rand) (seen, expected float64) {
	const pairs = 8 // from each vertex, as a dense graph is slow to list neighbours
	n := g.Order()
	labels := f.Labels()
	meanDegree := 2 * float64(g.Size()) / float64(n)
	buf := make([]int32, 0, n)
	for range min(g.Size()/pairs, 1<<12) + 1 {
		neighbors := g.Neighbors(buf, rng.IntN(n))
		for range min(pairs, len(neighbors)-1) {
			i := rng.IntN(len(neighbors))
			u := int(neighbors[i])
			v := int(neighbors[(i+1+rng.IntN(len(neighbors)-1))%len(neighbors)])
			rate := f.Rates[layer].Row(labels[u])[labels[v]]
			if f.Corrected {
				rate *= float64(g.Degree(u)) * float64(g.Degree(v)) / (meanDegree * meanDegree)
			}
			expected += min(rate, 1)
			if g.HasEdge(u, v) {
				seen++
			}
		}
	}
	return seen, expected
}
