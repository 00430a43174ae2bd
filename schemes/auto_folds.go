package schemes

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/logistic"
)

const (
	folds = 5
	// neverHeld is the fold of a seed that is the only one of its kind.
	neverHeld = -1
	// backgroundSize is how many ambiguous vertices stand in for seeds outside
	// the target when there are too few of those.
	backgroundSize = 500
)

// example is a seed, or an ambiguous vertex of the background.
type example struct {
	Seed
	fold       int
	background bool
}

// trial is a problem whose seeds have been dealt into folds.
type trial struct {
	*Problem
	examples   []example
	background bool // whether ambiguous vertices are among the examples
	features   []feature
}

// feature is one kind of evidence that a vertex is in the target, in units of
// its standard deviation over the vertices.
type feature struct {
	family string
	prior  float64   // its weight before the seeds are heard; at 0 it may take either sign
	all    []float64 // for each vertex
	held   []float64 // for each example, computed without the example's fold
}

func newTrial(p *Problem, rng *rand.Rand) *trial {
	isolated := func(v int) bool { return p.Graph.Degree(v) == 0 }
	t, seeds := &trial{Problem: p}, p.Seeds
	if t.background = len(seeds)-countTargets(seeds) < folds; t.background {
		// An isolated example would only blur the contrast with the background.
		connected := slices.DeleteFunc(slices.Clone(seeds), func(s Seed) bool { return isolated(s.Vertex) })
		if countTargets(connected) > 0 {
			seeds = connected
		}
		ambiguous := slices.DeleteFunc(p.ambiguous(), isolated)
		for _, i := range rng.Perm(len(ambiguous))[:min(backgroundSize, len(ambiguous))] {
			t.examples = append(t.examples, example{Seed: Seed{ambiguous[i], NotTarget}, background: true})
		}
	}
	for _, s := range seeds {
		t.examples = append(t.examples, example{Seed: s})
	}
	targets := countTargets(seeds)
	// Dealing class by class gives each fold its share of each.
	rng.Shuffle(len(t.examples), func(i, j int) { t.examples[i], t.examples[j] = t.examples[j], t.examples[i] })
	slices.SortStableFunc(t.examples, func(a, b example) int { return a.Block - b.Block })
	for i, e := range t.examples {
		if t.examples[i].fold = i % folds; e.Block == 0 && targets == 1 {
			t.examples[i].fold = neverHeld
		}
	}
	return t
}

func countTargets(seeds []Seed) (count int) {
	for _, s := range seeds {
		if s.Block == 0 {
			count++
		}
	}
	return count
}

// seedsOutside returns the seeds that a fold may use.
func (t *trial) seedsOutside(fold int) (seeds []Seed) {
	for _, e := range t.examples {
		if e.fold != fold && !e.background {
			seeds = append(seeds, e.Seed)
		}
	}
	return seeds
}

// add adds a feature, given a row of values from each fold, or a single row
// that does not depend on the seeds. An ambiguous vertex gets the folds' mean.
func (t *trial) add(family string, prior float64, values dense.Matrix) {
	f := feature{family, prior, make([]float64, values.Cols), make([]float64, len(t.examples))}
	for fold := range values.Rows {
		floats.AddScaled(f.all, 1/float64(values.Rows), values.Row(fold))
	}
	for i, e := range t.examples {
		f.held[i] = values.Row(max(e.fold, 0) % values.Rows)[e.Vertex]
		if !e.background || family == similarityFamily {
			f.all[e.Vertex] = f.held[i] // the other folds saw its label
		}
	}
	mean, sd := t.moments(f.all)
	if !(sd > 1e-9) {
		return
	}
	standardise := func(x float64, v int) float64 {
		if t.Graph.Degree(v) == 0 && family != degreeFamily {
			return 0 // no neighbours, no evidence
		}
		return (x - mean) / sd
	}
	for v, x := range f.all {
		f.all[v] = standardise(x, v)
	}
	for i, x := range f.held {
		f.held[i] = standardise(x, t.examples[i].Vertex)
	}
	t.features = append(t.features, f)
}

// moments returns the mean and standard deviation of values over the vertices
// that have neighbours.
func (t *trial) moments(values []float64) (mean, sd float64) {
	var count, squares float64
	for v, x := range values {
		if t.Graph.Degree(v) > 0 {
			count++
			change := x - mean
			mean += change / count
			squares += change * (x - mean)
		}
	}
	return mean, math.Sqrt(squares / count)
}

// weights fits the blend to the examples outside a fold.
func (t *trial) weights(fold int) []float64 {
	// Against a background that holds targets too, the seeds say less.
	prior := logistic.Prior{Scale: 2, ScaleSD: 2, SD: 0.3}
	if t.background {
		prior = logistic.Prior{Scale: 1, ScaleSD: 0.3, SD: 0.07}
	}
	for _, f := range t.features {
		prior.Blend, prior.Signed = append(prior.Blend, f.prior), append(prior.Signed, f.prior == 0)
	}
	floats.Scale(1/max(dense.Sum(prior.Blend), 1), prior.Blend)
	var x [][]float64
	var y []bool
	for i, e := range t.examples {
		if e.fold != fold && e.fold != neverHeld {
			x, y = append(x, t.row(i)), append(y, e.Block == 0)
		}
	}
	if !slices.Contains(y, true) {
		return prior.Blend
	}
	weights := logistic.Fit(x, y, prior)
	// Where the seeds give no feature any weight, the prior still breaks ties.
	floats.AddScaled(weights, 0.01, prior.Blend)
	return weights
}

// row returns the features of an example.
func (t *trial) row(i int) []float64 {
	row := make([]float64, len(t.features))
	for j, f := range t.features {
		row[j] = f.held[i]
	}
	return row
}

// blend returns the scores of the vertices, the weights of the features, and
// the scores of the examples under weights fitted without their folds.
func (t *trial) blend() (scores, weights, held []float64) {
	held = make([]float64, len(t.examples))
	for fold := range folds {
		weights := t.weights(fold)
		for i, e := range t.examples {
			if e.fold == fold {
				held[i] = dense.Dot(weights, t.row(i))
			}
		}
	}
	scores, weights = make([]float64, t.Graph.Order()), t.weights(folds)
	for j, f := range t.features {
		floats.AddScaled(scores, weights[j], f.all)
	}
	return scores, weights, held
}

// placements returns, for each held-out seed of the target, the share of the
// other examples that it outscores, and the number of those.
func (t *trial) placements(held []float64) (shares []float64, others int) {
	var scores []float64
	var y []bool
	for i, e := range t.examples {
		if e.fold != neverHeld {
			scores, y = append(scores, held[i]), append(y, e.Block == 0)
		}
	}
	shares = logistic.Placements(scores, y)
	return shares, len(y) - len(shares)
}
