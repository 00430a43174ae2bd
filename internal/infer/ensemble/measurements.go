package ensemble

import (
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

func (j job) fullSurvey() blocks {
	return view(j, "block model with all evidence", func(j job) blocks { return j.withMeasurements(j.survey(), nil) })
}

// withMeasurements adds the attributes, weights and directions to a model with some labels, as far as they differ between
// its blocks. They are taken as normal given the block, with one covariance, and independent of the edges. They
// are learnt by EM (Newman and Clauset 2016), so every vertex helps through its marginals, and not the seeds alone.
func (j job) withMeasurements(b blocks, labels []int) blocks {
	const rounds = 3
	if b.labels == nil {
		return b
	}
	m := j.model(labels)
	solver := new(blockmodel.Solver)
	m.Blocks, m.Corrected, m.PerEdge = len(b.shares), b.corrected, m.SuitsPropagation()
	for range rounds {
		signals := j.signals(b.marginals)
		if signals == nil {
			break
		}
		m.Extra = dense.New(m.Blocks, j.Graph.Order())
		for _, x := range signals {
			discriminate(m.Extra, x, b.marginals)
		}
		fit, err := solver.Fit(j.ctx, m, blockmodel.FromMarginals(b.marginals), max(2, j.sweeps/10))
		if j.fail(err) {
			return blocks{}
		}
		floats.Add(fit.Logits.Data, m.Extra.Data)
		b = newBlocks(fit)
	}
	return b
}

// signals returns each kind of measurement that differs between the blocks, with a centred row for each.
func (j job) signals(q dense.Matrix) []points {
	return slices.Concat(informativeOf(q, j.ownAttributes()), j.arcSignals(q))
}

// arcSignals returns those of the weights and the directions, in the job's layer or in each.
func (j job) arcSignals(q dense.Matrix) (signals []points) {
	if j.layer != whole || len(j.Layers) == 1 {
		return informativeOf(q, j.edgeSignals(q)...)
	}
	for layer := range j.Layers {
		signals = append(signals, j.on(layer).arcSignals(q)...)
	}
	return signals
}

func informativeOf(q dense.Matrix, all ...points) (signals []points) {
	for _, x := range all {
		x = informative(x, q)
		if x.Rows > 0 {
			signals = append(signals, x)
		}
	}
	return signals
}

// unrelated reports whether a source of evidence, in the job's layer, has nothing to do with the survey's blocks.
// That holds for noise, but also for an attribute that marks a target which the edges do not show.
// Weights that form groups of their own are not unrelated, unless their layer looks random.
func (j job) unrelated(source string) bool {
	survey := j.survey()
	switch {
	case survey.labels == nil:
		return false
	case j.layer != whole && survey.random[j.layer]:
		return true
	case source == arcs || source == profile || source == ownRecords:
		return view(j, "unrelated arcs", func(j job) bool { return j.arcSignals(survey.marginals) == nil && !j.weightsFormGroups() })
	case source == attributes || source == neighbours:
		return view(j, "unrelated attributes", func(j job) bool { return informativeOf(survey.marginals, j.ownAttributes()) == nil })
	}
	return false
}

// edgeSignals returns, for each block, the weights of a vertex's arcs to and from it, and
// the arcs that the vertex sends there less those that it receives.
func (j job) edgeSignals(q dense.Matrix) (all []points) {
	ranked := j.ranked()
	if ranked == nil {
		return nil
	}
	k, n, width := q.Rows, q.Cols, 4*parallel.Chunks(q.Rows, 4) // the product is fastest in fours
	blocks, sums := dense.New(n, width), dense.New(n, width)
	dense.TransposeTo(blocks.Slice(0, n, 0, k), q)
	times := func(m sparse.Matrix, values []float32) dense.Matrix {
		m.Values = values
		m.Mul(sums.Data, blocks.Data, width, j.Workers)
		return dense.Transpose(sums.Slice(0, n, 0, k))
	}
	var weights []dense.Matrix
	ones := slices.Repeat([]float32{1}, len(ranked.Values))
	// along returns a vertex's number of arcs in m for each block, and adds their centred weights to the list.
	along := func(m *sparse.Matrix) dense.Matrix {
		counts := times(*m, ones)
		if j.weighted() {
			ranks := times(*m, m.Values)
			floats.AddScaled(ranks.Data, -0.5, counts.Data)
			weights = append(weights, ranks)
		}
		return counts
	}
	if net := along(ranked); j.directed() {
		floats.Sub(net.Data, along(ranked.Transpose()).Data)
		all = append(all, net)
	}
	if weights != nil {
		all = append(all, dense.Stack(weights...))
	}
	scales := make([]float64, n)
	for v := range scales {
		scales[v] = 1 / math.Sqrt(diffuse.Weight(j.graph(), v))
	}
	for _, x := range all {
		dense.ScaleColumns(x, x, scales)
		centre(x)
	}
	return all
}

// informative returns the rows of points that the marginals q predict. For noise, n·R²
// of a row's regression on q is χ² with K−1 degrees of freedom. It keeps the rows that
// pass that score test, but none unless their sum or, by Bonferroni's bound, the largest passes a stricter one.
func informative(points, q dense.Matrix) dense.Matrix {
	if points.Rows == 0 {
		return points
	}
	overlap := dense.New(q.Rows, q.Rows)
	sums := dense.New(q.Rows, points.Rows)
	dense.MulT(overlap, q, q)
	dense.MulT(sums, q, points)
	slopes := solve(overlap, sums)
	freedom := float64(q.Rows - 1)
	var kept []dense.Matrix
	total, least := 0.0, 1.0
	for j := range points.Rows {
		explained := 0.0
		for a := range q.Rows {
			explained += slopes.Row(a)[j] * sums.Row(a)[j]
		}
		score := max(0, float64(q.Cols)*explained/(dense.Dot(points.Row(j), points.Row(j))+1e-300))
		p := distuv.ChiSquared{K: freedom}.Survival(score)
		if p < 0.05 {
			kept = append(kept, points.Slice(j, j+1, 0, points.Cols))
		}
		total += score
		least = min(least, p)
	}
	rows := float64(points.Rows)
	if len(kept) == 0 || min(least*rows, distuv.ChiSquared{K: freedom * rows}.Survival(total)) > evidenceLevel {
		return dense.Matrix{}
	}
	return dense.Stack(kept...)
}

// discriminate adds Fisher's linear discriminant x·W⁻¹μ − μ·W⁻¹μ/2 to the logits, for
// the blocks' means μ and the covariance W within them, given the marginals q.
func discriminate(logits, x, q dense.Matrix) {
	k, d, n := q.Rows, x.Rows, float64(q.Cols)
	means, within := dense.New(k, d), dense.New(d, d)
	dense.MulT(within, x, x)
	dense.MulT(means, q, x)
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
	dense.MulAdd(logits, slopes, x)
	for a := range k {
		floats.AddConst(-dense.Dot(slopes.Row(a), means.Row(a))/2, logits.Row(a))
	}
}

// solve returns a⁻¹b for a positive semidefinite matrix a, which it nudges to be definite.
func solve(a, b dense.Matrix) dense.Matrix {
	square := mat.NewSymDense(a.Rows, a.Data)
	x := dense.New(b.Rows, b.Cols)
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
