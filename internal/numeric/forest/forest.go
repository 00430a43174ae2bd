// Package forest classifies points by extremely randomised trees (Geurts, Ernst
// and Wehenkel 2006).
package forest

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Example is a point of a known class. Classes count from 0.
type Example struct {
	Point, Class int
	// Weight is the probability that a tree learns from it.
	Weight float64
}

// Forest grows trees that each split on the best, by Gini impurity over all
// classes, of √d random cuts in random coordinates.
type Forest struct {
	Points  dense.Matrix // a column for each point
	Trees   int
	Leaf    int // the most examples that are left unsplit
	Workers int // 0 means all cores; it never changes a result
}

// node sends a point to next if its coordinate is at most cut, and else to next+1.
// In a leaf next is 0, and cut is the share of class 0.
type node struct {
	cut              float64
	coordinate, next int32
}

// Predict returns the estimated probability that each point is in class 0. An example gets
// it only from the trees that did not learn from it, out of bag (Breiman 2001), or else NaN.
func (f Forest) Predict(ctx context.Context, examples []Example, rng *rand.Rand) ([]float64, error) {
	at := make([]int, len(examples))
	classes := 0
	for i, e := range examples {
		at[i] = e.Point
		classes = max(classes, e.Class+1)
	}
	known := f.Points.Columns(at)
	seed := rng.Uint64()
	trees := make([][]node, f.Trees)
	unseen := make([][]int32, f.Trees)
	parallel.For(f.Workers, len(trees), 1, func(t, _ int) {
		g := grower{Forest: f, known: known, examples: examples, rng: rand.New(rand.NewPCG(seed, uint64(t))),
			nodes: make([]node, 1), all: make([]int, classes), low: make([]int, classes)}
		var members []int32
		for i, e := range examples {
			if g.rng.Float64() < e.Weight {
				members = append(members, int32(i))
			} else {
				unseen[t] = append(unseen[t], int32(e.Point))
			}
		}
		if ctx.Err() == nil {
			g.grow(0, members)
		}
		trees[t] = g.nodes
	})

	const grain = 256 // points whose coordinates stay in the cache for all trees
	votes := make([]float64, f.Points.Cols)
	parallel.For(f.Workers, len(votes), grain, func(lo, hi int) {
		points := make([]int32, hi-lo)
		for i := range points {
			points[i] = int32(lo + i)
		}
		for t := 0; t < len(trees) && ctx.Err() == nil; t++ {
			f.descend(trees[t], 0, points, votes)
		}
	})
	voters := make([]float64, len(votes))
	for _, v := range at {
		votes[v] = 0
	}
	for t, points := range unseen {
		f.descend(trees[t], 0, points, votes)
		for _, v := range points {
			voters[v]++
		}
	}
	for _, v := range at {
		votes[v] *= float64(f.Trees) / voters[v]
	}
	return votes, ctx.Err()
}

// descend adds a tree's vote to the points that have reached one of its nodes.
// Moving them down together needs no branch that depends on a point.
func (f Forest) descend(tree []node, at int32, points []int32, votes []float64) {
	for n := tree[at]; len(points) > 0; n = tree[n.next+1] {
		if n.next == 0 {
			for i := 0; i < len(points) && n.cut > 0; i++ {
				votes[points[i]] += n.cut / float64(f.Trees)
			}
			return
		}
		low := partition(points, f.Points.Row(int(n.coordinate)), n.cut)
		f.descend(tree, n.next, points[:low], votes)
		points = points[low:]
	}
}

// partition moves the points whose value is at most cut to the front, and counts them.
func partition(points []int32, values []float64, cut float64) (low int) {
	for i, p := range points {
		points[i], points[low] = points[low], p
		step := 0
		if values[p] <= cut {
			step = 1
		}
		low += step
	}
	return low
}

// grower grows one tree.
type grower struct {
	Forest
	known    dense.Matrix // a column for each example
	examples []Example
	rng      *rand.Rand
	nodes    []node
	all, low []int // counts by class, at a node and below a cut
}

func (g *grower) grow(at int32, members []int32) {
	clear(g.all)
	for _, i := range members {
		g.all[g.examples[i].Class]++
	}
	size := len(members)
	best := node{cut: float64(g.all[0]) / float64(max(size, 1))}
	// Only class 0 is predicted, so a node without it needs no more splits.
	if len(members) > g.Leaf && g.all[0] > 0 && g.all[0] < size {
		best = g.split(members, best)
	}
	g.nodes[at] = best
	if best.next == 0 {
		return
	}
	g.nodes = append(g.nodes, node{}, node{})
	low := partition(members, g.known.Row(int(best.coordinate)), best.cut)
	g.grow(best.next, members[:low])
	g.grow(best.next+1, members[low:])
}

// split returns the best of some random cuts, or the leaf if it finds none.
func (g *grower) split(members []int32, leaf node) node {
	best, most := leaf, 0.0
	wanted := int(math.Ceil(math.Sqrt(float64(g.known.Rows))))
	for tries := 4 * wanted; tries > 0 && wanted > 0; tries-- { // a constant coordinate does not count
		coordinate := g.rng.IntN(g.known.Rows)
		values := g.known.Row(coordinate)
		least := math.Inf(1)
		greatest := math.Inf(-1)
		for _, i := range members {
			if values[i] < least {
				least = values[i]
			}
			if values[i] > greatest {
				greatest = values[i]
			}
		}
		// Values that differ by rounding alone are one, or processors would disagree.
		if !(greatest-least > 1e-9*(math.Abs(least)+math.Abs(greatest))+1e-12) {
			continue
		}
		wanted--
		cut := least + 0.999*g.rng.Float64()*(greatest-least)
		if purity := g.purity(members, values, cut); purity > most*(1+1e-12) {
			best = node{cut, int32(coordinate), int32(len(g.nodes))}
			most = purity
		}
	}
	return best
}

// purity is Σ count²/size over the classes on each side of a cut, which rises as
// the Gini impurity falls.
func (g *grower) purity(members []int32, values []float64, cut float64) float64 {
	clear(g.low)
	for _, i := range members {
		step := 0 // a branch here could not be predicted
		if values[i] <= cut {
			step = 1
		}
		g.low[g.examples[i].Class] += step
	}
	var size, below, above int
	for class, count := range g.low {
		rest := g.all[class] - count
		size, below, above = size+count, below+count*count, above+rest*rest
	}
	return float64(below)/float64(size) + float64(above)/float64(len(members)-size)
}
