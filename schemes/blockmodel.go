package schemes

import (
	"errors"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
)

// givenModel returns the block model with the problem's Λ.
func (p *Problem) givenModel(r *Result) (blockmodel.Model, error) {
	m := p.blockModel(p.labels())
	sizes := p.Sizes
	if sizes == nil {
		known, _ := p.seedCounts()
		seeds := tally(p.labelsOf(p.sampled(), len(known)), len(known))
		if slices.Contains(seeds, 0) {
			return m, errors.New("lambda is given without sizes, which can only be estimated if every block has a seed; give the sizes too")
		}
		sizes = p.sizesFromSeeds(seeds, known)
		p.leaveRoom(sizes)
		r.notef("estimated the block sizes from the seeds as %v, of which the first is the target", sizes)
	}
	m.Blocks = len(sizes)
	m.Lambda = p.Lambda
	m.Sizes = asFloats(p.freeSizes(sizes))
	return m, nil
}

// modelToLearn returns the block model with what the problem says of it, apart from Λ.
func (p *Problem) modelToLearn(r *Result) (blockmodel.Model, error) {
	if err := p.needTargetSeed(); err != nil {
		return blockmodel.Model{}, err
	}
	most := blockmodel.MaxBlocks(p.Graph.Order())
	given := p.labels()
	labels, classes := blockmodel.Compact(given, most)
	m := p.blockModel(labels)
	if p.blocks() > most || classes < blockmodel.Classes(given) {
		r.notef("at most %d blocks are fitted, so the seeds of the smallest classes count only as being outside the target", most)
	}
	m.Blocks = min(p.blocks(), most)
	// Sizes can only be matched to blocks that the seeds tell apart.
	if len(p.Sizes) == m.Blocks && classes >= m.Blocks-1 && slices.Equal(labels, given) && p.Sizes != nil {
		m.Sizes = asFloats(p.freeSizes(p.Sizes))
	}
	return m, nil
}

func (p *Problem) blockModel(labels []int) blockmodel.Model {
	return blockmodel.Model{Graph: p.Graph, Labels: labels, Workers: p.Workers}
}

// labels returns the block of each vertex as package blockmodel takes it.
func (p *Problem) labels() []int {
	labels := slices.Repeat([]int{blockmodel.Unknown}, p.Graph.Order())
	for _, seed := range p.Seeds {
		labels[seed.Vertex] = seed.Block
		if seed.Block == NotTarget {
			labels[seed.Vertex] = blockmodel.NotFirst
		}
	}
	return labels
}

func (r *Result) checkConvergence(fit *blockmodel.Fit) {
	if !fit.Converged {
		r.warnf("the fit had not converged after %d sweeps; raise sweeps, or use auto, as a block model may not suit this graph", fit.Sweeps)
	}
}

func (r *Result) describeLearnt(fit *blockmodel.Fit) {
	r.notef("fitted %d blocks by EM, with sizes %.0f, of which the first is the target", len(fit.Sizes), fit.Sizes)
	if fit.Evidence <= 0 {
		r.warnf("the blocks fit the graph no better than a single block, so the order may mean nothing")
	}
}

func asFloats(xs []int) []float64 {
	floats := make([]float64, len(xs))
	for i, x := range xs {
		floats[i] = float64(x)
	}
	return floats
}
