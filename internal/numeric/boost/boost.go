// Package boost classifies points by gradient-boosted trees (Friedman 2001).
package boost

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Settings say how the trees are grown. Each is given a random half of the coordinates.
type Settings struct {
	Trees, Depth int
	Rate         float64 // by which each tree is shrunk
	Penalty      float64 // λ, on the squares of the leaves' values
}

// Model is a sum of trees.
type Model struct {
	intercept float64
	trees     [][]node
}

// node sends a point to next if its coordinate is at most value, and else to next+1. In a leaf next is 0.
type node struct {
	value            float64
	coordinate, next int32
}

// bins is the number of quantiles into which each coordinate is divided.
const bins = 32

// Fit minimises the logistic loss of the labels y, of which both kinds must occur, for x with a column for each
// example. A leaf takes the Newton step −G/(H + λ), where G and H add up the first and second derivatives
// of the loss, and a split maximises the sum of G²/(H + λ) over its sides (Chen and Guestrin 2016, eq. 5 and 7).
func (s Settings) Fit(ctx context.Context, x dense.Matrix, y []bool, rng *rand.Rand) (*Model, error) {
	g := grower{Settings: s, derivatives: make([]sums, len(y))}
	for j := range x.Rows {
		g.columns = append(g.columns, newColumn(j, x.Row(j)))
	}
	members := make([]int32, len(y))
	positives := 0.0
	for i := range y {
		members[i] = int32(i)
		if y[i] {
			positives++
		}
	}
	m := &Model{intercept: math.Log(positives / (float64(len(y)) - positives))}
	g.scores = slices.Repeat([]float64{m.intercept}, len(y))
	for len(m.trees) < s.Trees && ctx.Err() == nil {
		for i, score := range g.scores {
			p := 1 / (1 + math.Exp(-score))
			g.derivatives[i] = (sums{p, p * (1 - p)})
			if y[i] {
				g.derivatives[i].g--
			}
		}
		rng.Shuffle(len(g.columns), func(i, j int) { g.columns[i], g.columns[j] = g.columns[j], g.columns[i] })
		g.nodes = make([]node, 1)
		g.grow(0, 0, members, g.histograms(members))
		m.trees = append(m.trees, g.nodes)
	}
	return m, ctx.Err()
}

// LogOdds returns the prediction for each column of x.
func (m *Model) LogOdds(x dense.Matrix) []float64 {
	odds := make([]float64, x.Cols)
	point := make([]float64, x.Rows)
	for i := range odds {
		for j := range point {
			point[j] = x.Data[j*x.Stride+i]
		}
		odds[i] = m.intercept
		for _, tree := range m.trees {
			n := tree[0]
			for n.next != 0 {
				next := n.next
				if point[n.coordinate] > n.value {
					next++
				}
				n = tree[next]
			}
			odds[i] += n.value
		}
	}
	return odds
}

// column is a coordinate of the examples. Bin b holds the values above cuts[b−1], up to cuts[b].
type column struct {
	coordinate int32
	cuts       []float64
	bin        []uint8
}

func newColumn(coordinate int, values []float64) column {
	c := column{coordinate: int32(coordinate)}
	sorted := slices.Sorted(slices.Values(values))
	for b := 1; b < bins; b++ {
		// A cut lies clear above a value, so that those which differ by rounding alone stay together.
		value := sorted[b*(len(sorted)-1)/bins]
		if len(c.cuts) == 0 || value > c.cuts[len(c.cuts)-1] {
			c.cuts = append(c.cuts, value+1e-9*(1+math.Abs(value)))
		}
	}
	for _, value := range values {
		c.bin = append(c.bin, uint8(sort.SearchFloat64s(c.cuts, value)))
	}
	return c
}

// sums holds G and H.
type sums struct{ g, h float64 }

func (s sums) plus(t sums) sums  { return sums{s.g + t.g, s.h + t.h} }
func (s sums) minus(t sums) sums { return sums{s.g - t.g, s.h - t.h} }

// grower grows one tree after another.
type grower struct {
	Settings
	columns     []column // of which a tree uses the first half
	scores      []float64
	derivatives []sums
	nodes       []node
}

func (g *grower) histograms(members []int32) [][bins]sums {
	all := make([][bins]sums, (len(g.columns)+1)/2)
	for j := range all {
		histogram, bin := &all[j], g.columns[j].bin
		for _, i := range members {
			b := bin[i] % bins
			histogram[b] = histogram[b].plus(g.derivatives[i])
		}
	}
	return all
}

// grow splits a node unless its histograms are nil, and adds each leaf to the scores of its members.
func (g *grower) grow(at int32, depth int, members []int32, histograms [][bins]sums) {
	var total sums
	for _, i := range members {
		total = total.plus(g.derivatives[i])
	}
	j, cut := g.split(histograms, total)
	if j < 0 {
		g.nodes[at].value = -g.Rate * total.g / (total.h + g.Penalty)
		for _, i := range members {
			g.scores[i] += g.nodes[at].value
		}
		return
	}
	c, low, next := g.columns[j], 0, int32(len(g.nodes))
	for k, i := range members {
		if int(c.bin[i]) <= cut {
			members[k], members[low] = members[low], i
			low++
		}
	}
	g.nodes[at] = node{c.cuts[cut], c.coordinate, next}
	g.nodes = append(g.nodes, node{}, node{})
	sides := [2][]int32{members[:low], members[low:]}
	parts := [2][][bins]sums{}
	if depth+1 < g.Depth { // the larger side's histograms follow from the smaller's
		small := min(1, 2*low/len(members))
		parts[small], parts[1-small] = g.histograms(sides[small]), histograms
		for j := range histograms {
			for b := range bins {
				histograms[j][b] = histograms[j][b].minus(parts[small][j][b])
			}
		}
	}
	g.grow(next, depth+1, sides[0], parts[0])
	g.grow(next+1, depth+1, sides[1], parts[1])
}

// split returns the column and the cut that gain most, or -1 if none gains.
func (g *grower) split(histograms [][bins]sums, total sums) (column, cut int) {
	const leastH = 1 // on each side
	worth := func(s sums) float64 { return s.g * s.g / (s.h + g.Penalty) }
	column, best := -1, worth(total)
	for j := range histograms {
		var low sums
		for b := range g.columns[j].cuts {
			low = low.plus(histograms[j][b])
			high := total.minus(low)
			if gain := worth(low) + worth(high); gain > best*(1+1e-9) && low.h >= leastH && high.h >= leastH {
				column, cut, best = j, b, gain
			}
		}
	}
	return column, cut
}
