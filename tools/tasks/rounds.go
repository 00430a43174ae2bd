package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/schemes"
)

// search is the outcome of some rounds, each of which checks the very top.
type search struct {
	found, foundAtOnce float64 // with feedback, and in as many checks of the first list
	next               stated  // of the list after those rounds
}

// inRounds checks the top again and again. It returns false if the list runs out.
func (q question) inRounds(ctx context.Context, rounds int, cache *schemes.Cache) (s search, ok bool, err error) {
	for round := 0; ; round++ {
		if round == rounds {
			q.Explain = &schemes.Explain{Depth: 1}
		}
		r, err := q.ask(ctx, schemes.Auto{}, cache)
		if err != nil {
			return s, false, err
		}
		top := slices.DeleteFunc(r.Ranking, func(v int) bool { return !q.scored(v) })
		if len(top) < (rounds-round+1)*veryTop {
			return s, false, nil
		} else if round == 0 {
			s.foundAtOnce = float64(ranking.Count(q.hits(top[:rounds*veryTop])))
		}
		if round == rounds {
			s.next.share = ranking.Precision(q.hits(top), veryTop)
			for _, v := range top[:veryTop] {
				s.next.probability += r.Probabilities[v] / veryTop
			}
			return s, true, nil
		}
		for _, v := range top[:veryTop] {
			checked := schemes.Seed{Vertex: v, Block: schemes.NotTarget}
			if q.targets[v] {
				checked.Block = 0
				s.found++
			}
			q.Checked = append(q.Checked, checked)
		}
	}
}

// measureRounds prints what five rounds find on each task, and how well the sixth is predicted.
// Then it does so for 25 rounds from one seed on places.
func measureRounds(ctx context.Context, w io.Writer, folder string, only []string) error {
	tasks, err := readTable(folder, only)
	if err != nil {
		return err
	}
	fmt.Fprint(w, "| task | checks | found | without feedback | next 20: probability | share |\n|---|---|---|---|---|---|\n")
	var gaps []float64
	for _, t := range tasks {
		questions, err := t.questions()
		if err != nil {
			return err
		}
		mean, ok, err := printRounds(ctx, w, t.name, questions, 5)
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		} else if ok {
			gaps = append(gaps, math.Abs(mean.next.probability-mean.next.share))
		}
	}
	if len(only) == 0 || slices.Contains(only, "places") {
		questions, err := oneSeedEach(filepath.Join(folder, "places"), "region", 5)
		if err == nil {
			_, _, err = printRounds(ctx, w, "places", questions, 25)
		}
		if err != nil {
			return fmt.Errorf("places: %w", err)
		}
	}
	if gaps != nil {
		gap, _ := meanAndError(gaps)
		fmt.Fprintf(w, "\nAfter five rounds, the mean probability of the next %d misses the share by %.3f on average over %d tasks, and by at most %.3f.\n", veryTop, gap, len(gaps), slices.Max(gaps))
	}
	return nil
}

func printRounds(ctx context.Context, w io.Writer, name string, questions []question, rounds int) (mean search, ok bool, err error) {
	searches, whole, cache := make([]search, len(questions)), make([]bool, len(questions)), newCache()
	err = inParallel(ctx, len(questions), func(ctx context.Context, i int) (err error) {
		searches[i], whole[i], err = questions[i].inRounds(ctx, rounds, cache)
		return err
	})
	if err != nil || slices.Contains(whole, false) {
		return mean, false, err
	}
	for _, s := range searches {
		count := float64(len(searches))
		mean.found += s.found / count
		mean.foundAtOnce += s.foundAtOnce / count
		mean.next.probability += s.next.probability / count
		mean.next.share += s.next.share / count
	}
	fmt.Fprintf(w, "| %s | %d | %.1f | %.1f | %.2f | %.2f |\n", name, rounds*veryTop, mean.found, mean.foundAtOnce, mean.next.probability, mean.next.share)
	return mean, true, nil
}

// oneSeedEach returns questions that each start from one random vertex of the target.
func oneSeedEach(dir, target string, count int) (questions []question, err error) {
	network, err := graphio.ReadFile(filepath.Join(dir, "edges.csv"), graphio.Options{})
	if err != nil {
		return nil, err
	}
	q := question{targets: map[int]bool{}}
	if q.labels, err = network.ReadLabels(filepath.Join(dir, "labels.csv"), graphio.LabelOptions{}); err != nil {
		return nil, err
	}
	var members []int
	for v, label := range q.labels {
		if label == target {
			q.targets[v], members = true, append(members, v)
		}
	}
	for _, i := range stream.New(1, "starts").Perm(len(members))[:min(count, len(members))] {
		q.Problem = schemes.Problem{Graph: network.Graph, Arcs: network.Arcs, Seeds: []schemes.Seed{{Vertex: members[i]}}}
		questions = append(questions, q)
	}
	return questions, nil
}
