package ensemble

import (
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// blocks is a fitted block model. The zero value stands for none.
type blocks struct {
	marginals dense.Matrix // a row for each block
	shares    []float64    // of the vertices
	labels    []int        // the likeliest block of each vertex
	corrected bool
	evidence  float64
	// misfit is from 0 to 1. It rises with the triangles that the model does not expect, and as
	// the spectrum shows more blocks than it may have.
	misfit float64
	// random says, for each of several layers, that it shows neither blocks nor triangles.
	random []bool
}

func newBlocks(fit *blockmodel.Fit) blocks {
	b := blocks{marginals: fit.Marginals(), labels: fit.Labels(), corrected: fit.Corrected, evidence: fit.Evidence}
	for a := range fit.Sizes {
		b.shares = append(b.shares, (dense.Sum(b.marginals.Row(a))+1)/float64(b.marginals.Cols+len(fit.Sizes)))
	}
	return b
}

// model returns the block model of all the layers with the given labels, or with none for nil.
func (j job) model(labels []int) blockmodel.Model {
	if labels == nil {
		labels = slices.Repeat([]int{blockmodel.Unknown}, j.Graph.Order())
	}
	return blockmodel.Model{Graph: j.Graph, Layers: j.graphs(), Labels: labels, Workers: j.Workers}
}

func (j job) betheSpectrum() *blockmodel.Spectrum {
	return view(j.on(whole), "Bethe spectrum", func(j job) *blockmodel.Spectrum {
		spectrum, err := blockmodel.BetheSpectrum(j.ctx, j.graphs(), j.rng, j.Workers)
		j.fail(err)
		return spectrum
	})
}

// survey is the model of the scheme belief-propagation, fitted without the seeds so that it serves every target.
// There is none if every layer is empty or complete, or if the edges show neither blocks nor triangles while their
// weights form groups. What is learnt from such edges is noise, and a few seeds could not show that.
func (j job) survey() blocks {
	if !slices.ContainsFunc(j.graphs(), func(g *graph.Graph) bool { return !isUniform(g) }) {
		return blocks{}
	}
	return view(j.on(whole), "block model", func(j job) blocks {
		spectrum := j.betheSpectrum()
		if spectrum == nil {
			return blocks{}
		}
		settings := blockmodel.Settings{Sweeps: j.sweeps, LearningSweeps: j.sweeps, Patience: j.patience}
		// With more blocks than the model may have, a fit would not converge.
		missing := max(0, 1-float64(blockmodel.MostSought(j.Graph.Order()))/float64(max(spectrum.Blocks, 1)))
		settings.LearningSweeps = max(j.sweeps/4, int(float64(j.sweeps)*(1-2*missing)))
		fit, err := new(blockmodel.Solver).Posterior(j.ctx, j.model(nil), spectrum, settings, j.rng)
		if j.fail(err) {
			return blocks{}
		}
		b := newBlocks(fit)
		b.misfit = min(1, 2*missing)
		for i, g := range j.graphs() {
			seen, expected := fit.Triangles(i, g, j.rng)
			chance := 3 * math.Sqrt(expected+1)
			excess := max(0, seen-expected-chance)
			b.misfit = max(b.misfit, math.Tanh(2*math.Sqrt(math.Log1p(excess/(expected+2*chance)))))
			b.random = append(b.random, len(j.Layers) > 1 && excess == 0 && spectrum.LayerBlocks[i] < 2)
		}
		if b.misfit == 0 && spectrum.Blocks < 2 && j.someWeightsFormGroups() {
			return blocks{random: b.random}
		}
		return b
	})
}

// fineBlocks is a rough degree-corrected model with many blocks, for the finer structure of real graphs.
func (j job) fineBlocks() blocks {
	spectrum := j.on(whole).spectrum()
	if spectrum == nil {
		return blocks{}
	}
	return view(j.on(whole), "fine block model", func(j job) blocks {
		m := j.model(nil)
		m.Blocks, m.Corrected = j.limits.fineBlocks, true
		start, err := blockmodel.FromSpectrum(j.ctx, m, spectrum, j.rng)
		if j.fail(err) {
			return blocks{}
		}
		fit, err := new(blockmodel.Solver).Fit(j.ctx, m, start, j.sweeps/4)
		if j.fail(err) {
			return blocks{}
		}
		return newBlocks(fit)
	})
}

// seededSearch is a model that is learnt with the seeds, which can show blocks that the graph alone does not. It is
// not refitted for the folds: a seed's marginals leave out its own label, and [job.oneBlock] names the target anew.
// That holds only if the model fits the graph and has evidence, so otherwise there is none.
func (j job) seededSearch() blocks { return once(j, "seeded search", job.searchWithSeeds) }

func (j job) searchWithSeeds() blocks {
	survey := j.survey()
	n := j.Graph.Order()
	if survey.labels == nil || survey.misfit > mostMisfit {
		return blocks{}
	}
	labels, _ := blockmodel.Compact(j.blocks(NoFold), blockmodel.MaxBlocks(n))
	m := j.model(labels)
	solver := new(blockmodel.Solver)
	m.Corrected, m.PerEdge = survey.corrected, m.SuitsPropagation()
	options := blockmodel.SearchOptions{Sweeps: j.sweeps, Patience: j.patience, Known: survey.marginals}
	if !m.PerEdge {
		options.Sweeps = min(j.sweeps, blockmodel.LearningSweeps)
	}
	agreement, purity := j.agreement(survey)
	options.Patience += int(furtherFits * (1 - agreement*purity))
	fit, err := solver.Search(j.ctx, m, j.betheSpectrum(), options, j.rng)
	if err == nil && !m.Corrected {
		fit, err = solver.Pool(j.ctx, m, fit)
	}
	if j.fail(err) || fit.Evidence <= 0 {
		return blocks{}
	}
	return j.withMeasurements(newBlocks(fit), labels)
}
