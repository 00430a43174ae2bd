package schemes

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

// NotTarget is the block of a quasi-seed: a vertex of which it is known only
// that it is not in block 0.
const NotTarget = -1

// Seed is a vertex whose block is known. Block 0 is the target, the paper's V₁.
type Seed struct {
	Vertex int
	Block  int
}

// Problem is all that a scheme may know. It never holds the blocks of the
// ambiguous vertices, which are those that are not seeds.
type Problem struct {
	Graph *graph.Graph
	Seeds []Seed
	// Checked are vertices whose blocks were learnt by checking the top of an earlier list.
	// They are evidence, but no random sample: they are never held out as seeds are, and do
	// not set the sizes of the blocks. A scheme finds them at the end of Seeds too.
	Checked []Seed
	// Candidates, unless nil, are the only vertices to rank. The others still carry evidence.
	Candidates []int

	// Arcs, unless nil, has the directions and weights of the graph's edges, and
	// Attributes what is known of its vertices. Of this package's schemes, only
	// [Auto] uses them.
	Arcs       *graph.Arcs
	Attributes *graph.Attributes
	// Layers, unless nil, divides the edges among several networks. Graph must be their
	// [graph.Union], and Arcs nil. Of this package's schemes, only [Auto] and
	// [BeliefPropagation] tell them apart.
	Layers []graph.Layer

	// The block model's parameters. Schemes estimate those left at zero.
	Blocks int         // K; implied by Sizes or Lambda
	Sizes  []int       // vertices in each block, seeds included
	Lambda [][]float64 // probability of an edge between two blocks

	// Explain, unless nil, asks for probabilities and reasons.
	Explain *Explain

	// Cache, if not nil, shares work between problems on the same graph.
	Cache *Cache
	// Workers is the most cores to use, or 0 for all. It never changes a result.
	Workers int

	meter    *meter
	appended int // how many of the Seeds are the Checked
}

// sampled returns the seeds that were given as such, without the checked vertices.
func (p *Problem) sampled() []Seed { return p.Seeds[:len(p.Seeds)-p.appended] }

// blocks returns K if it is known, and 0 otherwise.
func (p *Problem) blocks() int { return max(p.Blocks, len(p.Sizes), len(p.Lambda)) }

// seedCounts returns the number of seeds in each block up to the last that is
// seeded or known, and the number of quasi-seeds.
func (p *Problem) seedCounts() (perBlock []int, quasi int) {
	perBlock = make([]int, max(p.blocks(), 1))
	for _, s := range p.Seeds {
		if s.Block == NotTarget {
			quasi++
			continue
		}
		for len(perBlock) <= s.Block {
			perBlock = append(perBlock, 0)
		}
		perBlock[s.Block]++
	}
	return perBlock, quasi
}

// leastBlocks returns the fewest blocks that the seeds allow, and at least two.
func (p *Problem) leastBlocks() int {
	least := 2
	for _, s := range p.Seeds {
		least = max(least, s.Block+1)
	}
	return least
}

// ambiguous returns the vertices that are not seeds, in ascending order.
func (p *Problem) ambiguous() []int {
	seeded := make([]bool, p.Graph.Order())
	for _, s := range p.Seeds {
		seeded[s.Vertex] = true
	}
	vertices := make([]int, 0, len(seeded)-len(p.Seeds))
	for v, is := range seeded {
		if !is {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

// listed returns the ambiguous vertices that are to be ranked, in ascending order.
func (p *Problem) listed() []int {
	if p.Candidates == nil {
		return p.ambiguous()
	}
	wanted := make([]bool, p.Graph.Order())
	for _, v := range p.Candidates {
		wanted[v] = true
	}
	return slices.DeleteFunc(p.ambiguous(), func(v int) bool { return !wanted[v] })
}

var errNoTargetSeed = errors.New("seeds: no seed is in the target block; give at least one")

// needTargetSeed is the check of the schemes that find the target by its seeds.
func (p *Problem) needTargetSeed() error {
	if !slices.ContainsFunc(p.Seeds, func(s Seed) bool { return s.Block == 0 }) {
		return errNoTargetSeed
	}
	return nil
}

func (p *Problem) validate() error {
	if p.Graph == nil {
		return errors.New("the problem has no graph")
	}
	n := p.Graph.Order()
	k := p.blocks()
	if p.Arcs != nil && p.Arcs.Order() != n || p.Attributes != nil && p.Attributes.Order() != n {
		return fmt.Errorf("the arcs and the attributes must be those of the graph's %d vertices", n)
	}
	if p.Blocks < 0 || k == 1 || k > n {
		return fmt.Errorf("the number of blocks must be from 2 to the %d vertices, or 0 if it is unknown", n)
	}
	seen := make(map[int]bool, len(p.Seeds))
	for _, s := range p.Seeds {
		switch {
		case s.Vertex < 0 || s.Vertex >= n:
			return fmt.Errorf("seed %d is not one of the graph's %d vertices", s.Vertex, n)
		case seen[s.Vertex]:
			return fmt.Errorf("vertex %d is a seed twice; list it once", s.Vertex)
		case s.Block < NotTarget || s.Block >= n || k > 0 && s.Block >= k:
			return fmt.Errorf("seed %d is in block %d, which does not exist; blocks count from 0", s.Vertex, s.Block)
		}
		seen[s.Vertex] = true
	}
	if len(p.Seeds) == n {
		return errors.New("every vertex is a seed, so there is nothing to rank")
	}
	if p.Blocks != 0 && p.Blocks != k || p.Sizes != nil && len(p.Sizes) != k || p.Lambda != nil && len(p.Lambda) != k {
		return fmt.Errorf("sizes has %d entries and lambda %d rows for %d blocks; make them agree", len(p.Sizes), len(p.Lambda), k)
	}
	if err := cmp.Or(p.validateLayers(), p.validateCandidates()); err != nil {
		return err
	}
	return errors.Join(p.validateSizes(), validateLambda(p.Lambda), p.Explain.validate(p))
}

func (p *Problem) validateLayers() error {
	if len(p.Layers) > 0 && p.Arcs != nil {
		return errors.New("a problem with layers keeps its arcs in them; leave Arcs nil")
	}
	n := p.Graph.Order()
	total := 0
	most := 0
	for _, l := range p.Layers {
		if l.Graph == nil || l.Graph.Order() != n || l.Arcs != nil && l.Arcs.Order() != n {
			return fmt.Errorf("layer %q must have a graph on all the %d vertices", l.Name, n)
		}
		total += l.Graph.Size()
		most = max(most, l.Graph.Size())
	}
	if len(p.Layers) > 0 && (p.Graph.Size() < most || p.Graph.Size() > total) {
		return errors.New("the graph is not the union of the layers; make it with graph.Union")
	}
	return nil
}

func (p *Problem) validateCandidates() error {
	for _, v := range p.Candidates {
		if v < 0 || v >= p.Graph.Order() {
			return fmt.Errorf("candidate %d is not one of the graph's %d vertices", v, p.Graph.Order())
		}
	}
	if p.Candidates != nil && len(p.listed()) == 0 {
		return errors.New("`candidates` has no vertex that is not a seed, so there is nothing to rank")
	}
	return nil
}

func (p *Problem) validateSizes() error {
	if p.Sizes == nil {
		return nil
	}
	seeds, quasi := p.seedCounts()
	total := 0
	for k, size := range p.Sizes {
		if size < seeds[k] || size > p.Graph.Order() {
			return fmt.Errorf("sizes: entry %d is %d, but that block has %d seeds and the graph %d vertices; sizes include the seeds",
				k+1, size, seeds[k], p.Graph.Order())
		}
		total += size
	}
	if total != p.Graph.Order() {
		return fmt.Errorf("sizes add up to %d, but the graph has %d vertices; sizes include the seeds", total, p.Graph.Order())
	}
	if p.Sizes[0]-seeds[0] > total-len(p.Seeds) {
		return fmt.Errorf("sizes leave no room outside the target for the %d seeds marked as not the target", quasi)
	}
	return nil
}

func validateLambda(lambda [][]float64) error {
	for i, row := range lambda {
		if len(row) != len(lambda) {
			return fmt.Errorf("lambda: row %d has %d entries; it needs %d", i+1, len(row), len(lambda))
		}
		for j, x := range row {
			if !(x > 0 && x < 1) {
				return fmt.Errorf("lambda: row %d, column %d is %v; it must be strictly between 0 and 1", i+1, j+1, x)
			}
			if j < i && x != lambda[j][i] {
				return fmt.Errorf("lambda: row %d, column %d is %v but its mirror is %v; it must be symmetric", i+1, j+1, x, lambda[j][i])
			}
		}
	}
	return nil
}
