package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/vertexnom/vertexnom/experiments/internal/command"
	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/tally"
	"github.com/vertexnom/vertexnom/schemes"
)

func (t taskKeys) checkRounds() error {
	switch {
	case t.Rounds == nil && t.RoundSize == nil:
		return nil
	case t.RoundSize == nil:
		return errors.New("`rounds` needs `round_size`, the number of vertices to check in each round; give both")
	case t.Rounds == nil:
		return errors.New("`round_size` needs `rounds`, the number of lists to check; give both")
	case *t.Rounds < 1 || *t.Rounds > graph.MaxOrder:
		return fmt.Errorf("`rounds = %d`: it must be from 1 to %d", *t.Rounds, graph.MaxOrder)
	case *t.RoundSize < 1 || *t.RoundSize > graph.MaxOrder:
		return fmt.Errorf("`round_size = %d`: it must be from 1 to %d", *t.RoundSize, graph.MaxOrder)
	}
	return nil
}

// checkInRounds refuses a job that would fail, or mean nothing, after the first round.
func (j job) checkInRounds(g *group) error {
	if j.row.ClockTied {
		return errors.New("`rounds`: `time_budget`, `equal_time` and `equal_precision` apply to a single list; give `steps` instead, which holds for each round")
	}
	if j.row.Rounds == 1 || !g.task.revealsClasses() {
		return nil
	}
	shape := g.shape(j.parameters)
	shape.SeededBlocks = len(g.classes)
	if err := j.scheme.Check(shape); err != nil {
		return fmt.Errorf("%w, as `rounds` can reveal a vertex of every class; raise it, or give `seed_labels = \"not-target\"`", err)
	}
	return nil
}

// revealsClasses reports whether a vertex outside the target is known by its own class.
func (t taskKeys) revealsClasses() bool { return cmp.Or(t.SeedLabels, allLabels) == allLabels }

// search is a scheme's work on one replicate in rounds.
type search struct {
	job
	in       *Instance
	problem  schemes.Problem
	task     taskKeys
	streamOf func(round int) *rand.Rand
}

// run returns the first list, and a result whose ranking is the checked vertices in order
// and then the rest of the last list. A vertex has its score from the list that it was taken from.
func (s *search) run(ctx context.Context) (first []int, total *schemes.Result, err error) {
	if scheme, ok := s.scheme.(command.Scheme); ok {
		session := &command.Session{Scheme: scheme}
		defer func() { err = errors.Join(err, session.Close()) }()
		s.scheme = session
	}
	var order []int
	for round := 1; ; round++ {
		start := time.Now()
		r, err := schemes.Nominate(ctx, s.scheme, s.problem, s.streamOf(round))
		if err != nil {
			return nil, nil, fmt.Errorf("round %d: %w", round, err)
		}
		if round == 1 {
			first = r.Ranking
			total = &schemes.Result{Scores: slices.Clone(r.Scores), Notes: r.Notes, Steps: r.Steps, BurnIn: r.BurnIn}
		} else if !schemes.TraitsOf(s.scheme).TimesItself {
			r.Elapsed = time.Since(start) // Nominate would count the cached work again
		}
		total.Elapsed += r.Elapsed
		total.Warnings = appendNewKinds(total.Warnings, r.Warnings)
		for _, v := range r.Ranking {
			total.Scores[v] = r.Scores[v]
		}

		labelled := slices.DeleteFunc(slices.Clone(r.Ranking), func(v int) bool { return s.in.Blocks[v] < 0 })
		checked := labelled[:min(s.row.RoundSize, len(labelled))]
		// Once the rest are all inside the target or all outside it, no further list could change the hits.
		rest := s.in.hits(labelled[len(checked):])
		if round == s.row.Rounds || !slices.Contains(rest, true) || !slices.Contains(rest, false) {
			total.Ranking = slices.Concat(order, r.Ranking)
			return first, total, ctx.Err()
		}
		order = append(order, checked...)
		s.reveal(checked)
	}
}

// reveal adds vertices to the problem's checked ones, with as much of their labels as a seed would have.
func (s *search) reveal(vertices []int) {
	// Unless the scheme is told the sizes and Λ, which go by the true numbers, a new class takes the
	// lowest free number. Its true one would say which classes have not been seen yet.
	numbers := map[int]int{0: 0}
	taken := map[int]bool{0: true}
	for _, known := range slices.Concat(s.problem.Seeds, s.problem.Checked) {
		if known.Block != 0 { // a wrong seed says nothing of its true class
			numbers[s.in.Blocks[known.Vertex]] = known.Block
			taken[known.Block] = true
		}
	}
	for _, v := range vertices {
		block := s.in.Blocks[v]
		number, seen := numbers[block]
		switch {
		case block > 0 && !s.task.revealsClasses():
			number = schemes.NotTarget
		case s.parameters == trueParameters:
			number = block
		case !seen:
			for taken[number] {
				number++
			}
			numbers[block], taken[number] = number, true
		}
		s.problem.Checked = append(s.problem.Checked, schemes.Seed{Vertex: v, Block: number})
	}
}

// appendNewKinds appends the messages that differ from all the earlier ones in their [tally.Kind].
func appendNewKinds(kept, messages []string) []string {
	for _, message := range messages {
		kind := tally.Kind(message)
		if !slices.ContainsFunc(kept, func(old string) bool { return tally.Kind(old) == kind }) {
			kept = append(kept, message)
		}
	}
	return kept
}
