package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/schemes"
)

// measureSets prints how auto does on each nth set of a folder, and on fakes of some.
func measureSets(ctx context.Context, w io.Writer, folder string, every int) error {
	const depth, fakes = 100, 100
	q := study.Query{Seeds: filepath.Join(folder, "known.gmt")}
	q.Path = filepath.Join(folder, "edges.csv")
	in, err := q.Open(io.Discard)
	if err != nil {
		return err
	}
	hidden, err := graphio.ReadList(filepath.Join(folder, "hidden.gmt"))
	if err != nil {
		return err
	}
	all, err := in.Targets()
	if err != nil {
		return err
	}
	var targets []string
	for i := 0; i < len(all); i += every {
		targets = append(targets, all[i])
	}
	var reading sync.Mutex
	recalls, warned, passed := make([]float64, len(targets)), make([]float64, len(targets)), make([]float64, min(fakes, len(targets)))
	cache := schemes.NewCache(stream.New(1, "nominate").Uint64())
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, target := range targets {
		group.Go(func() error {
			reading.Lock()
			p, err := in.Problem(target, io.Discard)
			truth, _, other := in.Network.Seeds(hidden, graphio.SeedOptions{Target: target})
			reading.Unlock()
			if err := cmp.Or(err, other); err != nil {
				return err
			}
			p.Cache, p.Workers = cache, 1
			r, err := schemes.Nominate(ctx, schemes.Auto{}, p, stream.New(1, "nominate"))
			if err != nil {
				return err
			}
			for _, s := range truth {
				if slices.Contains(r.Ranking[:min(depth, len(r.Ranking))], s.Vertex) {
					recalls[i] += 1 / float64(len(truth))
				}
			}
			if showsNoSignal(r) {
				warned[i] = 1
			}
			if i >= len(passed) {
				return nil
			}
			rng := stream.New(1, "fake", target)
			p.Seeds = fake(p.Graph, p.Seeds, rng)
			r, err = schemes.Nominate(ctx, schemes.Auto{}, p, rng)
			if err == nil && len(r.Warnings) == 0 {
				passed[i] = 1
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	mean, sd := stat.MeanStdDev(recalls, nil)
	fmt.Fprintf(w, "Recall in the top %d over %d sets: %.4f ± %.4f; %.0f show no evidence of signal.\n", depth, len(targets), mean, stat.StdErr(sd, float64(len(targets))), dense.Sum(warned))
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
