package ensemble

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// proximity adds two steps from the target's seeds, and their root. Unlike a ratio of walks it
// keeps some favour for hubs. Both are summed over the layers. A fit weighs each layer by how
// near that fit's seeds are to each other in it, plus a pseudocount for when they are few.
func (b *builder) proximity() {
	n, scored := b.Graph.Order(), len(b.allowed)
	values, roots := dense.New(numFits, scored), dense.New(numFits, scored)
	shares, totals := make([]float64, len(b.layers)), make([]float64, numFits)
	xs, sizes := make([]dense.Matrix, len(b.layers)), []float64(nil)
	for i, l := range b.layers {
		xs[i], sizes = b.twoSteps(l)
	}
	if len(xs) > 1 {
		b.imputeProximity(xs)
	}
	for i, l := range b.layers {
		x := xs[i]
		means := b.restrict(b.fitMeans(x, sizes))
		for fit := range numFits {
			weight := 1.0
			if len(b.layers) > 1 {
				weight = b.cohesion(x, fit) + tuned.cohesionPrior*l.prior()
			}
			for v, mean := range means.Row(fit) {
				values.Row(fit)[v] += weight * mean
				roots.Row(fit)[v] += math.Sqrt(weight * mean)
			}
			totals[fit] += weight
			shares[i] += weight
		}
	}
	for fit, total := range totals {
		floats.Scale(1/total, values.Row(fit))
		floats.Scale(1/math.Sqrt(total), roots.Row(fit))
	}
	root := feature{source: "nearness to the seeds", prior: 1, on: b.Graph, layers: shares}
	strictness := tuned.peakStrictness
	if len(b.layers) > 1 {
		// Seeds that are near each other in some layer show that the target is no loose community.
		strictness *= tuned.cohesionPrior * numFits / floats.Max(shares)
		root.prior, root.on = tuned.layeredProximity, nil
	}
	// The peak is needed as far as the background is a sample, and stands in for the seeds.
	peak := root.times(tuned.peakPrior * (1 - float64(tuned.background)/float64(n)) * (1 - b.reliance))
	if peak.strictness = strictness; peak.prior > 0 {
		b.add(peak, values, b.allowed)
	}
	b.add(root, roots, b.allowed)
}

// twoSteps returns S²y, where y has a column that marks the target's seeds of each group, and
// the sizes of the groups. In S = D^−½(A+I)D^−½, D adds the Poisson noise of a mean degree to the
// degrees (Qin and Rohe 2013), so that one chance link counts for little at a vertex that has few.
func (b *builder) twoSteps(l *layer) (x dense.Matrix, sizes []float64) {
	n := l.Graph.Order()
	x, sizes = dense.New(n, groups), make([]float64, groups)
	for _, e := range b.examples {
		if e.Block == 0 {
			x.Row(e.Vertex)[e.fold] = 1
			sizes[e.fold]++
		}
	}
	next, noise := make([]float64, n*groups), max(1, math.Sqrt(2*float64(l.Graph.Size())/float64(l.order)))
	scale := func() {
		for v := range n {
			floats.Scale(1/math.Sqrt(float64(l.Graph.Degree(v))+noise), x.Row(v))
		}
	}
	for range 2 {
		scale()
		l.Graph.MulMat(next, x.Data, groups, b.Workers)
		floats.Add(x.Data, next)
		scale()
	}
	return x, sizes
}

// cohesion returns the mean proximity x that a fit's seeds of the target have from its other folds.
func (b *builder) cohesion(x dense.Matrix, fit int) float64 {
	sum, count := 0.0, 1.0
	for _, e := range b.examples {
		if e.Block != 0 || e.hiddenFrom.has(fit) {
			continue
		}
		count++
		for group, near := range x.Row(e.Vertex) {
			if group != e.fold && !omitting(group).has(fit) {
				sum += near
			}
		}
	}
	return sum / count
}
