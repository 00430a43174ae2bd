package meanfield

import (
	"context"
	"math/rand/v2"
	"slices"
)

// MaxBlocks returns the most blocks that are worth fitting to n vertices: 24,
// or fewer where that would take gigabytes.
func MaxBlocks(n int) int { return max(8, min(24, 12_000_000/n)) }

// Search learns a model from several starts and returns the fit with the most
// evidence. The seeded blocks must be numbered from 0 without gaps. If
// m.Blocks is 0, it begins with as few as the seeds allow, and adds blocks for
// as long as the evidence grows.
func (sv *Solver) Search(ctx context.Context, m Model, spectrum *Spectrum, sweeps int, rng *rand.Rand) (*Fit, error) {
	n, seeded := m.Graph.Order(), slices.Max(m.Labels)+1
	least, most := m.Blocks, m.Blocks
	if m.Blocks == 0 {
		least = max(2, seeded)
		most = max(least, min(MaxBlocks(n)/2+1, n/4))
	}
	var best, last *Fit
	misses := 0
	for m.Blocks = least; m.Blocks <= most && misses < 2; m.Blocks += max(1, m.Blocks/3) {
		start, err := FromSpectrum(ctx, m, spectrum, rng)
		if err != nil {
			return nil, err
		}
		starts := []Start{start}
		if seeded >= m.Blocks-1 {
			starts = append(starts, nil)
		}
		if seeded == m.Blocks {
			if start, err = FromDiffusion(ctx, m); err != nil {
				return nil, err
			}
			starts = append(starts, start)
		}
		if last != nil {
			if start, err = fromSplit(ctx, m, last, spectrum, rng); err != nil {
				return nil, err
			}
			starts = append(starts, start)
		}
		last = nil
		for _, start := range starts {
			fit, err := sv.Fit(ctx, m, start, sweeps)
			if err != nil {
				return nil, err
			}
			if last == nil || fit.Evidence > last.Evidence {
				last = fit
			}
		}
		if misses++; best == nil || last.Evidence > best.Evidence {
			best, misses = last, 0
		}
	}
	return best, nil
}
