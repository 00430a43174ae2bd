package ensemble

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// edgeFeatures is what is learnt of the directions and weights without the seeds.
type edgeFeatures struct {
	// ranked has each arc with its weight's quantile, or each edge twice if direction
	// is not used. Passing to ranks tames heavy tails (Chung et al. 2019).
	ranked             *sparse.Matrix
	directed, weighted bool
	// ones has a 1 for each entry of ranked, and received is its transpose. Only block models need them.
	ones     func() []float32
	received func() *sparse.Matrix

	// The rest serves the ensemble, and is empty unless it has a pattern to show.

	// position has a column for each vertex: its singular vectors as a sender and as
	// a receiver, and then how much it sends and receives. vectors has the former at unit length.
	position, vectors   dense.Matrix
	patterned           string // which of direction and weights it shows
	hasDirectionPattern bool
	// strengths has each edge in both directions, with the sum of its weights, and
	// community its regularised spectral embedding.
	strengths *sparse.Matrix
	community dense.Matrix
}

// newEdgeFeatures studies the arcs, as far as their directions and weights are to be used.
// It returns nil if nothing is left of them.
func newEdgeFeatures(ctx context.Context, arcs *graph.Arcs, directions, weights bool, dim int, rng *rand.Rand, workers int) (*edgeFeatures, error) {
	if arcs.Size() == 0 {
		return nil, nil
	}
	e := &edgeFeatures{directed: directions && arcs.Directed(), weighted: weights && arcs.Weighted()}
	if !e.directed && !e.weighted {
		return nil, nil
	}
	out := arcMatrix(arcs, e.weighted)
	strengths := positive(out)
	if arcs.Directed() {
		strengths = strengths.Plus(strengths.Transpose())
	}
	if !e.directed {
		out = strengths
	}
	e.ranked = quantiles(out)
	e.ones = sync.OnceValue(func() []float32 { return slices.Repeat([]float32{1}, len(e.ranked.Values)) })
	e.received = sync.OnceValue(e.ranked.Transpose)
	var names []string
	if e.directed && hasPattern(constant(out, 1).Plus(constant(out, -1).Transpose()), rng, workers) {
		names = append(names, "direction")
	}
	e.hasDirectionPattern = len(names) > 0
	centred := e.ranked.Map(func(_, _ int32, rank float32) float32 { return rank - 0.5 })
	if e.directed {
		centred = centred.Plus(centred.Transpose())
	}
	if e.weighted && hasPattern(centred, rng, workers) {
		names, e.strengths = append(names, "weights"), strengths
		if err := e.embedStrengths(ctx, 2*dim, rng, workers); err != nil {
			return nil, err
		}
	}
	if len(names) == 0 {
		return e, ctx.Err()
	}
	sent := e.ranked
	switch {
	case !e.hasDirectionPattern:
		sent = quantiles(strengths)
	case e.strengths == nil:
		sent = constant(out, 1)
	}
	e.patterned = strings.Join(names, " and ")
	return e, e.embedArcs(ctx, sent, dim, rng, workers)
}

func arcMatrix(arcs *graph.Arcs, weighted bool) *sparse.Matrix {
	return sparse.FromEntries(arcs.Order(), arcs.Order(), func(add func(i, j int32, value float32)) {
		for v := range arcs.Order() {
			heads, weights := arcs.Out(v)
			for i, head := range heads {
				if weighted {
					add(int32(v), head, weights[i])
				} else {
					add(int32(v), head, 1)
				}
			}
		}
	})
}

func constant(m *sparse.Matrix, value float32) *sparse.Matrix {
	return m.Map(func(_, _ int32, _ float32) float32 { return value })
}

// quantiles replaces each entry by its quantile.
func quantiles(m *sparse.Matrix) *sparse.Matrix {
	rank := ranking.Quantiles(m.Values)
	return m.Map(func(_, _ int32, weight float32) float32 { return rank(weight) })
}

// hasPattern reports whether a symmetric or skew-symmetric matrix, scaled by its
// degrees, has larger eigenvalues than it has once each pair gets a random sign: a
// randomisation test, as in signflip parallel analysis (Hong, Sheng and Dobriban 2020).
func hasPattern(m *sparse.Matrix, rng *rand.Rand, workers int) bool {
	const k, steps = 4, 12 // of the power method
	n, counts := m.Rows(), degrees(m)
	tau := dense.Sum(counts) / float64(n)
	m = m.Map(func(u, v int32, x float32) float32 { return x / float32(math.Sqrt((counts[u]+tau)*(counts[v]+tau))) })
	start, x, next := make([]float64, n*k), make([]float64, n*k), make([]float64, n*k)
	for i := range start {
		start[i] = rng.Float64() - 0.5
	}
	norm := func(m *sparse.Matrix) (length float64) {
		copy(x, start)
		for range steps {
			floats.Scale(1/math.Sqrt(dense.Dot(x, x)+1e-300), x)
			m.Mul(next, x, k, workers)
			x, next = next, x
		}
		return math.Sqrt(dense.Dot(x, x))
	}
	seen := norm(m)
	for range 1 + min(3, 100_000/len(m.Values)) { // chance varies little on a large graph
		key := rng.Uint64()
		flipped := m.Map(func(u, v int32, x float32) float32 {
			if rand.NewPCG(key, uint64(min(u, v))<<32|uint64(max(u, v))).Uint64()&1 == 1 {
				return -x
			}
			return x
		})
		if seen <= tuned.patternMargin*norm(flipped) {
			return false
		}
	}
	return true
}

func (e *edgeFeatures) embedStrengths(ctx context.Context, dim int, rng *rand.Rand, workers int) error {
	roots := e.strengths.RowSums()
	tau := dense.Sum(roots) / float64(len(roots))
	for v, sum := range roots {
		roots[v] = math.Sqrt(sum + tau)
	}
	normal := e.strengths.Map(func(u, v int32, weight float32) float32 { return weight / float32(roots[u]*roots[v]) })
	vectors, _, err := svd(ctx, normal, normal, dim, rng, workers)
	e.community = dense.Transpose(vectors)
	dense.UnitColumns(e.community)
	return err
}

func (e *edgeFeatures) embedArcs(ctx context.Context, out *sparse.Matrix, dim int, rng *rand.Rand, workers int) error {
	in := out
	if e.hasDirectionPattern {
		in = out.Transpose()
	}
	left, right, err := svd(ctx, out, in, dim, rng, workers)
	if err != nil {
		return err
	}
	parts, amounts := []dense.Matrix{dense.Transpose(left)}, [][]float64{out.RowSums(), degrees(out)}
	if e.hasDirectionPattern {
		parts, amounts = append(parts, dense.Transpose(right)), append(amounts, in.RowSums(), degrees(in))
	}
	if e.strengths != nil {
		amounts = append(amounts, e.strengths.RowSums())
	}
	e.vectors = dense.Stack(parts...)
	dense.UnitColumns(e.vectors)
	for _, amount := range amounts {
		for v, x := range amount {
			amount[v] = math.Log1p(x)
		}
		parts = append(parts, dense.RowVector(amount))
	}
	e.position = dense.Stack(parts...)
	return nil
}

// svd takes more passes where they are cheap.
func svd(ctx context.Context, m, transpose *sparse.Matrix, k int, rng *rand.Rand, workers int) (left, right dense.Matrix, err error) {
	passes := 3
	if len(m.Values)+k*m.Rows() <= tuned.cheapSize {
		passes = 10
	}
	return sparse.SVD(ctx, m, transpose, k, passes, rng, workers)
}

func degrees(m *sparse.Matrix) []float64 {
	counts := make([]float64, m.Rows())
	for v := range counts {
		counts[v] = float64(m.Offsets[v+1] - m.Offsets[v])
	}
	return counts
}

// positive returns weights that a walk can follow, with a mean near 1. If some are
// not above 0, it takes their ranks. The largest are clipped, so that no outlier
// drowns the rest.
func positive(m *sparse.Matrix) *sparse.Matrix {
	if len(m.Values) > 0 && slices.Min(m.Values) <= 0 {
		rank := ranking.Quantiles(m.Values)
		return m.Map(func(_, _ int32, weight float32) float32 { return 2 * rank(weight) })
	}
	logs := 0.0
	for _, weight := range m.Values {
		logs += math.Log(float64(weight))
	}
	typical := math.Exp(logs / float64(len(m.Values)))
	return m.Map(func(_, _ int32, weight float32) float32 { return float32(max(1e-3, min(float64(weight)/typical, 1e3))) })
}
