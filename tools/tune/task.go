package main

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
)

// source is a graph of the corpus. Its load returns no tasks if the graph's files are missing.
type source struct {
	name, family string
	simulated    bool
	load         func(context.Context) ([]task, error)
}

// task is a target on a graph, and a way to get its seeds.
type task struct {
	*network
	name string // unique within its source
	// group is its row in the report. A task is either fitted or, if it has a measure, only reported.
	group, measure string
	targets        map[int]bool
	scored         []bool // nil if every vertex is
	pick           func(context.Context, *rand.Rand) (seeds, error)
	// assignment, unless it is nil, is what the task is a part of.
	assignment *assignment
	// rival, unless it is nil, gives the measure of another method.
	rival func(context.Context, seeds) (float64, error)
}

// seeds ends with Checked vertices from the top of earlier lists.
type seeds struct {
	All     []ensemble.Seed
	Checked int
}

// given is the pick of seeds that were drawn already.
func given(all []ensemble.Seed) func(context.Context, *rand.Rand) (seeds, error) {
	return func(context.Context, *rand.Rand) (seeds, error) { return seeds{All: all}, nil }
}

func (t task) isScored(v int) bool { return t.scored == nil || t.scored[v] }

// network is a graph with its evidence, and the views that its tasks share. It is not safe for concurrent use.
type network struct {
	ensemble.Network
	candidates []int // nil for all vertices
	views      map[string]any
}

func newNetwork(g *graph.Graph, arcs *graph.Arcs, layers []graph.Layer, attributes *graph.Attributes) (*network, error) {
	if layers == nil {
		layers = []graph.Layer{{Graph: g, Arcs: arcs}}
	}
	edges, err := ensemble.Signed(layers)
	n := &network{views: map[string]any{}}
	n.Network = ensemble.Network{Graph: g, Edges: edges, Attributes: attributes, Directions: true, Weights: true, Cache: n.view, Workers: 1}
	return n, err
}

func (n *network) view(key string, compute func(*rand.Rand) (any, error)) (any, error) {
	if value, known := n.views[key]; known {
		return value, nil
	}
	value, err := compute(stream.New(seed, key))
	if err == nil {
		n.views[key] = value
	}
	return value, err
}

// gather runs the named predictors.
func (t task) gather(ctx context.Context, s seeds, names []string) (*ensemble.Evidence, error) {
	listed := slices.Repeat([]bool{t.candidates == nil}, t.Graph.Order())
	for _, v := range t.candidates {
		listed[v] = true
	}
	for _, known := range s.All {
		listed[known.Vertex] = false
	}
	whole := ensemble.Task{Network: &t.Network, Seeds: s.All, Checked: s.Checked}
	for v, is := range listed {
		if is {
			whole.Listed = append(whole.Listed, v)
		}
	}
	return ensemble.Gather(ctx, whole, names, stream.New(seed, t.name).Uint64())
}

// ranking returns the listed vertices by falling score, with ties at random.
func (t task) ranking(listed []int, scores []float64) []int {
	order := slices.Clone(listed)
	stream.New(seed, "ties").Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	slices.SortFunc(order, func(u, v int) int { return cmp.Compare(scores[v], scores[u]) })
	return order
}

// hits says which of the scored vertices of a ranking are targets.
func (t task) hits(ranking []int) (hits []bool) {
	for _, v := range ranking {
		if t.isScored(v) {
			hits = append(hits, t.targets[v])
		}
	}
	return hits
}
