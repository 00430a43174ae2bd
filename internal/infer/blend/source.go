package blend

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/reason"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Source is one kind of evidence that a vertex is in the target. Each has a file
// of its own, which registers it.
type Source interface {
	// Name is what the notes call it.
	Name(*Task) string
	// Features passes each of its features to add, which does not keep the values.
	// It has none if the task lacks its kind of evidence.
	Features(ctx context.Context, folds *Folds, rng *rand.Rand, add func(Feature)) error
}

// Feature is a number for each vertex, in any unit.
type Feature struct {
	// Values has a row from each fold, made without that fold's examples, or a
	// single row that does not depend on the seeds.
	Values dense.Matrix
	// Prior is its weight before the seeds are heard. At 0 it may take either sign.
	Prior float64
	// Yield makes its prior fall 1+Yield times as fast as the others' do, when another
	// feature does better alone.
	Yield float64
	// Name, unless it is "", takes the place of its source's.
	Name string
	// Kind is the reason to give for a vertex that it raised.
	Kind reason.Kind
	// Doubtful says that nothing but the seeds can tell it from noise, so that it
	// only counts if they speak clearly for its source.
	Doubtful bool
	// UsesBackground says that it learnt from the background as well as the seeds.
	UsesBackground bool
	// CoversIsolated says that it means something for a vertex with no neighbours.
	CoversIsolated bool
}

// sources are in the order of their ranks, which fixes the notes and the random stream.
var (
	sources []Source
	ranks   = map[Source]int{}
)

func register(rank int, s Source) {
	sources, ranks[s] = append(sources, s), rank
	slices.SortFunc(sources, func(a, b Source) int { return ranks[a] - ranks[b] })
}
