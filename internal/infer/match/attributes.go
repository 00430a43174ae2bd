package match

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// MaxAttributes is the most columns that are used. Of more, those are taken that the most vertices have.
const MaxAttributes = 128

// sharedAttributes returns the columns that both sides have, each with mean 0 and variance 1 on each side.
func sharedAttributes(a, b Side) (x [2]dense.Matrix) {
	sides := [2]Side{a, b}
	if a.Attributes == nil || b.Attributes == nil {
		return [2]dense.Matrix{dense.New(len(a.Vertices), 0), dense.New(len(b.Vertices), 0)}
	}
	first, second := countValues(a), countValues(b)
	shared := slices.DeleteFunc(slices.Collect(maps.Keys(first)), func(c graph.Column) bool { return second[c] == 0 })
	slices.SortFunc(shared, func(c, d graph.Column) int {
		return cmp.Or(first[d]+second[d]-first[c]-second[c], cmp.Compare(c.Name, d.Name), cmp.Compare(c.Level, d.Level))
	})
	shared = shared[:min(len(shared), MaxAttributes)]
	for i, s := range sides {
		columns := dense.New(len(shared), len(s.Vertices))
		rows := make([]int, len(s.Attributes.Columns()))
		for j, c := range s.Attributes.Columns() {
			rows[j] = slices.Index(shared, c)
		}
		for at, v := range s.Vertices {
			index, values := s.Attributes.Of(v)
			for k, j := range index {
				if rows[j] >= 0 {
					columns.Row(rows[j])[at] = float64(values[k])
				}
			}
		}
		for j := range shared {
			standardise(columns.Row(j))
		}
		x[i] = dense.Transpose(columns)
	}
	return x
}

func countValues(s Side) map[graph.Column]int {
	counts := map[graph.Column]int{}
	for _, v := range s.Vertices {
		index, _ := s.Attributes.Of(v)
		for _, j := range index {
			counts[s.Attributes.Columns()[j]]++
		}
	}
	return counts
}

// standardise puts a missing value at the mean.
func standardise(values []float64) {
	mean, sd := stat.PopMeanStdDev(slices.DeleteFunc(slices.Clone(values), math.IsNaN), nil)
	for i, x := range values {
		values[i] = (x - mean) / sd
		if math.IsNaN(values[i]) || !(sd > 1e-9*math.Abs(mean)) {
			values[i] = 0
		}
	}
}

// likeness is the evidence of the attributes for each pair: first(i)·second(j) plus an offset for each.
//
// A column is taken as bivariate normal in a true pair, with a correlation ρ that is learnt from the current
// matching, so that noise counts for nothing and a mirrored coordinate counts too. Its log-likelihood ratio is
// (ρxy − ρ²(x² + y²)/2)/(1 − ρ²) − log(1 − ρ²)/2.
type likeness struct {
	first, second dense.Matrix
	offsets       [2][]float64
}

// mostCorrelation leaves room for errors in an attribute.
const mostCorrelation = 0.95

func newLikeness(x [2]dense.Matrix, correlations []float64) likeness {
	l := likeness{first: dense.Stack(x[0]), second: x[1], offsets: [2][]float64{make([]float64, x[0].Rows), make([]float64, x[1].Rows)}}
	for c, rho := range correlations {
		rho = max(-mostCorrelation, min(rho, mostCorrelation))
		rest := 1 - rho*rho
		for side, offsets := range l.offsets {
			for v := range offsets {
				offsets[v] -= math.Pow(rho*x[side].Row(v)[c], 2)/(2*rest) + math.Log(rest)/4
			}
		}
		for v := range l.first.Rows {
			l.first.Row(v)[c] *= rho / rest
		}
	}
	return l
}

// firstLikeness gives the attributes together a little weight, before any matching can show what they are worth.
func firstLikeness(x [2]dense.Matrix) likeness {
	return newLikeness(x, slices.Repeat([]float64{0.5 / math.Sqrt(float64(x[0].Cols))}, x[0].Cols))
}

// learnLikeness estimates the correlations from the probabilities of the pairs. Each is shrunk towards
// 0 by the James–Stein factor 1 − 2/z², since among many attributes some agree by chance.
func learnLikeness(x [2]dense.Matrix, probabilities *sparse.Matrix) likeness {
	sums := make([]float64, x[0].Cols)
	total := 1.0
	products := make([]float64, x[0].Cols)
	for i := 0; len(sums) > 0 && i < probabilities.Rows(); i++ {
		columns, values := probabilities.Row(i)
		for k, j := range columns {
			floats.AddScaled(sums, float64(values[k]), floats.MulTo(products, x[0].Row(i), x[1].Row(int(j))))
			total += float64(values[k])
		}
	}
	for c, sum := range sums {
		sums[c] = sum / total * max(0, 1-2*total/(sum*sum+1e-300))
	}
	return newLikeness(x, sums)
}

func (l likeness) of(i, j int) float64 {
	if l.first.Cols == 0 {
		return 0
	}
	return dense.Dot(l.first.Row(i), l.second.Row(j)) + l.offsets[0][i] + l.offsets[1][j]
}
