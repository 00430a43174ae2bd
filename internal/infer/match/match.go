// Package match finds, for each vertex of one graph, its counterpart in another.
//
// A matching is good if its pairs have many edges in common, which is the quadratic assignment problem. [Solve] finds
// several local optima, and then solves the problem again many times with noise in the weights. The share of those
// solutions that have a pair is its probability (Papandreou and Yuille 2011). [FAQ] is the usual method, for comparison.
package match

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/lap"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// None is the match of a vertex that has no counterpart.
const None = lap.None

// Result is what a method finds.
type Result struct {
	// Matches has a counterpart for each vertex of the first graph, or [None]. No two have the same.
	Matches []int
	// Scores has a row for each of those vertices, with its candidates. For [Solve], they are probabilities.
	Scores *sparse.Matrix
	// Signal is how surely the graphs match better than a rewired copy does, from 0 to 1. The probabilities allow for it.
	Signal float64
	// Rivalled says that a start which shares under half of the best one's pairs has nearly its evidence.
	Rivalled bool
}

// Ranking returns the candidates of a vertex, with the best first.
func (r *Result) Ranking(v int) (ranking []int) {
	columns, values := r.Scores.Row(v)
	for k := range columns {
		ranking = append(ranking, k)
	}
	slices.SortStableFunc(ranking, func(k, l int) int { return cmp.Compare(values[l], values[k]) })
	for i, k := range ranking {
		ranking[i] = int(columns[k])
	}
	return ranking
}

// Score returns that of a pair, which is 0 unless it is a candidate.
func (r *Result) Score(pair Pair) float64 {
	columns, values := r.Scores.Row(pair.A)
	if at := slices.Index(columns, int32(pair.B)); at >= 0 {
		return float64(values[at])
	}
	return 0
}

// Solve matches the graphs of a problem. It fails at once if that cannot fit in memory.
func Solve(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	m, err := newModel(p)
	if err != nil {
		return nil, err
	}
	starts, err := m.search(ctx, m.starts, rng)
	if err != nil {
		return nil, err
	}
	draws, err := inParallel(ctx, m, m.draws, rng, func(ctx context.Context, rng *rand.Rand, workers int) (state, error) {
		return m.draw(ctx, starts, rng, workers)
	})
	if err != nil {
		return nil, err
	}
	mean := average(draws)
	r := &Result{Matches: lap.Sparse(mean.pairs, mean.none), Scores: mean.pairs, Rivalled: m.isRivalled(starts)}
	if p.Depth > 0 {
		mean.held, mean.likeness = draws[0].held, draws[0].likeness
		r.Scores = m.deepened(mean)
	}
	r.Signal, err = m.signal(ctx, starts, rng)
	for k := range r.Scores.Values {
		r.Scores.Values[k] *= float32(r.Signal)
	}
	return r, err
}

// deepened adds further candidates, in order and with the probability 0, so that each vertex has the problem's depth if it can.
func (m *model) deepened(s state) *sparse.Matrix {
	lists := m.shortlists(s, m.products, m.edgeEvidence, min(m.Depth, m.Orders[1]), m.Workers)
	return sparse.FromEntries(m.Orders[0], m.Orders[1], func(add func(i, j int32, value float32)) {
		s.pairs.Each(add)
		for i, list := range lists {
			earlier, _ := s.pairs.Row(i)
			for _, c := range list {
				if !slices.Contains(earlier, c.vertex) {
					add(int32(i), c.vertex, 0)
				}
			}
		}
	})
}

// start is a local optimum.
type start struct {
	state
	matches []int
}

// search returns so many. Half of them begin without the pairs of the best of the others, so that
// they find any quite different matching, such as the mirror image of a symmetric animal.
func (m *model) search(ctx context.Context, count int, rng *rand.Rand) ([]start, error) {
	first, err := m.climb(ctx, (count+1)/2, rng)
	if err != nil {
		return nil, err
	}
	other := *m
	other.avoided = m.best(first, m.products).matches
	second, err := other.climb(ctx, count/2, rng)
	return append(first, second...), err
}

// climb returns so many, each from another random beginning.
func (m *model) climb(ctx context.Context, count int, rng *rand.Rand) ([]start, error) {
	return inParallel(ctx, m, count, rng, func(ctx context.Context, rng *rand.Rand, workers int) (s start, err error) {
		if s, err = m.begin(ctx, rng, workers); err != nil {
			return s, err
		}
		if s.state, err = m.refine(ctx, s.state, m.products, m.edgeEvidence, growthSteps, workers); err == nil {
			s.matches = lap.Sparse(s.pairs, s.none)
		}
		return s, err
	})
}

// begin anneals all pairs or, if those are too many, takes only the known ones.
func (m *model) begin(ctx context.Context, rng *rand.Rand, workers int) (s start, err error) {
	s.none = make([]float64, m.Orders[0])
	s.held = make([]float64, m.Orders[1])
	if !m.anneals {
		s.pairs = m.withKnown(&sparse.Matrix{Cols: m.Orders[1], Offsets: make([]int, m.Orders[0]+1)})
	} else if s.pairs, err = m.anneal(ctx, rng, workers); err != nil {
		return s, err
	}
	s.likeness = learnLikeness(m.Attributes, s.pairs)
	return s, nil
}

// draw takes the start that is best under some noise, and adjusts it to other noise.
func (m *model) draw(ctx context.Context, starts []start, rng *rand.Rand, workers int) (state, error) {
	best := m.best(starts, perturbed(m.products, drawNoise, rng))
	return m.refine(ctx, best.state, perturbed(m.products, drawNoise, rng), m.edgeEvidence+colder, drawSteps, workers)
}

func (m *model) best(starts []start, products []product) start {
	if len(starts) == 1 {
		return starts[0]
	}
	scores := make([]float64, len(starts))
	for i, s := range starts {
		scores[i] = m.evidence(s, products)
	}
	return starts[floats.MaxIdx(scores)]
}

// evidence returns the sum of the logits of a start's pairs, in which each edge counts once.
func (m *model) evidence(s start, products []product) (sum float64) {
	inverse := invert(s.matches, m.Orders[1])
	for i, j := range s.matches {
		if j != None {
			sum += s.likeness.of(i, j)
		}
	}
	for _, p := range products {
		counterparts := s.matches
		if p.across {
			counterparts = inverse
		}
		p.left.Each(func(i, k int32, weight float32) {
			j, l := s.matches[i], counterparts[k]
			if j == None || l == None {
				return
			}
			ends, others := p.back.Row(j)
			if at, found := slices.BinarySearch(ends, int32(l)); found {
				sum += m.edgeEvidence * m.damped(int(i), j, float64(weight*others[at])) / 2
			}
		})
	}
	return sum
}

// invert returns the vertex that each of so many is the match of, or [None].
func invert(matches []int, count int) []int {
	inverse := slices.Repeat([]int{None}, count)
	for i, j := range matches {
		if j != None {
			inverse[j] = i
		}
	}
	return inverse
}

// perturbed multiplies each weight by a log-normal number with mean 1, whose logarithm has that standard deviation.
func perturbed(products []product, sd float64, rng *rand.Rand) []product {
	products = slices.Clone(products)
	for i, p := range products {
		products[i].left = p.left.Map(func(_, _ int32, w float32) float32 { return w * float32(math.Exp(sd*rng.NormFloat64()-sd*sd/2)) })
	}
	return products
}

// average returns the mean of some soft matchings.
func average(states []state) state {
	first := states[0].pairs
	mean := state{pairs: &sparse.Matrix{Cols: first.Cols, Offsets: []int{0}}, none: make([]float64, first.Rows())}
	sums := newAccumulator(first.Cols)
	share := 1 / float64(len(states))
	for i := range first.Rows() {
		for _, s := range states {
			columns, values := s.pairs.Row(i)
			for k, j := range columns {
				sums.add(j, float32(share)*values[k])
			}
			mean.none[i] += share * s.none[i]
		}
		for _, j := range sums.touched {
			mean.pairs.Index, mean.pairs.Values = append(mean.pairs.Index, j), append(mean.pairs.Values, sums.take(j))
		}
		mean.pairs.Offsets = append(mean.pairs.Offsets, len(mean.pairs.Index))
		sums.touched = sums.touched[:0]
	}
	return mean
}

// inParallel does some pieces of work, each with a stream of its own and a share of the workers.
func inParallel[T any](ctx context.Context, m *model, count int, rng *rand.Rand, work func(context.Context, *rand.Rand, int) (T, error)) ([]T, error) {
	workers := cmp.Or(m.Workers, runtime.GOMAXPROCS(0))
	together := max(1, min(m.together, count, workers))
	results := make([]T, count)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(together)
	for i := range count {
		own := rand.New(rand.NewPCG(rng.Uint64(), rng.Uint64()))
		group.Go(func() (err error) {
			results[i], err = work(ctx, own, workers/together)
			return err
		})
	}
	return results, group.Wait()
}
