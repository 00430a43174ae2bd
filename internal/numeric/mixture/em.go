package mixture

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/kmeans"
)

const (
	// EM stops when the log-likelihood ℓ gains at most tolerance·(1+|ℓ|).
	tolerance = 1e-5
	// maxIterations is a backstop on every loop, far beyond what real data takes.
	maxIterations = 10_000
	// leastWeight stands for a weight of zero, whose logarithm would spread NaN.
	leastWeight = 1e-100
	// leastCount is the expected number of points at which a component is lost.
	leastCount = 1e-8
)

var (
	errEmpty    = errors.New("a component lost all its points")
	errSingular = errors.New("a covariance matrix became singular, as it does when a component's points coincide or lie in a plane")
)

// em is the EM algorithm for one candidate.
type em struct {
	candidate
	data     *sample
	estimate estimator
	fixed    bool // the weights are given
	workers  int

	// Storage that lasts through the iterations.
	all, rest accumulator // for all components, and for all but the first
	joint     dense.Matrix

	// The M-step sets these.
	weights []float64
	groups  []group
	coef    dense.Matrix // row k gives log fₖ in terms of all the features

	// The E-step sets these.
	moments           dense.Matrix // of all points, by component
	unknown, notFirst []float64    // expected counts of such points, by component
	logLikelihood     float64
}

func newEM(data *sample, c candidate, weights []float64, workers int) *em {
	k := c.components
	dim := data.dim()
	width := c.model.detail().features(dim)
	e := &em{
		candidate: c, data: data, estimate: c.model.newEstimator(), fixed: weights != nil, workers: workers,
		weights: make([]float64, k), unknown: make([]float64, k), notFirst: make([]float64, k),
		coef: dense.New(k, full.features(dim)), joint: dense.New(k, full.features(dim)), groups: newGroups(k, dim),
		all:  accumulator{components: k, width: width, workers: workers},
		rest: accumulator{components: k - 1, width: width, workers: workers},
	}
	for i, w := range weights {
		e.weights[i] = max(w/dense.Sum(weights), leastWeight)
	}
	return e
}

func (e *em) run(ctx context.Context, rng *rand.Rand) error {
	start, err := kmeans.Seeded(ctx, e.data.points, e.data.labels, e.components, rng, e.workers)
	if err != nil {
		return err
	}
	e.startFrom(start.Labels)
	for range maxIterations {
		previous := e.logLikelihood
		if err := cmp.Or(ctx.Err(), e.maximize(ctx)); err != nil {
			return err
		}
		e.expect()
		if e.logLikelihood-previous <= tolerance*(1+math.Abs(e.logLikelihood)) {
			break
		}
	}
	return nil
}

// startFrom stands in for the first E-step. Seeds count towards the first
// weights, since a weight that starts at zero stays there.
func (e *em) startFrom(labels []int) {
	e.moments = e.all.tally(e.data.points, labels)
	for k := range e.unknown {
		e.unknown[k] = e.moments.Row(k)[0]
	}
	e.logLikelihood = math.Inf(-1)
}

// expect is the E-step. The observed-data log-likelihood is
//
//	Σ_unknown log Σₖ πₖfₖ + Σ_notFirst log Σ_{k>0} πₖfₖ/(1−π₀) + Σ_seeds log f_label.
func (e *em) expect() {
	data, width := e.data, e.moments.Cols
	e.moments, e.logLikelihood = e.all.expect(data.unknown, e.weighted(0))
	for k := range e.unknown {
		e.unknown[k] = e.moments.Row(k)[0]
	}
	if data.notFirst.Cols > 0 {
		moments, logLikelihood := e.rest.expect(data.notFirst, e.weighted(1))
		e.logLikelihood += logLikelihood
		for k := 1; k < e.components; k++ {
			e.notFirst[k] = moments.Row(k - 1)[0]
			floats.Add(e.moments.Row(k), moments.Row(k-1))
		}
	}
	for k := range data.classes {
		seeds := data.seedMoments.Row(k)[:width]
		e.logLikelihood += floats.Dot(seeds, e.coef.Row(k)[:width])
		floats.Add(e.moments.Row(k), seeds)
	}
	// The features left out have the same coefficients in every component.
	e.logLikelihood += floats.Dot(data.moments[width:], e.coef.Row(0)[width:])
}

// weighted returns, until the next call, the coefficients of log πₖfₖ for the
// components from first on, their weights scaled to sum to one.
func (e *em) weighted(first int) dense.Matrix {
	coef := e.joint.Slice(first, e.components, 0, e.joint.Cols)
	total := dense.Sum(e.weights[first:])
	for i, w := range e.weights[first:] {
		copy(coef.Row(i), e.coef.Row(first+i))
		coef.Row(i)[0] += math.Log(w / total)
	}
	return coef
}

// maximize is the M-step.
func (e *em) maximize(ctx context.Context) error {
	if e.fixed {
		e.matchWeights()
	} else {
		e.estimateWeights()
	}
	if err := e.setGroups(); err != nil {
		return err
	}
	if err := e.estimate(ctx, e.groups); err != nil {
		return err
	}
	return e.setDensities()
}

// estimateWeights maximises Σₖ aₖ log πₖ + Σ_{k>0} qₖ log(πₖ/(1−π₀)), with a and
// q the counts of unknown and notFirst points. Only a bears on π₀; the others
// share the rest in proportion to a+q.
func (e *em) estimateWeights() {
	total := dense.Sum(e.unknown)
	rest := dense.Sum(e.unknown[1:])
	shares := max(rest+dense.Sum(e.notFirst), leastWeight)
	e.weights[0] = max(e.unknown[0]/total, leastWeight)
	for k := 1; k < e.components; k++ {
		e.weights[k] = max(rest/total, leastWeight) * max((e.unknown[k]+e.notFirst[k])/shares, leastWeight)
	}
}

// matchWeights renumbers the components that no label tells apart, so that the
// larger has the larger fixed weight. That maximises Σₖ (aₖ+qₖ) log πₖ.
func (e *em) matchWeights() {
	var byWeight []int
	for k := range e.components {
		if !e.data.seeded(k) && (k > 0 || e.data.notFirst.Cols == 0) {
			byWeight = append(byWeight, k)
		}
	}
	old := e.moments
	old.Data = slices.Clone(old.Data)
	bySize := slices.Clone(byWeight)
	slices.SortStableFunc(byWeight, func(a, b int) int { return cmp.Compare(e.weights[a], e.weights[b]) })
	slices.SortStableFunc(bySize, func(a, b int) int { return cmp.Compare(old.Row(a)[0], old.Row(b)[0]) })
	for rank, k := range byWeight {
		copy(e.moments.Row(k), old.Row(bySize[rank]))
	}
}

// parameters returns the number of free parameters, the paper's τ.
func (e *em) parameters() int {
	k := e.components
	dim := e.data.dim()
	count := k*dim + e.model.parameters(dim, k)
	if !e.fixed {
		count += k - 1
	}
	return count
}
