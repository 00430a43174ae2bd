// Package assign gives each vertex one class, from the scores of a list for each class.
//
// Lists for different classes are not on one scale, and their seeds do not show how large the classes are. So the
// scores are treated as points. Each class gets the mean of the points that it probably has, and a vertex goes to
// the nearest mean, allowing for the classes' shares. Those are estimated by EM (Saerens, Latinne and Decaestecker 2002).
package assign

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

const (
	// sharpness is the standard deviation of the logits from which the means and the shares are estimated.
	sharpness = 3
	// Scores are compressed beyond this many standard deviations.
	linearRange = 2
	// halfTrust is the number of held-out members whose mean counts as much as that of the likely ones.
	halfTrust = 10
)

// member is a vertex whose class is known.
type member struct{ vertex, class int }

// List is the outcome for one class.
type List struct {
	// Scores has one for each vertex. Ranked are the vertices that may be in the class, and Members those known to be.
	Scores          []float64
	Ranked, Members []int
}

// Assignment has a class for each vertex that some list ranks, and that is no known member of any.
type Assignment struct {
	// Vertices are in rising order, and Classes has the class of each.
	Vertices, Classes []int
	Facts             Facts

	// logits has a row for each of the Vertices, and then for each known one.
	logits dense.Matrix
	known  []member
}

// New makes an assignment from at least two lists. HeldOut says that each member was scored without its label.
func New(lists []List, heldOut bool) *Assignment {
	a := new(Assignment)
	ranks := make([]int32, len(lists[0].Scores)) // how many lists rank each vertex
	for _, l := range lists {
		for _, v := range l.Ranked {
			ranks[v]++
		}
	}
	for class, l := range lists {
		for _, v := range l.Members {
			a.known = append(a.known, member{v, class})
			ranks[v] = 0
		}
	}
	for v, count := range ranks {
		if count > 0 {
			a.Vertices = append(a.Vertices, v)
		}
	}
	if a.Vertices == nil {
		return a
	}
	x := a.points(lists)
	means := meansOf(x, a.posterior(a.withShares(dense.Stack(x))))
	if heldOut {
		a.addMembers(means, x, lists)
	}
	a.logits = a.nearness(x, means)
	a.ruleOut(lists)
	a.withShares(a.logits)
	for i := range a.Vertices {
		a.Classes = append(a.Classes, floats.MaxIdx(a.logits.Row(i)))
	}
	a.describe()
	return a
}

// points returns the scores with a row for each vertex. They are centred, and the largest are compressed.
func (a *Assignment) points(lists []List) dense.Matrix {
	vertices := slices.Clone(a.Vertices)
	for _, k := range a.known {
		vertices = append(vertices, k.vertex)
	}
	x := dense.New(len(lists), len(vertices))
	for class, l := range lists {
		row := x.Row(class)
		for i, v := range vertices {
			row[i] = max(-1e100, min(l.Scores[v], 1e100))
			if math.IsNaN(row[i]) { // a scheme need not score its seeds
				row[i] = 0
			}
		}
		floats.AddConst(-stat.Mean(row[:len(a.Vertices)], nil), row)
	}
	x = dense.Transpose(x)
	scale := linearRange * a.spread(x)
	for i, value := range x.Data {
		x.Data[i] = math.Asinh(value / scale)
	}
	return a.standardise(x)
}

// spread returns the root mean square of the rows that are to be assigned, or 1 if that is 0.
func (a *Assignment) spread(x dense.Matrix) float64 {
	values := x.Data[:len(a.Vertices)*x.Cols]
	if norm := floats.Norm(values, 2); norm > 0 {
		return norm / math.Sqrt(float64(len(values)))
	}
	return 1
}

// standardise centres each row, and gives the rows the usual sharpness.
func (a *Assignment) standardise(x dense.Matrix) dense.Matrix {
	for i := range x.Rows {
		floats.AddConst(-stat.Mean(x.Row(i), nil), x.Row(i))
	}
	floats.Scale(sharpness/a.spread(x), x.Data)
	return x
}

// posterior returns the softmax of each row, except that a known vertex is certain.
func (a *Assignment) posterior(logits dense.Matrix) dense.Matrix {
	p := dense.New(logits.Rows, logits.Cols)
	for i := range a.Vertices {
		softmax(p.Row(i), logits.Row(i), 1)
	}
	for i, k := range a.known {
		p.Row(len(a.Vertices) + i)[k.class] = 1
	}
	return p
}

func softmax(p, logits []float64, scale float64) {
	most := floats.Max(logits)
	for i, x := range logits {
		p[i] = math.Exp(scale * (x - most))
	}
	floats.Scale(1/floats.Sum(p), p)
}

func columnSums(x dense.Matrix) []float64 {
	sums := make([]float64, x.Cols)
	for i := range x.Rows {
		floats.Add(sums, x.Row(i))
	}
	return sums
}

// withShares adds to each logit the logarithm of its class's share, and returns them.
func (a *Assignment) withShares(logits dense.Matrix) dense.Matrix {
	const rounds = 20
	added := make([]float64, logits.Cols)
	for range rounds {
		for class, size := range columnSums(a.posterior(logits)) {
			share := math.Log((size + 1e-9) / float64(logits.Rows))
			for i := range logits.Rows {
				logits.Row(i)[class] += share - added[class]
			}
			added[class] = share
		}
	}
	return logits
}

// meansOf returns a row for each class, with the mean of x under the probabilities p.
func meansOf(x, p dense.Matrix) dense.Matrix {
	means := dense.New(p.Cols, x.Cols)
	dense.MulT(means, dense.Transpose(p), dense.Transpose(x))
	for class, size := range columnSums(p) {
		floats.Scale(1/(size+1e-9), means.Row(class))
	}
	return means
}

// addMembers draws each mean towards that of the class's known members. The only one cannot have been held out.
func (a *Assignment) addMembers(means, x dense.Matrix, lists []List) {
	row := len(a.Vertices)
	for class, l := range lists {
		count := float64(len(l.Members))
		trust := max(count-1, 0) / (count - 1 + halfTrust)
		floats.Scale(1-trust, means.Row(class))
		for range l.Members {
			floats.AddScaled(means.Row(class), trust/count, x.Row(row))
			row++
		}
	}
}

// nearness returns x·μ − μ·μ/2 for the mean μ of each class, standardised.
func (a *Assignment) nearness(x, means dense.Matrix) dense.Matrix {
	logits := dense.New(x.Rows, means.Rows)
	halves := make([]float64, means.Rows)
	for class := range halves {
		halves[class] = floats.Dot(means.Row(class), means.Row(class)) / 2
	}
	dense.MulT(logits, x, means)
	for i := range logits.Rows {
		floats.Sub(logits.Row(i), halves)
	}
	return a.standardise(logits)
}

// ruleOut bars a vertex from each class whose list lacks it, as after a check.
func (a *Assignment) ruleOut(lists []List) {
	for class, l := range lists {
		isRanked := make([]bool, len(l.Scores))
		for _, v := range l.Ranked {
			isRanked[v] = true
		}
		for i, v := range a.Vertices {
			if !isRanked[v] {
				a.logits.Row(i)[class] = math.Inf(-1)
			}
		}
	}
}
