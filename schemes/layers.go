package schemes

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
)

// edges returns the layers as the ensemble takes them.
func (s Auto) edges(p *Problem) (ensemble.Edges, error) {
	layers, err := s.layers(p)
	if err != nil || s.IgnoreWeights {
		return ensemble.Unsigned(layers), err
	}
	return cached(p, fmt.Sprint("signed layers ", s.IgnoreLayers), func(*rand.Rand) (ensemble.Edges, error) { return ensemble.Signed(layers) })
}

// layers returns those that the scheme tells apart, of which a single graph is the only one.
func (s Auto) layers(p *Problem) ([]graph.Layer, error) {
	layers := slices.DeleteFunc(slices.Clone(p.Layers), func(l graph.Layer) bool { return l.Graph.Size() == 0 })
	most := ensemble.MaxLayers
	if s.IgnoreLayers {
		most = 1
	}
	switch {
	case len(layers) == 0:
		return []graph.Layer{{Graph: p.Graph, Arcs: p.Arcs}}, nil
	case len(layers) <= most:
		return layers, nil
	}
	return cached(p, fmt.Sprint("layers ", most), func(*rand.Rand) ([]graph.Layer, error) {
		slices.SortStableFunc(layers, func(a, b graph.Layer) int { return b.Graph.Size() - a.Graph.Size() })
		pooled, err := ensemble.Merge(layers[most-1:])
		if most > 1 {
			pooled.Name = fmt.Sprintf("the %d smallest layers", len(layers)-most+1)
		}
		return append(layers[:most-1], pooled), err
	})
}
