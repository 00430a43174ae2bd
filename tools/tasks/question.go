package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/schemes"
)

// question is a problem with its answer.
type question struct {
	schemes.Problem
	name    string // of a set
	targets map[int]bool
	labels  []string // "" for a vertex that is not scored; nil if all are
}

func (q question) scored(v int) bool { return q.labels == nil || q.labels[v] != "" }

func (q question) hits(ranking []int) (hits []bool) {
	for _, v := range ranking {
		if q.scored(v) {
			hits = append(hits, q.targets[v])
		}
	}
	return hits
}

// newCache and ask use the random streams of the command nominate.
func newCache() *schemes.Cache { return schemes.NewCache(stream.New(1, "nominate").Uint64()) }

func (q question) ask(ctx context.Context, s schemes.Scheme, cache *schemes.Cache) (*schemes.Result, error) {
	q.Cache, q.Workers = cache, 1
	return schemes.Nominate(ctx, s, q.Problem, stream.New(1, "nominate"))
}

// setQuestions returns one for each set of dir/known.gmt, with the answer in hidden.gmt.
func setQuestions(g study.Graph, dir string) (questions []question, err error) {
	in, err := study.Query{Graph: g, Seeds: filepath.Join(dir, "known.gmt")}.Open(io.Discard)
	if err != nil {
		return nil, err
	}
	hidden, err := graphio.ReadList(filepath.Join(dir, "hidden.gmt"))
	sets, other := in.Targets()
	if err := cmp.Or(err, other); err != nil {
		return nil, err
	}
	for _, set := range sets {
		p, err := in.Problem(set, io.Discard)
		members, _, other := in.Network.Seeds(hidden, graphio.SeedOptions{Target: set})
		if err := cmp.Or(err, other); err != nil {
			return nil, err
		}
		q := question{Problem: p, name: set, targets: map[int]bool{}}
		for _, m := range members {
			q.targets[m.Vertex] = true
		}
		questions = append(questions, q)
	}
	return questions, nil
}

// classQuestions returns one for each file of seeds and each target, all on one graph.
func classQuestions(query study.Query, draws []string, labelFile string, targets ...string) (questions []question, err error) {
	for _, query.Seeds = range draws {
		in, err := query.Open(io.Discard)
		if err != nil {
			return nil, err
		}
		labels, err := in.Network.ReadLabels(labelFile, graphio.LabelOptions{})
		if err != nil {
			return nil, err
		}
		for _, target := range targets {
			q := question{targets: map[int]bool{}, labels: labels}
			if q.Problem, err = in.Problem(target, io.Discard); err != nil {
				return nil, err
			}
			for v, label := range labels {
				q.targets[v] = label == target
			}
			if questions != nil { // each reading is the same, and a cache serves only one
				seeds := q.Seeds
				q.Problem = questions[0].Problem
				q.Seeds = seeds
			}
			questions = append(questions, q)
		}
	}
	if questions == nil {
		return nil, errors.New("there is no file of seeds")
	}
	return questions, nil
}

// inParallel calls work with each number below count.
func inParallel(ctx context.Context, count int, work func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range count {
		group.Go(func() error { return work(ctx, i) })
	}
	return group.Wait()
}

func meanAndError(values []float64) (mean, se float64) {
	mean, sd := stat.MeanStdDev(values, nil)
	return mean, stat.StdErr(sd, float64(len(values)))
}
