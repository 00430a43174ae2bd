package graph_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/simd"
)

// randomEdges includes loops and repeats.
func randomEdges(rng *rand.Rand, n, count int) []graph.Edge {
	edges := make([]graph.Edge, count)
	for i := range edges {
		edges[i] = graph.Edge{U: rng.Int32N(int32(n)), V: rng.Int32N(int32(n))}
	}
	return edges
}

func build(tb testing.TB, n int, edges []graph.Edge) *graph.Graph {
	tb.Helper()
	g, err := graph.FromEdges(n, edges)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// lists is the plain adjacency list that graphs are judged against.
func lists(n int, edges []graph.Edge) [][]int32 {
	rows := make([][]int32, n)
	for _, e := range edges {
		if e.U != e.V {
			rows[e.U], rows[e.V] = append(rows[e.U], e.V), append(rows[e.V], e.U)
		}
	}
	for v, row := range rows {
		slices.Sort(row)
		rows[v] = slices.Compact(row)
	}
	return rows
}

func checkGraph(t *testing.T, g *graph.Graph, want [][]int32) {
	t.Helper()
	n, ends := len(want), 0
	for v, row := range want {
		ends += len(row)
		if got := g.Neighbors(nil, v); !slices.Equal(got, row) || g.Degree(v) != len(row) {
			t.Fatalf("n=%d: vertex %d has degree %d and neighbours %v, want %v", n, v, g.Degree(v), got, row)
		}
		if n > 600 {
			continue
		}
		var bits []uint64
		if g.Dense() {
			bits = make([]uint64, (n+511)/512*8)
		}
		for u := range n {
			_, adjacent := slices.BinarySearch(row, int32(u))
			if g.HasEdge(v, u) != adjacent {
				t.Fatalf("n=%d: HasEdge(%d, %d) is not %v", n, v, u, adjacent)
			}
			if adjacent && g.Dense() {
				bits[u/64] |= 1 << (u % 64)
			}
		}
		if !slices.Equal(g.Row(v), bits) {
			t.Fatalf("n=%d: row %d is %x, want %x", n, v, g.Row(v), bits)
		}
	}
	if g.Order() != n || g.Size() != ends/2 {
		t.Errorf("order %d and size %d, want %d and %d", g.Order(), g.Size(), n, ends/2)
	}
	if dense := ends > 0 && n*n/64 <= ends/2; g.Dense() != dense {
		t.Errorf("n=%d with %d edges: Dense is not %v", n, ends/2, dense)
	}
}

var shapes = []struct{ n, edges int }{
	{0, 0}, {1, 0}, {1, 3}, {2, 9}, {14, 40}, {63, 900}, {64, 900}, {65, 900}, {100, 0}, {100, 30},
	{511, 500}, {512, 4500}, {513, 20_000}, {1700, 60_000}, {1500, 9000}, {9000, 70_000},
}

func TestFromEdges(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, s := range shapes {
		edges := randomEdges(rng, s.n, s.edges)
		want := lists(s.n, edges)
		checkGraph(t, build(t, s.n, edges), want)
		checkGraph(t, build(t, s.n, slices.Repeat(edges, 5)), want)
	}
}

// Above 2²² vertices the sort's keys take all 32 bits.
func TestFromEdgesOnManyVertices(t *testing.T) {
	const n, used = 1<<23 + 5, 700
	edges := randomEdges(rand.New(rand.NewPCG(2, 0)), used, 5000)
	want := lists(used, edges)
	for i, e := range edges {
		edges[i] = graph.Edge{U: e.U + n - used, V: e.V + n - used}
	}
	g := build(t, n, edges)
	for v, row := range want {
		got := g.Neighbors(nil, v+n-used)
		if !slices.EqualFunc(got, row, func(a, b int32) bool { return a == b+n-used }) {
			t.Fatalf("vertex %d has neighbours %v, want %v plus %d", v, got, row, n-used)
		}
	}
}

func TestFromRowsReadsTheLowerTriangleOnly(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for _, s := range shapes {
		want := lists(s.n, randomEdges(rng, s.n, s.edges))
		g, err := graph.FromRows(s.n, 3, func(v int, row []uint64) {
			for _, u := range want[v] {
				if int(u)/64 < len(row) {
					row[u/64] |= 1 << (u % 64)
				}
			}
			if v%64 != 0 {
				row[v/64] |= math.MaxUint64 << (v % 64)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		checkGraph(t, g, want)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	for _, c := range []struct {
		n     int
		edges []graph.Edge
	}{{-1, nil}, {graph.MaxOrder + 1, nil}, {3, []graph.Edge{{0, 3}}}, {3, []graph.Edge{{-1, 0}}}, {0, []graph.Edge{{0, 0}}}} {
		if _, err := graph.FromEdges(c.n, c.edges); err == nil {
			t.Errorf("FromEdges(%d, %v) was accepted", c.n, c.edges)
		}
	}
	if _, err := graph.FromRows(-1, 1, nil); err == nil {
		t.Error("FromRows(-1) was accepted")
	}
}

func TestProductsAtEveryLevel(t *testing.T) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	rng := rand.New(rand.NewPCG(4, 0))
	for _, s := range shapes {
		edges := randomEdges(rng, s.n, s.edges)
		g, rows := build(t, s.n, edges), lists(s.n, edges)
		for k := range 54 {
			if k > 5 && s.n > 511 && k != 49 {
				continue
			}
			x, want := make([]float64, s.n*k), make([]float64, s.n*k)
			for i := range x {
				x[i] = rng.NormFloat64()
			}
			for i := range want {
				for _, u := range rows[i/k] {
					want[i] += x[int(u)*k+i%k]
				}
			}
			for _, simd.Active = range simd.Supported() {
				one, many := slices.Repeat([]float64{math.NaN()}, len(x)), make([]float64, len(x))
				g.MulMat(one, x, k, 1)
				g.MulMat(many, x, k, 8)
				if !slices.EqualFunc(one, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
					t.Fatalf("%v, %+v, k=%d: wrong product", simd.Active, s, k)
				}
				if !slices.Equal(one, many) {
					t.Fatalf("%v, %+v, k=%d: 1 and 8 workers differ", simd.Active, s, k)
				}
			}
		}
	}
}

func TestProductOfALargeSparseGraph(t *testing.T) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	rng := rand.New(rand.NewPCG(5, 0))
	for k := 1; k <= 4; k++ {
		n := 600_001 / k
		g := build(t, n, randomEdges(rng, n, 2*n))
		x, want := make([]float64, n*k), make([]float64, n*k)
		for i := range x {
			x[i] = rng.NormFloat64()
		}
		for i := range want {
			for _, u := range g.Neighbors(nil, i/k) {
				want[i] += x[int(u)*k+i%k]
			}
		}
		got := make([]float64, n*k)
		for _, simd.Active = range simd.Supported() {
			for _, workers := range []int{8, 1} {
				if g.MulMat(got, x, k, workers); !slices.Equal(got, want) {
					t.Errorf("%v, k=%d: wrong product with %d workers", simd.Active, k, workers)
				}
			}
		}
	}
}

func Example() {
	path, err := graph.FromEdges(3, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 1}})
	if err != nil {
		panic(err)
	}
	sums := make([]float64, 3)
	path.MulVec(sums, []float64{1, 10, 100}, 0)
	fmt.Println(path.Size(), path.Neighbors(nil, 1), sums)
	// Output: 2 [0 2] [10 101 10]
}
