package ensemble

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Network is the layers of a graph, with what is learnt of them without the seeds.
type Network struct {
	// Graph is the union of the layers, without those that look random unless all do.
	Graph *graph.Graph
	edges *edgeFeatures // of those layers merged, or nil
	// layers has at least one, which for a single graph is that graph.
	layers []*layer
	// profiles has a column for each vertex, with its role in each layer. It is empty for a single graph.
	profiles dense.Matrix
}

type layer struct {
	graph.Layer
	edges *edgeFeatures // or nil
	order int           // how many vertices it covers
	// spectrum is empty for a single graph, which has the survey's.
	spectrum blockmodel.Spectrum
	random   bool // it looks like a random graph with its degrees
}

// prior returns the layer's weight before any seed is seen.
func (l *layer) prior() float64 {
	if l.random {
		return tuned.randomLayer
	}
	return 1
}

// NewNetwork studies some layers, as far as their directions and weights are to be used.
// If there are several, each must have an edge.
func NewNetwork(ctx context.Context, union *graph.Graph, layers []graph.Layer, directions, weights bool, rng *rand.Rand, workers int) (_ *Network, err error) {
	n, net := union.Order(), &Network{Graph: union}
	for _, given := range layers {
		l := &layer{Layer: given, order: n}
		if l.edges, err = newEdgeFeatures(ctx, l.Arcs, directions, weights, layerVectors(n, len(layers)), rng, workers); err != nil {
			return nil, err
		}
		net.layers, net.edges = append(net.layers, l), l.edges
	}
	if len(layers) == 1 {
		return net, nil
	}
	var kept []graph.Layer
	for _, l := range net.layers {
		if err := l.embed(ctx, layerSpectrum(n, len(layers)), rng, workers); err != nil {
			return nil, err
		}
		if l.random = l.random && !closesTriangles(l.Graph, union, rng); !l.random {
			kept = append(kept, l.Layer)
		}
	}
	if kept == nil {
		kept = layers
	}
	merged, err := merge(kept, positive)
	if err != nil {
		return nil, err
	}
	// Beside a layer without weights, the merged ones would only say which layer an edge is from.
	allWeighted := !slices.ContainsFunc(kept, func(l graph.Layer) bool { return l.Arcs == nil || !l.Arcs.Weighted() })
	net.Graph = merged.Graph
	if net.edges, err = newEdgeFeatures(ctx, merged.Arcs, directions, weights && allWeighted, fewVectors(n), rng, workers); err != nil {
		return nil, err
	}
	net.describeProfiles(merged, directions, weights, rng, workers)
	return net, nil
}

// embed finds the spectrum of the vertices that the layer covers, and whether it is that of a
// random graph. A second eigenvalue as large as the first shows two sides or separate parts.
func (l *layer) embed(ctx context.Context, length int, rng *rand.Rand, workers int) error {
	g, vertices := withoutIsolated(l.Graph)
	s, err := blockmodel.NewSpectrum(ctx, g, min(length, g.Order()), tolerance(g), rng, workers)
	if err != nil {
		return err
	}
	l.order = g.Order()
	l.random = math.Abs(s.Values[1]) < min(tuned.edgeMargin*blockmodel.NoiseEdge(g), 0.95*math.Abs(s.Values[0]))
	l.spectrum = blockmodel.Spectrum{Values: s.Shrunk(blockmodel.NoiseEdge(g)).Values, Vectors: dense.New(len(s.Values), l.Graph.Order())}
	for i := range s.Values {
		for j, x := range s.Vectors.Row(i) {
			l.spectrum.Vectors.Row(i)[vertices[j]] = x
		}
	}
	return nil
}

// withoutIsolated returns the subgraph of the vertices that have edges, and those vertices.
func withoutIsolated(g *graph.Graph) (subgraph *graph.Graph, vertices []int) {
	number, edges, buf := make([]int32, g.Order()), make([]graph.Edge, 0, g.Size()), make([]int32, 0, g.Order())
	for v := range number {
		if g.Degree(v) > 0 {
			number[v], vertices = int32(len(vertices)), append(vertices, v)
		}
		for _, u := range g.Neighbors(buf, v) {
			if int(u) < v {
				edges = append(edges, graph.Edge{U: number[u], V: number[v]})
			}
		}
	}
	subgraph, _ = graph.FromEdges(len(vertices), edges) // the ends are in range
	return subgraph, vertices
}

// closesTriangles reports whether the ends of a layer's edges have more common neighbours in
// the union than they have once each end is swapped for that of another edge, which keeps the
// degrees. It is a paired test, z = Σd/√Σd², on a sample of the edges.
func closesTriangles(layer, union *graph.Graph, rng *rand.Rand) bool {
	const samples, leastZ = 2000, 4
	var ends []int32 // of edge i, at 2i and 2i+1
	a, b := make([]int32, 0, layer.Order()), make([]int32, 0, layer.Order())
	for u := range int32(layer.Order()) {
		for _, v := range layer.Neighbors(a, int(u)) {
			if rng.IntN(2*layer.Size()) < samples {
				ends = append(ends, u, v)
			}
		}
	}
	common := func(u, v int32, omit ...int32) (count float64) {
		few, many := union.Neighbors(a, int(u)), union.Neighbors(b, int(v))
		if len(few) > len(many) {
			few, many = many, few
		}
		for _, w := range few {
			if _, ok := slices.BinarySearch(many, w); ok && !slices.Contains(omit, w) {
				count++
			}
		}
		return math.Log1p(count)
	}
	var sum, squares float64
	for edge := range slices.Chunk(ends, 2) {
		if j := rng.IntN(len(ends)); ends[j] != edge[0] {
			d := common(edge[0], edge[1]) - common(edge[0], ends[j], edge[1], ends[j^1])
			sum, squares = sum+d, squares+d*d
		}
	}
	return sum > leastZ*math.Sqrt(squares)
}
