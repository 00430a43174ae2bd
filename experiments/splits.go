package experiments

import (
	"errors"
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/internal/study"
)

// checkProtocol refuses keys that choose the seeds in two ways.
func (keys sourceKeys) checkProtocol(task taskKeys) error {
	draws := keys.SeedFraction != nil || keys.SeedsPerClass != nil || task.Seeds != nil || task.SeedsTotal != nil
	switch {
	case keys.LeaveOneOut && keys.Given():
		return errors.New("`leave_one_out` chooses its own seeds; give it without `splits`, `seed_files` and `test_files`")
	case keys.LeaveOneOut && keys.Classes != nil:
		return errors.New("`leave_one_out` has sets and no `classes`; name one set with `target`, or none for all")
	case draws && (keys.LeaveOneOut || keys.Given()):
		return errors.New("`splits`, `seed_files` and `leave_one_out` fix the seeds; remove `seed_fraction`, `seeds_total` or the counts of seeds")
	}
	return nil
}

// fixedReplicates returns the number of splits or folds, or 0 if seeds are drawn.
func (g *group) fixedReplicates() int { return len(g.splits) + len(g.folds) }

// limitReplicates takes all the splits or folds, unless the config asks for fewer.
func (g *group) limitReplicates(asked bool) {
	if all := g.fixedReplicates(); all > 0 && (!asked || g.nmc > all) {
		g.nmc = all
	}
}

// fixedSeeds returns the seeds of a split or a fold, and gives the instance its truth.
func (g *group) fixedSeeds(in *Instance, replicate int) ([]int, error) {
	replicate -= g.firstSplit
	if all := g.fixedReplicates(); replicate < 0 || replicate >= all {
		return nil, fmt.Errorf("scenario %q has no replicate %d; choose from 0 to %d", g.scenario, replicate, all-1)
	}
	if g.folds != nil {
		return g.hide(in, g.folds[replicate]), nil
	}
	split := g.splits[replicate]
	seeds := split.Seeds
	if g.task.SeedLabels == targetLabels {
		seeds = slices.DeleteFunc(slices.Clone(seeds), func(v int) bool { return g.blocks[v] != 0 })
	}
	if split.Test != nil {
		// The scheme still ranks every vertex, and so is not told which are scored.
		in.fixedTargets = true
		in.Blocks = slices.Repeat([]int{-1}, len(g.blocks))
		for _, v := range slices.Concat(seeds, split.Test) {
			in.Blocks[v] = g.blocks[v]
		}
	}
	return seeds, nil
}

// takeSplits sets g up to take the seeds of each replicate from a split.
func (g *group) takeSplits(keys study.Splits) (err error) {
	if g.splits, err = g.real.ReadSplits(keys, g.classes[0]); err != nil {
		return err
	}
	g.standing = nil // the files name every seed
	g.seeds = make([]int, len(g.classes))
	contents := map[string]string{}
	for i, split := range g.splits {
		contents[fmt.Sprint(i)] = fmt.Sprint(split.Seeds, split.Test)
		counts := make([]int, len(g.classes))
		for _, v := range split.Seeds {
			k := g.blocks[v]
			counts[k]++
			g.seeds[k] = max(g.seeds[k], counts[k]) // the most that a scheme must handle
		}
		switch scored := g.scored(split); {
		case counts[0] == 0:
			return fmt.Errorf("split %d, from %s: no seed has the label %q; add one, or choose another `target`", i, split.Source, g.classes[0])
		case scored[0] == 0 || scored[0] == sum(scored):
			return fmt.Errorf("split %d, from %s: %d of the %d vertices to score have the label %q; leave some with it and some without, or choose another `target`",
				i, split.Source, scored[0], sum(scored), g.classes[0])
		}
	}
	g.settings["splits"] = digest(contents)
	return g.setSeeds(g.seeds)
}

// scored counts the vertices of each block on which a split's list is scored.
func (g *group) scored(split study.Split) []int {
	counts := make([]int, len(g.classes))
	for v, block := range g.pool {
		_, isSeed := slices.BinarySearch(split.Seeds, v)
		_, isTested := slices.BinarySearch(split.Test, v)
		if block >= 0 && !isSeed && (isTested || split.Test == nil) {
			counts[block]++
		}
	}
	return counts
}
