package ensemble

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// feature is a number for each vertex, in units of its standard deviation over them.
type feature struct {
	source string // as the notes call it
	// prior is its share in the prior mean of the coefficients, before the shares are
	// scaled to add up to 1. At 0 its coefficient may have either sign.
	prior float64
	// strictness, if above 1, multiplies the sharpness by which that share falls when it does worse than others.
	strictness float64
	// on, unless nil, is the graph from which it comes. A vertex without edges there gets 0.
	on *graph.Graph
	// layers, unless nil, is in proportion to how much of it comes from each layer.
	layers []float64
	scoring
}

func (f feature) from(source string) feature {
	f.source = source
	return f
}

func (f feature) times(prior float64) feature {
	f.prior *= prior
	return f
}

// stack is the features of a task.
type stack struct {
	*folds
	features []feature
	probes   []int
	counted  []bool // for each scored vertex, whether it is listed or an example
	// allowed has, for each scored vertex, the fits that saw a seed of the target but not that
	// vertex's label. The base learners see the background too, so they have their own.
	allowed, allowedLearners []fitSet
}

func newStack(f *folds) *stack {
	var usable fitSet
	for _, e := range f.examples {
		if e.Block == 0 {
			usable |= allFits &^ e.hiddenFrom
		}
	}
	s := &stack{folds: f, probes: f.probes(), allowed: slices.Repeat([]fitSet{usable}, cmp.Or(len(f.scored), f.Graph.Order()))}
	for i, e := range f.examples {
		if !e.background {
			s.allowed[f.column(i)] &= cmp.Or(e.hiddenFrom, allFits)
		}
	}
	s.allowedLearners = slices.Clone(s.allowed)
	s.counted = make([]bool, len(s.allowed))
	for i := range f.examples {
		s.counted[f.column(i)] = true
	}
	for i := 0; i < len(f.Listed) && f.scored == nil; i++ {
		s.counted[f.Listed[i]] = true
	}
	return s
}

// covers reports whether a scored vertex has edges in g, or g is nil.
func (s *stack) covers(g *graph.Graph, v int) bool {
	if s.scored != nil {
		v = s.scored[v]
	}
	return g == nil || g.Degree(v) > 0
}

// grain is the number of vertices that a worker takes at a time.
const grain = 2048

// add takes the values of a feature, with a row for each fit or one for all. It averages
// them over the allowed fits, as in bagging.
func (s *stack) add(f feature, values dense.Matrix, allowed []fitSet) {
	average := func(v int, fits fitSet) (sum float64) {
		fits &= allowed[v]
		for rest := uint16(fits); rest != 0; rest &= rest - 1 {
			sum += values.Data[min(bits.TrailingZeros16(rest), values.Rows-1)*values.Stride+v]
		}
		return sum / float64(bits.OnesCount16(uint16(fits)))
	}
	f.all = make([]float64, values.Cols)
	parallel.For(s.Workers, len(f.all), grain, func(lo, hi int) {
		// Nearly every vertex is allowed every fit, and so whole rows are added first.
		for fit := range numFits {
			floats.Add(f.all[lo:hi], values.Row(min(fit, values.Rows-1))[lo:hi])
		}
		for v := lo; v < hi; v++ {
			if f.all[v] /= numFits; allowed[v] != allFits {
				f.all[v] = average(v, allFits)
			}
		}
	})
	var fits [numFolds]fitSet
	for fold := range numFolds {
		fits[fold], f.without[fold] = omitting(fold), make([]float64, len(s.probes))
	}
	parallel.For(s.Workers, len(s.probes), grain, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			for fold, fits := range fits {
				f.without[fold][i] = average(s.probes[i], fits)
			}
		}
	})
	s.standardise(f)
}

// standardise adds a feature in units of its standard deviation, unless it is constant.
func (s *stack) standardise(f feature) {
	var mean, squares, count float64
	for v, x := range f.all {
		if s.counted[v] && s.covers(f.on, v) {
			count++
			change := x - mean
			mean += change / count
			squares += change * (x - mean)
		}
	}
	sd := math.Sqrt(squares / count)
	if !(sd > 1e-9*math.Abs(mean)+1e-300) {
		return
	}
	rescale := func(x float64, v int) float64 {
		if math.IsNaN(x) || !s.covers(f.on, v) {
			return 0
		}
		return (x - mean) / sd
	}
	for v, x := range f.all {
		f.all[v] = rescale(x, v)
	}
	parallel.For(s.Workers, len(s.probes), grain, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			for _, scores := range f.without {
				scores[i] = rescale(scores[i], s.probes[i])
			}
		}
	})
	s.features = append(s.features, f)
}

func (s *stack) scores(coefficients []float64) []float64 {
	scores := make([]float64, len(s.allowed))
	for j, f := range s.features {
		floats.AddScaled(scores, coefficients[j], f.all)
	}
	return scores
}

// fit returns the ensemble. A fold's scores have coefficients that were fitted without it.
func (s *stack) fit() *scoring {
	ensemble := new(scoring)
	parallel.For(s.Workers, numFolds+1, 1, func(fold, _ int) {
		coefficients := s.coefficients(fold)
		if fold == noFold {
			ensemble.all, ensemble.description = s.scores(coefficients), "the ensemble, which draws on "+s.describe(coefficients)
			ensemble.layers, ensemble.discountsRandom = s.layerShares(coefficients), true
			return
		}
		ensemble.without[fold] = make([]float64, len(s.probes))
		for j, f := range s.features {
			floats.AddScaled(ensemble.without[fold], coefficients[j], f.without[fold])
		}
	})
	return ensemble
}

// describe gives each source's share of the coefficients.
func (s *stack) describe(coefficients []float64) string {
	var parts []string
	shares := map[string]float64{}
	for j, f := range s.features {
		shares[f.source] += 100 * math.Abs(coefficients[j]) / floats.Norm(coefficients, 1)
	}
	for _, f := range s.features {
		if shares[f.source] >= 0.5 {
			parts = append(parts, fmt.Sprintf("%s (%.0f%%)", f.source, shares[f.source]))
		}
		delete(shares, f.source)
	}
	return cmp.Or(strings.Join(parts, ", "), "nothing, because no source of evidence tells the vertices apart")
}

// layerShares adds up the coefficients of the features that can be traced to each layer.
func (s *stack) layerShares(coefficients []float64) []float64 {
	shares := make([]float64, len(s.layers))
	for j, f := range s.features {
		if f.layers != nil {
			floats.AddScaled(shares, math.Abs(coefficients[j])/floats.Sum(f.layers), f.layers)
		}
	}
	return shares
}
