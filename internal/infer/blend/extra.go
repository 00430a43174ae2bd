package blend

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/infer/reason"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// extra is what the attributes and the ties add to a block model. They are taken as
// normal given the block, with one covariance, and independent of the edges. Every
// vertex helps to learn them, through its marginals, and not the seeds alone.
type extra struct {
	logits  dense.Matrix // a row for each block
	signals []signal
}

// signal is some measurements of each vertex that differ between the blocks.
type signal struct {
	name    string
	kind    reason.Kind
	points  dense.Matrix // a centred row for each
	scatter dense.Matrix // points·pointsᵀ, once it is needed
	lift    []float64    // what it adds to the target's logit, beyond the blocks' mean
}

func (e *extra) names() (names []string) {
	for _, s := range e.signals {
		names = append(names, s.name)
	}
	return names
}

// renew takes the ties' signals anew, as they depend on the marginals.
func (e *extra) renew(fresh []signal) {
	for _, s := range fresh {
		i := slices.IndexFunc(e.signals, func(old signal) bool { return old.kind == s.kind })
		if i >= 0 && s.kind != reason.Attribute {
			e.signals[i] = s
		}
	}
}

// withExtra returns the model with all the evidence, if there is more than the graph.
func (t *Task) withExtra(ctx context.Context, m *model, seeds []Seed) (*model, error) {
	if t.Ties == nil && t.Profiles == nil {
		return m, nil
	}
	const rounds, steps, sweeps = 3, 2, 4
	given, e := t.modelOf(seeds, m.Corrected), &extra{logits: dense.New(m.Logits.Rows, m.Logits.Cols)}
	given.Blocks, given.Extra = len(m.Sizes), e.logits
	q := marginals(m.Logits, e.logits, given.Labels)
	for _, s := range t.signals(q) {
		s.points = informative(s.points, q)
		if s.points.Rows > 0 {
			e.signals = append(e.signals, s)
		}
	}
	if len(e.signals) == 0 {
		return m, nil
	}
	fit := m.Fit
	for round := range rounds {
		if round > 0 && e.signals[len(e.signals)-1].kind != reason.Attribute {
			e.renew(t.signals(q))
		}
		for range steps {
			clear(e.logits.Data)
			for i := range e.signals {
				e.signals[i].discriminate(e.logits, q)
			}
			q = marginals(fit.Logits, e.logits, given.Labels)
		}
		var err error
		if fit, err = t.solver.Fit(ctx, given, meanfield.FromMarginals(q), sweeps); err != nil {
			return nil, err
		}
		q = marginals(fit.Logits, e.logits, given.Labels)
	}
	fit.Evidence = m.Evidence // of the graph alone
	return &model{fit, m.spectrum, e}, nil
}

// marginals returns the softmax of the sum of two logits, with the seeds held to their labels.
func marginals(graph, extra dense.Matrix, labels []int) dense.Matrix {
	q := dense.Stack(graph)
	floats.Add(q.Data, extra.Data)
	for v, label := range labels {
		for a := 0; label != meanfield.Unknown && a < q.Rows; a++ {
			if label >= 0 && a != label || label == meanfield.NotFirst && a == 0 {
				q.Row(a)[v] = math.Inf(-1)
			}
		}
	}
	dense.Softmax(q)
	return q
}

// signals returns what might differ between the blocks: a vertex's attributes, and for
// each block the arcs that it sends there less those it receives, and their weights.
func (t *Task) signals(q dense.Matrix) (all []signal) {
	if t.Profiles != nil {
		all = append(all, signal{name: "attributes", kind: reason.Attribute, points: t.Profiles.own()})
	}
	if t.Ties == nil {
		return all
	}
	k, n, blocks := q.Rows, q.Cols, dense.Transpose(q)
	net, sent, received := dense.New(n, k), dense.New(n, k), dense.New(n, k)
	t.Ties.ranked.Each(func(from, to int32, rank float32) {
		u, v, weight := int(from)*k, int(to)*k, float64(rank)-0.5
		for a := range k {
			net.Data[u+a] += blocks.Data[v+a]
			net.Data[v+a] -= blocks.Data[u+a]
			sent.Data[u+a] += weight * blocks.Data[v+a]
			received.Data[v+a] += weight * blocks.Data[u+a]
		}
	})
	scales := make([]float64, n)
	for v := range scales {
		scales[v] = 1 / math.Sqrt(diffuse.Weight(t.Graph, v))
	}
	add := func(name string, kind reason.Kind, points dense.Matrix) {
		dense.ScaleColumns(points, points, scales)
		centre(points)
		all = append(all, signal{name: name, kind: kind, points: points})
	}
	switch {
	case t.Ties.weighted && t.Ties.directed:
		add("weights", reason.Weight, dense.Stack(dense.Transpose(sent), dense.Transpose(received)))
	case t.Ties.weighted:
		add("weights", reason.Weight, dense.Transpose(sent))
	}
	if t.Ties.directed {
		add("direction", reason.Direction, dense.Transpose(net))
	}
	return all
}

// informative returns the rows of points that the marginals q predict. For noise, n·R²
// of a row's regression on q is χ² with K−1 degrees of freedom. It keeps the rows that
// pass at 5%, but none unless their sum or the largest passes at 1 in 10000.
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
		if p < 0.05 {
			kept = append(kept, points.Slice(j, j+1, 0, points.Cols))
		}
		total, least = total+score, min(least, p)
	}
	rows := float64(points.Rows)
	if len(kept) == 0 || min(least*rows, distuv.ChiSquared{K: freedom * rows}.Survival(total)) > 1e-4 {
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
	slopes, own := dense.Transpose(solve(within, dense.Transpose(means))), dense.New(k, q.Cols)
	dense.MulAdd(own, slopes, s.points)
	for a := range k {
		floats.AddConst(-dense.Dot(slopes.Row(a), means.Row(a))/2, own.Row(a))
	}
	floats.Add(logits.Data, own.Data)
	s.lift = lift(own)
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

// lift returns how far the first row of logits lies above the mean of the others, less
// the mean of that over the vertices.
func lift(logits dense.Matrix) []float64 {
	lifts := dense.Stack(logits.Slice(0, 1, 0, logits.Cols))
	for a := 1; a < logits.Rows; a++ {
		floats.AddScaled(lifts.Data, -1/float64(logits.Rows-1), logits.Row(a))
	}
	centre(lifts)
	return lifts.Data
}

// cause returns a function that tells which evidence most favours the target for a vertex.
func (m *model) cause() func(v int) reason.Kind {
	signals := []signal{{kind: reason.Block, lift: lift(m.Logits)}}
	if m.extra != nil {
		signals = append(signals, m.extra.signals...)
	}
	return func(v int) reason.Kind {
		best := slices.MaxFunc(signals, func(a, b signal) int { return cmp.Compare(a.lift[v], b.lift[v]) })
		if best.lift[v] <= 0 {
			return reason.None
		}
		return best.kind
	}
}
