package blockmodel

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// LearningSweeps is the default bound on the sweeps of a fit by EM. Where blocks
// are much alike, further sweeps fit the noise.
const LearningSweeps = 30

// MaxBlocks returns the most blocks that are worth fitting to n vertices: 24,
// or fewer where that would take gigabytes.
func MaxBlocks(n int) int { return max(8, min(24, 12_000_000/n)) }

// SearchOptions say how long a search goes on.
type SearchOptions struct {
	// Sweeps bounds each fit.
	Sweeps int
	// Brief stops at the first start that converges, and at the first number of blocks
	// that gains nothing. That suits a large graph, where the evidence is decisive.
	Brief bool
	// Quick tries only the starts from the spectrum and from diffusion, gives up a fit that falls
	// behind, and stops at the first number of blocks that gains nothing. That suits a spectrum
	// that has counted its blocks.
	Quick bool
	// Enough, unless it is 0, is the evidence at which no further start is tried.
	Enough float64
}

// Search learns a model from several starts and returns the fit with the most
// evidence. The seeded blocks must be numbered from 0 without gaps. If
// m.Blocks is 0, it begins with those that the seeds and the spectrum show, and adds blocks for
// as long as the evidence grows.
func (sv *Solver) Search(ctx context.Context, m Model, spectrum *Spectrum, o SearchOptions, rng *rand.Rand) (*Fit, error) {
	var best, last *Fit
	fit := func(m Model) (err error) {
		last, err = sv.Learn(ctx, m, last, spectrum, o, rng)
		return err
	}
	n, least := m.Graph.Order(), max(2, slices.Max(m.Labels)+1)
	if m.Blocks > 0 {
		// A fit with one block fewer gives a further start.
		if fewer := m; m.Blocks > least && !o.Quick {
			fewer.Blocks, fewer.Sizes = m.Blocks-1, nil
			if err := fit(fewer); err != nil {
				return nil, err
			}
		}
		err := fit(m)
		return last, err
	}
	most, misses, patience := max(least, min(MaxBlocks(n)/2+1, n/4)), 0, 2
	if o.Brief || o.Quick {
		patience = 1
	}
	for m.Blocks = min(max(least, spectrum.Blocks), most); m.Blocks <= most && misses < patience; m.Blocks += max(1, m.Blocks/3) {
		if err := fit(m); err != nil {
			return nil, err
		}
		if misses++; best == nil || last.Evidence > best.Evidence {
			best, misses = last, 0
		}
	}
	return best, nil
}

// Learn returns the fit with the most evidence, from the starts that suit the model
// and from two remedies for what EM cannot find by itself. Smaller, unless it is nil,
// is a fit with fewer blocks.
func (sv *Solver) Learn(ctx context.Context, m Model, smaller *Fit, spectrum *Spectrum, o SearchOptions, rng *rand.Rand) (best *Fit, err error) {
	try := func(m Model, start Start) {
		var fit *Fit
		if o.Quick {
			m.Rival = cmp.Or(best, smaller)
			m.Rough = true
		}
		if err == nil {
			fit, err = sv.Fit(ctx, m, start, o.Sweeps)
		}
		if err == nil && (best == nil || fit.Evidence > best.Evidence) {
			best = fit
		}
	}
	settled := func() bool {
		return err != nil || o.Enough > 0 && best.Evidence >= o.Enough || o.Brief && (best.isSettled() || smaller.isSettled())
	}
	start, err := FromSpectrum(ctx, m, spectrum, rng)
	try(m, start)
	seeded := slices.Max(m.Labels) + 1
	if seeded >= m.Blocks-1 && !o.Quick && !settled() {
		start = nil
		try(m, start)
	}
	if seeded == m.Blocks && !settled() {
		start, err = FromDiffusion(ctx, m)
		try(m, start)
	}
	if smaller != nil && !o.Quick && !settled() {
		start, err = fromSplit(ctx, m, smaller, spectrum, rng)
		try(m, start)
		start = fromTwins(m, smaller)
		try(m, start)
	}
	if err != nil {
		return nil, err
	}
	if renumbered := best.renumbered(m.Labels); renumbered != nil {
		try(m, renumbered)
	}
	// Where blocks are much alike their sizes drift, unless the seeds are a fair
	// sample that fixes them.
	if counts := m.SeedCounts(); m.Sizes == nil && !o.Quick && !settled() && !slices.Contains(counts, 0) && !slices.Contains(m.Labels, NotFirst) {
		m.Sizes = counts
		try(m, start)
	}
	return best, err
}

func (f *Fit) isSettled() bool { return f != nil && f.Converged && f.Evidence > 0 }

// renumbered returns a start with the fit's blocks, in which block 0 is the one that
// its seeds would choose. It returns nil if that is so already.
func (f *Fit) renumbered(seeds []int) Start {
	home := f.homeOfTarget(seeds)
	if home == 0 {
		return nil
	}
	labels := f.Labels()
	for v, a := range labels {
		if a == 0 || a == home {
			labels[v] = home - a
		}
	}
	return fromLabels(labels)
}

// homeOfTarget returns the block that the seeds of block 0 would choose.
func (f *Fit) homeOfTarget(labels []int) int {
	votes, column := make([]float64, f.Logits.Rows), make([]float64, f.Logits.Rows)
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
