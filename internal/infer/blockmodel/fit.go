// Package blockmodel approximates the posterior marginals of a stochastic block
// model, and learns its parameters by EM.
//
// One loop serves two approximations. Belief propagation (Decelle, Krzakala, Moore and
// Zdeborová 2011) has a message for each end of each edge. Mean field has one for each
// vertex, and is the limit of belief propagation as the degrees grow.
package blockmodel

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/cavity"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/kmeans"
)

// The labels of vertices whose block is not given.
const (
	Unknown  = kmeans.Unknown
	NotFirst = kmeans.NotFirst // in any block but 0
)

// tolerance is the mean change of a vertex's marginals at which sweeps stop.
const tolerance = 3e-4

// Model is a block model on a graph, with what is known of it.
type Model struct {
	Graph *graph.Graph
	// Layers, unless nil, are graphs that take the place of Graph, which then serves only
	// the starts. Each has its own rates, and they are independent given the blocks.
	Layers []*graph.Graph
	Labels []int // the block of each vertex, or Unknown or NotFirst
	Blocks int
	// Corrected selects the degree-corrected Poisson model of Karrer and
	// Newman (2011) instead of the Bernoulli one.
	Corrected bool
	// PerEdge selects belief propagation instead of mean field.
	PerEdge bool
	// Lambda holds the edge probabilities, or is nil to learn them. It needs Sizes.
	// With layers, the rows of each follow those of the last.
	Lambda [][]float64
	// Sizes, unless nil, holds the blocks to these shares of the vertices
	// whose block is not given.
	Sizes []float64
	// Extra, unless it is empty, is the log-likelihood of each block for each vertex
	// from evidence other than the graph.
	Extra dense.Matrix
	// WithEvidence asks for the evidence of a fit whose Lambda is given.
	WithEvidence bool
	// Sharpen makes belief propagation restore the contrast between the blocks, which a rough start understates.
	Sharpen bool
	// Rival, unless nil, ends a fit that would not reach its evidence in ten more sweeps at the present rate of gain.
	Rival *Fit
	// Workers bounds the cores in use, 0 being all. It never changes a result.
	Workers int
}

// graphs returns the layers, or else the one graph.
func (m Model) graphs() []*graph.Graph {
	if m.Layers == nil {
		return []*graph.Graph{m.Graph}
	}
	return m.Layers
}

// SeedCounts returns the number of seeds in each block.
func (m Model) SeedCounts() []float64 {
	counts := make([]float64, m.Blocks)
	for _, a := range m.Labels {
		if a >= 0 {
			counts[a]++
		}
	}
	return counts
}

// Fit is an approximate posterior.
type Fit struct {
	// Logits has a row for each block and a column for each vertex: the log
	// marginals up to a constant. A seed's column ignores its own label,
	// and every column the model's Extra.
	Logits dense.Matrix
	// Rates has Λ for each layer. With degree correction, u and v have du·dv·Λ/d̄² edges on average.
	Rates []dense.Matrix
	Sizes []float64 // the expected size of each block, seeds included
	// Evidence is the log-likelihood gained over a single block, less the BIC
	// penalty. It is only computed when Lambda is learnt, or if the model asks for it.
	Evidence  float64
	Corrected bool
	Sweeps    int
	Converged bool
}

// Solver fits models one after another, reusing its memory.
type Solver struct {
	store []float64
	// These serve belief propagation.
	beliefs  cavity.Beliefs
	prepared map[*graph.Graph]*prepared
}

// Fit runs at most the given number of sweeps.
func (sv *Solver) Fit(ctx context.Context, m Model, start Start, sweeps int) (*Fit, error) {
	const recent = 4 // sweeps
	s := sv.newState(m)
	if start != nil {
		start(s.q)
	}
	s.begin()
	f := &Fit{Corrected: m.Corrected}
	var low float64 // the evidence after its latest fall
	fell := -recent
	for gain := 0.0; ; f.Sweeps++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if m.Lambda == nil {
			last, lastGain := f.Evidence, gain
			f.Evidence = s.learn()
			gain = f.Evidence - last
			if gain < 0 && f.Sweeps > warmUp {
				low, fell = f.Evidence, f.Sweeps
			}
			if m.Rival != nil && f.Sweeps > warmUp+5 && gain < lastGain && f.Evidence+10*math.Abs(lastGain) < m.Rival.Evidence {
				break
			}
		}
		if f.Converged || f.Sweeps == sweeps {
			break
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f.Converged = s.sweep() < tolerance*float64(s.n) && f.Sweeps > s.sharpened+1
	}
	// EM raises the evidence. If it has just fallen, the messages oscillate, and its peaks mean nothing.
	if f.Sweeps < fell+recent {
		f.Evidence = min(f.Evidence, low)
	}
	if m.Lambda != nil && m.WithEvidence {
		f.Evidence = s.learn()
	}
	f.Evidence = dense.Coarse(f.Evidence) // so that rounding does not choose between equal fits
	f.Logits = dense.New(s.k, s.n)
	f.Sizes = make([]float64, s.k)
	for _, l := range s.layers {
		f.Rates = append(f.Rates, l.rates)
	}
	for a := range s.k {
		copy(f.Logits.Row(a), s.field.Row(a))
		floats.AddConst(s.prior[a], f.Logits.Row(a))
		f.Sizes[a] = dense.Sum(s.q.Row(a))
	}
	return f, nil
}

// Marginals returns the softmax of the logits, which leaves the seeds free.
func (f *Fit) Marginals() dense.Matrix {
	q := dense.Stack(f.Logits)
	dense.Softmax(q)
	return q
}

// LogOdds returns the log-odds of block 0 for each vertex.
func (f *Fit) LogOdds() []float64 {
	odds := slices.Clone(f.Logits.Row(0))
	others := make([]float64, f.Logits.Rows-1)
	for v := range odds {
		for a := range others {
			others[a] = f.Logits.Row(a + 1)[v]
		}
		odds[v] = dense.Coarse(odds[v] - floats.LogSumExp(others)) // so that vertices with the same neighbours tie
	}
	return odds
}

// Labels returns the most probable block of each vertex.
func (f *Fit) Labels() []int {
	labels := make([]int, f.Logits.Cols)
	best := slices.Repeat([]float64{math.Inf(-1)}, f.Logits.Cols)
	for a := range f.Logits.Rows {
		for v, x := range f.Logits.Row(a) {
			if x = dense.Coarse(x); x > best[v] { // so that blocks with identical starts tie
				labels[v], best[v] = a, x
			}
		}
	}
	return labels
}
