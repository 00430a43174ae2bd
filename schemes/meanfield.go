package schemes

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
)

// MeanField scores by the log-odds of the target under a block model, which it
// approximates by damped mean field with the Thouless-Anderson-Palmer
// correction. Given Λ and the sizes, it approaches what [CanonicalSampling]
// reaches with a long chain, except on very small or very sparse graphs.
// Otherwise it learns them by EM from several starts, and chooses the number of
// blocks, if that is unknown too, by BIC.
type MeanField struct {
	// DegreeCorrected selects the model of Karrer and Newman (2011), in which a
	// vertex's degree says nothing of its block. Most real graphs need it.
	DegreeCorrected bool `toml:"degree_corrected"`
	// Sweeps bounds the passes over the graph for each fit. The default is 200
	// with known parameters and 30 without.
	Sweeps int `toml:"sweeps"`
}

// Check implements [Scheme].
func (s MeanField) Check(Shape) error { return checkRange("sweeps", s.Sweeps, 1_000_000) }

// Score implements [Scheme].
func (s MeanField) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	r := new(Result)
	var (
		fit *blockmodel.Fit
		err error
	)
	if p.Lambda != nil {
		fit, err = s.infer(ctx, p, r)
	} else {
		fit, err = s.learn(ctx, p, rng, r)
	}
	if err != nil {
		return nil, err
	}
	r.Scores = fit.LogOdds()
	return r, nil
}

// infer returns the posterior under the problem's Λ.
func (s MeanField) infer(ctx context.Context, p *Problem, r *Result) (*blockmodel.Fit, error) {
	sizes := p.Sizes
	if sizes == nil {
		known, _ := p.seedCounts()
		seeds := tally(p.labelsOf(p.sampled(), len(known)), len(known))
		if slices.Contains(seeds, 0) {
			return nil, errors.New("lambda is given without sizes, which can only be estimated if every block has a seed; give the sizes too")
		}
		sizes = p.sizesFromSeeds(seeds, known)
		p.leaveRoom(sizes)
		r.notef("estimated the block sizes from the seeds as %v, of which the first is the target", sizes)
	}
	m := s.model(p, p.labels())
	m.Blocks, m.Lambda, m.Sizes = len(sizes), p.Lambda, asFloats(p.freeSizes(sizes))
	fit, err := new(blockmodel.Solver).Fit(ctx, m, nil, cmp.Or(s.Sweeps, 200))
	if err == nil && !fit.Converged {
		r.warnf("the fit had not converged after %d sweeps; raise sweeps, or use canonical-sampling", fit.Sweeps)
	}
	return fit, err
}

// learn returns the best fit by EM.
func (s MeanField) learn(ctx context.Context, p *Problem, rng *rand.Rand, r *Result) (*blockmodel.Fit, error) {
	if err := p.needTargetSeed(); err != nil {
		return nil, err
	}
	most := blockmodel.MaxBlocks(p.Graph.Order())
	given := p.labels()
	labels, classes := blockmodel.Compact(given, most)
	m := s.model(p, labels)
	if p.blocks() > most || classes < blockmodel.Classes(given) {
		r.notef("at most %d blocks are fitted, so the seeds of the smallest classes count only as being outside the target", most)
	}
	m.Blocks = min(p.blocks(), most)
	// Sizes can only be matched to blocks that the seeds tell apart.
	if len(p.Sizes) == m.Blocks && classes >= m.Blocks-1 && slices.Equal(labels, given) && p.Sizes != nil {
		m.Sizes = asFloats(p.freeSizes(p.Sizes))
	}
	spectrum, err := p.spectrum(ctx, blockmodel.SpectrumLength(p.Graph.Order()))
	if err != nil {
		return nil, err
	}
	fit, err := new(blockmodel.Solver).Search(ctx, m, spectrum, blockmodel.SearchOptions{Sweeps: cmp.Or(s.Sweeps, blockmodel.LearningSweeps)}, rng)
	if err != nil {
		return nil, err
	}
	r.notef("fitted %d blocks by EM, with sizes %.0f, of which the first is the target", len(fit.Sizes), fit.Sizes)
	if fit.Evidence <= 0 {
		r.warnf("the blocks fit the graph no better than a single block, so the order may mean nothing")
	}
	return fit, nil
}

func (s MeanField) model(p *Problem, labels []int) blockmodel.Model {
	return blockmodel.Model{Graph: p.Graph, Labels: labels, Corrected: s.DegreeCorrected, Workers: p.Workers}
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

// spectrum returns the rough eigenvectors from which fits start.
func (p *Problem) spectrum(ctx context.Context, length int) (*blockmodel.Spectrum, error) {
	key := "rough spectrum"
	if length != blockmodel.SpectrumLength(p.Graph.Order()) {
		key = fmt.Sprint(key, length)
	}
	return cached(p, key, func(rng *rand.Rand) (*blockmodel.Spectrum, error) {
		return blockmodel.NewSpectrum(ctx, p.Graph, length, blockmodel.RoughTolerance, rng, p.Workers)
	})
}

func asFloats(xs []int) []float64 {
	floats := make([]float64, len(xs))
	for i, x := range xs {
		floats[i] = float64(x)
	}
	return floats
}
