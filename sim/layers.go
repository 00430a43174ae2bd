package sim

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph"
)

// Layers is a block model with several layers, which are independent given the blocks.
// They must have the same Sizes. With degree correction, each draws its own propensities.
type Layers []Model

// Validate reports why the layers cannot be sampled, if they cannot. It counts them from 1.
func (ls Layers) Validate() error {
	if len(ls) == 0 {
		return errors.New("there are no layers: give a model for each")
	}
	for i, m := range ls {
		if err := m.Validate(); err != nil {
			return fmt.Errorf("layer %d: %w", i+1, err)
		} else if !slices.Equal(m.Sizes, ls[0].Sizes) {
			return fmt.Errorf("layer %d has other block sizes than the first: give all the same", i+1)
		}
	}
	return nil
}

// Union returns the block model of the union of valid layers, in which
// Λ = 1 − Π(1 − Λₗ). It has no degree correction.
func (ls Layers) Union() Model {
	union := Model{Sizes: ls[0].Sizes}
	for k := range union.Sizes {
		row := make([]float64, len(union.Sizes))
		for _, m := range ls {
			for l, p := range m.Lambda[k] {
				row[l] += float64((1 - row[l]) * p) // the conversion keeps every processor from fusing these steps
			}
		}
		union.Lambda = append(union.Lambda, row)
	}
	return union
}

// Sample is like [Model.Sample], and names the layers 1, 2 and so on. Each has a random
// stream of its own, so a change in one model leaves the other layers as they were.
func (ls Layers) Sample(ctx context.Context, rng *rand.Rand, workers int) (layers []graph.Layer, blocks []int, err error) {
	if err := ls.Validate(); err != nil {
		return nil, nil, err
	}
	blocks = ls[0].shuffledBlocks(rng)
	for i, m := range ls {
		g, err := m.sampleGiven(ctx, blocks, rand.New(rand.NewPCG(rng.Uint64(), rng.Uint64())), workers)
		if err != nil {
			return nil, nil, err
		}
		layers = append(layers, graph.Layer{Name: strconv.Itoa(i + 1), Graph: g})
	}
	return layers, blocks, nil
}
