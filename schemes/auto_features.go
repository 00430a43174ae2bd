package schemes

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/kernel"
)

// The families of features, as the notes name them.
const (
	diffusionFamily  = "diffusion"
	similarityFamily = "similarity of position and role"
	blocksFamily     = "block models"
	degreeFamily     = "degree"
)

// ranges are the lengths of walk that make a feature each. Single steps take
// either sign and double steps need no likeness of neighbours, so these two
// serve classes that avoid themselves.
var ranges = []struct {
	first, last int
	decay       float64 // of a walk's weight with each step
	doubt       float64 // added to both sides of the ratio, as a share of their mean
	prior       float64
}{
	{1, 1, 1, 0.5, 0},
	{2, 2, 1, 0.2, 1},
	{1, longestWalk, 0.9, 0.03, 1},
	{4, 12, 1, 0.03, 1},
	{13, longestWalk, 1, 0.03, 1},
}

const longestWalk = 30

// addDiffusion adds, for each range, the log-ratio of the walks that reach a
// vertex from the target's seeds to those that reach it from the other seeds.
// The whole graph counts as one more of those, in case there are none.
func (t *trial) addDiffusion(ctx context.Context) error {
	const k = 2 * folds
	n := t.Graph.Order()
	x, counts := make([]float64, n*k), make([]float64, k)
	for fold := range folds {
		for v := range n {
			x[v*k+folds+fold] = 1 / float64(n)
		}
		counts[folds+fold]++
		for _, s := range t.seedsOutside(fold) {
			column := fold
			if s.Block != 0 {
				column += folds
			}
			x[s.Vertex*k+column]++
			counts[column]++
		}
	}
	for i := range x {
		x[i] /= counts[i%k] * math.Sqrt(diffuse.Weight(t.Graph, i/k))
	}
	sums := dense.New(len(ranges), n*k)
	err := diffuse.Walk(ctx, t.Graph, x, k, longestWalk, t.Workers, func(step, lo, hi int, rows []float64) {
		for i, r := range ranges {
			if r.first <= step && step <= r.last {
				floats.AddScaled(sums.Row(i)[lo*k:hi*k], math.Pow(r.decay, float64(step)), rows)
			}
		}
	})
	if err != nil {
		return err
	}
	values := dense.New(folds, n)
	for i, r := range ranges {
		walks := sums.Row(i)
		doubt := r.doubt * dense.Sum(walks) / float64(n*k)
		parallel.For(t.Workers, n, 1<<12, func(lo, hi int) {
			for v := lo; v < hi; v++ {
				for fold := range folds {
					values.Row(fold)[v] = math.Log((walks[v*k+fold] + doubt) / (walks[v*k+folds+fold] + doubt))
				}
			}
		})
		t.add(diffusionFamily, r.prior, values)
	}
	return ctx.Err()
}

// addDegree adds the logarithm of the degree.
func (t *trial) addDegree() {
	values := dense.New(1, t.Graph.Order())
	for v := range values.Data {
		values.Data[v] = math.Log1p(float64(t.Graph.Degree(v)))
	}
	t.add(degreeFamily, 0, values)
}

// addSimilarity adds kernel regressions on the spectral embedding, from coarse
// to fine, and on the roles.
func (t *trial) addSimilarity(ctx context.Context, s *survey, rng *rand.Rand) error {
	const most = 500 // examples on each side
	var examples []kernel.Example
	var counts [2]int
	for _, i := range rng.Perm(len(t.examples)) {
		e, side := t.examples[i], 0
		if e.Block == 0 {
			side = 1
		}
		if counts[side]++; counts[side] <= most {
			examples = append(examples, kernel.Example{Point: e.Vertex, Response: float64(side), Fold: e.fold})
		}
	}
	regress := func(points dense.Matrix, sharpness float64) error {
		r := kernel.Regression{Points: points, Sharpness: sharpness, Noise: 0.7, Workers: t.Workers}
		if t.background {
			r.Noise = 3 // the background holds targets too
		}
		values, err := r.Predict(ctx, examples, folds)
		if err == nil {
			t.add(similarityFamily, 1, values)
		}
		return err
	}
	for _, view := range []struct {
		dim       int
		sharpness float64
	}{{3, 0.7}, {8, 2}, {24, 0.7}, {64, 2}} {
		if err := regress(s.spectrum.Points(view.dim, true), view.sharpness); err != nil {
			return err
		}
	}
	return regress(s.roles, 2)
}

// addClassModels adds the log-odds under two degree-corrected models with a
// block for each class. One takes its rates from the edges between seeds. The
// other learns them by EM, for so few sweeps that its blocks stay near the classes.
func (t *trial) addClassModels(ctx context.Context, solver *meanfield.Solver) error {
	const sweeps = 8
	n := t.Graph.Order()
	fixed, learnt := dense.New(folds, n), dense.New(folds, n)
	for fold := range folds {
		seeds, classes := compactClasses(t.seedsOutside(fold), meanfield.MaxBlocks(n))
		m := MeanField{DegreeCorrected: true}.model(t.Problem, seeds)
		m.Blocks = classes
		for _, s := range seeds {
			if s.Block == NotTarget {
				m.Labels[s.Vertex], m.Blocks = classes, classes+1
			}
		}
		if m.Blocks == 1 {
			return nil
		}
		sizes := asFloats(tally(m.Labels, m.Blocks))
		start, err := meanfield.FromDiffusion(ctx, m)
		if err != nil {
			return err
		}
		fit, err := solver.Fit(ctx, m, start, sweeps)
		if err != nil {
			return err
		}
		temper(learnt.Row(fold), fit.LogOdds())
		m.Lambda, m.Sizes = Densities(t.Graph, m.Labels, m.Blocks), sizes
		if fit, err = solver.Fit(ctx, m, nil, sweeps); err != nil {
			return err
		}
		temper(fixed.Row(fold), fit.LogOdds())
	}
	t.add(blocksFamily, 1, fixed)
	t.add(blocksFamily, 1, learnt)
	return nil
}

// temper compresses log-odds, which are far too sure when the model is wrong.
func temper(dst, logOdds []float64) {
	for v, x := range logOdds {
		dst[v] = math.Asinh(x / 2)
	}
}

// survey is what Auto learns of a graph without its seeds.
type survey struct {
	spectrum *meanfield.Spectrum
	// roles has a column for each vertex: how its edges divide among the blocks
	// of a fine block model, and its degree.
	roles     dense.Matrix
	evidence  float64 // of that model
	clustered bool    // whether there are more triangles than even it explains
}

func (p *Problem) survey(ctx context.Context, solver *meanfield.Solver) (*survey, error) {
	spectrum, err := p.spectrum(ctx)
	if err != nil {
		return nil, err
	}
	return cached(p, "survey", func(rng *rand.Rand) (*survey, error) {
		g, n := p.Graph, p.Graph.Order()
		m := MeanField{DegreeCorrected: true}.model(p, nil)
		m.Blocks = max(2, min(meanfield.MaxBlocks(n), n/6))
		start, err := meanfield.FromSpectrum(ctx, m, spectrum, rng)
		if err != nil {
			return nil, err
		}
		fit, err := solver.Fit(ctx, m, start, 15)
		if err != nil {
			return nil, err
		}
		s := &survey{spectrum, dense.New(m.Blocks+1, n), fit.Evidence, hasExcessTriangles(g, fit, rng)}
		labels, buf, degrees := fit.Labels(), make([]int32, 0, n), s.roles.Row(m.Blocks)
		for v := range n {
			for _, u := range g.Neighbors(buf, v) {
				s.roles.Data[labels[u]*n+v]++
			}
			for a := range m.Blocks {
				s.roles.Row(a)[v] = math.Sqrt(s.roles.Row(a)[v] / diffuse.Weight(g, v))
			}
			degrees[v] = math.Log1p(float64(g.Degree(v)))
		}
		// The shares make a unit vector, and the degree counts for a quarter of that.
		floats.AddConst(-dense.Sum(degrees)/float64(n), degrees)
		floats.Scale(0.25/max(floats.Norm(degrees, 2)/math.Sqrt(float64(n)), 0.1), degrees)
		return s, ctx.Err()
	})
}
