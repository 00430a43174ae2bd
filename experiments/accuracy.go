package experiments

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/assign"
	"github.com/vertexnom/vertexnom/schemes"
)

// checkAccuracy refuses a job that cannot give each vertex a class.
func (j job) checkAccuracy(g *group) error {
	switch {
	case !g.task.revealsClasses() || g.folds != nil:
		return errors.New("the measure accuracy needs seeds of several classes with their labels; leave out `seed_labels` and `leave_one_out`, and give a label for each vertex")
	case g.task.Rounds != nil || j.row.EqualPrecision != "":
		return errors.New("the measure accuracy applies to single lists; leave out `rounds` and `equal_precision`")
	}
	return nil
}

// accuracy ranks for each further class that has seeds, and returns the share of the labelled
// vertices whose likeliest class is their own. The first result is that of the target.
func (j job) accuracy(ctx context.Context, in *Instance, p schemes.Problem, first *schemes.Result, streamOf func(block int) *rand.Rand) (float64, error) {
	members := map[int][]int{}
	for _, s := range p.Seeds {
		members[s.Block] = append(members[s.Block], s.Vertex)
	}
	lists := []assign.List{{Scores: first.Scores, Ranked: first.Ranking, Members: members[0]}}
	classes := []int{0}
	for _, block := range slices.Sorted(maps.Keys(members)) {
		if block <= 0 {
			continue
		}
		class := in.Blocks[members[block][0]]
		r, err := schemes.Nominate(ctx, j.scheme, withTarget(p, block), streamOf(block))
		if err != nil {
			return 0, fmt.Errorf("the list for the class %q: %w", in.Classes[class], err)
		}
		lists = append(lists, assign.List{Scores: r.Scores, Ranked: r.Ranking, Members: members[block]})
		classes = append(classes, class)
	}
	if len(lists) < 2 {
		return 0, errors.New("the measure accuracy needs seeds of at least two classes")
	}
	a := assign.New(lists, schemes.TraitsOf(j.scheme).HoldsOutSeeds)
	var right, labelled float64
	for i, v := range a.Vertices {
		if in.Blocks[v] >= 0 {
			labelled++
		}
		if in.Blocks[v] == classes[a.Classes[i]] {
			right++
		}
	}
	return right / labelled, nil
}

// withTarget returns the problem with a block and the target exchanged.
func withTarget(p schemes.Problem, block int) schemes.Problem {
	p.Seeds = slices.Clone(p.Seeds)
	for i, s := range p.Seeds {
		if s.Block == 0 || s.Block == block {
			p.Seeds[i].Block = block - s.Block
		}
	}
	p.Sizes, p.Lambda = exchanged(p.Sizes, block), exchanged(p.Lambda, block)
	for i, row := range p.Lambda {
		p.Lambda[i] = exchanged(row, block)
	}
	return p
}

// exchanged returns a copy with the first element and another exchanged, or nil for nil.
func exchanged[T any](s []T, i int) []T {
	s = slices.Clone(s)
	if s != nil {
		s[0], s[i] = s[i], s[0]
	}
	return s
}
