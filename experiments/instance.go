package experiments

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/schemes"
	"github.com/vertexnom/vertexnom/sim"
)

// Instance is one replicate of a scenario, with the truth that schemes never see.
type Instance struct {
	Graph *graph.Graph
	// Arcs and Attributes are nil if the graph has none.
	Arcs       *graph.Arcs
	Attributes *graph.Attributes
	// Layers and Candidates are as in [schemes.Problem].
	Layers     []graph.Layer
	Candidates []int
	// Names has the name of each vertex of a real or generated graph, and is nil otherwise.
	Names []string
	// Blocks has the block of each vertex, or -1 if it has no label or is in
	// neither part of a split. Block 0 is the target.
	Blocks  []int
	Classes []string // the name of each block
	// Seeds are as the schemes are told them, so a wrong seed has block 0 here.
	Seeds []schemes.Seed
	// Model is the one sampled, or a real graph's class sizes and densities. It allows
	// for dropped and added edges, and counts wrong seeds in the target.
	Model sim.Model

	cache *schemes.Cache
	pair  *pairInstance // if it is set, nothing else is
	set   string        // of which a member is left out
	// fixedTargets says that a split or a fold names the targets to find.
	fixedTargets bool
}

// draw returns the given replicate. The streams leave out the sweep point, so
// that neighbouring points share their random numbers.
func (g *group) draw(ctx context.Context, replicate, workers int) (_ *Instance, err error) {
	if g.pairing != nil {
		return g.drawPair(ctx, replicate)
	}
	if g.generator != nil {
		if g, err = g.generate(ctx, replicate); err != nil {
			return nil, err
		}
	}
	in := &Instance{Blocks: g.blocks, Classes: g.classes, Model: g.model, cache: g.cache}
	number := strconv.Itoa(replicate)
	if g.real != nil {
		in.Layers, in.Candidates = g.real.Layers, g.real.Candidates
		in.Graph = g.real.Graph
		in.Names = g.real.Names
		in.Arcs = g.real.Arcs
		in.Attributes = g.real.Attributes
	} else if err := g.sample(ctx, in, number, workers); err != nil {
		return nil, err
	}

	var seeds []int
	if g.fixedReplicates() > 0 {
		seeds, err = g.fixedSeeds(in, replicate)
	} else {
		seeds, err = g.drawSeeds(in.Graph, orElse(g.pool, in.Blocks), number)
	}
	if err != nil {
		return nil, err
	}
	for _, v := range slices.Sorted(slices.Values(slices.Concat(seeds, g.standing))) {
		seed := schemes.Seed{Vertex: v, Block: in.Blocks[v]}
		if seed.Block > 0 && g.task.SeedLabels == notTargetLabels {
			seed.Block = schemes.NotTarget
		}
		in.Seeds = append(in.Seeds, seed)
	}

	// The seeds come from the true graph, so a sweep over its noise shares them.
	if g.noise.changesEdges() {
		if err := g.disturb(in, orElse(g.blocks, in.Blocks), number); err != nil {
			return nil, err
		}
	}
	if g.noise.WrongSeeds > 0 {
		err = g.mislabel(in, orElse(g.pool, in.Blocks), number)
	}
	return in, err
}

// orElse returns the blocks that all replicates share or, if there are none, those of one.
func orElse(shared, own []int) []int {
	if shared != nil {
		return shared
	}
	return own
}

// newCache returns the cache for a graph that only one replicate has.
func (g *group) newCache(number string) *schemes.Cache {
	return schemes.NewCache(stream.New(g.seed, g.scenario, number, "cache").Uint64())
}

// asLayers returns the layers or, if there are none, the graph as the only one.
func asLayers(layers []graph.Layer, g *graph.Graph, arcs *graph.Arcs) []graph.Layer {
	if layers == nil {
		return []graph.Layer{{Graph: g, Arcs: arcs}}
	}
	return layers
}

// setLayers gives the instance its edges. A single layer is the graph itself.
func (in *Instance) setLayers(layers []graph.Layer) (err error) {
	if len(layers) == 1 {
		in.Arcs = layers[0].Arcs
	} else {
		in.Layers = layers
	}
	in.Graph, err = graph.Union(layers)
	return err
}

// problem returns what a scheme is told of the instance.
func (in *Instance) problem(parameters string, workers int) schemes.Problem {
	p := schemes.Problem{
		Graph: in.Graph, Arcs: in.Arcs, Layers: in.Layers, Attributes: in.Attributes,
		Seeds: slices.Clone(in.Seeds), Candidates: in.Candidates, Cache: in.cache, Workers: workers,
	}
	switch parameters {
	case trueParameters:
		p.Sizes, p.Lambda = in.Model.Sizes, in.Model.Lambda
	case blockCount:
		p.Blocks = len(in.Model.Sizes)
	default:
		// A gap in the numbering would give away a block that has no seeds.
		seeded := map[int]bool{0: true}
		for _, s := range p.Seeds {
			seeded[max(s.Block, 0)] = true
		}
		blocks := slices.Sorted(maps.Keys(seeded))
		for i, s := range p.Seeds {
			if s.Block > 0 {
				p.Seeds[i].Block, _ = slices.BinarySearch(blocks, s.Block)
			}
		}
	}
	return p
}
