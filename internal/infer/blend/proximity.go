package blend

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/reason"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func init() { register(15, Proximity{}) }

// Proximity gives two steps of D^-½(A+I)D^-½ from the target's seeds, and their root.
// Unlike a ratio of walks it keeps some favour for hubs, and it is sharp at the top.
// As in regularised spectral clustering, D adds a constant to the degrees, so that one
// chance link counts for little at a vertex that has few.
type Proximity struct{}

// Name implements [Source].
func (Proximity) Name(*Task) string { return "nearness to the seeds" }

// Features implements [Source].
func (Proximity) Features(_ context.Context, t *Folds, _ *rand.Rand, add func(Feature)) error {
	n := t.Graph.Order()
	x, next := make([]float64, n*numFolds), make([]float64, n*numFolds)
	for fold := range numFolds {
		for _, s := range t.seedsOutside(fold) {
			if s.Block == 0 {
				x[s.Vertex*numFolds+fold] = 1
			}
		}
	}
	extra := max(1, math.Sqrt(2*float64(t.Graph.Size())/float64(n))) // the Poisson noise of a mean degree
	scale := func() {
		for v := range n {
			floats.Scale(1/math.Sqrt(float64(t.Graph.Degree(v))+extra), x[v*numFolds:][:numFolds])
		}
	}
	for range 2 {
		scale()
		t.Graph.MulMat(next, x, numFolds, t.Workers)
		floats.Add(x, next)
		scale()
	}
	values := dense.Transpose(dense.Matrix{Rows: n, Cols: numFolds, Stride: numFolds, Data: x})
	if unsampled := 1 - backgroundSize/float64(n); t.background && unsampled > 0 {
		add(Feature{Values: values, Prior: peakPrior * unsampled, Yield: peakYield, Kind: reason.Links})
	}
	for i, sum := range values.Data {
		values.Data[i] = math.Sqrt(sum)
	}
	add(Feature{Values: values, Prior: 1, Kind: reason.Links})
	return nil
}
