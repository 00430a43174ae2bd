package experiments

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/words"
	"github.com/vertexnom/vertexnom/schemes"
	"github.com/vertexnom/vertexnom/sim"
)

// fold is one replicate of leave-one-out: the set's other members are the seeds.
type fold struct {
	set    *study.Set
	hidden int
}

// makeFolds sets g up to hide each member of each set in turn. A member that is
// no candidate could never be found, so it is only ever a seed.
func (g *group) makeFolds(log io.Writer) error {
	order := g.order()
	candidates := g.real.Candidates
	listed := order
	if candidates != nil {
		listed = len(candidates)
	}
	used, largest := 0, 0
	contents := map[string]string{}
	for i, set := range g.sets {
		contents[fmt.Sprint(i)] = fmt.Sprint(set)
		findable := slices.DeleteFunc(slices.Clone(set.Members), func(v int) bool {
			_, isCandidate := slices.BinarySearch(candidates, v)
			return candidates != nil && !isCandidate
		})
		if len(set.Members) < 2 || len(findable) == 0 {
			continue
		} else if len(findable) == listed {
			return fmt.Errorf("`leave_one_out`: the set %q has every vertex that is ranked, so every list is perfect; remove it, or add `candidates`", set.Name)
		}
		used++
		largest = max(largest, len(set.Members))
		for _, v := range findable {
			g.folds = append(g.folds, fold{&g.sets[i], v})
		}
	}
	if used == 0 {
		return errors.New("`leave_one_out`: no set has a member to rank and another to be its seed; check `labels` and `candidates`")
	}
	message.Tell(log, message.Setting.Notef("each of the %d members of %s is hidden in turn", len(g.folds), words.Count(used, "set")))
	if unused := len(g.sets) - used; unused > 0 {
		message.Tell(log, message.Setting.Warnf("%s left out, because a set needs two members in the graph, of which one can be ranked", words.Plural(unused, "set is", "sets are")))
	}
	// In random order, the folds of a shortened run are a fair sample.
	stream.New(g.seed, g.scenario, "folds").Shuffle(len(g.folds), func(i, j int) { g.folds[i], g.folds[j] = g.folds[j], g.folds[i] })

	g.settings["sets"] = digest(contents)
	g.task.SeedLabels = targetLabels
	// Schemes are checked against the largest set.
	g.seeds = []int{largest - 1, 0}
	g.model.Sizes = []int{largest, order - largest}
	g.eligible = []int{1, listed - 1}
	return nil
}

// hide gives the instance the truth of a fold, and returns its seeds.
func (g *group) hide(in *Instance, f fold) []int {
	members := f.set.Members
	in.set = f.set.Name
	in.Classes = []string{f.set.Name, study.Rest(f.set.Name)}
	in.fixedTargets = true
	in.Blocks = slices.Repeat([]int{1}, g.order())
	for _, v := range members {
		in.Blocks[v] = 0
	}
	in.Model = sim.Model{Sizes: []int{len(members), g.order() - len(members)}, Lambda: schemes.Densities(in.Graph, in.Blocks, 2)}
	return slices.DeleteFunc(slices.Clone(members), func(v int) bool { return v == f.hidden })
}
