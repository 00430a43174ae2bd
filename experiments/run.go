package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/vertexnom/vertexnom/internal/host/machine"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/host/simd"
)

// RunOptions say how a plan is run. None of them changes a result.
type RunOptions struct {
	Workers int // cores to use; 0 for all
	Shard   Shard
	// FailFast ends the run when a scheme fails, and redoes stored failures.
	// Those of a command or a generator are redone without it too.
	FailFast bool
	// Redo has the labels of schemes, or else the names of scenarios, whose stored records
	// are discarded and computed again.
	Redo []string
	// Reuse names folders whose records are copied instead of computed again.
	Reuse []string
	// Progress, unless nil, is called at the start and after each replicate,
	// never by two goroutines at once.
	Progress func(Progress)
}

// Progress counts the replicates of a run.
type Progress struct {
	Total  int
	Done   int           // with those that the folder already had
	Stored int           // those that the folder already had
	Left   time.Duration // an estimate; negative until there is one
}

// Run computes the records that the folder dir lacks and stores each as it is
// made, so a run that ends early for any reason loses only work in progress.
// It refuses a folder that is in use, or in which a row of the plan had other settings.
// Rows that the plan does not have stay in the folder.
//
// The results are returned, if the folder could be opened, even with an error.
func (p *Plan) Run(ctx context.Context, dir string, o RunOptions) (*Results, error) {
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	if o.Workers < 1 || o.Shard.Index < 0 || o.Shard.Index >= max(o.Shard.Count, 1) {
		return nil, errors.New("workers must not be negative, and a shard's index must be below its count")
	}
	if err := p.checkMemory(); err != nil {
		return nil, err
	}
	if err := cmp.Or(p.CheckCommands(), p.checkRedo(o.Redo)); err != nil {
		return nil, err
	}
	for _, program := range p.programs() {
		if err := program.Find(); err != nil {
			return nil, err
		}
		defer program.Close()
	}
	known, err := p.gather(o.Reuse, o.Redo, func(dir string, cause error) error {
		return p.offerRedo(dir, folderErrorf("%w; reuse only a folder whose results belong to this config", cause))
	})
	if err != nil {
		return nil, err
	}
	s, err := openStore(dir, p.stored(), o.Redo...)
	if err != nil {
		return nil, p.offerRedo(dir, err)
	}
	if err := s.absorb(known, o.Shard); err != nil {
		return s.results, errors.Join(err, s.close())
	}
	r := &runner{RunOptions: o, store: s}
	return s.results, errors.Join(r.run(ctx, p), s.close())
}

type runner struct {
	RunOptions
	store *store

	mu       sync.Mutex
	queues   []*queue
	progress Progress
}

// queue holds the replicates of a group that are still to do.
type queue struct {
	*group
	pending  []int
	parallel int // how many replicates run at once

	left, done int
	spent      time.Duration
}

func (r *runner) run(ctx context.Context, p *Plan) error {
	r.progress.Total, _ = p.Size(r.Shard)
	r.progress.Stored = r.progress.Total
	for _, g := range p.groups {
		if q := r.newQueue(g); q.left > 0 {
			r.queues = append(r.queues, q)
			r.progress.Stored -= q.left
		}
	}
	r.progress.Done = r.progress.Stored
	r.report()
	if len(r.queues) == 0 {
		return nil
	}
	if err := r.store.addMachines(Machine{CPU: machine.CPU(), Kernels: simd.Active.String(), Workers: r.Workers}); err != nil {
		return err
	}
	// A first round of every group gives an early estimate of the time left,
	// and a partial report something in each row.
	for _, q := range r.queues {
		if err := r.drain(ctx, q, q.pending[:q.parallel]); err != nil {
			return err
		}
	}
	for _, q := range r.queues {
		if err := r.drain(ctx, q, q.pending[q.parallel:]); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) newQueue(g *group) *queue {
	q := &queue{group: g}
	for replicate := range g.nmc {
		if r.Shard.Has(replicate) && slices.ContainsFunc(g.jobs, func(j job) bool { return r.needs(j, replicate) }) {
			q.pending = append(q.pending, replicate)
		}
	}
	q.left = len(q.pending)
	q.parallel = 1
	if g.order() < parallel.SoloOrder {
		q.parallel = g.fitting(machine.Memory(), min(r.Workers, q.left))
	}
	return q
}

func (r *runner) needs(j job, replicate int) bool {
	record, ok := r.store.lookup(j.row.ID, replicate)
	return !ok || record.Status == Failed && (r.FailFast || j.retry)
}

func (r *runner) drain(parent context.Context, q *queue, replicates []int) error {
	workers, ctx := errgroup.WithContext(parent)
	next := make(chan int, len(replicates))
	for _, replicate := range replicates {
		next <- replicate
	}
	close(next)
	for range q.parallel {
		workers.Go(func() error {
			for replicate := range next {
				start := time.Now()
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := r.replicate(ctx, q.group, replicate, r.Workers/q.parallel); err != nil {
					return err
				}
				r.finished(q, time.Since(start))
			}
			return nil
		})
	}
	return workers.Wait()
}

// replicate draws one graph and runs the jobs that have no record of it.
func (r *runner) replicate(ctx context.Context, g *group, replicate, workers int) error {
	in, drawErr := g.draw(ctx, replicate, workers)
	if drawErr != nil && g.generator == nil {
		return fmt.Errorf("scenario %q, replicate %d: %w", g.scenario, replicate, drawErr)
	}
	for j := range r.inTurn(g.jobs, replicate) {
		if !r.needs(j, replicate) {
			continue
		}
		var record Record
		if drawErr != nil {
			record = j.failure(replicate, drawErr) // a generator may succeed on other replicates
		} else {
			record = r.compute(ctx, j, g, in, replicate, workers)
		}
		if err := ctx.Err(); err != nil {
			return err // an interruption is not the scheme's failure
		}
		if err := r.store.append(record); err != nil {
			return err
		}
		if r.FailFast && record.Status == Failed {
			return fmt.Errorf("%s failed on replicate %d: %s", j.row, replicate, record.Error)
		}
	}
	return nil
}

// inTurn yields the jobs in order, except that those of one scheme come by rising time budget,
// so that each can go on from the chain of the last.
func (r *runner) inTurn(jobs []job, replicate int) iter.Seq[job] {
	budget := func(j job) float64 {
		reference, _ := r.store.lookup(j.row.EqualTime, replicate)
		return reference.Seconds
	}
	return func(yield func(job) bool) {
		for len(jobs) > 0 {
			count := 1
			for count < len(jobs) && jobs[count].row.Scheme == jobs[0].row.Scheme {
				count++
			}
			for _, j := range slices.SortedStableFunc(slices.Values(jobs[:count]), func(a, b job) int { return cmp.Compare(budget(a), budget(b)) }) {
				if !yield(j) {
					return
				}
			}
			jobs = jobs[count:]
		}
	}
}

func (r *runner) compute(ctx context.Context, j job, g *group, in *Instance, replicate, workers int) Record {
	if j.row.EqualTime != "" {
		reference, _ := r.store.lookup(j.row.EqualTime, replicate)
		var err error
		if j, err = j.timed(reference); err != nil {
			return j.failure(replicate, err)
		}
	}
	record, _ := j.run(ctx, g, in, replicate, workers)
	return record
}

func (r *runner) finished(q *queue, took time.Duration) {
	r.mu.Lock()
	defer r.mu.Unlock()
	q.left, q.done, q.spent = q.left-1, q.done+1, q.spent+took
	r.progress.Done++
	r.report()
}

func (r *runner) report() {
	if r.Progress == nil {
		return
	}
	r.progress.Left = 0
	for _, q := range r.queues {
		if q.done == 0 {
			r.progress.Left = -1
			break
		}
		r.progress.Left += q.spent / time.Duration(q.done*q.parallel) * time.Duration(q.left)
	}
	r.Progress(r.progress)
}
