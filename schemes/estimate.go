package schemes

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/infer/posterior"
)

// posterior returns the distribution of labellings under the block model,
// estimating the parameters that p does not give and noting them in r.
func (p *Problem) posterior(ctx context.Context, rng *rand.Rand, r *Result) (*posterior.Model, error) {
	sizes, lambda, err := p.parameters(ctx, rng, r)
	if err != nil {
		return nil, err
	}
	labels := slices.Repeat([]int{posterior.Free}, p.Graph.Order())
	for _, s := range p.Seeds {
		labels[s.Vertex] = s.Block
		if s.Block == NotTarget {
			labels[s.Vertex] = posterior.Barred
		}
	}
	return posterior.New(p.Graph, labels, p.freeSizes(sizes), lambda, rng), nil
}

// freeSizes returns the places that the seeds leave in each block.
func (p *Problem) freeSizes(sizes []int) []int {
	free := slices.Clone(sizes)
	for _, s := range p.Seeds {
		if s.Block != NotTarget {
			free[s.Block]--
		}
	}
	return free
}

// parameters returns the block sizes and Λ. Those not given come from the
// seeds, as in the paper, or from a mixture fit if some block has no seed.
func (p *Problem) parameters(ctx context.Context, rng *rand.Rand, r *Result) (sizes []int, lambda [][]float64, err error) {
	if p.Sizes != nil && p.Lambda != nil {
		return p.Sizes, p.Lambda, nil
	}
	k := max(p.blocks(), p.leastBlocks())
	labels := p.labelsOf(p.Seeds, k)
	source := "the seeds"
	switch counts, sampled := tally(labels, k), tally(p.labelsOf(p.sampled(), k), k); {
	case !slices.Contains(sampled, 0):
		sizes = p.sizesFromSeeds(sampled, counts)
	case p.Lambda != nil:
		return nil, nil, errors.New("lambda is given without sizes, which can only be estimated if every block has a seed; give the sizes too")
	default:
		fit, err := ExtendedSpectral{}.fit(ctx, p, rng, r)
		if err := cmp.Or(ctx.Err(), p.needTargetSeed()); err != nil {
			return nil, nil, err
		}
		if err != nil {
			r.warnf("the blocks without seeds are taken to be of equal size and mean density, as %v", err)
			sizes = evenSizes(counts, len(labels))
			break
		}
		source, k = "that mixture", fit.Components
		labels = p.clampSeeds(fit.Labels(), k)
		sizes = tally(labels, k)
	}
	if p.Sizes != nil {
		sizes = p.Sizes
	} else {
		p.leaveRoom(sizes)
		r.notef("%d blocks of sizes %v, of which the first is the target, estimated from %s", k, sizes, source)
	}
	lambda = p.Lambda
	if lambda == nil {
		lambda = Densities(p.Graph, labels, k)
		r.notef("edge probabilities (lambda) %s, estimated from %s", formatMatrix(lambda), source)
	}
	return sizes, lambda, nil
}

// labelsOf returns the block, out of k, that some seeds give each vertex, or else -1.
func (p *Problem) labelsOf(seeds []Seed, k int) []int {
	labels := slices.Repeat([]int{-1}, p.Graph.Order())
	for _, s := range seeds {
		labels[s.Vertex] = s.Block
		if s.Block == NotTarget && k == 2 {
			labels[s.Vertex] = 1
		}
	}
	return labels
}

// sizesFromSeeds returns nᵢ = n·mᵢ/m in whole numbers that add up to n.
// Quasi-seeds count towards m and are shared among the other blocks. Checked vertices do
// not count, but each block keeps room for all that are known to be in it.
func (p *Problem) sizesFromSeeds(seeds, known []int) []int {
	n := p.Graph.Order()
	total := len(p.sampled())
	others := sum(seeds[1:])
	shares := make([]float64, len(seeds))
	for k, m := range seeds {
		shares[k] = float64(m)
		if k > 0 {
			shares[k] *= float64(total-seeds[0]) / float64(others)
		}
	}
	sizes := make([]int, len(seeds))
	cumulative, placed := 0.0, 0
	for k, share := range shares {
		cumulative += share
		upTo := int(cumulative/float64(total)*float64(n-sum(seeds)) + 0.5)
		sizes[k], placed = seeds[k]+upTo-placed, upTo
	}
	for k := range sizes {
		for sizes[k] < known[k] {
			roomiest := 0
			for j := range sizes {
				if sizes[j]-known[j] > sizes[roomiest]-known[roomiest] {
					roomiest = j
				}
			}
			sizes[k]++
			sizes[roomiest]--
		}
	}
	return sizes
}

// evenSizes deals the vertices that are not among the given seeds in turn.
func evenSizes(seeds []int, n int) []int {
	sizes := slices.Clone(seeds)
	for v := range n - sum(seeds) {
		sizes[v%len(sizes)]++
	}
	return sizes
}

// clampSeeds overwrites the fitted labels of seeds with what is known of them.
func (p *Problem) clampSeeds(labels []int, blocks int) []int {
	others := tally(labels, blocks)[1:]
	largest := 1 + slices.Index(others, slices.Max(others))
	for _, s := range p.Seeds {
		if s.Block != NotTarget {
			labels[s.Vertex] = s.Block
		} else {
			labels[s.Vertex] = cmp.Or(labels[s.Vertex], largest)
		}
	}
	return labels
}

// leaveRoom adjusts estimated sizes so that at least one ambiguous vertex is in
// the target and, if possible, one is outside it: otherwise all would tie.
func (p *Problem) leaveRoom(sizes []int) {
	free := p.freeSizes(sizes)
	largest := 1 + slices.Index(free[1:], slices.Max(free[1:]))
	move := max(1, min(free[0], p.Graph.Order()-len(p.Seeds)-1)) - free[0]
	sizes[0] += move
	sizes[largest] -= move
}

// Densities estimates Λ as the share of pairs between each two blocks that are
// edges. The labels run from 0 to blocks-1, and vertices with a negative label
// are left out. A share of 0 or 1, or of no pairs, is moved towards the density
// of the whole graph by half a pair of the missing kind.
func Densities(g *graph.Graph, labels []int, blocks int) [][]float64 {
	return blockmodel.Densities(g, labels, blocks)
}

// tally counts each label from 0 to blocks-1.
func tally(labels []int, blocks int) []int {
	counts := make([]int, blocks)
	for _, k := range labels {
		if k >= 0 {
			counts[k]++
		}
	}
	return counts
}

func sum(xs []int) (total int) {
	for _, x := range xs {
		total += x
	}
	return total
}

// formatMatrix prints a small matrix whole, and the first row of a large one.
func formatMatrix(m [][]float64) string {
	text := fmt.Sprintf("%.3g", m)
	if len(m) > 4 {
		text = fmt.Sprintf("with first row %.3g", m[0])
	}
	return strings.ReplaceAll(text, "] [", "; ")
}
