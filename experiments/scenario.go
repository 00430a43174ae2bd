package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/schemes"
	"github.com/vertexnom/vertexnom/sim"
)

// scenarioKeys are the keys of a [[scenario]] that cannot be swept.
type scenarioKeys struct {
	Name   string `toml:"name"`
	NMC    int    `toml:"nmc"`
	Metric string `toml:"metric"`
	// Along lists the swept keys whose values are paired element by element.
	Along []string `toml:"along"`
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
	metric   string // "" for MAP
	assigns  bool   // accuracy is measured
	sweep
	settings map[string]string
	task     taskKeys
	noise    noiseKeys

	// pairing, unless nil, says that two graphs are matched. Nothing below it is then set but the jobs.
	pairing *pairing

	// generator, unless nil, writes each replicate's graph. What follows is then known only
	// to the copy of the group that has read one.
	generator *generator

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

	// Where seeds are not drawn, replicate r is split r − firstSplit or fold r.
	firstSplit int
	splits     []study.Split
	sets       []study.Set
	folds      []fold

	jobs []job
}

// newGroups returns a group for each point of a scenario's sweep.
func newGroups(ctx context.Context, s section, c config, graphs *study.Loader) ([]*group, error) {
	program, err := newGeneratorProgram(section{s.kind, s.anchored(c.home)}, graphs.Log)
	if err != nil {
		return nil, err
	}
	whole, points, swept, err := scenarioPoints(s, graphs.Log)
	if err != nil {
		return nil, err
	}
	var groups []*group
	for _, point := range points {
		g := &group{seed: uint64(c.Seed), sweep: newSweep(whole, point, swept, true)}
		g.settings = describe(point, "scenario.", "nmc", "metric")
		g.settings["seed"] = strconv.Itoa(c.Seed)
		// A key that along adds only names the point.
		written, _ := divide(section{s.kind, point}.anchored(c.home), slices.Collect(maps.Keys(s.table)))
		if err := g.configure(ctx, section{s.kind, written}, c, program, graphs); err != nil {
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

// configure sets g up from the keys of one point of a sweep.
func (g *group) configure(ctx context.Context, point section, c config, program *generatorProgram, graphs *study.Loader) (err error) {
	if point.matchesGraphs() {
		return g.configurePairing(ctx, point.table, c, graphs.Log)
	} else if keys := slices.DeleteFunc([]string{"other", "sides", "pairs", "correlation"}, func(key string) bool { return point.table[key] == nil }); program == nil && len(keys) > 0 {
		return fmt.Errorf("`%s` is for matching two graphs; give `known_pairs` too, which may be 0", keys[0])
	}
	var (
		keys      = scenarioKeys{NMC: c.NMC}
		model     modelKeys
		source    sourceKeys
		generated generatedKeys
	)
	own, rest := divide(point.table, point.programKeys())
	if program != nil {
		err = settings.Decode(rest, &keys, new(generatorKeys), &generated, &g.task, &g.noise)
	} else {
		err = settings.Decode(rest, &keys, &model, &source, &g.task, &g.noise, new(generatorKeys))
		err = cmp.Or(err, refuseKeys(rest, new(generatorKeys), "needs generator"))
	}
	if err != nil {
		return err
	}
	if keys.Name == "" {
		return errors.New("name is missing; give each scenario one")
	}
	g.scenario, g.nmc = keys.Name, keys.NMC
	g.assigns = keys.Metric == ranking.Accuracy || slices.Contains(c.Metrics, ranking.Accuracy)
	if err := cmp.Or(checkNMC(g.nmc), g.task.check(), g.noise.check()); err != nil {
		return err
	}

	if program != nil {
		err = g.useGenerator(program, generated, own)
	} else if source.Dataset == "" && source.Files() == nil {
		err = cmp.Or(refuseKeys(rest, &source, "needs graph or dataset"), g.simulate(model))
	} else if err = refuseKeys(rest, &model, "is for simulated graphs, not for graph or dataset"); err == nil {
		err = g.observe(ctx, source, graphs)
	}
	if err == nil && program == nil {
		err = g.checkNoise(graphs.Log)
	}
	if err != nil {
		return err
	}
	if keys.Metric == ranking.PairsFound || slices.Contains(c.Metrics, ranking.PairsFound) {
		return errors.New("the measure pairs_found is for matching two graphs; remove it")
	}
	g.limitReplicates(c.hasNMC || rest["nmc"] != nil)
	g.metric, err = g.leadingMetric(keys.Metric)
	return err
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
	shares := make([]int, len(weights))
	remainders := make([]int, len(weights))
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

// order returns the number of vertices, or 0 if a generator decides it.
func (g *group) order() int {
	if g.real != nil {
		return g.real.Graph.Order()
	} else if g.pairing != nil {
		return g.pairing.order
	}
	return sum(g.model.Sizes)
}

// targets returns how many of the target are left to find, in the first replicate.
func (g *group) targets() int {
	switch {
	case g.generator != nil:
		return 0
	case g.pairing != nil:
		return g.pairing.pairs - g.pairing.KnownPairs
	case g.sets != nil:
		return 1
	case g.splits != nil:
		return g.scored(g.splits[0])[0]
	}
	return g.eligible[0] - g.seeds[0] + g.noise.wrongAmong(g.seeds[0])
}

// listable returns how many vertices the measures refer to.
func (g *group) listable() int {
	if g.real != nil && g.real.Candidates != nil {
		return sum(g.eligible)
	}
	return g.order()
}

// shape returns what a scheme will be told of the sizes.
func (g *group) shape(parameters string) schemes.Shape {
	if g.generator != nil {
		return schemes.Shape{Order: graph.MaxOrder} // so that no setting is too large for it
	}
	shape := schemes.Shape{Order: g.order(), NoTargetSeed: g.seeds[0]+len(g.standing) == 0, Layers: g.layerCount()}
	shape.Arcs, shape.Attributes = g.evidence()
	shape.Edges = int(floats.Sum(g.layerSizes()))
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
