package meanfield

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/dense"
	"github.com/vertexnom/vertexnom/internal/kmeans"
)

// MaxBlocks is the most blocks that Search fits.
const MaxBlocks = 24

// Search learns a model from several starts and returns the fit with the most
// evidence. The seeded blocks must be numbered from 0 without gaps. If
// m.Blocks is 0, it begins with as few as the seeds allow, and adds blocks for
// as long as the evidence grows.
func (sv *Solver) Search(ctx context.Context, m Model, spectrum *Spectrum, sweeps int, rng *rand.Rand) (*Fit, error) {
	seeded := slices.Max(m.Labels) + 1
	least, most := m.Blocks, m.Blocks
	if m.Blocks == 0 {
		least = max(2, seeded)
		most = max(least, min(12, m.Graph.Order()/4))
	}
	var best, last *Fit
	misses := 0
	for m.Blocks = least; m.Blocks <= most && misses < 2; m.Blocks += max(1, m.Blocks/3) {
		var starts []func(dense.Matrix)
		clusters, err := kmeans.Seeded(ctx, spectrum.Points(m.Blocks, m.Corrected), m.Labels, m.Blocks, rng, m.Workers)
		if err != nil {
			return nil, err
		}
		starts = append(starts, FromLabels(clusters.Labels))
		if seeded >= m.Blocks-1 {
			starts = append(starts, nil)
		}
		if last != nil {
			starts = append(starts, split(last, spectrum, m, rng))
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

// FromLabels returns the start that puts each vertex in the given block.
func FromLabels(labels []int) func(dense.Matrix) {
	return func(q dense.Matrix) {
		for v, a := range labels {
			q.Row(a)[v] = 1
		}
	}
}

// split returns a start that halves the largest blocks of a fit.
func split(f *Fit, spectrum *Spectrum, m Model, rng *rand.Rand) func(dense.Matrix) {
	labels, sizes := f.Labels(), slices.Clone(f.Sizes)
	points := spectrum.Points(m.Blocks, m.Corrected)
	for len(sizes) < m.Blocks {
		largest := slices.Index(sizes, slices.Max(sizes))
		var members, known []int
		for v, a := range labels {
			if a == largest {
				members = append(members, v)
				known = append(known, Unknown)
				if m.Labels[v] == a {
					known[len(known)-1] = 0
				}
			}
		}
		sizes[largest] /= 2
		sizes = append(sizes, sizes[largest])
		if len(members) < 2 {
			continue
		}
		halves, err := kmeans.Seeded(context.TODO(), points.Columns(members), known, 2, rng, m.Workers)
		if err != nil {
			continue
		}
		for i, half := range halves.Labels {
			if half == 1 {
				labels[members[i]] = len(sizes) - 1
			}
		}
	}
	return FromLabels(labels)
}
