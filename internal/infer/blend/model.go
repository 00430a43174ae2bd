package blend

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func hasExcessTriangles(g *graph.Graph, fit *meanfield.Fit, rng *rand.Rand) bool {
	seen, expected := fit.Triangles(g, rng)
	return seen > slack*expected+3*math.Sqrt(expected+1)
}

// model is a block model that explains the graph.
type model struct {
	*meanfield.Fit
	spectrum *meanfield.Spectrum // from which it started
	extra    *extra              // what the ties and the attributes add to its logits
}

func isLarge(g *graph.Graph) bool { return g.Order() >= largeOrder }

// hasEvenDegrees reports whether a model without degree correction allows the
// spread of the degrees within the blocks.
func hasEvenDegrees(g *graph.Graph, labels []int, blocks int) bool {
	return meanfield.Dispersion(g, labels, blocks) < slack+3*math.Sqrt(2/float64(g.Order()))
}

func (t *Task) modelOf(seeds []Seed, corrected bool) meanfield.Model {
	labels, _ := meanfield.Compact(t.labels(seeds), meanfield.MaxBlocks(t.Graph.Order()))
	return meanfield.Model{Graph: t.Graph, Labels: labels, Corrected: corrected, Workers: t.Workers}
}

// search returns the best block model of one kind, or nil if it does not explain the graph.
func (t *Task) search(ctx context.Context, spectrum *meanfield.Spectrum, corrected bool, rng *rand.Rand) (*model, error) {
	t.solver.EachCount = true
	fit, err := t.solver.Search(ctx, t.modelOf(t.Seeds, corrected), spectrum, meanfield.LearningSweeps, rng)
	if err != nil || hasExcessTriangles(t.Graph, fit, rng) || fit.Evidence <= 0 {
		return nil, err
	}
	// A block of one vertex explains any hub, and so nothing.
	if !corrected && (slices.Min(fit.Sizes) < 1.5 || !hasEvenDegrees(t.Graph, fit.Labels(), len(fit.Sizes))) {
		return nil, nil
	}
	// On a graph with finer structure, the survey's many blocks do better.
	if corrected && fit.Evidence < t.Survey.evidence {
		return nil, nil
	}
	return t.finish(ctx, fit, spectrum)
}

// finish makes a model of a fit to all the seeds.
func (t *Task) finish(ctx context.Context, fit *meanfield.Fit, spectrum *meanfield.Spectrum) (_ *model, err error) {
	if !fit.Corrected {
		if fit, err = t.solver.Pool(ctx, t.modelOf(t.Seeds, false), fit); err != nil {
			return nil, err
		}
	}
	return t.withExtra(ctx, &model{Fit: fit, spectrum: spectrum}, t.Seeds)
}

// adequateModel returns a block model that explains the graph, or nil if it
// finds none. It prefers a model without degree correction, which also learns
// from the degrees.
func adequateModel(ctx context.Context, t *Task, rng *rand.Rand) (*model, error) {
	if t.Survey == nil || t.Survey.clustered {
		return nil, nil
	}
	var corrected *model
	if !hasEvenDegrees(t.Graph, make([]int, t.Graph.Order()), 1) {
		var err error
		corrected, err = t.search(ctx, t.Survey.spectrum, true, rng)
		if err != nil || corrected != nil && meanfield.Dispersion(t.Graph, corrected.Labels(), len(corrected.Sizes)) > 2*slack {
			return corrected, err
		}
	}
	plain, err := t.search(ctx, t.Survey.spectrum, false, rng)
	return cmp.Or(plain, corrected), err
}

// logOdds returns those of the target, from all the evidence.
func (m *model) logOdds() []float64 {
	if m.extra == nil {
		return m.LogOdds()
	}
	sum := meanfield.Fit{Logits: dense.Stack(m.Logits)}
	floats.Add(sum.Logits.Data, m.extra.logits.Data)
	return sum.LogOdds()
}
