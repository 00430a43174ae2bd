package ensemble

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// model is a block model that explains the graph.
type model struct {
	*blockmodel.Fit
	spectrum *blockmodel.Spectrum // from which it started
	extra    []string             // the further kinds of evidence that are in its logits
}

// hasExcessTriangles is a posterior predictive check, with room for three Poisson standard deviations.
func (t *Task) hasExcessTriangles(fit *blockmodel.Fit, rng *rand.Rand) bool {
	for i, l := range t.layers {
		if seen, expected := fit.Triangles(i, l.Graph, rng); seen > tuned.slack*expected+3*math.Sqrt(expected+1) {
			return true
		}
	}
	return false
}

// dispersion returns the largest index of dispersion that a layer's degrees have within the blocks.
func (t *Task) dispersion(labels []int, blocks int) (most float64) {
	for _, l := range t.layers {
		most = max(most, blockmodel.Dispersion(l.Graph, labels, blocks))
	}
	return most
}

// hasEvenDegrees reports whether a model without degree correction allows the spread of the
// degrees within the blocks. Their index of dispersion would be 1, with a variance of 2/n.
func (t *Task) hasEvenDegrees(labels []int, blocks int) bool {
	return t.dispersion(labels, blocks) < tuned.slack+3*math.Sqrt(2/float64(len(labels)))
}

// mayHaveEvenDegrees is the same test with twice the slack, for a fit that is only a first guess.
func (t *Task) mayHaveEvenDegrees(fit *blockmodel.Fit) bool {
	return t.dispersion(fit.Labels(), len(fit.Sizes)) < 2*tuned.slack
}

func (t *Task) searchOptions() blockmodel.SearchOptions {
	return blockmodel.SearchOptions{Sweeps: blockmodel.LearningSweeps, Brief: t.Graph.Order() >= tuned.largeOrder}
}

func (t *Task) modelOf(seeds []Seed, corrected bool) blockmodel.Model {
	labels, _ := blockmodel.Compact(t.labels(seeds), blockmodel.MaxBlocks(t.Graph.Order()))
	m := blockmodel.Model{Graph: t.Graph, Labels: labels, Corrected: corrected, Workers: t.Workers}
	for _, l := range t.layers {
		m.Layers = append(m.Layers, l.Graph)
	}
	if t.Graph.Order() >= tuned.slowOrder {
		m.Plateau = tuned.plateau
	}
	return m
}

// adequateModel returns a block model that explains the graph and the seeds, or nil if it
// finds none. It prefers a model without degree correction, which also learns from the degrees.
func (t *Task) adequateModel(ctx context.Context, rng *rand.Rand) (corrected *model, err error) {
	if t.Survey != nil && t.Survey.corrected {
		corrected, err = t.search(ctx, t.Survey.starts, true, rng)
	}
	if err != nil || t.Survey == nil || !t.Survey.plain || corrected != nil && !t.mayHaveEvenDegrees(corrected.Fit) {
		return corrected, err
	}
	plain, err := t.search(ctx, t.Survey.starts, false, rng)
	return cmp.Or(plain, corrected), err
}

// search returns the best block model of one kind, or nil if it fails a test.
func (t *Task) search(ctx context.Context, spectrum *blockmodel.Spectrum, corrected bool, rng *rand.Rand) (*model, error) {
	given := t.modelOf(t.Seeds, corrected)
	fit, err := t.solver.Search(ctx, given, spectrum, t.searchOptions(), rng)
	if err == nil && given.Plateau > 0 && fit.Evidence > 0 {
		given.Blocks, given.Plateau = len(fit.Sizes), 0
		fit, err = t.solver.Fit(ctx, given, blockmodel.FromMarginals(fit.Marginals()), blockmodel.LearningSweeps/2)
	}
	if err != nil || fit.Evidence <= 0 || t.hasExcessTriangles(fit, rng) {
		return nil, err
	}
	// On a graph with finer structure, the survey's many blocks do better.
	if corrected && fit.Evidence < t.Survey.evidence {
		return nil, nil
	}
	// A block of one vertex explains any hub, and so nothing.
	if !corrected && (slices.Min(fit.Sizes) < 1.5 || !t.hasEvenDegrees(fit.Labels(), len(fit.Sizes))) {
		return nil, nil
	}
	m, err := t.finish(ctx, fit, spectrum)
	if err != nil || t.contradicts(m.Fit) {
		return nil, err
	}
	return m, nil
}

// finish shrinks similar edge probabilities together, and adds the further evidence.
func (t *Task) finish(ctx context.Context, fit *blockmodel.Fit, spectrum *blockmodel.Spectrum) (_ *model, err error) {
	if !fit.Corrected {
		if fit, err = t.solver.Pool(ctx, t.modelOf(t.Seeds, false), fit); err != nil {
			return nil, err
		}
	}
	m := &model{Fit: fit, spectrum: spectrum}
	return m, t.addExtra(ctx, m, t.Seeds)
}

// contradicts reports whether the fit all but rules out too many seeds of the target. A seed's
// log-odds ignore its label, so the Bayes factor against it is the prior odds over the posterior odds.
func (t *Task) contradicts(fit *blockmodel.Fit) bool {
	logOdds, prior := fit.LogOdds(), math.Log(fit.Sizes[0]/dense.Sum(fit.Sizes[1:]))
	allowed := 1.0
	for _, s := range t.Seeds {
		if s.Block == 0 {
			allowed += tuned.vetoShare
			if prior-logOdds[s.Vertex] > math.Log(tuned.vetoOdds) {
				allowed--
			}
		}
	}
	return allowed < -1e-9
}
