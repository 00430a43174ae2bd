package meanfield

import (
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

// Search learns a model from several starts and returns the fit with the most
// evidence. The seeded blocks must be numbered from 0 without gaps. If
// m.Blocks is 0, it begins with as few as the seeds allow, and adds blocks for
// as long as the evidence grows.
func (sv *Solver) Search(ctx context.Context, m Model, spectrum *Spectrum, sweeps int, rng *rand.Rand) (*Fit, error) {
	var best, last *Fit
	fit := func(m Model) error {
		starts, err := startsFor(ctx, m, last, spectrum, rng)
		if err == nil {
			last, err = sv.bestOf(ctx, m, starts, sweeps)
		}
		return err
	}
	n, least := m.Graph.Order(), max(2, slices.Max(m.Labels)+1)
	if m.Blocks > 0 {
		// A fit with one block fewer gives a further start.
		if fewer := m; m.Blocks > least {
			fewer.Blocks, fewer.Sizes = m.Blocks-1, nil
			if err := fit(fewer); err != nil {
				return nil, err
			}
		}
		err := fit(m)
		return last, err
	}
	most, misses := max(least, min(MaxBlocks(n)/2+1, n/4)), 0
	for m.Blocks = least; m.Blocks <= most && misses < 2; m.Blocks += max(1, m.Blocks/3) {
		if err := fit(m); err != nil {
			return nil, err
		}
		if misses++; best == nil || last.Evidence > best.Evidence {
			best, misses = last, 0
		}
	}
	return best, nil
}

// startsFor returns the starts that suit a model. The fit, if there is one, has
// fewer blocks.
func startsFor(ctx context.Context, m Model, smaller *Fit, spectrum *Spectrum, rng *rand.Rand) ([]Start, error) {
	start, err := FromSpectrum(ctx, m, spectrum, rng)
	if err != nil {
		return nil, err
	}
	starts, seeded := []Start{start}, slices.Max(m.Labels)+1
	if seeded >= m.Blocks-1 {
		starts = append(starts, nil)
	}
	if seeded == m.Blocks {
		if start, err = FromDiffusion(ctx, m); err != nil {
			return nil, err
		}
		starts = append(starts, start)
	}
	if smaller != nil {
		start, err = fromSplit(ctx, m, smaller, spectrum, rng)
		starts = append(starts, start, fromTwins(m, smaller))
	}
	return starts, err
}

// bestOf returns the fit with the most evidence, from the starts and from two
// remedies for what EM cannot find by itself.
func (sv *Solver) bestOf(ctx context.Context, m Model, starts []Start, sweeps int) (best *Fit, err error) {
	try := func(m Model, start Start) {
		var fit *Fit
		if err == nil {
			fit, err = sv.Fit(ctx, m, start, sweeps)
		}
		if err == nil && (best == nil || fit.Evidence > best.Evidence) {
			best = fit
		}
	}
	for _, start := range starts {
		try(m, start)
	}
	if err != nil {
		return nil, err
	}
	// The blocks can be right and yet have the wrong numbers.
	if home := best.homeOfTarget(m.Labels); home != 0 {
		labels := best.Labels()
		for v, a := range labels {
			if a == 0 || a == home {
				labels[v] = home - a
			}
		}
		try(m, fromLabels(labels))
	}
	// Where blocks are much alike their sizes drift, unless the seeds are a fair
	// sample that fixes them.
	if counts := m.SeedCounts(); m.Sizes == nil && !slices.Contains(counts, 0) && !slices.Contains(m.Labels, NotFirst) {
		m.Sizes = counts
		try(m, starts[len(starts)-1])
	}
	return best, err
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
