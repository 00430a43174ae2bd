// Package sim draws graphs from stochastic block models, and seeds from their
// blocks.
package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/graph"
)

// Model is a stochastic block model with fixed block sizes. Vertices in blocks
// k and l are adjacent with probability Lambda[k][l], independently of all
// other pairs.
type Model struct {
	Lambda [][]float64
	Sizes  []int

	// DegreeExponent, unless zero, corrects the model for degree (Karrer and
	// Newman 2011). Each vertex draws a propensity θ with Pareto density
	// proportional to θ^-DegreeExponent, these are scaled to mean 1 in each
	// block, and u and v are adjacent with probability min(1, θu·θv·Λ).
	DegreeExponent float64
	// MeanDegree, unless zero, multiplies all θ of a draw by the one factor that makes
	// this the expected mean degree. Without it, a model with large hubs has fewer
	// edges than Λ suggests, since a probability stops at 1. It needs DegreeExponent.
	MeanDegree float64
}

// Validate reports why the model cannot be sampled, if it cannot. Its messages
// count rows and blocks from 1.
func (m Model) Validate() error {
	k := len(m.Lambda)
	if k == 0 {
		return errors.New("lambda is empty: give a row for each block")
	}
	for i, row := range m.Lambda {
		if len(row) != k {
			return fmt.Errorf("lambda must be square: it has %d rows, but row %d has %d entries", k, i+1, len(row))
		}
		for j, p := range row {
			if !(p > 0 && p < 1) {
				return fmt.Errorf("lambda must lie strictly between 0 and 1: row %d, column %d is %v", i+1, j+1, p)
			}
			if j < i && p != m.Lambda[j][i] {
				return fmt.Errorf("lambda must be symmetric: row %d, column %d is %v, but row %[2]d, column %[1]d is %[4]v", i+1, j+1, p, m.Lambda[j][i])
			}
		}
	}
	if len(m.Sizes) != k {
		return fmt.Errorf("lambda has %d rows, but there are %d block sizes: give one of each for every block", k, len(m.Sizes))
	}
	n := 0
	for i, size := range m.Sizes {
		if size < 0 {
			return fmt.Errorf("block sizes cannot be negative: block %d has %d", i+1, size)
		}
		if size > graph.MaxOrder-n {
			return fmt.Errorf("the block sizes add up to more than %d, the most vertices that a graph can have", graph.MaxOrder)
		}
		n += size
	}
	if n == 0 {
		return errors.New("the block sizes are all 0: give at least one vertex")
	}
	if e := m.DegreeExponent; e != 0 && (!(e > 2) || math.IsInf(e, 1)) {
		return fmt.Errorf("the degree exponent is %v: give a finite number above 2, or 0 for no degree correction", e)
	}
	if d := m.MeanDegree; d != 0 && !(m.DegreeExponent != 0 && d > 0 && d < float64(n-1)) {
		return fmt.Errorf("the mean degree is %v: give a number between 0 and %d together with a degree exponent, or 0", d, n-1)
	}
	return nil
}

// Bytes estimates the peak memory that Sample needs for a valid model.
func (m Model) Bytes() float64 {
	n := float64(m.order())
	if m.drawnAsBits() {
		return (n+64)*(n+512)/8 + n*float64(16+2*len(m.Sizes))
	}
	// The list of edges and the graph are both held for a moment.
	return 16*m.expectedEdges() + 40*n
}

// Sample draws a graph and returns it with the block of each vertex. The blocks
// are assigned to the vertices uniformly at random. The result depends on rng
// and not on workers, for which 0 means all cores. Time is proportional to the
// number of vertices and edges.
func (m Model) Sample(ctx context.Context, rng *rand.Rand, workers int) (g *graph.Graph, blocks []int, err error) {
	if err := m.Validate(); err != nil {
		return nil, nil, err
	}
	blocks = m.shuffledBlocks(rng)
	if g, err = m.sampleGiven(ctx, blocks, rng, workers); err != nil {
		return nil, nil, err
	}
	return g, blocks, nil
}

func (m Model) shuffledBlocks(rng *rand.Rand) []int {
	blocks := make([]int, 0, m.order())
	for k, size := range m.Sizes {
		for range size {
			blocks = append(blocks, k)
		}
	}
	rng.Shuffle(len(blocks), func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] })
	return blocks
}

// sampleGiven draws a graph whose vertices have the given blocks.
func (m Model) sampleGiven(ctx context.Context, blocks []int, rng *rand.Rand, workers int) (g *graph.Graph, err error) {
	if m.drawnAsBits() {
		g, err = m.sampleBits(ctx, blocks, newStreams(rng), workers)
	} else {
		g, err = m.sampleEdges(ctx, blocks, m.propensities(rng, blocks), newStreams(rng), workers)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return g, err
}

func (m Model) order() int {
	n := 0
	for _, size := range m.Sizes {
		n += size
	}
	return n
}

// expectedEdges is exact for the plain model, and an upper bound with degree
// correction.
func (m Model) expectedEdges() float64 {
	if m.MeanDegree > 0 {
		return m.MeanDegree * float64(m.order()) / 2
	}
	total := 0.0
	for k, size := range m.Sizes {
		total += m.Lambda[k][k] * float64(size) * float64(size-1) / 2
		for l, other := range m.Sizes[:k] {
			total += m.Lambda[k][l] * float64(size) * float64(other)
		}
	}
	return total
}

// drawnAsBits reports whether the graph is likely to be a bit matrix and the
// probabilities depend on the blocks alone.
func (m Model) drawnAsBits() bool {
	n := float64(m.order())
	return m.DegreeExponent == 0 && n*n <= 64*m.expectedEdges()
}
