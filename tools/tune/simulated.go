package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/schemes"
	"github.com/vertexnom/vertexnom/sim"
)

// setting is one of a block model's parameters, and so a family.
type setting struct {
	sim.Layers
	sim.Marks
}

// kinds draw settings. If told, belief propagation that is told the model is the rival.
var kinds = []struct {
	name  string
	count int
	told  bool
	draw  func(*rand.Rand) setting
}{
	{"sparse", 24, true, func(rng *rand.Rand) setting { return plain(planted(rng, logUniform(rng, 1500, 20000), 1.1, 3)) }},
	{"hubs", 14, true, func(rng *rand.Rand) setting {
		return plain(withHubs(rng, planted(rng, logUniform(rng, 1000, 15000), 0.8, 3)))
	}},
	{"dense", 30, true, func(rng *rand.Rand) setting { return plain(irregular(rng, logUniform(rng, 150, 1500), 0.7, 2)) }},
	{"dense and clear", 30, true, func(rng *rand.Rand) setting { return plain(irregular(rng, logUniform(rng, 150, 1500), 1.5, 3)) }},
	{"tiny", 20, true, func(rng *rand.Rand) setting { return plain(irregular(rng, logUniform(rng, 14, 100), 0.7, 2)) }},
	{"small dense target", 10, true, smallTarget},
	{"attributes", 14, false, func(rng *rand.Rand) setting { return withAttributes(rng, logUniform(rng, 0.5, 2)) }},
	{"noise attributes", 24, true, func(rng *rand.Rand) setting { return withAttributes(rng, 0) }},
	{"weights and directions", 16, false, withArcs},
	{"all kinds of noise", 24, true, withAllNoise},
	{"strong weights", 10, false, withStrongWeights},
	{"weights alone", 20, false, withWeightsAlone},
	{"layers", 20, false, withLayers},
}

func plain(m sim.Model) setting { return setting{Layers: sim.Layers{m}} }

func logUniform(rng *rand.Rand, least, most float64) float64 {
	return least * math.Pow(most/least, rng.Float64())
}

// sizes divides about n vertices among k blocks, evenly half of the time.
func sizes(rng *rand.Rand, n float64, k int) (sizes []int) {
	shares := make([]float64, k)
	spread := float64(1 + 2*rng.IntN(2))
	for i := range shares {
		shares[i] = logUniform(rng, 1, spread)
	}
	for _, share := range shares {
		sizes = append(sizes, max(4, int(n*share/floats.Sum(shares))))
	}
	return sizes
}

// symmetric returns a k×k matrix with the given entries on and below the diagonal.
func symmetric(k int, entry func(a, b int) float64) (m [][]float64) {
	for a := range k {
		m = append(m, make([]float64, k))
		for b := range a + 1 {
			m[a][b] = entry(a, b)
			m[b][a] = m[a][b]
		}
	}
	return m
}

// planted returns a planted partition of about n vertices. Its signal-to-noise ratio d·s², for the mean degree d and the
// second eigenvalue s of the walk, is between the bounds. Blocks can be found without seeds from a ratio of 1.
func planted(rng *rand.Rand, n, least, most float64) sim.Model {
	return partition(rng, sizes(rng, n, int(logUniform(rng, 2, 9))), logUniform(rng, least, most))
}

func partition(rng *rand.Rand, sizes []int, ratio float64) sim.Model {
	k := float64(len(sizes))
	n := 0.0
	d := logUniform(rng, 3, 25)
	for _, size := range sizes {
		n += float64(size)
	}
	s := min(math.Sqrt(ratio/d), 0.9)
	if s*(k-1) < 1 && rng.IntN(3) == 0 {
		s = -s // unlike joins unlike
	}
	return sim.Model{Sizes: sizes, Lambda: twoValues(len(sizes), d/n*(1+(k-1)*s), d/n*(1-s))}
}

func withHubs(rng *rand.Rand, m sim.Model) sim.Model {
	m.DegreeExponent = logUniform(rng, 2.3, 3.5)
	return m
}

// irregular returns a dense model whose edge probabilities differ at random, by a number of standard errors between the bounds.
func irregular(rng *rand.Rand, n, least, most float64) sim.Model {
	k := 2 + rng.IntN(min(int(math.Log(n))-1, 6))
	p := logUniform(rng, min(0.3, 25/n), 0.5)
	spread := logUniform(rng, least, most) * math.Sqrt(float64(k)*p*(1-p)/n)
	return sim.Model{Sizes: sizes(rng, n, k), Lambda: symmetric(k, func(int, int) float64 {
		return max(0.01, min(p+spread*rng.NormFloat64(), 0.95))
	})}
}

// twoValues returns a k×k matrix with one value on the diagonal, and another off it.
func twoValues(k int, inside, outside float64) [][]float64 {
	return symmetric(k, func(a, b int) float64 {
		if a == b {
			return inside
		}
		return outside
	})
}

// smallTarget has a few vertices with more edges among them, so that their degrees are higher too.
func smallTarget(rng *rand.Rand) setting {
	n := logUniform(rng, 1000, 10000)
	d := logUniform(rng, 5, 30)
	size := logUniform(rng, 30, n/10)
	inside := min(d/n+logUniform(rng, 0.7, 2)*math.Sqrt(d)/size, 0.9)
	return plain(sim.Model{Sizes: []int{int(size), int(n - size)}, Lambda: [][]float64{{inside, d / n}, {d / n, d / n}}})
}

// eitherModel returns a sparse or a dense one.
func eitherModel(rng *rand.Rand, least float64) sim.Model {
	if rng.IntN(3) == 0 {
		return irregular(rng, logUniform(rng, 200, 1000), 0.7, 2)
	}
	return planted(rng, logUniform(rng, 500, 6000), least, 2.5)
}

// withAttributes gives the blocks means that are about that far from 0.
func withAttributes(rng *rand.Rand, distance float64) setting {
	s := plain(eitherModel(rng, 1.2/(1+4*distance)))
	s.NoiseAttributes = int(logUniform(rng, 1, 30))
	for dim := 1 + rng.IntN(5); distance > 0 && len(s.AttributeMeans) < len(s.Layers[0].Sizes); {
		means := make([]float64, dim)
		for i := range means {
			means[i] = distance * rng.NormFloat64() / math.Sqrt(float64(dim))
		}
		s.AttributeMeans = append(s.AttributeMeans, means)
	}
	return s
}

// withArcs has weights, directions or both, which are noise a third of the time.
func withArcs(rng *rand.Rand) setting {
	spread := 0.2 * float64(rng.IntN(3))
	s := plain(eitherModel(rng, 1.2/(1+20*spread)))
	which := rng.IntN(3)
	k := len(s.Layers[0].Sizes)
	if which != 0 {
		s.Weights = symmetric(k, func(int, int) float64 { return math.Exp(spread * rng.NormFloat64()) })
	}
	if which != 1 {
		s.Direction = symmetric(k, func(int, int) float64 { return 0.5 })
		for a := range k {
			for b := range a {
				lean := math.Round(64*spread*(2*rng.Float64()-1)) / 64 // so that the two add up exactly
				s.Direction[a][b], s.Direction[b][a] = 0.5+lean, 0.5-lean
			}
		}
	}
	return s
}

// withAllNoise has attributes, weights and directions that mean nothing, on a graph that is small enough for some to look useful.
func withAllNoise(rng *rand.Rand) setting {
	s := plain(planted(rng, logUniform(rng, 150, 1500), 1.1, 3))
	k := len(s.Layers[0].Sizes)
	s.NoiseAttributes = int(logUniform(rng, 1, 30))
	s.Weights = symmetric(k, func(int, int) float64 { return 1 })
	s.Direction = symmetric(k, func(int, int) float64 { return 0.5 })
	return s
}

// withStrongWeights has groups whose members meet nearly everyone, but each other far more often.
func withStrongWeights(rng *rand.Rand) setting {
	blocks := sizes(rng, logUniform(rng, 100, 1000), int(logUniform(rng, 2, 12)))
	p := logUniform(rng, 0.03, 0.3)
	closer := logUniform(rng, 1, 3)
	heavier := logUniform(rng, 2, 10)
	s := plain(sim.Model{Sizes: blocks, Lambda: twoValues(len(blocks), closer*p, p)})
	s.Weights = twoValues(len(blocks), heavier, 1)
	return s
}

// withWeightsAlone is like a matrix of similarities: most pairs or all are joined, whatever their blocks.
func withWeightsAlone(rng *rand.Rand) setting {
	n := logUniform(rng, 15, 500)
	k := 2 + rng.IntN(int(math.Log(n)))
	p := min(logUniform(rng, 0.3, 1.5), 0.999)
	s := plain(sim.Model{Sizes: sizes(rng, n, k), Lambda: twoValues(k, p, p)})
	s.Weights = twoValues(k, math.Exp(logUniform(rng, 1, 3)*float64(k)/math.Sqrt(n*p)), 1)
	return s
}

// withLayers has up to three layers with a signal, and up to two without.
func withLayers(rng *rand.Rand) (s setting) {
	blocks := sizes(rng, logUniform(rng, 300, 4000), 2+rng.IntN(3))
	useful := 1 + rng.IntN(3)
	for range useful {
		s.Layers = append(s.Layers, partition(rng, blocks, logUniform(rng, 1, 4)/float64(useful)))
	}
	for range max(2-useful, rng.IntN(3)) {
		s.Layers = append(s.Layers, partition(rng, blocks, 0))
	}
	return s
}

func simulatedSources() (sources []source) {
	add := func(kind string, count int, tasks func(ctx context.Context, rng *rand.Rand, group string) ([]task, error)) {
		for i := range count {
			name := fmt.Sprint(kind, " ", i+1)
			sources = append(sources, source{name: name, family: name, simulated: true, load: func(ctx context.Context) ([]task, error) {
				return tasks(ctx, stream.New(seed, name), "simulated: "+kind)
			}})
		}
	}
	for _, kind := range kinds {
		add(kind.name, kind.count, func(ctx context.Context, rng *rand.Rand, group string) ([]task, error) {
			s := kind.draw(rng)
			return s.tasks(ctx, rng, s.sample, group, kind.told)
		})
	}
	for _, kind := range tableKinds {
		add(kind.name, kind.count, func(ctx context.Context, rng *rand.Rand, group string) ([]task, error) {
			t := kind.draw(rng)
			return t.tasks(ctx, rng, t.sample, group, false)
		})
	}
	return append(sources, paperSources()...)
}

// tasks draws a graph, and seeks block 0 from random seeds of that block, from those of all blocks, and in one more way.
func (s setting) tasks(ctx context.Context, rng *rand.Rand, sample func(context.Context, *rand.Rand) (*network, classes, error), group string, told bool) (tasks []task, err error) {
	n, blocks, err := sample(ctx, rng)
	if err != nil {
		return nil, err
	}
	for i, w := range []way{
		{name: "target", count: between(8, 40), choose: atRandom},
		{name: "all blocks", count: between(5, 40), all: true, choose: atRandom},
		ways[rng.IntN(len(ways))],
	} {
		t := blocks.task(n, "block 0", w)
		t.group = group
		if i == 2 {
			t.group = "simulated: other ways of picking seeds"
		} else if told {
			t.rival = func(ctx context.Context, known seeds) (float64, error) { return s.told(ctx, t, known.All) }
		}
		tasks = append(tasks, t)
	}
	return tasks, nil
}

func (s setting) sample(ctx context.Context, rng *rand.Rand) (*network, classes, error) {
	layers, blocks, err := s.Sample(ctx, rng, 1)
	if err != nil {
		return nil, nil, err
	}
	if len(layers) > 1 && rng.IntN(2) == 0 { // one more, whose blocks have nothing to do with the target
		other := layers[0]
		if other.Graph, _, err = partition(rng, s.Layers[0].Sizes, 3).Sample(ctx, rng, 1); err != nil {
			return nil, nil, err
		}
		layers = append(layers, other)
	}
	merged, err := ensemble.Merge(layers)
	if err != nil {
		return nil, nil, err
	}
	if layers[0].Arcs, err = s.SampleArcs(rng, layers[0].Graph, blocks); err != nil {
		return nil, nil, err
	}
	attributes, err := s.SampleAttributes(rng, blocks)
	if err != nil {
		return nil, nil, err
	}
	n, err := newNetwork(merged.Graph, nil, layers, attributes)
	return n, blocks, err
}

// told returns the average precision of belief propagation that is told the model.
func (s setting) told(ctx context.Context, t task, known []ensemble.Seed) (float64, error) {
	p := schemes.Problem{Graph: t.Graph, Sizes: slices.Clone(s.Layers[0].Sizes), Lambda: s.Layers[0].Lambda, Workers: 1}
	for _, seed := range known {
		p.Seeds = append(p.Seeds, schemes.Seed(seed))
	}
	r, err := schemes.Nominate(ctx, schemes.BeliefPropagation{}, p, stream.New(seed, t.name))
	if err != nil {
		return 0, err
	}
	return ranking.AveragePrecision(t.hits(r.Ranking)), nil
}
