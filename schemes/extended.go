package schemes

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/mixture"
)

// ExtendedSpectral is the extended spectral partitioning scheme, the paper's
// Lᴱᴾ. It embeds the graph and fits semi-supervised Gaussian mixtures
// (ssMclust), keeping the covariance model and component count with the best
// BIC′. If the problem gives the block sizes and the component count is that
// of the blocks, the mixture weights are fixed to the blocks' shares.
//
// BIC′ is 2ℓ − τ·log(n − m), for the log-likelihood ℓ, τ parameters and m seeds. EM starts from semi-supervised
// k-means++, keeps each seed in its component, and stops when ℓ changes by a relative 10⁻⁵. A quasi-seed has the prior
// πₖ/(1 − π₁) for each other component. A fit with a singular covariance is skipped and counted, and the scheme
// fails if all are. The log-odds give the order of the posterior, without ties among probabilities that round to 1.
type ExtendedSpectral struct {
	// Dim and Embedding are as in [Spectral].
	Dim       int    `toml:"dim"`
	Embedding string `toml:"embedding"`
	// Models names the covariance models to try, such as "VVV" or "EII".
	// The default is all that apply.
	Models []string `toml:"models"`
	// MinComponents and MaxComponents bound the search. With neither set, it
	// takes the number of blocks if the problem gives it. Otherwise it starts
	// at the number of seeded blocks, or two, and goes a few further.
	MinComponents int `toml:"min_components"`
	MaxComponents int `toml:"max_components"`
	// BIC is "adjusted", the default, which penalises by the number of
	// ambiguous vertices, or "ordinary".
	BIC string `toml:"bic"`
	// Rank is "posterior", the default, which scores by the log-odds of the
	// target component, or "density", which scores by log π₁f₁ as the paper
	// prints it.
	Rank string `toml:"rank"`
}

// Traits implements [Describer].
func (ExtendedSpectral) Traits() Traits { return Traits{InPaper: true} }

// Check implements [Scheme].
func (s ExtendedSpectral) Check(shape Shape) error {
	for _, model := range s.Models {
		if err := checkChoice("models", cmp.Or(model, " "), mixture.Names()...); err != nil {
			return err
		}
	}
	if least := max(s.MinComponents, shape.SeededBlocks); s.MaxComponents > 0 && s.MaxComponents < least {
		return fmt.Errorf("max_components = %d: min_components and the seeded blocks need at least %d", s.MaxComponents, least)
	}
	return cmp.Or(
		checkEmbedding(s.Embedding, s.Dim, shape),
		checkRange("min_components", s.MinComponents, shape.Order),
		checkRange("max_components", s.MaxComponents, shape.Order),
		checkChoice("bic", s.BIC, "adjusted", "ordinary"),
		checkChoice("rank", s.Rank, "posterior", "density"),
	)
}

// Score implements [Scheme].
func (s ExtendedSpectral) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	r := new(Result)
	if p.Graph.Size() == 0 { // every point is the origin
		r.Scores = make([]float64, p.Graph.Order())
		return r, nil
	}
	fit, err := s.fit(ctx, p, rng, r)
	if err != nil {
		return nil, err
	}
	if s.Rank == "density" || fit.Components == 1 {
		r.Scores = fit.LogDensity()
	} else {
		r.Scores = fit.LogOdds()
	}
	return r, nil
}

// fit runs the mixture search and notes its outcome in r.
func (s ExtendedSpectral) fit(ctx context.Context, p *Problem, rng *rand.Rand, r *Result) (*mixture.Fit, error) {
	if err := p.needTargetSeed(); err != nil {
		return nil, err
	}
	if p.Graph.Size() == 0 {
		return nil, errors.New("the graph has no edges, so no blocks can be found in it")
	}
	e, err := p.embedding(ctx, s.Embedding, s.Dim, r)
	if err != nil {
		return nil, err
	}
	n := p.Graph.Order()
	labels := slices.Repeat([]int{mixture.Unknown}, n)
	for _, seed := range p.Seeds {
		labels[seed.Vertex] = seed.Block
		if seed.Block == NotTarget {
			labels[seed.Vertex] = mixture.NotFirst
		}
	}
	o := mixture.Options{Models: s.Models, OrdinaryBIC: s.BIC == "ordinary", Workers: p.Workers}
	o.MinComponents, o.MaxComponents = s.components(p, e.Points.Rows)
	if o.MinComponents == len(p.Sizes) && o.MaxComponents == len(p.Sizes) && !slices.Contains(p.Sizes, 0) {
		for _, size := range p.Sizes {
			o.Weights = append(o.Weights, float64(size)/float64(n))
		}
	}
	fit, err := mixture.Search(ctx, e.Points, labels, o, rng)
	if err != nil {
		return nil, err
	}
	r.notef("fitted the Gaussian mixture %s with %d components", fit.Model, fit.Components)
	if fit.Skipped > 0 {
		r.notef("skipped %d mixtures whose covariance was singular", fit.Skipped)
	}
	return fit, nil
}

// components returns the range of component counts to search.
func (s ExtendedSpectral) components(p *Problem, dim int) (least, most int) {
	if k := p.blocks(); k > 0 && s.MinComponents == 0 && s.MaxComponents == 0 {
		return k, k
	}
	least = p.leastBlocks()
	if seeds, quasi := p.seedCounts(); quasi == 0 && sum(seeds) == seeds[0] && (s.MinComponents == 1 || s.MaxComponents == 1) {
		least = 1
	}
	least = max(least, s.MinComponents)
	// A block model of rank dim has at least dim blocks.
	most = min(max(least+2, dim+1), least+silhouetteRange, p.Graph.Order())
	return least, max(least, cmp.Or(s.MaxComponents, most))
}
