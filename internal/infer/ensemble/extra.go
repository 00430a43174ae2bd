package ensemble

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// signal is some measurements of each vertex that differ between the blocks.
type signal struct {
	name    string
	points  dense.Matrix // a centred row for each
	scatter dense.Matrix // points·pointsᵀ, once it is needed
}

// addExtra adds the attributes, weights and directions to the logits of a model. They are taken
// as normal given the block, with one covariance, and independent of the edges. They are learnt by
// EM (Newman and Clauset 2016), so every vertex helps through its marginals, and not the seeds alone.
func (t *Task) addExtra(ctx context.Context, m *model, seeds []Seed) (err error) {
	given, fit := t.modelOf(seeds, m.Corrected), m.Fit
	given.Blocks, given.Extra = len(m.Sizes), dense.New(m.Logits.Rows, m.Logits.Cols)
	q := marginals(fit.Logits, given.Extra, given.Labels)
	var signals []*signal
	for _, s := range t.signals(q) {
		if s.points = informative(s.points, q); s.points.Rows > 0 {
			signals, m.extra = append(signals, s), append(m.extra, s.name)
		}
	}
	if signals == nil {
		return nil
	}
	for round := range tuned.extraRounds {
		if round > 0 { // the signals of the edges depend on the marginals
			for _, s := range t.edgeSignals(q) {
				if i := slices.Index(m.extra, s.name); i >= 0 {
					signals[i] = s
				}
			}
		}
		for range 2 {
			clear(given.Extra.Data)
			for _, s := range signals {
				s.discriminate(given.Extra, q)
			}
			q = marginals(fit.Logits, given.Extra, given.Labels)
		}
		if fit, err = t.solver.Fit(ctx, given, blockmodel.FromMarginals(q), tuned.extraSweeps); err != nil {
			return err
		}
		last := q
		q = marginals(fit.Logits, given.Extra, given.Labels)
		if floats.Distance(q.Data, last.Data, 1) < given.Plateau*float64(q.Cols) {
			break // the neighbours had nothing to add
		}
	}
	floats.Add(fit.Logits.Data, given.Extra.Data)
	fit.Evidence = m.Evidence // of the graph alone
	m.Fit = fit
	return nil
}

// marginals returns the softmax of the sum of two logits, with the seeds held to their labels.
func marginals(graph, extra dense.Matrix, labels []int) dense.Matrix {
	q := dense.Stack(graph)
	floats.Add(q.Data, extra.Data)
	for v, label := range labels {
		for a := 0; label != blockmodel.Unknown && a < q.Rows; a++ {
			if label >= 0 && a != label || label == blockmodel.NotFirst && a == 0 {
				q.Row(a)[v] = math.Inf(-1)
			}
		}
	}
	dense.Softmax(q)
	return q
}

// signals returns what might differ between the blocks.
func (t *Task) signals(q dense.Matrix) []*signal {
	if t.Attributes == nil {
		return t.edgeSignals(q)
	}
	return append([]*signal{{name: "attributes", points: t.Attributes.own()}}, t.edgeSignals(q)...)
}

func (t *Task) edgeSignals(q dense.Matrix) (all []*signal) {
	for _, l := range t.layers {
		for _, s := range l.signals(q, t.Workers) {
			if len(t.layers) > 1 {
				s.name += " in " + l.Name
			}
			all = append(all, s)
		}
	}
	return all
}

// signals returns, for each block, the weights of a vertex's arcs to and from it, and
// the arcs that the vertex sends there less those that it receives.
func (l *layer) signals(q dense.Matrix, workers int) (all []*signal) {
	if l.edges == nil {
		return nil
	}
	k, n, width := q.Rows, q.Cols, 4*parallel.Chunks(q.Rows, 4) // the product is fastest in fours
	blocks, sums := dense.New(n, width), dense.New(n, width)
	dense.TransposeTo(blocks.Slice(0, n, 0, k), q)
	times := func(m sparse.Matrix, values []float32) dense.Matrix {
		m.Values = values
		m.Mul(sums.Data, blocks.Data, width, workers)
		return dense.Transpose(sums.Slice(0, n, 0, k))
	}
	var weights []dense.Matrix
	// along returns a vertex's number of arcs in m for each block, and adds their centred weights to the list.
	along := func(m *sparse.Matrix) dense.Matrix {
		counts := times(*m, l.edges.ones())
		if l.edges.weighted {
			ranks := times(*m, m.Values)
			floats.AddScaled(ranks.Data, -0.5, counts.Data)
			weights = append(weights, ranks)
		}
		return counts
	}
	net := along(l.edges.ranked)
	if l.edges.directed {
		floats.Sub(net.Data, along(l.edges.received()).Data)
	}
	scales := make([]float64, n)
	for v := range scales {
		scales[v] = 1 / math.Sqrt(diffuse.Weight(l.Graph, v))
	}
	add := func(name string, points dense.Matrix) {
		dense.ScaleColumns(points, points, scales)
		centre(points)
		all = append(all, &signal{name: name, points: points})
	}
	if l.edges.weighted {
		add("weights", dense.Stack(weights...))
	}
	if l.edges.directed {
		add("direction", net)
	}
	return all
}

// informative returns the rows of points that the marginals q predict. For noise, n·R²
// of a row's regression on q is χ² with K−1 degrees of freedom. It keeps the rows that
// pass that score test, but none unless their sum or, by Bonferroni's bound, the largest passes a stricter one.
func informative(points, q dense.Matrix) dense.Matrix {
	overlap, sums := dense.New(q.Rows, q.Rows), dense.New(q.Rows, points.Rows)
	dense.MulT(overlap, q, q)
	dense.MulT(sums, q, points)
	slopes, freedom := solve(overlap, sums), float64(q.Rows-1)
	var kept []dense.Matrix
	total, least := 0.0, 1.0
	for j := range points.Rows {
		explained := 0.0
		for a := range q.Rows {
			explained += slopes.Row(a)[j] * sums.Row(a)[j]
		}
		score := max(0, float64(q.Cols)*explained/(dense.Dot(points.Row(j), points.Row(j))+1e-300))
		p := distuv.ChiSquared{K: freedom}.Survival(score)
		if p < tuned.rowLevel {
			kept = append(kept, points.Slice(j, j+1, 0, points.Cols))
		}
		total, least = total+score, min(least, p)
	}
	rows := float64(points.Rows)
	if len(kept) == 0 || min(least*rows, distuv.ChiSquared{K: freedom * rows}.Survival(total)) > tuned.kindLevel {
		return dense.Matrix{}
	}
	return dense.Stack(kept...)
}

// discriminate adds Fisher's linear discriminant x·W⁻¹μ − μ·W⁻¹μ/2 to the logits, for
// the blocks' means μ and the covariance W within them, given the marginals q.
func (s *signal) discriminate(logits, q dense.Matrix) {
	k, d, n := q.Rows, s.points.Rows, float64(q.Cols)
	if s.scatter.Rows == 0 {
		s.scatter = dense.New(d, d)
		dense.MulT(s.scatter, s.points, s.points)
	}
	means, within := dense.New(k, d), dense.Stack(s.scatter)
	dense.MulT(means, q, s.points)
	floats.Scale(1/n, within.Data)
	for i := range d {
		within.Row(i)[i] *= 1.01 // an attribute may be constant within the blocks
	}
	for a := range k {
		size := dense.Sum(q.Row(a)) + 1
		floats.Scale(1/size, means.Row(a))
		for i, mean := range means.Row(a) {
			floats.AddScaled(within.Row(i), -mean*size/n, means.Row(a))
		}
	}
	slopes := dense.Transpose(solve(within, dense.Transpose(means)))
	dense.MulAdd(logits, slopes, s.points)
	for a := range k {
		floats.AddConst(-dense.Dot(slopes.Row(a), means.Row(a))/2, logits.Row(a))
	}
}

// solve returns a⁻¹b for a positive semidefinite matrix a, which it nudges to be definite.
func solve(a, b dense.Matrix) dense.Matrix {
	square, x := mat.NewSymDense(a.Rows, a.Data), dense.New(b.Rows, b.Cols)
	for i := range a.Rows {
		a.Row(i)[i] += 1e-9*a.Row(i)[i] + 1e-12
	}
	var factors mat.Cholesky
	if factors.Factorize(square) {
		// The only error is of poor conditioning, where any solution will do.
		_ = factors.SolveTo(mat.NewDense(x.Rows, x.Cols, x.Data), mat.NewDense(b.Rows, b.Cols, b.Data))
	}
	return x
}
