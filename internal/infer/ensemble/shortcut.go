package ensemble

import (
	"context"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
)

// ShortSpectrum is the number of eigenpairs that [Shortcut] needs for the seeds, or 0
// if it is not worth trying: on a small graph, or where the degrees vary by half
// their mean beyond chance, as on nearly every real one.
func ShortSpectrum(t *Task) int {
	g, n := t.Graph, t.Graph.Order()
	if n < tuned.largeOrder || g.Size() == 0 || len(t.layers) > 1 || t.edges != nil || t.Attributes != nil {
		return 0
	}
	if meanDegree := 2 * float64(g.Size()) / float64(n); blockmodel.Dispersion(g, make([]int, n), 1) > 1+meanDegree/4 {
		return 0
	}
	return min(max(6, blockmodel.Classes(t.labels(t.Seeds))+2), blockmodel.SpectrumLength(n))
}

// Shortcut scores the vertices without a survey or an ensemble, if a block model without
// degree correction explains the graph and the seeds. Otherwise it returns nil.
func Shortcut(ctx context.Context, t *Task, spectrum *blockmodel.Spectrum, rng *rand.Rand) (*Outcome, error) {
	m, err := t.search(ctx, spectrum, false, rng)
	// With as many blocks as eigenpairs, there may be more that they do not show.
	if m == nil || len(m.Sizes) >= len(spectrum.Values) {
		return nil, err
	}
	return deal(t, rng).modelOutcome(ctx, m, nil, rng)
}
