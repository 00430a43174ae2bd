package main

import (
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/sim"
)

// withShuffledLayer adds a copy of the graph with the vertices in a random order. It has as much
// structure as the graph, and so only the seeds can show that it is irrelevant.
func withShuffledLayer(n *network, rng *rand.Rand) (*network, error) {
	var edges []graph.Edge
	order := rng.Perm(n.Graph.Order())
	for u := range order {
		for _, v := range n.Graph.Neighbors(nil, u) {
			edges = append(edges, graph.Edge{U: int32(order[u]), V: int32(order[v])})
		}
	}
	shuffled, err := graph.FromEdges(len(order), edges)
	if err != nil {
		return nil, err
	}
	layers := []graph.Layer{n.Recorded[0], {Graph: shuffled}}
	union, err := graph.Union(layers)
	if err != nil {
		return nil, err
	}
	return newNetwork(union, nil, layers, n.Attributes)
}

func withNoiseAttributes(n *network, rng *rand.Rand) (*network, error) {
	marks := sim.Marks{NoiseAttributes: int(logUniform(rng, 1, 30))}
	attributes, err := marks.SampleAttributes(rng, make([]int, n.Graph.Order()))
	if err != nil {
		return nil, err
	}
	return newNetwork(n.Graph, nil, n.Recorded, attributes)
}
