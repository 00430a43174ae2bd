package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/schemes"
)

// measureSets prints how auto does on each nth set of a folder, and on fakes of some.
func measureSets(ctx context.Context, w io.Writer, folder string, every int) error {
	const depth, fakes = 100, 100
	all, err := setQuestions(study.Graph{Path: filepath.Join(folder, "edges.csv")}, folder)
	if err != nil {
		return err
	}
	count, cache := (len(all)+every-1)/every, newCache()
	recalls, warned, passed := make([]float64, count), make([]float64, count), make([]float64, min(fakes, count))
	err = inParallel(ctx, count, func(ctx context.Context, i int) error {
		q := all[i*every]
		r, err := q.ask(ctx, schemes.Auto{}, cache)
		if err != nil {
			return err
		}
		recalls[i] = ranking.Recall(q.hits(r.Ranking), depth)
		if showsNoSignal(r) {
			warned[i] = 1
		}
		if i >= len(passed) {
			return nil
		}
		rng := stream.New(1, "fake", q.name)
		q.Seeds, q.Cache, q.Workers = fake(q.Graph, q.Seeds, rng), cache, 1
		r, err = schemes.Nominate(ctx, schemes.Auto{}, q.Problem, rng)
		if err == nil && len(r.Warnings) == 0 {
			passed[i] = 1
		}
		return err
	})
	if err != nil {
		return err
	}
	mean, se := meanAndError(recalls)
	fmt.Fprintf(w, "Recall in the top %d over %d sets: %.4f ± %.4f; %.0f show no evidence of signal.\n", depth, count, mean, se, dense.Sum(warned))
	fmt.Fprintf(w, "Fake sets of like degrees that pass with no warning: %.0f of %d.\n", dense.Sum(passed), len(passed))
	return nil
}

// fake swaps each seed for a vertex that is near it in the order of degree.
func fake(g *graph.Graph, seeds []schemes.Seed, rng *rand.Rand) (fakes []schemes.Seed) {
	const reach = 25
	order := rng.Perm(g.Order())
	slices.SortStableFunc(order, func(u, v int) int { return g.Degree(u) - g.Degree(v) })
	for _, s := range seeds {
		at, _ := slices.BinarySearchFunc(order, g.Degree(s.Vertex), func(v, degree int) int { return g.Degree(v) - degree })
		lo := max(0, min(at, len(order)-1)-reach)
		at = lo + rng.IntN(min(2*reach+1, len(order)-lo))
		fakes, order = append(fakes, schemes.Seed{Vertex: order[at]}), slices.Delete(order, at, at+1)
	}
	return fakes
}
