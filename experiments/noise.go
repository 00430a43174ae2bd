package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study/perturb"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/words"
	"github.com/vertexnom/vertexnom/schemes"
	"github.com/vertexnom/vertexnom/sim"
)

// noiseKeys say how a scenario departs from random, true seeds on the true graph.
// Each has a random stream of its own, so it leaves all else as it is drawn without it.
type noiseKeys struct {
	SeedChoice string  `toml:"seed_choice"`
	WrongSeeds float64 `toml:"wrong_seeds"`
	DropEdges  float64 `toml:"drop_edges"`
	AddEdges   float64 `toml:"add_edges"`
}

// The values of seed_choice.
const (
	randomSeeds = "random"
	hubSeeds    = "hubs"
	nearbySeeds = "nearby"
)

func (k noiseKeys) check() error {
	switch {
	case k.WrongSeeds < 0 || k.WrongSeeds > 1:
		return fmt.Errorf("`wrong_seeds = %v`: it is a share of the target's seeds, so it must be from 0 to 1", k.WrongSeeds)
	case k.DropEdges < 0 || k.DropEdges >= 1:
		return fmt.Errorf("`drop_edges = %v`: it is a probability, and must be at least 0 and below 1", k.DropEdges)
	case k.AddEdges < 0:
		return fmt.Errorf("`add_edges = %v`: it must not be negative", k.AddEdges)
	}
	return checkChoice("seed_choice", k.SeedChoice, randomSeeds, hubSeeds, nearbySeeds)
}

func (k noiseKeys) edges() perturb.Noise { return perturb.Noise{Drop: k.DropEdges, Add: k.AddEdges} }

func (k noiseKeys) changesEdges() bool { return k.DropEdges > 0 || k.AddEdges > 0 }

// wrongAmong returns how many of that many seeds of the target are wrong.
func (k noiseKeys) wrongAmong(seeds int) int { return int(math.Round(k.WrongSeeds * float64(seeds))) }

var errFixedSeeds = errors.New("`seed_choice` says how to draw the seeds, but these are fixed; remove it, or draw them with `seed_fraction` or `seeds_total`")

// checkNoise refuses noise that the group's graphs and seeds have no room for.
func (g *group) checkNoise(log io.Writer) error {
	for _, size := range g.layerSizes() {
		if err := g.noise.edges().Check(g.order(), size); err != nil {
			return err
		}
	}
	if g.fixedReplicates() > 0 && g.noise.SeedChoice != "" {
		return errFixedSeeds
	}
	wrong := g.noise.wrongAmong(g.seeds[0])
	if others := sum(g.eligible[1:]) - sum(g.seeds[1:]); wrong > 0 && wrong >= others {
		return tooFewOthers(wrong)
	}
	if wrong == 0 && g.noise.WrongSeeds > 0 {
		message.Tell(log, message.Setting.Warnf("scenario %q: `wrong_seeds = %v` of the target's %s rounds to none", g.scenario, g.noise.WrongSeeds, words.Count(g.seeds[0], "seed")))
	}
	return nil
}

func tooFewOthers(wrong int) error {
	return fmt.Errorf("`wrong_seeds`: the other classes have too few vertices to give %s; use fewer seeds", words.Count(wrong, "wrong seed"))
}

// layerSizes returns the number of edges that each layer, or the one graph, has or is expected to have.
func (g *group) layerSizes() (sizes []float64) {
	if g.real != nil {
		for _, l := range asLayers(g.real.Layers, g.real.Graph, nil) {
			sizes = append(sizes, float64(l.Graph.Size()))
		}
		return sizes
	}
	for _, m := range g.layerModels() {
		sizes = append(sizes, expectedArcs(m)/2)
	}
	return sizes
}

// drawSeeds chooses seeds among the vertices that have a block in the pool.
func (g *group) drawSeeds(truth *graph.Graph, pool []int, number string) ([]int, error) {
	rng := stream.New(g.seed, g.scenario, number, "seeds")
	switch g.noise.SeedChoice {
	case hubSeeds:
		return perturb.Hubs(rng, truth, pool, g.seeds), nil
	case nearbySeeds:
		return perturb.Nearby(rng, truth, pool, g.seeds), nil
	}
	return sim.DrawSeeds(rng, pool, g.seeds)
}

// mislabel replaces some of the target's seeds by vertices that the pool has in other blocks.
// The model then counts those in the target, so that it stays true of the vertices to be ranked.
func (g *group) mislabel(in *Instance, pool []int, number string) error {
	var seeds []int
	for _, s := range in.Seeds {
		seeds = append(seeds, s.Vertex)
	}
	count := g.noise.wrongAmong(len(slices.DeleteFunc(slices.Clone(seeds), func(v int) bool { return pool[v] != 0 })))
	removed, wrong := perturb.Wrong(stream.New(g.seed, g.scenario, number, "wrong seeds"), pool, seeds, count)
	if len(wrong) < count {
		return tooFewOthers(count)
	}
	in.Blocks = slices.Clone(in.Blocks)
	in.Model.Sizes = slices.Clone(in.Model.Sizes)
	for i, v := range wrong {
		at, _ := slices.BinarySearch(seeds, removed[i])
		in.Seeds[at].Vertex = v
		in.Blocks[v] = pool[v]
		in.Model.Sizes[pool[v]]--
		in.Model.Sizes[0]++
		if in.fixedTargets {
			in.Blocks[removed[i]] = -1
		}
	}
	slices.SortFunc(in.Seeds, func(a, b schemes.Seed) int { return cmp.Compare(a.Vertex, b.Vertex) })
	return nil
}

// disturb drops and adds edges in each layer of an instance, and gives its model the new Λ.
func (g *group) disturb(in *Instance, blocks []int, number string) (err error) {
	noise := g.noise.edges()
	layers := slices.Clone(asLayers(in.Layers, in.Graph, in.Arcs))
	for i, l := range layers {
		if layers[i], err = noise.Apply(stream.New(g.seed, g.scenario, number, "noise", strconv.Itoa(i)), l); err != nil {
			return err
		}
	}
	if err := in.setLayers(layers); err != nil {
		return err
	}
	in.cache = g.newCache(number)
	if g.real != nil {
		in.Model.Lambda = schemes.Densities(in.Graph, blocks, len(in.Classes))
		return nil
	}
	models := slices.Clone(g.layerModels())
	for i, size := range g.layerSizes() {
		models[i].Lambda = noise.Lambda(models[i].Lambda, g.order(), size)
	}
	in.Model.Lambda = models.Union().Lambda
	return nil
}
