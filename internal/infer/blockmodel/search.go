package blockmodel

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// LearningSweeps is the default bound on the sweeps of a fit by EM. Where blocks
// are much alike, further sweeps fit the noise.
const LearningSweeps = 30

// MaxBlocks returns the most blocks that are worth fitting to n vertices: 24,
// or fewer where that would take gigabytes.
func MaxBlocks(n int) int { return max(8, min(24, 12_000_000/n)) }

// MostSought returns the most blocks that a search tries, unless the seeds have more classes.
func MostSought(n int) int { return min(MaxBlocks(n)/2+1, n/4) }

// SearchOptions say how long a search goes on.
type SearchOptions struct {
	// Sweeps bounds each fit.
	Sweeps int
	// Patience, unless it is 0, ends the search after that many fits, not counting those that clearly beat an
	// earlier one. A fit then ends early if it falls behind the best, and further blocks must gain clearly.
	Patience int
	// Known, unless it is empty, has the marginals of a fit without the seeds.
	// A search for the number of blocks starts from there.
	Known dense.Matrix
}

// Patience returns one that suits n vertices. The larger a graph, the more a fit
// costs, and the more surely the spectrum gives a good start.
func Patience(n int) int { return max(1, min(100_000/n, 30)) }

// searcher is a search in progress. After an error, it tries nothing more.
type searcher struct {
	*Solver
	SearchOptions
	ctx      context.Context
	rng      *rand.Rand
	spectrum *Spectrum

	best  *Fit // with any number of blocks
	spent int  // of the patience
	err   error
}

// Search learns a model from several starts and returns the fit with the most
// evidence. The seeded blocks must be numbered from 0 without gaps. If
// m.Blocks is 0, it begins with those that the seeds and the spectrum show, and adds blocks for
// as long as the evidence grows.
func (sv *Solver) Search(ctx context.Context, m Model, spectrum *Spectrum, o SearchOptions, rng *rand.Rand) (*Fit, error) {
	s := &searcher{Solver: sv, SearchOptions: o, ctx: ctx, rng: rng, spectrum: spectrum}
	m.Sharpen = true
	n := m.Graph.Order()
	least := max(2, slices.Max(m.Labels)+1)
	var last *Fit
	if m.Blocks > 0 {
		// A fit with one block fewer gives a further start.
		if fewer := m; m.Blocks > least {
			fewer.Blocks, fewer.Sizes = m.Blocks-1, nil
			last = s.learn(fewer, nil)
			s.best, s.spent = nil, 0
		}
		s.learn(m, last)
		return s.best, s.err
	}
	m.Blocks = o.Known.Rows
	if m.Blocks >= least {
		s.try(m, fromUnnamed(o.Known, m.Labels), nil)
	}
	most := max(least, MostSought(n))
	mayBeSmall := slices.Max(m.Labels) == 0 && s.goesOn()
	m.Blocks = min(max(least, spectrum.Blocks), most)
	for misses := 0; m.Blocks <= most && misses < 2 && s.goesOn(); m.Blocks += max(1, m.Blocks/3) {
		fewer := last
		last = s.learn(m, fewer)
		misses++
		if fewer == nil || last == s.best {
			misses = 0
		}
	}
	if mayBeSmall && s.err == nil && len(s.best.Sizes) < most {
		var start Start
		m.Blocks = len(s.best.Sizes) + 1
		start, s.err = fromSurroundings(ctx, m, s.best)
		s.try(m, start, nil)
	}
	return s.best, s.err
}

func (s *searcher) goesOn() bool {
	return s.err == nil && (s.Patience == 0 || s.spent < s.Patience)
}

// learn returns the best fit with m's number of blocks, from the starts that suit it and from two
// remedies for what EM cannot find by itself. Smaller, unless it is nil, is a fit with fewer blocks.
func (s *searcher) learn(m Model, smaller *Fit) (best *Fit) {
	var start Start
	seeded := slices.Max(m.Labels) + 1
	if s.err == nil {
		start, s.err = FromSpectrum(s.ctx, m, s.spectrum, s.rng)
		best = s.try(m, start, best)
	}
	if seeded == m.Blocks && s.goesOn() {
		start, s.err = FromDiffusion(s.ctx, m)
		best = s.try(m, start, best)
	}
	if seeded >= m.Blocks-1 && s.goesOn() {
		best = s.try(m, nil, best)
	}
	if smaller != nil && s.goesOn() {
		start, s.err = fromSplit(s.ctx, m, smaller, s.spectrum, s.rng)
		best = s.try(m, start, best)
	}
	if smaller != nil && seeded > 0 && s.goesOn() {
		start = fromTwins(m, smaller)
		best = s.try(m, start, best)
	}
	if s.err != nil {
		return nil
	}
	if renumbered := best.renumbered(m.Labels); renumbered != nil {
		best = s.try(m, renumbered, best)
	}
	// Where blocks are much alike their sizes drift, unless the seeds are a fair
	// sample that fixes them.
	if counts := m.SeedCounts(); m.Sizes == nil && s.goesOn() && !slices.Contains(counts, 0) && !slices.Contains(m.Labels, NotFirst) {
		m.Sizes = counts
		best = s.try(m, start, best)
	}
	return best
}

// try returns the fit from a start, unless another, which may be nil, has as much evidence.
func (s *searcher) try(m Model, start Start, other *Fit) *Fit {
	const slight = 0.005 // the share of the evidence that the errors of the approximation can explain
	if s.Patience > 0 {
		m.Rival = s.best
	}
	var fit *Fit
	if s.err == nil {
		fit, s.err = s.Fit(s.ctx, m, start, s.Sweeps)
	}
	if s.err != nil {
		return nil
	}
	clearly := s.best != nil && fit.Evidence > s.best.Evidence+slight*math.Abs(s.best.Evidence)+1
	if !clearly {
		s.spent++
	}
	if s.best == nil || clearly || fit.Evidence > s.best.Evidence && (s.Patience == 0 || m.Blocks <= len(s.best.Sizes)) {
		s.best = fit
	}
	if other == nil || fit.Evidence > other.Evidence {
		return fit
	}
	return other
}

// renumbered returns a start with the fit's blocks, in which block 0 is the one that
// its seeds would choose. It returns nil if that is so already.
func (f *Fit) renumbered(seeds []int) Start {
	target := f.blockOfTarget(seeds)
	if target == 0 {
		return nil
	}
	labels := f.Labels()
	for v, a := range labels {
		if a == 0 || a == target {
			labels[v] = target - a
		}
	}
	return fromLabels(labels)
}

// blockOfTarget returns the block that the seeds of block 0 would choose.
func (f *Fit) blockOfTarget(labels []int) int {
	votes := make([]float64, f.Logits.Rows)
	column := make([]float64, f.Logits.Rows)
	for v, label := range labels {
		if label != 0 {
			continue
		}
		for a := range column {
			column[a] = f.Logits.Row(a)[v]
		}
		total := floats.LogSumExp(column)
		for a, x := range column {
			votes[a] += math.Exp(x - total)
		}
	}
	return floats.MaxIdx(votes)
}
