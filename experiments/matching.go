package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/vertexnom/vertexnom/internal/infer/match"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/schemes"
)

// pairKeys are those of every scenario in which two graphs are matched.
type pairKeys struct {
	// KnownPairs is how many of the true pairs the schemes are told. Only that key marks such a scenario.
	KnownPairs int `toml:"known_pairs"`
}

// realPairKeys name real graphs. The key pairs has all their true pairs.
type realPairKeys struct {
	Dataset string `toml:"dataset"`
	study.Matching
}

func (s section) matchesGraphs() bool { return s.kind == "scenario" && s.table["known_pairs"] != nil }

// pairing is what a scenario of two graphs draws from.
type pairing struct {
	pairKeys
	model correlatedKeys
	real  *study.TwoGraphs // nil if the graphs are simulated
	// order is that of the larger graph, and pairs counts the true ones.
	order, pairs int
}

// pairInstance is one replicate of such a scenario.
type pairInstance struct {
	problem *match.Problem
	hidden  []match.Pair
}

// configurePairing is [group.configure] for such a scenario.
func (g *group) configurePairing(ctx context.Context, point settings.Table, c config, log io.Writer) (err error) {
	keys := scenarioKeys{NMC: c.NMC}
	p := new(pairing)
	var source realPairKeys
	if err := settings.Decode(point, &keys, &p.pairKeys, &p.model, &source); err != nil {
		return err
	}
	g.scenario = keys.Name
	g.nmc = keys.NMC
	g.metric = cmp.Or(keys.Metric, ranking.PairsFound)
	g.pairing = p
	switch {
	case keys.Name == "":
		return errors.New("name is missing; give each scenario one")
	case slices.ContainsFunc(append(slices.Clip(c.Metrics), g.metric), func(name string) bool { return name != ranking.PairsFound && name != ranking.ReciprocalRank }):
		return errors.New("the measures of a matching are pairs_found and reciprocal_rank; remove any other from `metric` and `metrics`")
	case source.Dataset == "" && source.Files() == nil:
		err = cmp.Or(refuseKeys(point, &source, "needs graph or dataset"), p.model.check())
		p.order, p.pairs = sum(p.model.Sizes), sum(p.model.Sizes)
	default:
		if err = refuseKeys(point, &p.model, "is for simulated graphs, not for graph or dataset"); err == nil {
			err = g.observePairs(ctx, source, log)
		}
	}
	if err == nil && (p.KnownPairs < 0 || p.KnownPairs >= p.pairs) {
		err = fmt.Errorf("`known_pairs = %d`: it must be from 0 to %d, so that a pair is left to find", p.KnownPairs, p.pairs-1)
	}
	return cmp.Or(err, checkNMC(g.nmc))
}

func (g *group) observePairs(ctx context.Context, source realPairKeys, log io.Writer) (err error) {
	p := g.pairing
	switch {
	case source.Files() == nil:
		p.real, err = study.ReadPairedDataset(ctx, source.Dataset, log)
	case source.Pairs == "":
		err = errors.New("`pairs` is missing; give the file of all true pairs")
	default:
		p.real, err = source.Read(log)
	}
	if err != nil {
		return err
	}
	for _, key := range study.PathKeys() { // the content counts, not where the files lie
		delete(g.settings, "scenario."+key)
	}
	g.settings["graphs and pairs"] = p.real.Digest()
	p.order, p.pairs = max(len(p.real.Vertices[0]), len(p.real.Vertices[1])), len(p.real.Pairs)
	return nil
}

// drawPair shuffles the vertices anew for each replicate, and hides all but some random pairs.
func (g *group) drawPair(ctx context.Context, replicate int) (_ *Instance, err error) {
	var p *match.Problem
	rng := stream.New(g.seed, g.scenario, strconv.Itoa(replicate), "graphs")
	if g.pairing.real != nil {
		p, _, err = g.pairing.real.Problem(rng.Uint64())
	} else {
		p, err = g.pairing.model.sample(ctx, rng)
	}
	if err != nil {
		return nil, err
	}
	all, known := p.Known, g.pairing.KnownPairs
	rng.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	p.Known = all[:known]
	return &Instance{pair: &pairInstance{p, all[known:]}}, nil
}

var errNeedsTwoGraphs = errors.New("this scheme matches two graphs; give the scenario `known_pairs`, which may be 0")

// matchingScheme stands for a method of matching where a scheme is expected. It has no settings, and ranks no single graph.
type matchingScheme struct{}

func (*matchingScheme) Check(schemes.Shape) error { return errNeedsTwoGraphs }

func (*matchingScheme) Score(context.Context, *schemes.Problem, *rand.Rand) (*schemes.Result, error) {
	return nil, errNeedsTwoGraphs
}

// newScheme is [schemes.New], but knows the methods of matching too.
func newScheme(name string) (schemes.Scheme, error) {
	if match.Methods[name] != nil {
		return new(matchingScheme), nil
	}
	return schemes.New(name)
}

// match sets the figures of a record. A counterpart that is no candidate has the reciprocal rank 0.
func (j job) match(ctx context.Context, in *pairInstance, rng *rand.Rand, workers int, record *Record) error {
	p := *in.problem
	start := time.Now()
	p.Workers = workers
	r, err := match.Methods[j.row.Method](ctx, &p, rng)
	if err != nil {
		return err
	}
	record.Seconds = time.Since(start).Seconds()
	record.Listed = len(in.hidden)
	record.Targets = len(in.hidden)
	var found, reciprocals float64
	for _, pair := range in.hidden {
		if r.Matches[pair.A] == pair.B {
			found++
		}
		if at := slices.Index(r.Ranking(pair.A), pair.B); at >= 0 {
			reciprocals += 1 / float64(at+1)
		}
	}
	record.AP = found / float64(len(in.hidden))
	record.ReciprocalRank = new(reciprocals / float64(len(in.hidden)))
	return nil
}

// needSingleGraph is the check of what hands out a replicate's graph or list.
func (g *group) needSingleGraph() error {
	if g.pairing != nil {
		return fmt.Errorf("scenario %q matches two graphs, and only a single graph can be exported or replayed", g.scenario)
	}
	return nil
}
