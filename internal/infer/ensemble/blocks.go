package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// blocks is a block model that was fitted without the seeds, so that one fit serves every target.
// The zero value stands for none.
type blocks struct {
	marginals dense.Matrix // a row for each block
	shares    []float64    // of the vertices
	labels    []int        // the likeliest block of each vertex
	corrected bool
	// gain is the evidence for each vertex, and triangles the logarithm of how many times more a layer has than the model expects.
	gain, triangles float64
}

func newBlocks(fit *blockmodel.Fit) blocks {
	b := blocks{marginals: fit.Marginals(), labels: fit.Labels(), corrected: fit.Corrected, gain: fit.Evidence / float64(fit.Logits.Cols)}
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

// survey is the model of the scheme belief-propagation, which chooses its own number of blocks.
func (j job) survey() blocks {
	if j.Graph.Size() == 0 {
		return blocks{}
	}
	return view(j.on(whole), "block model", func(j job) blocks {
		spectrum, err := blockmodel.BetheSpectrum(j.ctx, j.graphs(), j.rng, j.Workers)
		if j.fail(err) {
			return blocks{}
		}
		settings := blockmodel.Settings{Sweeps: j.sweeps, LearningSweeps: j.sweeps}
		fit, err := new(blockmodel.Solver).Posterior(j.ctx, j.model(nil), spectrum, settings, j.rng)
		if j.fail(err) {
			return blocks{}
		}
		b := newBlocks(fit)
		for i, g := range j.graphs() {
			seen, expected := fit.Triangles(i, g, j.rng)
			room := 3 * math.Sqrt(expected+9) // for chance
			b.triangles = max(b.triangles, math.Log((seen+room)/(expected+room)))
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

// oneBlock takes the target to be one of the blocks, and gives the log-odds of being in it, averaged over
// the posterior of which it is. A target v has the likelihood q(v)[b]/π[b] if the target is block b, and any
// other label (1 − q(v)[b])/(1 − π[b]), for the marginals q and the shares π.
func (j job) oneBlock(b blocks) []float64 {
	if b.labels == nil {
		return nil
	}
	k := len(b.shares)
	terms, total := dense.New(len(j.labels), k), make([]float64, k)
	for i, l := range j.labels {
		for a, share := range b.shares {
			ratio := b.marginals.Row(a)[l.Vertex] / share
			if l.Block != 0 {
				ratio = (1 - b.marginals.Row(a)[l.Vertex]) / (1 - share)
			}
			terms.Row(i)[a] = l.Weight * math.Log(contamination+(1-contamination)*ratio)
		}
		floats.Add(total, terms.Row(i))
	}
	probabilities := dense.New(1, b.marginals.Cols)
	dense.MulAdd(probabilities, dense.RowVector(softmax(total)), b.marginals)
	for i, l := range j.labels {
		others := softmax(floats.SubTo(terms.Row(i), total, terms.Row(i)))
		probabilities.Data[l.Vertex] = floats.Dot(others, b.marginals.Columns([]int{l.Vertex}).Data)
	}
	for v, p := range probabilities.Data {
		probabilities.Data[v] = math.Log(p+1e-12) - math.Log(max(1-p, 0)+1e-12)
	}
	return temper(probabilities.Data)
}

// severalBlocks lets the target spread over the blocks, with weights w that EM learns from the targets.
// It gives the logarithm of the density ratio Σ w[b]·q(v)[b]/π[b].
func (j job) severalBlocks(b blocks) []float64 {
	if b.labels == nil {
		return nil
	}
	const rounds = 10 // stopping early smooths the weights
	k, targets := len(b.shares), dense.Transpose(b.marginals.Columns(j.targets))
	return j.byFolds(func(without int) []float64 {
		ratios, next := slices.Repeat([]float64{1}, k), make([]float64, k)
		for range rounds {
			copy(next, b.shares) // a prior that is worth one seed
			for i := range targets.Rows {
				if q := targets.Row(i); j.labels[i].Fold != without || without == NoFold {
					floats.AddScaled(next, 1/floats.Dot(q, ratios), floats.MulTo(make([]float64, k), q, ratios))
				}
			}
			floats.Scale(1/floats.Sum(next), next)
			floats.DivTo(ratios, next, b.shares)
		}
		densities := dense.New(1, b.marginals.Cols)
		dense.MulAdd(densities, dense.RowVector(ratios), b.marginals)
		dense.Log(densities.Data)
		return densities.Data
	})
}

// seededModel gives the log-odds of a block model with a block for each class of the seeds. It can find
// blocks that the graph alone does not show, but needs seeds from outside the target.
func (j job) seededModel() []float64 {
	survey := j.survey()
	if survey.labels == nil || !slices.ContainsFunc(j.labels, func(l Label) bool { return l.Block != 0 && !l.Checked }) {
		return nil
	}
	solver := new(blockmodel.Solver)
	return j.byFolds(func(without int) []float64 {
		labels, classes := blockmodel.Compact(j.blocks(without), blockmodel.MaxBlocks(j.Graph.Order()))
		m := j.model(labels)
		m.Blocks = classes
		for v, label := range labels {
			if label == blockmodel.NotFirst {
				labels[v], m.Blocks = classes, classes+1
			}
		}
		if m.Blocks < 2 {
			return make([]float64, len(labels))
		}
		m.Corrected, m.PerEdge, m.Rough = survey.corrected, m.SuitsPropagation(), true
		start, err := blockmodel.FromDiffusion(j.ctx, m)
		if j.fail(err) {
			return nil
		}
		start = survey.refine(start, m)
		sweeps, sizes := min(j.sweeps, 6*j.sweeps/m.Blocks), [][]float64{nil}
		if without != NoFold {
			sweeps /= 4 // which is enough to place the held-out seeds
		} else if m.Blocks == classes {
			// Where blocks are much alike their sizes drift, unless the seeds are a fair sample that fixes them.
			sizes = append(sizes, m.SeedCounts())
		}
		var best *blockmodel.Fit
		for _, m.Sizes = range sizes {
			fit, err := solver.Fit(j.ctx, m, start, sweeps)
			if j.fail(err) {
				return nil
			}
			if best == nil || fit.Evidence > best.Evidence {
				best = fit
			}
		}
		if without == NoFold && !m.Corrected {
			if best, err = solver.Pool(j.ctx, m, best); j.fail(err) {
				return nil
			}
		}
		return temper(best.LogOdds())
	})
}

// refine multiplies a start by how well each vertex's blocks match those of the seeds of each class.
func (b blocks) refine(start blockmodel.Start, m blockmodel.Model) blockmodel.Start {
	ratios := dense.New(m.Blocks, len(b.shares))
	floats.AddConst(1, ratios.Data)
	for v, class := range m.Labels {
		for a := 0; class >= 0 && a < ratios.Cols; a++ {
			ratios.Row(class)[a] += b.marginals.Row(a)[v] / b.shares[a]
		}
	}
	for class, count := range m.SeedCounts() {
		floats.Scale(1/(count+1), ratios.Row(class))
	}
	return func(q dense.Matrix) {
		start(q)
		matches := dense.New(q.Rows, q.Cols)
		dense.MulAdd(matches, ratios, b.marginals)
		for i, x := range matches.Data {
			q.Data[i] = (q.Data[i] + 1e-300) * x
		}
	}
}

// temper replaces log-odds x by asinh(x/2), since they are far too large when the model is wrong.
func temper(logOdds []float64) []float64 {
	for v, x := range logOdds {
		logOdds[v] = math.Asinh(x / 2)
	}
	return logOdds
}
