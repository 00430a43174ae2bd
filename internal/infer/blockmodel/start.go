package blockmodel

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/kmeans"
)

// Start writes first marginals, in any scale, into a zeroed Blocks×n matrix.
// A column left at zero, or a nil Start, stands for the prior.
type Start func(q dense.Matrix)

func fromLabels(labels []int) Start {
	return func(q dense.Matrix) {
		for v, a := range labels {
			q.Row(a)[v] = 1
		}
	}
}

// FromSpectrum starts from seeded k-means on an embedding.
func FromSpectrum(ctx context.Context, m Model, spectrum *Spectrum, rng *rand.Rand) (Start, error) {
	labels, err := m.cluster(ctx, spectrum.Points(m.Blocks, m.Corrected), m.Labels, m.Blocks, rng)
	return fromLabels(labels), err
}

// cluster runs seeded k-means, on a sample of the points if they are many.
func (m Model) cluster(ctx context.Context, points dense.Matrix, known []int, k int, rng *rand.Rand) ([]int, error) {
	const most = 10_000
	var sample, labels []int
	for v, label := range known {
		if label != Unknown || rng.IntN(len(known)) < most {
			sample, labels = append(sample, v), append(labels, label)
		}
	}
	clusters, err := kmeans.Seeded(ctx, points.Columns(sample), labels, k, rng, m.Workers)
	if err != nil {
		return nil, err
	}
	n := len(known)
	centers := dense.Matrix{Rows: k, Cols: points.Rows, Stride: points.Rows, Data: slices.Concat(clusters.Centers...)}
	nearest := make([]int32, n)
	dense.Nearest(nearest, make([]float64, n), make([]float64, n), points, centers)
	labels = make([]int, n)
	for v, a := range nearest {
		labels[v] = int(a)
	}
	return labels, nil
}

// spread returns what label spreading sends to each vertex from the seeds of each block, vertex by vertex.
func (m Model) spread(ctx context.Context) ([]float64, error) {
	const steps, damping = 10, 0.9
	n := m.Graph.Order()
	k := m.Blocks
	x, spread := make([]float64, n*k), make([]float64, n*k)
	for v, a := range m.Labels {
		if a >= 0 {
			x[v*k+a] = 1 / math.Sqrt(diffuse.Weight(m.Graph, v))
		}
	}
	err := diffuse.NewWalker(m.Graph, nil).Walk(ctx, x, k, steps, m.Workers, func(step, lo, hi int, rows []float64) {
		floats.AddScaled(spread[lo*k:hi*k], math.Pow(damping, float64(step)), rows)
	})
	return spread, err
}

// FromDiffusion starts from label spreading. Every block needs a seed.
func FromDiffusion(ctx context.Context, m Model) (Start, error) {
	spread, err := m.spread(ctx)
	return func(q dense.Matrix) {
		for a, count := range m.SeedCounts() {
			row := q.Row(a)
			for v := range row {
				// Squaring sharpens the shares, and would count a class's size twice.
				row[v] = spread[v*m.Blocks+a] * spread[v*m.Blocks+a] / count
			}
		}
	}, err
}

// fromSurroundings starts from a fit with one block fewer, and a new block 0 of the vertices nearest to its seeds. It finds
// a target that is too small to show in the spectrum. The size is the geometric mean of the least and the greatest possible.
func fromSurroundings(ctx context.Context, m Model, f *Fit) (Start, error) {
	m.Blocks = 1
	spread, err := m.spread(ctx)
	labels := f.Labels()
	order := make([]int, len(spread))
	floats.ArgsortStable(spread, order)
	size := int(math.Sqrt(m.SeedCounts()[0] * float64(len(order))))
	for rank, v := range order {
		labels[v]++
		if rank >= len(order)-size {
			labels[v] = 0
		}
	}
	return fromLabels(labels), err
}

// fromSplit starts from a fit with fewer blocks, by halving the largest.
func fromSplit(ctx context.Context, m Model, f *Fit, spectrum *Spectrum, rng *rand.Rand) (Start, error) {
	labels := f.Labels()
	sizes := slices.Clone(f.Sizes)
	points := spectrum.Points(m.Blocks, m.Corrected)
	for len(sizes) < m.Blocks {
		largest := floats.MaxIdx(sizes)
		sizes[largest] /= 2
		sizes = append(sizes, sizes[largest])
		var members, known []int
		for v, a := range labels {
			if a == largest {
				members, known = append(members, v), append(known, Unknown)
				if m.Labels[v] == a {
					known[len(known)-1] = 0 // the half with the seeds keeps the number
				}
			}
		}
		if len(members) < 2 {
			continue
		}
		halves, err := m.cluster(ctx, points.Columns(members), known, 2, rng)
		if err != nil {
			return nil, err
		}
		for i, half := range halves {
			if half == 1 {
				labels[members[i]] = len(sizes) - 1
			}
		}
	}
	return fromLabels(labels), nil
}

// fromTwins starts from a fit with fewer blocks, by sharing block 0 evenly with
// the new ones. Only the seeds then tell them apart, so it finds a split that is
// too faint for the spectrum.
func fromTwins(m Model, f *Fit) Start {
	return func(q dense.Matrix) {
		fromLabels(f.Labels())(q)
		for a := len(f.Sizes); a < m.Blocks; a++ {
			copy(q.Row(a), q.Row(0))
		}
	}
}

// fromDegrees starts from blocks of equal volume, by degree. Block 0 is the one with the seeds' median degree.
func fromDegrees(m Model) Start {
	g := m.Graph
	volumes := make([]float64, g.Order()) // of the vertices with each degree, and then with at most that
	var seeds []int
	for v, label := range m.Labels {
		volumes[g.Degree(v)] += float64(g.Degree(v))
		if label == 0 {
			seeds = append(seeds, g.Degree(v))
		}
	}
	floats.CumSum(volumes, volumes)
	band := func(degree int) int { return int(volumes[degree] / float64(2*g.Size()+1) * float64(m.Blocks)) }
	target := 0
	slices.Sort(seeds)
	if seeds != nil {
		target = band(seeds[len(seeds)/2])
	}
	labels := make([]int, g.Order())
	for v := range labels {
		labels[v] = (band(g.Degree(v)) - target + m.Blocks) % m.Blocks
	}
	return fromLabels(labels)
}

// FromPrior starts from the given sizes of the blocks. Those without seeds share their part of
// each vertex at random, since nothing else could tell equal ones apart.
func FromPrior(m Model, rng *rand.Rand) Start {
	seeds := m.SeedCounts()
	seed := rng.Uint64()
	return func(q dense.Matrix) {
		rng := rand.New(rand.NewPCG(seed, 0))
		shares := make([]float64, m.Blocks)
		for v := range q.Cols {
			var size, drawn float64 // of the blocks without seeds
			for a := range shares {
				if seeds[a] == 0 {
					shares[a] = m.Sizes[a] * rng.ExpFloat64()
					size += m.Sizes[a]
					drawn += shares[a]
				}
			}
			for a, share := range shares {
				q.Row(a)[v] = m.Sizes[a]
				if share > 0 {
					q.Row(a)[v] = share * size / drawn
				}
			}
		}
	}
}

// FromMarginals starts from a copy of q.
func FromMarginals(q dense.Matrix) Start {
	return func(dst dense.Matrix) { copy(dst.Data, q.Data) }
}

// fromUnnamed starts from marginals whose blocks are in any order. Each class of the
// seeds, the best match first, takes the block in which it has most of its seeds.
func fromUnnamed(q dense.Matrix, labels []int) Start {
	k := q.Rows
	matches := dense.New(k, k) // a row for each class, and a column for each block
	for v, class := range labels {
		for block := 0; class >= 0 && block < k; block++ {
			matches.Row(class)[block] += q.Row(block)[v]
		}
	}
	return func(dst dense.Matrix) {
		left := dense.Stack(matches)
		for range k {
			best := floats.MaxIdx(left.Data)
			class, block := best/k, best%k
			copy(dst.Row(class), q.Row(block))
			for i := range k {
				left.Row(class)[i], left.Row(i)[block] = -1, -1
			}
		}
	}
}
