package ensemble

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/records"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
)

// Network is all that is known of the vertices apart from their labels.
type Network struct {
	// Graph is the union of the layers.
	Graph *graph.Graph
	Edges
	Attributes *graph.Attributes // or nil
	// Directions and Weights say whether to use those of the layers.
	Directions, Weights bool
	// Cache keeps the views, which do not depend on the seeds. It returns what compute gave for the
	// key, and chooses the random stream. It must allow compute to ask for other keys.
	Cache func(key string, compute func(*rand.Rand) (any, error)) (any, error)
	// Workers bounds the cores in use, 0 being all. It never changes a result.
	Workers int
}

// whole is the number of the layer that stands for all of them merged.
const whole = -1

// job is the work of the predictors on one layer of a task. After an error, its methods
// return nothing, so that a predictor need only check for that.
type job struct {
	*training
	limits
	ctx   context.Context
	rng   *rand.Rand
	layer int
	// shared has what several predictors need, by layer and name.
	shared map[string]any
	err    *error
}

// on returns the job of another layer.
func (j job) on(layer int) job {
	j.layer = layer
	return j
}

// fail notes an error, and reports whether there has been one.
func (j job) fail(err error) bool {
	if *j.err == nil {
		*j.err = err
	}
	return *j.err != nil
}

// view returns something that does not depend on the seeds, from the network's cache.
func view[T any](j job, name string, compute func(j job) T) (value T) {
	cached, err := j.Cache(fmt.Sprint(name, " of layer ", j.layer), func(rng *rand.Rand) (any, error) {
		j.rng = rng
		return compute(j), j.status()
	})
	if !j.fail(err) {
		value = cached.(T)
	}
	return value
}

func (j job) status() error {
	j.fail(j.ctx.Err())
	return *j.err
}

// once returns something that depends on the seeds, and that several predictors need.
func once[T any](j job, name string, compute func(j job) T) T {
	key := fmt.Sprint(name, " of layer ", j.layer)
	if _, known := j.shared[key]; !known {
		j.rng = stream.New(j.seed, key)
		j.shared[key] = compute(j)
	}
	return j.shared[key].(T)
}

// graph returns the simple graph of the job's layer.
func (j job) graph() *graph.Graph { return j.edges().Graph }

// isUniform reports whether no pair of vertices is joined, or every pair is, as in a matrix
// of similarities. Which pairs are joined then says nothing, though their weights may.
func isUniform(g *graph.Graph) bool {
	return g.Size() == 0 || 2*g.Size() == g.Order()*(g.Order()-1)
}

// graphs returns those of all the layers.
func (n *Network) graphs() (graphs []*graph.Graph) {
	for _, l := range n.Layers {
		graphs = append(graphs, l.Graph)
	}
	return graphs
}

// layers returns the job's layer or, for the whole, those that are not negative and do not look random, unless all do.
func (j job) layers() (layers []graph.Layer) {
	if j.layer != whole || len(j.Layers) == 1 {
		return j.Layers[max(j.layer, 0):][:1]
	}
	var unsigned []graph.Layer
	for i, random := range j.survey().random {
		if j.isNegative(i) {
			continue
		}
		unsigned = append(unsigned, j.Layers[i])
		if !random {
			layers = append(layers, j.Layers[i])
		}
	}
	switch {
	case layers != nil:
		return layers
	case unsigned != nil:
		return unsigned
	}
	return j.Layers // after an error
}

// edges returns the job's layers, merged on a common scale of weights.
func (j job) edges() graph.Layer {
	layers := j.layers()
	if len(layers) == 1 {
		return layers[0]
	}
	merged := view(j, "merged layers", func(j job) graph.Layer {
		merged, err := merge(layers, positive)
		j.fail(err)
		return merged
	})
	merged.Graph = cmp.Or(merged.Graph, j.Graph) // after an error
	return merged
}

// weighted reports whether the weights of the job's layer are to be used. Beside a layer without
// weights, the merged ones would only say which layer an edge is from.
func (j job) weighted() bool {
	return j.Weights && !slices.ContainsFunc(j.layers(), func(l graph.Layer) bool { return !records.Has(l.Arcs) })
}
