package sim

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

// Marks says what the edges and vertices of a block model carry. They are drawn
// after the graph and independently, given the blocks. The zero value is nothing.
type Marks struct {
	// Direction[k][l] is the probability that an edge between the blocks k and l
	// has an arc from k to l. It and Direction[l][k] add up to at least 1, and the
	// excess is the probability of both arcs.
	Direction [][]float64
	// Weights[k][l] is the mean weight from k to l, which is exponentially
	// distributed. Without Direction it must be symmetric.
	Weights [][]float64
	// AttributeMeans[k] is the mean of the attributes in block k, which are
	// independent and normal with variance 1.
	AttributeMeans [][]float64
	// NoiseAttributes is a number of further ones, with mean 0 in every block.
	NoiseAttributes int
}

// maxAttributes bounds those that are drawn, as every vertex has each.
const maxAttributes = 10_000

// Validate reports why the marks do not suit a model of that many blocks, if they do not.
func (m Marks) Validate(blocks int) error {
	for _, t := range []struct {
		key   string
		rows  [][]float64
		width int
	}{{"direction", m.Direction, blocks}, {"weights", m.Weights, blocks}, {"attribute_means", m.AttributeMeans, m.Attributes() - m.NoiseAttributes}} {
		if t.rows != nil && (len(t.rows) != blocks || slices.ContainsFunc(t.rows, func(row []float64) bool { return len(row) != t.width })) {
			return fmt.Errorf("%s needs a row for each of the %d blocks, each with %d entries", t.key, blocks, t.width)
		}
	}
	if m.NoiseAttributes < 0 || m.Attributes() > maxAttributes {
		return fmt.Errorf("noise_attributes = %d: there must be from 0 to %d attributes in all", m.NoiseAttributes, maxAttributes)
	}
	for k := range blocks {
		for l := range blocks {
			if d := m.Direction; d != nil && !(d[k][l] <= 1 && d[k][l]+d[l][k] >= 1-1e-12) {
				return fmt.Errorf("direction: row %d, column %d and its mirror must each be at most 1, and add up to at least 1", k+1, l+1)
			}
			if w := m.Weights; w != nil && (!(w[k][l] > 0 && w[k][l] < 1e30) || m.Direction == nil && w[k][l] != w[l][k]) {
				return fmt.Errorf("weights: row %d, column %d must be above 0 and, without direction, equal its mirror", k+1, l+1)
			}
		}
	}
	return nil
}

// Attributes returns their number.
func (m Marks) Attributes() int {
	if len(m.AttributeMeans) == 0 {
		return m.NoiseAttributes
	}
	return len(m.AttributeMeans[0]) + m.NoiseAttributes
}

// SampleArcs draws the directions and weights of a graph with the given blocks. It
// returns nil if the marks have neither.
func (m Marks) SampleArcs(rng *rand.Rand, g *graph.Graph, blocks []int) (*graph.Arcs, error) {
	if m.Direction == nil && m.Weights == nil {
		return nil, nil
	}
	arcs := make([]graph.Arc, 0, g.Size())
	buf := make([]int32, 0, g.Order())
	add := func(from, to int32, size float64) {
		arc := graph.Arc{From: from, To: to, Weight: 1}
		if m.Weights != nil {
			arc.Weight = float32(m.Weights[blocks[from]][blocks[to]] * size)
		}
		arcs = append(arcs, arc)
	}
	for u := range int32(g.Order()) {
		for _, v := range g.Neighbors(buf, int(u)) {
			if v < u {
				continue
			}
			// The same draws serve whatever is marked, so that a sweep shares them.
			x := rng.Float64()
			forth := rng.ExpFloat64()
			back := rng.ExpFloat64()
			if m.Direction == nil || x < m.Direction[blocks[u]][blocks[v]] {
				add(u, v, forth)
			}
			if m.Direction != nil && x >= min(1-m.Direction[blocks[v]][blocks[u]], m.Direction[blocks[u]][blocks[v]]) {
				add(v, u, back)
			}
		}
	}
	return graph.NewArcs(g.Order(), arcs, m.Direction != nil)
}

// SampleAttributes draws the attributes x1, x2, ... of vertices with the given
// blocks. It returns nil if the marks have none.
func (m Marks) SampleAttributes(rng *rand.Rand, blocks []int) (*graph.Attributes, error) {
	columns := make([]graph.Column, m.Attributes())
	if len(columns) == 0 {
		return nil, nil
	}
	for j := range columns {
		columns[j].Name = fmt.Sprint("x", j+1)
	}
	seed := rng.Uint64()
	return graph.NewAttributes(len(blocks), columns, func(set func(vertex, column int, value float32)) {
		rng := rand.New(rand.NewPCG(seed, 0))
		for v, block := range blocks {
			for j := range columns {
				x := rng.NormFloat64()
				if j < len(columns)-m.NoiseAttributes {
					x += m.AttributeMeans[block][j]
				}
				set(v, j, float32(x))
			}
		}
	})
}
