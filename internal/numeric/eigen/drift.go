package eigen

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// drift is the loss of orthogonality of the Lanczos vectors. It grows slowly, and a rough answer
// allows some, so a vector is orthogonalised against the whole basis only when it passes a limit:
// partial reorthogonalisation (Simon 1984). It is estimated from the products of the vector with
// two random combinations of the basis.
type drift struct {
	limit  float64
	sketch dense.Matrix
	rows   int        // of the basis that are in the sketch
	again  bool       // the recurrence has three terms, so two vectors in a row must be orthogonalised
	rng    *rand.Rand // apart from the solver's, as it does not change the answer
}

const (
	// firstDrift and lastDrift bound the limit, as shares of the tolerance.
	firstDrift, lastDrift = 1e-9, 1e-3
	// driftGrowth multiplies the limit at a restart, since the kept vectors carry their drift over.
	driftGrowth = 15
)

func newDrift(n int, tolerance float64) *drift {
	if tolerance*firstDrift < negligible {
		return nil
	}
	return &drift{limit: tolerance * firstDrift, sketch: dense.New(2, n), rng: rand.New(rand.NewPCG(0, 0))}
}

// restart notes that the rows of the basis have been combined.
func (d *drift) restart(tolerance float64) {
	if d != nil {
		clear(d.sketch.Data)
		d.rows, d.again, d.limit = 0, true, min(d.limit*driftGrowth, tolerance*lastDrift)
	}
}

// exceeds reports whether row w, of the given length, must be orthogonalised. Without a drift, every row must.
func (d *drift) exceeds(b *basis, w int, length float64) bool {
	if d == nil {
		return true
	}
	weights := dense.New(d.sketch.Rows, w-d.rows)
	dots := dense.New(1, d.sketch.Rows)
	for i := range weights.Data {
		weights.Data[i] = d.rng.NormFloat64() / math.Sqrt2
	}
	dense.MulAdd(d.sketch, weights, b.Slice(d.rows, w, 0, b.Cols))
	d.rows = w
	if d.again {
		d.again = false
		return true
	}
	dense.MulT(dots, b.Slice(w, w+1, 0, b.Cols), d.sketch)
	d.again = !(floats.Norm(dots.Data, 2) < d.limit*length)
	return d.again
}
