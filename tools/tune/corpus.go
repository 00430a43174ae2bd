package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
)

// record is what the cache holds of a task.
type record struct {
	Seeds    seeds
	Rival    float64 // NaN if there is none
	Ran      []string
	Evidence *ensemble.Evidence
}

// entry is a task of the corpus.
type entry struct {
	task
	from    source
	path    string // of its record
	rival   float64
	example example
}

// corpus says how to build one.
type corpus struct {
	cache      string
	predictors []string
	// redo names predictors whose stored output is out of date.
	redo []string
}

// build returns the tasks of the sources that have a target to find. It runs only the predictors that are not stored.
func (c corpus) build(ctx context.Context, sources []source) ([]*entry, error) {
	entries := make([][]*entry, len(sources))
	err := inParallel(ctx, len(sources), func(ctx context.Context, i int) (err error) {
		if entries[i], err = c.entries(ctx, sources[i]); err != nil {
			return fmt.Errorf("%s: %w", sources[i].name, err)
		}
		return nil
	})
	return slices.Concat(entries...), err
}

func (c corpus) entries(ctx context.Context, s source) (entries []*entry, err error) {
	start := time.Now()
	tasks, err := s.load(ctx)
	if err != nil {
		return nil, err
	} else if tasks == nil {
		log.Printf("%s is not in the folders, and is left out", s.name)
		return nil, nil
	}
	for _, t := range tasks {
		defer clear(t.views)
		key := sha256.Sum256(fmt.Append(nil, s.name, t.name, t.Graph.Order(), t.Graph.Size()))
		e := &entry{task: t, from: s, path: filepath.Join(c.cache, fmt.Sprintf("%x.gob", key[:12]))}
		r, err := c.complete(ctx, e)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.name, err)
		}
		if hits := t.hits(r.Evidence.Listed); slices.Contains(hits, true) && slices.Contains(hits, false) {
			e.rival = r.Rival
			if t.measure == "" {
				e.example = newExample(t, c.chosen(r))
			}
			entries = append(entries, e)
		}
	}
	if took := time.Since(start); took > 5*time.Second {
		log.Printf("%s: %d tasks in %v", s.name, len(entries), took.Round(time.Second))
	}
	return entries, nil
}

// complete returns the record of an entry, once it has added and stored what was missing.
func (c corpus) complete(ctx context.Context, e *entry) (*record, error) {
	r, err := e.read()
	if errors.Is(err, fs.ErrNotExist) {
		r = &record{Rival: math.NaN(), Evidence: new(ensemble.Evidence)}
		if r.Seeds, err = e.pick(ctx, stream.New(seed, e.from.name, e.name)); err == nil && e.task.rival != nil {
			r.Rival, err = e.task.rival(ctx, r.Seeds)
		}
	}
	if err != nil {
		return nil, err
	}
	missing := slices.DeleteFunc(slices.Clone(c.predictors), func(name string) bool {
		return slices.Contains(r.Ran, name) && !slices.Contains(c.redo, name)
	})
	if len(missing) == 0 {
		return r, nil
	}
	kept := slices.DeleteFunc(r.Evidence.Predictions, func(p ensemble.Prediction) bool { return slices.Contains(missing, p.Predictor) })
	if r.Evidence, err = e.gather(ctx, r.Seeds, missing); err != nil {
		return nil, err
	}
	r.Evidence.Predictions, r.Ran = append(r.Evidence.Predictions, kept...), append(r.Ran, missing...)
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(r); err != nil {
		return nil, err
	}
	return r, atomicfile.WriteBytes(e.path, data.Bytes())
}

func (e *entry) read() (*record, error) {
	data, err := os.ReadFile(e.path)
	if err != nil {
		return nil, err
	}
	r := new(record)
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(r); err != nil {
		return nil, fmt.Errorf("%s: %w; delete the cache", e.path, err)
	}
	return r, nil
}

// chosen summarises the predictions that are in use, in the order of their table.
func (c corpus) chosen(r *record) *ensemble.Summary {
	position := func(p ensemble.Prediction) int { return slices.Index(c.predictors, p.Predictor) }
	e := *r.Evidence
	e.Predictions = slices.DeleteFunc(slices.Clone(e.Predictions), func(p ensemble.Prediction) bool { return position(p) < 0 })
	slices.SortStableFunc(e.Predictions, func(a, b ensemble.Prediction) int { return position(a) - position(b) })
	return e.Summarise(1)
}

// inParallel calls work with each number below count.
func inParallel(ctx context.Context, count int, work func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range count {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return work(ctx, i)
		})
	}
	return group.Wait()
}
