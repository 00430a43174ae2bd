// Package posterior works with the distribution of a block model's labelling
// given the graph, the seeds, the block sizes and Λ.
//
// With the sizes fixed, the pairs that are not edges add the same to every
// labelling's log-likelihood once the log-odds W = log(Λ/(1−Λ)) are used, so the
// log-weight of a labelling φ is the sum of W[φ(u)][φ(v)] over the edges uv.
package posterior

import (
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/graph"
)

// The labels of vertices whose block is not known.
const (
	Free   = -1 // may be in any block
	Barred = -2 // may be in any block but 0
)

// Model is a posterior distribution. It is read-only once made.
type Model struct {
	Graph  *graph.Graph
	Labels []int       // of each vertex: its block, Free or Barred
	Open   []int32     // the vertices without a block, in random order
	Sizes  []int       // how many of Open belong in each block
	W      [][]float64 // the log-odds of an edge
}

// New returns the posterior for the given labels, which it keeps. The sizes
// must add up to the vertices without a block and leave room for the barred.
func New(g *graph.Graph, labels, sizes []int, lambda [][]float64, rng *rand.Rand) *Model {
	m := &Model{Graph: g, Labels: labels, Sizes: sizes, W: make([][]float64, len(lambda))}
	for i, row := range lambda {
		m.W[i] = make([]float64, len(row))
		for j, p := range row {
			m.W[i][j] = math.Log(p) - math.Log1p(-p)
		}
	}
	m.Open = make([]int32, 0, len(labels))
	for v, label := range labels {
		if label < 0 {
			m.Open = append(m.Open, int32(v))
		}
	}
	// Solvers break ties by position, which must say nothing about a vertex.
	rng.Shuffle(len(m.Open), func(i, j int) { m.Open[i], m.Open[j] = m.Open[j], m.Open[i] })
	return m
}

// LogLabellings returns the logarithm of the number of ways to fill blocks of
// the given sizes.
func LogLabellings(sizes []int) float64 {
	logFactorial := func(n int) float64 {
		x, _ := math.Lgamma(float64(n + 1))
		return x
	}
	total, within := 0, 0.0
	for _, size := range sizes {
		total += size
		within += logFactorial(size)
	}
	return logFactorial(total) - within
}

// SwapCorrection is what an edge between two vertices of blocks i and j adds to
// the log-ratio of swapping them, beyond what each would gain by moving alone.
func (m *Model) SwapCorrection(i, j int) float64 { return 2*m.W[i][j] - m.W[i][i] - m.W[j][j] }

// seedField returns, for each open vertex and block, the log-weight of the
// vertex's edges to seeds were it in that block; -Inf where it is barred.
func (m *Model) seedField() [][]float64 {
	field := make([][]float64, len(m.Open))
	buf := make([]int32, 0, m.Graph.Order())
	for i, v := range m.Open {
		field[i] = make([]float64, len(m.Sizes))
		for _, u := range m.Graph.Neighbors(buf, int(v)) {
			if block := m.Labels[u]; block >= 0 {
				for k, w := range m.W[block] {
					field[i][k] += w
				}
			}
		}
		if m.Labels[v] == Barred {
			field[i][0] = math.Inf(-1)
		}
	}
	return field
}
