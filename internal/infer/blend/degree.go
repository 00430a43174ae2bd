package blend

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/reason"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func init() { register(40, Degree{}) }

// Degree gives the logarithm of the degree, which may count either way.
type Degree struct{}

// Name implements [Source].
func (Degree) Name(*Task) string { return "degree" }

// Features implements [Source].
func (Degree) Features(_ context.Context, t *Folds, _ *rand.Rand, add func(Feature)) error {
	values := dense.New(1, t.Graph.Order())
	for v := range values.Data {
		values.Data[v] = math.Log1p(float64(t.Graph.Degree(v)))
	}
	add(Feature{Values: values, Kind: reason.Degree, CoversIsolated: true})
	return nil
}
