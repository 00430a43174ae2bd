package experiments

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/sim"
)

// layers returns the model of each layer. Alpha, mean_degree and degree_exponent apply to each.
func (keys modelKeys) layers(sizes []int) (layers sim.Layers, err error) {
	signal := keys.LastLayerSignal
	if signal != nil && (*signal < 0 || *signal > 1) {
		return nil, fmt.Errorf("last_layer_signal = %v: it must be from 0 to 1", *signal)
	}
	for i, lambda := range keys.LayerLambdas {
		keys.Lambda = lambda
		layer, err := keys.model(sizes)
		if err != nil {
			return nil, fmt.Errorf("layer_lambdas: layer %d: %w", i+1, err)
		}
		layers = append(layers, layer)
	}
	if signal != nil {
		last := layers[len(layers)-1].Lambda
		density := meanDegree(last, sizes) / float64(max(1, sum(sizes)-1))
		for _, row := range last {
			for j, p := range row {
				row[j] = float64(*signal*p) + float64((1-*signal)*density)
			}
		}
	}
	if slices.Max(slices.Concat(layers.Union().Lambda...)) >= 1 {
		return nil, errors.New("layer_lambdas: the union of the layers has every edge of a block; use fewer or sparser layers")
	}
	return layers, layers.Validate()
}

// sample draws the blocks, the edges and the attributes of a simulated replicate.
func (g *group) sample(ctx context.Context, in *Instance, number string, workers int) (err error) {
	rng := stream.New(g.seed, g.scenario, number, "graph")
	layers := make([]graph.Layer, 1)
	if g.layers == nil {
		layers[0].Graph, in.Blocks, err = g.model.Sample(ctx, rng, workers)
	} else {
		layers, in.Blocks, err = g.layers.Sample(ctx, rng, workers)
	}
	if err != nil {
		return err
	}
	for i, l := range layers {
		if layers[i].Arcs, err = g.marks.SampleArcs(stream.New(g.seed, g.scenario, number, "arcs"+l.Name), l.Graph, in.Blocks); err != nil {
			return err
		}
	}
	if in.Attributes, err = g.marks.SampleAttributes(stream.New(g.seed, g.scenario, number, "attributes"), in.Blocks); err != nil {
		return err
	}
	in.cache = g.newCache(number)
	return in.setLayers(layers)
}

// layerModels returns the model of each layer, or of the one graph.
func (g *group) layerModels() sim.Layers {
	if g.layers == nil {
		return sim.Layers{g.model}
	}
	return g.layers
}
