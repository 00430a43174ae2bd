package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/simd"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func scaled(factor float64) [][]float64 {
	lambda := [][]float64{{.5, .3, .4}, {.3, .8, .6}, {.4, .6, .3}}
	for _, row := range lambda {
		for j := range row {
			row[j] *= factor
		}
	}
	return lambda
}

func sample(tb testing.TB, m Model, rng *rand.Rand, workers int) (*graph.Graph, []int) {
	tb.Helper()
	g, blocks, err := m.Sample(tb.Context(), rng, workers)
	if err != nil {
		tb.Fatal(err)
	}
	return g, blocks
}

// tally compares a count of independent events with its mean and variance.
type tally struct{ count, mean, variance float64 }

func (c *tally) add(happened bool, p float64) {
	if happened {
		c.count++
	}
	c.mean += p
	c.variance += p * (1 - p)
}

func (c *tally) check(t *testing.T, what ...any) {
	t.Helper()
	if math.Abs(c.count-c.mean) > 4.5*math.Sqrt(c.variance) {
		t.Errorf("%v: counted %v, expected %.1f ± %.1f", what, c.count, c.mean, math.Sqrt(c.variance))
	}
}

func TestEdgeCountsBetweenBlocks(t *testing.T) {
	for _, m := range []Model{
		{Lambda: scaled(1), Sizes: []int{900, 700, 411}},
		// These are settled only by digits beyond the bit planes.
		{Lambda: [][]float64{{0.0003, 0.9997}, {0.9997, 0.0005}}, Sizes: []int{1500, 3000}},
		{Lambda: scaled(0.01), Sizes: []int{9000, 0, 5000}},
		{Lambda: [][]float64{{0.999, 1e-300}, {1e-300, 1e-4}}, Sizes: []int{100, 5000}},
	} {
		g, blocks := sample(t, m, seeded(1), 0)
		sizes, ends := make([]int, len(m.Sizes)), [3][3]float64{}
		var buf []int32
		for v, k := range blocks {
			sizes[k]++
			buf = g.Neighbors(buf, v)
			for _, u := range buf {
				ends[k][blocks[u]]++
			}
		}
		if !slices.Equal(sizes, m.Sizes) {
			t.Errorf("block sizes %v, want %v", sizes, m.Sizes)
		}
		for k, row := range m.Lambda {
			for l, p := range row {
				count, pairs := ends[k][l], float64(sizes[k]*sizes[l])
				if k == l {
					count, pairs = count/2, (pairs-float64(sizes[k]))/2
				}
				(&tally{count, pairs * p, pairs * p * (1 - p)}).check(t, m, k, l)
			}
		}
	}
}

// Every graph on four vertices must come up as often as independent edges imply.
func TestJointDistribution(t *testing.T) {
	m, blocks := Model{Lambda: [][]float64{{0.3, 0.45}, {0.45, 0.7}}, Sizes: []int{2, 2}}, []int{1, 0, 0, 1}
	for name, theta := range map[string][]float64{"bits": nil, "skips": nil, "corrected": {1.1, 0.5, 1.5, 1.15}} {
		const draws = 20_000
		var counts [64]float64
		rng := seeded(2)
		pairs := [6][2]int{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}
		for range draws {
			var g *graph.Graph
			var err error
			if name == "bits" {
				g, err = m.sampleBits(t.Context(), blocks, newStreams(rng), 1)
			} else {
				g, err = m.sampleEdges(t.Context(), blocks, theta, newStreams(rng), 1)
			}
			if err != nil {
				t.Fatal(err)
			}
			code := 0
			for i, e := range pairs {
				if g.HasEdge(e[0], e[1]) {
					code |= 1 << i
				}
			}
			counts[code]++
		}
		for code, count := range counts {
			p := 1.0
			for i, e := range pairs {
				edge := m.Lambda[blocks[e[0]]][blocks[e[1]]]
				if theta != nil {
					edge *= theta[e[0]] * theta[e[1]]
				}
				p *= []float64{1 - edge, edge}[code>>i&1]
			}
			(&tally{count, draws * p, draws * p * (1 - p)}).check(t, name, code)
		}
	}
}

// Streams that were related, or reused, would show in the spread of degrees.
func TestDegreesAreBinomial(t *testing.T) {
	for n, p := range map[int]float64{4000: 0.37, 30_000: 0.001} {
		g, _ := sample(t, Model{Lambda: [][]float64{{p}}, Sizes: []int{n}}, seeded(3), 0)
		degrees := make([]float64, n)
		for v := range degrees {
			degrees[v] = float64(g.Degree(v))
		}
		if ratio := stat.Variance(degrees, nil) / (float64(n-1) * p * (1 - p)); math.Abs(ratio-1) > 4.5*math.Sqrt(2/float64(n)) {
			t.Errorf("n=%d: the variance of the degrees is %.3f times the binomial's", n, ratio)
		}
	}
}

func TestDegreeCorrection(t *testing.T) {
	m := Model{Lambda: scaled(0.05), Sizes: []int{1200, 800, 500}, DegreeExponent: 2.3}
	rng := seeded(4)
	_, blocks := sample(t, m, rng, 0)
	theta := m.propensities(rng, blocks)
	for k, size := range m.Sizes {
		var own []float64
		for v, l := range blocks {
			if l == k {
				own = append(own, theta[v])
			}
		}
		var tail tally
		least := slices.Min(own)
		for _, x := range own {
			tail.add(x > 3*least, math.Pow(3, 1-m.DegreeExponent))
		}
		tail.check(t, "Pareto tail of block", k)
		if mean := stat.Mean(own, nil); math.Abs(mean-1) > 1e-12 {
			t.Errorf("the %d propensities of block %d have mean %v", size, k, mean)
		}
	}
	g, err := m.sampleEdges(t.Context(), blocks, theta, newStreams(rng), 0)
	if err != nil {
		t.Fatal(err)
	}
	var byProbability [11]tally // the last holds the certain edges
	for v := range blocks {
		for u := range v {
			p := min(1, theta[u]*theta[v]*m.Lambda[blocks[u]][blocks[v]])
			byProbability[int(10*p)].add(g.HasEdge(u, v), p)
		}
	}
	for i, c := range byProbability {
		if c.check(t, "tenth", i); c.count == 0 {
			t.Errorf("tenth %d was not exercised", i)
		}
	}
}

func TestVerticesAndSeedsAreUniform(t *testing.T) {
	m, rng := Model{Lambda: scaled(1), Sizes: []int{3, 4, 7}}, seeded(5)
	fixed := []int{0, 1, -1, 1, 0, 2, 0, 1, 0, 5, 1, 1, -1, 0}
	chance := map[int]float64{0: 2. / 5, 1: 4. / 5}
	var first, drawn [14]tally
	for range 4000 {
		_, blocks := sample(t, m, rng, 1)
		seeds, err := DrawSeeds(rng, fixed, []int{2, 4, 0})
		if err != nil || len(slices.Compact(seeds)) != 6 {
			t.Fatalf("seeds %v, error %v", seeds, err)
		}
		for v, k := range blocks {
			first[v].add(k == 0, 3./14)
			drawn[v].add(slices.Contains(seeds, v), chance[fixed[v]])
		}
	}
	for v := range first {
		first[v].check(t, "in the first block", v)
		drawn[v].check(t, "a seed", v)
	}
	for _, counts := range [][]int{{6}, {-1}} {
		if _, err := DrawSeeds(rng, fixed, counts); err == nil {
			t.Errorf("counts %v were accepted", counts)
		}
	}
}

func TestWorkersAndCancellation(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, m := range []Model{
		{Lambda: scaled(1), Sizes: []int{600, 500, 400}},
		{Lambda: scaled(0.001), Sizes: []int{9000, 5000, 100}},
		{Lambda: scaled(0.001), Sizes: []int{9000, 5000, 100}, DegreeExponent: 2.5},
	} {
		one, _ := sample(t, m, seeded(6), 1)
		many, _ := sample(t, m, seeded(6), 8)
		other, _ := sample(t, m, seeded(7), 8)
		if !reflect.DeepEqual(one, many) || reflect.DeepEqual(one, other) {
			t.Errorf("%v: the graph must depend on the seed and not on the workers", m)
		}
		if _, _, err := m.Sample(cancelled, seeded(6), 0); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: cancellation gave %v", m, err)
		}
	}
}

func TestEveryLevelDrawsTheSameGraph(t *testing.T) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	m := Model{Lambda: scaled(1), Sizes: []int{2000, 1500, 1111}}
	want, _ := sample(t, m, seeded(8), 0)
	for _, simd.Active = range simd.Supported() {
		if got, _ := sample(t, m, seeded(8), 0); !reflect.DeepEqual(got, want) {
			t.Errorf("%v draws another graph", simd.Active)
		}
	}
}

func TestValidate(t *testing.T) {
	half := [][]float64{{0.5}}
	for _, c := range []struct {
		model Model
		want  string
	}{
		{Model{}, "empty"},
		{Model{Lambda: [][]float64{{0.5, 0.5}, {0.5}}}, "row 2 has 1"},
		{Model{Lambda: [][]float64{{0.5, 0.2}, {0.3, 0.5}}}, "row 2, column 1 is 0.3, but row 1, column 2 is 0.2"},
		{Model{Lambda: [][]float64{{1}}}, "between 0 and 1"},
		{Model{Lambda: [][]float64{{0}}}, "between 0 and 1"},
		{Model{Lambda: [][]float64{{math.NaN()}}}, "between 0 and 1"},
		{Model{Lambda: half, Sizes: []int{1, 1}}, "2 block sizes"},
		{Model{Lambda: half, Sizes: []int{-1}}, "negative"},
		{Model{Lambda: half, Sizes: []int{0}}, "at least one vertex"},
		{Model{Lambda: scaled(1), Sizes: []int{1, math.MaxInt, 1}}, "more than"},
		{Model{Lambda: half, Sizes: []int{5}, DegreeExponent: 2}, "above 2"},
		{Model{Lambda: half, Sizes: []int{5}, DegreeExponent: math.NaN()}, "above 2"},
	} {
		if _, _, err := c.model.Sample(t.Context(), seeded(1), 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: error %v, want one with %q", c.model, err, c.want)
		}
	}
}

// The values are the published output of xoshiro256++ from the state 1, 2, 3, 4.
func TestStreamIsXoshiro(t *testing.T) {
	s := stream{1, 2, 3, 4}
	for i, want := range []uint64{41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205} {
		var got uint64
		if s, got = s.next(); got != want {
			t.Errorf("output %d is %d, want %d", i, got, want)
		}
	}
}

func BenchmarkSample(b *testing.B) {
	large := scaled(0.13)
	for _, row := range large {
		for j := range row {
			row[j] += 0.87 * 0.5
		}
	}
	for _, m := range []Model{
		{Lambda: scaled(1), Sizes: []int{8, 3, 3}},
		{Lambda: scaled(1), Sizes: []int{220, 150, 150}},
		{Lambda: large, Sizes: []int{4040, 3000, 3000}},
		{Lambda: scaled(4.3e-5), Sizes: []int{4e5, 3e5, 3e5}},
		{Lambda: scaled(4.3e-5), Sizes: []int{4e5, 3e5, 3e5}, DegreeExponent: 2.5},
	} {
		b.Run(fmt.Sprintf("n=%d/exponent=%v", m.order(), m.DegreeExponent), func(b *testing.B) {
			rng := seeded(1)
			for b.Loop() {
				sample(b, m, rng, 1)
			}
			b.ReportMetric(m.Bytes(), "estimated-B")
		})
	}
}
