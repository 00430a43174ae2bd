package chain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/simd"
	"github.com/vertexnom/vertexnom/internal/infer/naive"
	"github.com/vertexnom/vertexnom/internal/infer/posterior"
	"github.com/vertexnom/vertexnom/sim"
)

var (
	lambda = [][]float64{{0.5, 0.3, 0.4}, {0.3, 0.8, 0.6}, {0.4, 0.6, 0.3}}
	sizes  = []int{4, 3, 3}
)

// small returns a posterior with three seeds and one barred vertex.
func small(t *testing.T, rng *rand.Rand) (m *posterior.Model, barred int) {
	t.Helper()
	g, truth, err := sim.Model{Lambda: lambda, Sizes: []int{5, 4, 4}}.Sample(t.Context(), rng, 1)
	if err != nil {
		t.Fatal(err)
	}
	labels := slices.Repeat([]int{posterior.Free}, len(truth))
	for k := range sizes {
		v := slices.Index(truth, k)
		labels[v], truth[v] = k, -1
	}
	barred = slices.Index(truth, 2)
	labels[barred] = posterior.Barred
	return posterior.New(g, labels, sizes, lambda, rng), barred
}

func TestFrequenciesConvergeToThePosterior(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 3 {
		m, barred := small(t, rng)
		want := naive.New(m.Graph, m.Labels, sizes, lambda).Posterior(barred)
		c := New(m, rng)
		c.ExchangeBlocks()
		c.Advance(t.Context(), 3_000_000)
		if d := floats.Distance(c.Occupancy(), want, math.Inf(1)); d > 0.008 {
			t.Errorf("frequencies %.3f differ from %.3f by %.4f", c.Occupancy(), want, d)
		}
	}
}

// A chain with sparse counts, advanced singly and tallied at every step, must
// follow the same path as the usual one.
func TestOccupancyIsTheTallyOfEveryStep(t *testing.T) {
	const burnIn, steps = 100, 1000
	m, _ := small(t, rand.New(rand.NewPCG(3, 4)))
	usual, slow := New(m, rand.New(rand.NewPCG(5, 6))), New(m, rand.New(rand.NewPCG(5, 6)))
	usual.ExchangeBlocks()
	slow.ExchangeBlocks()
	labels := slow.labels()
	slow.dense, slow.sparse = nil, newSparseCounts(m.Graph, labels, len(sizes))

	usual.Advance(t.Context(), burnIn)
	usual.Forget()
	usual.Advance(t.Context(), steps)
	want := make([]float64, len(labels))
	for step := range burnIn + steps {
		if slow.Advance(t.Context(), 1); step >= burnIn {
			for _, v := range slow.slots[:sizes[0]] {
				want[v] += 1.0 / steps
			}
		}
	}
	if got := usual.Occupancy(); !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryKernelExchangesTheCounts(t *testing.T) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	rng := rand.New(rand.NewPCG(7, 8))
	for _, simd.Active = range simd.Supported() {
		for words := 1; words < 12; words++ {
			u, v := make([]uint64, words), make([]uint64, words)
			for w := range u {
				u[w], v[w] = rng.Uint64(), rng.Uint64()
			}
			n := 64 * words
			got := make([]uint16, 2*n+64)[words%8:] // unaligned, and with a tail that must stay as it is
			for i := range got {
				got[i] = uint16(1 + rng.IntN(1<<16-2))
			}
			want := slices.Clone(got)
			exchange(got[:n], got[n:2*n], u, v)
			for i := range n {
				change := uint16(v[i/64]>>(i%64)&1 - u[i/64]>>(i%64)&1)
				want[i], want[n+i] = want[i]+change, want[n+i]-change
			}
			if !slices.Equal(got, want) {
				t.Errorf("%v differs on %d words", simd.Active, words)
			}
		}
	}
}

// Stars whose hubs need counts of each width, the last with a coarse blockOf.
func TestSparseCountsFollowTheLabels(t *testing.T) {
	for _, n := range []int{200, 3000, 200_000} {
		edges := make([]graph.Edge, n)
		for v := range edges {
			edges[v].V = int32(v)
		}
		g, err := graph.FromEdges(n, edges)
		if err != nil {
			t.Fatal(err)
		}
		rng, sizes := rand.New(rand.NewPCG(7, 8)), []int{n/2 + 3, 0, 1, n/2 - 4}
		lambda := slices.Repeat([][]float64{{0.5, 0.5, 0.5, 0.5}}, 4)
		c := New(posterior.New(g, slices.Repeat([]int{posterior.Free}, n), sizes, lambda, rng), rng)
		c.dense, c.sparse = nil, newSparseCounts(g, c.labels(), 4)
		c.Advance(t.Context(), 5000)
		labels, members := c.labels(), make([]int, 4)
		for _, block := range labels {
			members[block]++
		}
		if !slices.Equal(members, sizes) {
			t.Fatalf("the blocks have %v vertices, want %v", members, sizes)
		}
		// The hub has all of a block but itself, and a leaf has only the hub.
		members[labels[0]] -= 2
		for block, want := range members {
			gain := make([]float64, 4)
			gain[block] = 1
			if got := c.sparse.difference(0, 1, gain); got != float64(want) {
				t.Errorf("n = %d: the hub has %v more neighbours in block %d than a leaf, want %d", n, got, block, want)
			}
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	const words = 157 // of the paper's large graph
	counts, rows, rng := make([]uint16, 2*64*words), make([]uint64, 2*words), rand.New(rand.NewPCG(1, 2))
	for i := range rows {
		rows[i] = rng.Uint64()
	}
	for _, simd.Active = range simd.Supported() {
		b.Run("Exchange/"+simd.Active.String(), func(b *testing.B) {
			for b.Loop() {
				exchange(counts[:64*words], counts[64*words:], rows[:words], rows[words:])
			}
		})
	}
}
