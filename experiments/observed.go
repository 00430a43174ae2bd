package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
	"github.com/vertexnom/vertexnom/schemes"
)

// sourceKeys are the keys of a scenario on a real graph.
type sourceKeys struct {
	study.Data
	study.Splits
	LeaveOneOut   bool     `toml:"leave_one_out"`
	Target        string   `toml:"target"`
	Classes       []string `toml:"classes"`
	SeedFraction  *float64 `toml:"seed_fraction"`
	SeedsPerClass *int     `toml:"seeds_per_class"`
}

// sought returns the target, if the keys name it.
func (keys sourceKeys) sought() string {
	if keys.Target == "" && len(keys.Classes) > 0 {
		return keys.Classes[0]
	}
	return keys.Target
}

// observe sets g up to take seeds on a real graph.
func (g *group) observe(ctx context.Context, keys sourceKeys, graphs *study.Loader) (err error) {
	if err := keys.checkProtocol(g.task); err != nil {
		return err
	}
	if keys.LeaveOneOut {
		g.real, g.sets, err = graphs.LoadSets(ctx, keys.Data, keys.Target)
	} else {
		g.real, err = graphs.Load(ctx, keys.Data, keys.sought(), keys.Classes...)
	}
	if err != nil {
		return err
	}
	// The content counts, not where the files lie.
	for _, key := range study.PathKeys() {
		delete(g.settings, "scenario."+key)
	}
	g.settings["graph and labels"] = g.real.Digest
	for key, digest := range map[string]string{"edges of each layer": g.real.LayersDigest, "candidates": g.real.CandidatesDigest} {
		if digest != "" {
			g.settings[key] = digest
		}
	}
	g.cache = schemes.NewCache(stream.New(g.seed, g.scenario, "cache").Uint64())
	g.task.Parameters = cmp.Or(g.task.Parameters, estimatedParameters)
	if keys.LeaveOneOut {
		return g.makeFolds(graphs.Log)
	}

	if g.real.Positives != "" {
		// Nobody knows a vertex to lie outside the target, so none can be a seed.
		keys.Target = cmp.Or(keys.sought(), g.real.Positives)
		g.task.SeedLabels = cmp.Or(g.task.SeedLabels, targetLabels)
	}
	if g.assigns && keys.sought() == "" && len(g.real.Sizes) > 0 { // the accuracy does not depend on it
		keys.Target = slices.Min(slices.Collect(maps.Keys(g.real.Sizes)))
	}
	if g.classes, err = keys.order(g.real.Sizes); err != nil {
		return err
	}
	index := map[string]int{"": -1}
	for k, class := range g.classes {
		index[class] = k
		g.model.Sizes = append(g.model.Sizes, g.real.Sizes[class])
	}
	for _, label := range g.real.Labels {
		g.blocks = append(g.blocks, index[label])
	}
	g.model.Lambda = schemes.Densities(g.real.Graph, g.blocks, len(g.classes))
	if err := g.findEligible(); err != nil {
		return err
	}
	if keys.Given() {
		return g.takeSplits(keys.Splits)
	}
	return g.countSeeds(keys)
}

// findEligible finds the vertices that can be drawn as seeds and scored. A known positive
// that is no candidate can never be found, so to hide it would only waste it.
func (g *group) findEligible() error {
	g.pool, g.eligible = g.blocks, g.model.Sizes
	if g.real.Candidates == nil {
		return nil
	}
	g.pool, g.eligible = slices.Repeat([]int{-1}, len(g.blocks)), make([]int, len(g.classes))
	for _, v := range g.real.Candidates {
		g.pool[v] = g.blocks[v]
		if g.pool[v] >= 0 {
			g.eligible[g.pool[v]]++
		}
	}
	for v, block := range g.blocks {
		if g.real.Positives != "" && g.classes[0] == g.real.Positives && block == 0 && g.pool[v] < 0 {
			g.standing = append(g.standing, v)
		}
	}
	switch g.eligible[0] {
	case 0:
		return fmt.Errorf("`candidates`: none has the label %q, so there is nothing to find", g.classes[0])
	case sum(g.eligible):
		return fmt.Errorf("`candidates`: all that have a label have %q, so every list is perfect; add others", g.classes[0])
	}
	return nil
}

// maxClasses keeps a column of names from being taken for labels.
const maxClasses = 1000

// order lists the classes: the target, those that the config names, and then
// the rest in alphabetical order.
func (keys sourceKeys) order(sizes map[string]int) ([]string, error) {
	all := slices.Sorted(maps.Keys(sizes))
	classes := slices.Clone(keys.Classes)
	switch {
	case len(all) < 2 || len(all) > maxClasses:
		return nil, fmt.Errorf("labels: they put the vertices in %s, and there must be from 2 to %d; check label_column", words.Plural(len(all), "class", "classes"), maxClasses)
	case keys.Target == "" && classes == nil:
		return nil, fmt.Errorf("`target` is missing: %s", suggest.Hint("", all))
	case classes == nil:
		classes = []string{keys.Target}
	case keys.Target != "" && keys.Target != classes[0]:
		return nil, fmt.Errorf("target = %q: it must be the first of classes; reorder classes and seeds", keys.Target)
	}
	for k, class := range classes {
		key := "classes"
		if keys.Classes == nil {
			key = "target"
		}
		if sizes[class] == 0 {
			return nil, fmt.Errorf("%s: no vertex has the label %q; %s", key, class, suggest.Hint(class, all))
		}
		if slices.Index(classes, class) < k {
			return nil, fmt.Errorf("classes: %q is there twice; list it once", class)
		}
	}
	return append(classes, slices.DeleteFunc(all, func(class string) bool { return slices.Contains(classes, class) })...), nil
}

// countSeeds decides how many seeds each class of a real graph gives.
func (g *group) countSeeds(keys sourceKeys) error {
	sizes, key := g.eligible, "seeds_total"
	counts := slices.Clone(sizes)
	switch fraction := keys.SeedFraction; {
	case keys.SeedsPerClass != nil && (fraction != nil || g.task.Seeds != nil || g.task.SeedsTotal != nil):
		return errors.New("`seeds_per_class`: give it without `seed_fraction`, `seeds` and `seeds_total`")
	case keys.SeedsPerClass != nil && *keys.SeedsPerClass < 1:
		return fmt.Errorf("`seeds_per_class = %d`: it must be at least 1", *keys.SeedsPerClass)
	case keys.SeedsPerClass != nil:
		key = "seeds_per_class"
		for k, size := range sizes {
			counts[k] = min(*keys.SeedsPerClass, (size+1)/2)
		}
	case fraction != nil && (g.task.Seeds != nil || g.task.SeedsTotal != nil):
		return errors.New("`seed_fraction`: give it without `seeds` and `seeds_total`")
	case fraction != nil && !(*fraction > 0 && *fraction < 1):
		return fmt.Errorf("seed_fraction = %v: it must be strictly between 0 and 1", *fraction)
	case fraction != nil:
		key = "seed_fraction"
		for k, size := range sizes {
			counts[k] = min(size, max(1, min(size-1, int(math.Round(*fraction*float64(size))))))
		}
		if g.standing != nil {
			counts[0] = min(counts[0], sizes[0]-1)
		}
	case g.task.Seeds != nil && len(g.task.Seeds) != len(keys.Classes):
		return fmt.Errorf("seeds has %d entries but classes has %d; name the class of each count, the target first", len(g.task.Seeds), len(keys.Classes))
	case g.task.Seeds != nil:
		key = "seeds"
		clear(counts)
		copy(counts, g.task.Seeds)
	case g.task.SeedsTotal == nil:
		return errors.New("`seed_fraction` is missing; give it, or `seeds_total`, or `seeds` with `classes`")
	}
	if err := g.setSeeds(counts); err != nil {
		return err
	}
	members := "vertices"
	if g.real.Candidates != nil {
		members = "candidates"
	}
	for k, m := range g.seeds {
		if m > sizes[k] || k == 0 && m == sizes[k] {
			return fmt.Errorf("`%s`: %d seeds of class %q, which has %d %s; the target needs one left to find, so use fewer", key, m, g.classes[k], sizes[k], members)
		}
	}
	if g.seeds[0]+len(g.standing) == 0 {
		return fmt.Errorf("`%s`: the target %q gets no seed; use more, or give `seed_labels = \"target\"` to draw only the target's", key, g.classes[0])
	}
	return nil
}
