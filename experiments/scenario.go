package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/schemes"
	"github.com/vertexnom/vertexnom/sim"
)

// scenarioKeys are the keys of a [[scenario]] that cannot be swept.
type scenarioKeys struct {
	Name string `toml:"name"`
	NMC  int    `toml:"nmc"`
}

// taskKeys say which seeds are drawn, what the schemes are told, and how many of their nominees are checked.
type taskKeys struct {
	Seeds      []int  `toml:"seeds"`
	SeedsTotal *int   `toml:"seeds_total"`
	SeedLabels string `toml:"seed_labels"`
	Parameters string `toml:"parameters"`
	Rounds     *int   `toml:"rounds"`
	RoundSize  *int   `toml:"round_size"`
}

// The values of seed_labels.
const (
	allLabels       = "all"
	targetLabels    = "target"
	notTargetLabels = "not-target"
)

// The values of parameters.
const (
	trueParameters      = "true"
	blockCount          = "blocks"
	estimatedParameters = "estimated"
)

// group is a scenario at one point of its sweep, with the jobs that run on it.
type group struct {
	id       string
	scenario string
	seed     uint64
	nmc      int
	sweep
	settings map[string]string
	task     taskKeys

	model   sim.Model  // of a real graph, its class sizes and densities
	layers  sim.Layers // if set, model is that of their union
	marks   sim.Marks
	seeds   []int // how many to draw from each block
	classes []string
	real    *study.Labelled // nil if graphs are simulated
	blocks  []int           // of the real graph's vertices; -1 without a label
	cache   *schemes.Cache

	// Seeds are drawn from, and lists are scored on, the labelled candidates.
	pool     []int // blocks, but -1 for a vertex that is no candidate
	eligible []int // how many of each block
	standing []int // positives that are no candidates, and so always seeds

	jobs []job
}

// newGroups returns a group for each point of a scenario's sweep.
func newGroups(ctx context.Context, t settings.Table, c config, graphs *study.Loader) ([]*group, error) {
	points, swept, err := settings.Expand(t, new(modelKeys), new(sourceKeys), new(taskKeys))
	if err != nil {
		return nil, err
	}
	var groups []*group
	for _, point := range points {
		var (
			keys   = scenarioKeys{NMC: c.NMC}
			model  modelKeys
			source sourceKeys
			g      = &group{seed: uint64(c.Seed), sweep: newSweep(t, point, swept, true)}
		)
		if err := settings.Decode(point, &keys, &model, &source, &g.task); err != nil {
			return nil, err
		}
		if keys.Name == "" {
			return nil, errors.New("name is missing; give each scenario one")
		}
		g.scenario, g.nmc = keys.Name, keys.NMC
		g.settings = describe(point, "scenario.", "nmc")
		g.settings["seed"] = strconv.Itoa(c.Seed)
		if err := cmp.Or(checkNMC(g.nmc), g.task.check()); err != nil {
			return nil, err
		}
		if source.Dataset == "" && source.Files() == nil {
			err = cmp.Or(refuseKeys(point, &source, "needs graph or dataset"), g.simulate(model))
		} else if err = refuseKeys(point, &model, "is for simulated graphs, not for graph or dataset"); err == nil {
			err = g.observe(ctx, source, graphs)
		}
		if err != nil {
			return nil, err
		}
		g.id = digest(g.settings)
		// This is not in the group's id, so that runs which ignored it still pair up.
		if g.real != nil && g.real.EvidenceDigest != "" {
			g.settings["weights and attributes"] = g.real.EvidenceDigest
		}
		groups = append(groups, g)
	}
	return groups, nil
}

// refuseKeys complains if t has any key of the given struct.
func refuseKeys(t settings.Table, keys any, why string) error {
	for _, key := range settings.Keys(keys) {
		if _, ok := t[key]; ok {
			return fmt.Errorf("%s: this key %s; remove it", key, why)
		}
	}
	return nil
}

func (t taskKeys) check() error {
	if slices.ContainsFunc(t.Seeds, func(m int) bool { return m < 0 || m > graph.MaxOrder }) {
		return fmt.Errorf("seeds = %v: each count must be from 0 to %d", t.Seeds, graph.MaxOrder)
	}
	if t.SeedsTotal != nil && (*t.SeedsTotal < 1 || *t.SeedsTotal > graph.MaxOrder) {
		return fmt.Errorf("seeds_total = %d: it must be from 1 to %d", *t.SeedsTotal, graph.MaxOrder)
	}
	return cmp.Or(checkChoice("seed_labels", t.SeedLabels, allLabels, targetLabels, notTargetLabels), checkParameters(t.Parameters), t.checkRounds())
}

func checkParameters(value string) error {
	return checkChoice("parameters", value, trueParameters, blockCount, estimatedParameters)
}

func checkChoice(key, value string, choices ...string) error {
	if value != "" && !slices.Contains(choices, value) {
		return fmt.Errorf("%s = %q: %s", key, value, suggest.Hint(value, choices))
	}
	return nil
}

// setSeeds fixes the seeds to draw, given the counts before seed_labels and
// seeds_total have their say.
func (g *group) setSeeds(counts []int) error {
	g.seeds = slices.Clone(counts)
	if g.task.SeedLabels == targetLabels {
		clear(g.seeds[1:])
	}
	if g.task.SeedsTotal != nil {
		if sum(g.seeds) == 0 {
			return errors.New("seeds_total: it is shared in proportion to seeds, which are all 0")
		}
		g.seeds = apportion(*g.task.SeedsTotal, g.seeds)
	}
	return nil
}

// apportion shares total in proportion to the weights, by largest remainder.
func apportion(total int, weights []int) []int {
	whole := sum(weights)
	shares, remainders := make([]int, len(weights)), make([]int, len(weights))
	for k, w := range weights {
		shares[k], remainders[k] = total*w/whole, total*w%whole
	}
	for range total - sum(shares) {
		k := slices.Index(remainders, slices.Max(remainders))
		shares[k], remainders[k] = shares[k]+1, -1
	}
	return shares
}

func sum(xs []int) (total int) {
	for _, x := range xs {
		total += x
	}
	return total
}

func (g *group) order() int {
	if g.real != nil {
		return g.real.Graph.Order()
	}
	return sum(g.model.Sizes)
}

// listable returns how many vertices the measures refer to.
func (g *group) listable() int {
	if g.real != nil && g.real.Candidates != nil {
		return sum(g.eligible)
	}
	return g.order()
}

// Instance is one replicate of a scenario, with the truth that schemes never see.
type Instance struct {
	Graph *graph.Graph
	// Arcs and Attributes are nil if the graph has none.
	Arcs       *graph.Arcs
	Attributes *graph.Attributes
	// Layers and Candidates are as in [schemes.Problem].
	Layers     []graph.Layer
	Candidates []int
	// Names has the name of each vertex of a real graph, and is nil otherwise.
	Names []string
	// Blocks has the block of each vertex, or -1 if it has no label. Block 0
	// is the target.
	Blocks  []int
	Classes []string // the name of each block
	Seeds   []schemes.Seed
	// Model is the one sampled, or a real graph's class sizes and densities.
	Model sim.Model

	cache *schemes.Cache
}

// draw returns the given replicate. The streams leave out the sweep point, so
// that neighbouring points share their random numbers.
func (g *group) draw(ctx context.Context, replicate, workers int) (*Instance, error) {
	in := &Instance{Blocks: g.blocks, Classes: g.classes, Model: g.model, cache: g.cache}
	number := strconv.Itoa(replicate)
	pool := g.pool
	if g.real != nil {
		in.Layers, in.Candidates = g.real.Layers, g.real.Candidates
		in.Graph, in.Names, in.Arcs, in.Attributes = g.real.Graph, g.real.Names, g.real.Arcs, g.real.Attributes
	} else {
		err := g.sample(ctx, in, number, workers)
		if err != nil {
			return nil, err
		}
		pool = in.Blocks
		if in.Attributes, err = g.marks.SampleAttributes(stream.New(g.seed, g.scenario, number, "attributes"), in.Blocks); err != nil {
			return nil, err
		}
		in.cache = schemes.NewCache(stream.New(g.seed, g.scenario, number, "cache").Uint64())
	}
	seeds, err := sim.DrawSeeds(stream.New(g.seed, g.scenario, number, "seeds"), pool, g.seeds)
	for _, v := range slices.Sorted(slices.Values(append(seeds, g.standing...))) {
		seed := schemes.Seed{Vertex: v, Block: in.Blocks[v]}
		if seed.Block > 0 && g.task.SeedLabels == notTargetLabels {
			seed.Block = schemes.NotTarget
		}
		in.Seeds = append(in.Seeds, seed)
	}
	return in, err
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

// shape returns what a scheme will be told of the sizes.
func (g *group) shape(parameters string) schemes.Shape {
	shape := schemes.Shape{Order: g.order(), NoTargetSeed: g.seeds[0]+len(g.standing) == 0, Layers: g.layerCount()}
	shape.Arcs, shape.Attributes = g.evidence()
	for k, m := range g.seeds {
		if k == 0 {
			m += len(g.standing)
		} else if g.task.SeedLabels == notTargetLabels {
			m = 0
		}
		if parameters == trueParameters {
			shape.Ambiguous = append(shape.Ambiguous, g.model.Sizes[k]-m)
		}
		if m > 0 && parameters == estimatedParameters {
			shape.SeededBlocks++
		} else if m > 0 {
			shape.SeededBlocks = k + 1
		}
	}
	return shape
}
