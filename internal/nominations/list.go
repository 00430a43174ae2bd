// Package nominations makes the lists for one target or many, and writes them as CSV,
// JSON and pages.
//
// The GraphML file has the vertices of a page's picture. Each has a name, a label, a role (nominee, seed, checked or
// connector), x and y, and a nominee also its rank, score, probability and reason. An edge has its weight, its layer,
// which is its label too, and whether it is drawn. Beside a directed layer, an undirected edge is written both ways.
package nominations

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/tally"
	"github.com/vertexnom/vertexnom/internal/text/words"
	"github.com/vertexnom/vertexnom/schemes"
)

// List is the outcome for one target.
type List struct {
	Target string
	Names  []string // of the vertices
	// Shown has the vertices' names from a table of names, with "" where it has none, or is nil.
	Shown   []string
	Problem schemes.Problem
	Result  *schemes.Result
	// Read says what was guessed or left out of its seeds.
	Read []message.Message
	// Err says why there is no Result.
	Err error

	checks  []graphio.Check // the rows of the file of checked vertices, for all targets
	targets []string        // of the whole call
}

// Evidence counts the seeds and the checked vertices, in words.
func (l *List) Evidence() string {
	seeds := words.Count(len(l.Problem.Seeds), "seed")
	if len(l.Problem.Checked) == 0 {
		return seeds
	}
	return seeds + " and " + words.Plural(len(l.Problem.Checked), "checked vertex", "checked vertices")
}

// Messages returns those from reading the seeds, and then those of the scheme.
func (l *List) Messages() []message.Message {
	all := slices.Clone(l.Read)
	if l.Result == nil {
		return all
	}
	for _, note := range l.Result.Notes {
		all = append(all, message.Scheme.Notef("%s", note))
	}
	for _, warning := range l.Result.Warnings {
		all = append(all, tally.FromText(warning))
	}
	return all
}

// inTarget returns the vertices of those seeds that are in the target.
func inTarget(seeds []schemes.Seed) (vertices []int) {
	for _, s := range seeds {
		if s.Block == 0 {
			vertices = append(vertices, s.Vertex)
		}
	}
	return vertices
}

// Request says how to rank.
type Request struct {
	Scheme        schemes.Scheme
	Seed, Workers int
	// Explain, unless nil, asks for probabilities and reasons. Its Names are filled in.
	Explain *schemes.Explain
	// Sizes, unless nil, has the TargetSize of each target.
	Sizes map[string]int
	// Memory, unless nil, carries work over from earlier requests on the same graph.
	Memory *Memory
}

// Memory keeps what depends only on one graph and on the latest random seed. The zero value is empty.
type Memory struct {
	seed  uint64
	cache *schemes.Cache
}

func (m *Memory) cacheFor(seed uint64) *schemes.Cache {
	if m.cache == nil || m.seed != seed {
		m.seed = seed
		m.cache = schemes.NewCache(seed)
	}
	return m.cache
}

// Each ranks for each target, and passes the lists to visit in that order. A list does not
// depend on the other targets, and only a few are held at once. It stops at visit's first error.
func (r Request) Each(ctx context.Context, in *study.Input, targets []string, visit func(*List) error) error {
	workers := cmp.Or(r.Workers, runtime.GOMAXPROCS(0))
	together := 1
	if g := in.Network.Graph; g.Order() < parallel.SoloOrder {
		together = min(workers, len(targets))
	}
	newStream := func() *rand.Rand { return stream.New(uint64(r.Seed), "nominate") }
	cache := cmp.Or(r.Memory, new(Memory)).cacheFor(newStream().Uint64()) // as Nominate would make for itself
	group, ctx := errgroup.WithContext(ctx)
	pending := make(chan chan *List, 2*together)
	running := make(chan struct{}, together)
	group.Go(func() error {
		defer close(pending)
		for _, target := range targets {
			l := r.prepare(in, target)
			done := make(chan *List, 1)
			l.targets = targets
			l.Problem.Cache, l.Problem.Workers = cache, workers/together
			select {
			case pending <- done:
			case <-ctx.Done():
				return ctx.Err()
			}
			running <- struct{}{}
			group.Go(func() error {
				if l.Err == nil {
					l.Result, l.Err = schemes.Nominate(ctx, r.Scheme, l.Problem, newStream())
				}
				done <- l
				<-running
				return nil
			})
		}
		return nil
	})
	group.Go(func() error {
		for done := range pending {
			l := <-done
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := visit(l); err != nil {
				return err
			}
		}
		return nil
	})
	return group.Wait()
}

func (r Request) prepare(in *study.Input, target string) *List {
	l := new(List)
	l.Problem, l.Err = in.Problem(target, message.Collect(&l.Read))
	l.Target = cmp.Or(in.Target, target)
	l.Names, l.Shown = in.Network.Names, in.Shown
	l.checks = in.Checks()
	if r.Explain != nil {
		l.Problem.Explain = new(*r.Explain)
		l.Problem.Explain.Names = in.DisplayNames()
		l.Problem.Explain.TargetSize = cmp.Or(r.Sizes[l.Target], r.Explain.TargetSize)
	}
	return l
}

// display returns what to call a vertex where there is room for one name.
func (l *List) display(v int) string {
	if l.Shown != nil && l.Shown[v] != "" {
		return l.Shown[v]
	}
	return l.Names[v]
}

// top returns at most that many vertices from the top of the list, or all for 0.
func (l *List) top(count int) []int {
	if l.Result == nil {
		return nil
	}
	return l.Result.Ranking[:min(cmp.Or(count, math.MaxInt), len(l.Result.Ranking))]
}
