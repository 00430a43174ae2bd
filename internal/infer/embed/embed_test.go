package embed_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/embed"
	"github.com/vertexnom/vertexnom/sim"
)

var kinds = []embed.Kind{embed.Adjacency, embed.Laplacian}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// planted has k blocks of one size, with one probability within and one between.
func planted(k, size int, within, between float64) sim.Model {
	m := sim.Model{Sizes: slices.Repeat([]int{size}, k)}
	for i := range k {
		m.Lambda = append(m.Lambda, slices.Repeat([]float64{between}, k))
		m.Lambda[i][i] = within
	}
	return m
}

// paper is the three-block model of Yoder et al., shrunk towards one half.
func paper(signal float64, sizes ...int) sim.Model {
	lambda := [][]float64{{.5, .3, .4}, {.3, .8, .6}, {.4, .6, .3}}
	for _, row := range lambda {
		floats.Scale(signal, row)
		floats.AddConst((1-signal)/2, row)
	}
	return sim.Model{Lambda: lambda, Sizes: sizes}
}

func draw(tb testing.TB, m sim.Model) *graph.Graph {
	tb.Helper()
	g, _, err := m.Sample(tb.Context(), seeded(1), 0)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

func build(tb testing.TB, n int, adjacent func(u, v int32) bool) *graph.Graph {
	tb.Helper()
	var edges []graph.Edge
	for u := range int32(n) {
		for v := range u {
			if adjacent(u, v) {
				edges = append(edges, graph.Edge{U: u, V: v})
			}
		}
	}
	g, err := graph.FromEdges(n, edges)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

func compute(tb testing.TB, g *graph.Graph, kind embed.Kind, dim, workers int) *embed.Embedding {
	tb.Helper()
	e, err := embed.Compute(tb.Context(), g, kind, dim, seeded(2), workers)
	if err != nil {
		tb.Fatal(err)
	}
	return e
}

// byDefinition embeds with gonum's full decomposition; a row is a vertex.
func byDefinition(t *testing.T, g *graph.Graph, kind embed.Kind, dim int) *mat.Dense {
	n := g.Order()
	a, tau := mat.NewSymDense(n, nil), 2*float64(g.Size())/float64(n)
	for v := range n {
		for _, u := range g.Neighbors(nil, v) {
			a.SetSym(int(u), v, 1)
			if kind == embed.Laplacian {
				a.SetSym(int(u), v, 1/math.Sqrt((float64(g.Degree(int(u)))+tau)*(float64(g.Degree(v))+tau)))
			}
		}
	}
	var eig mat.EigenSym
	if !eig.Factorize(a, true) {
		t.Fatal("no reference decomposition")
	}
	values := eig.Values(nil)
	leading := slices.SortedFunc(slices.Values(values), func(x, y float64) int { return cmp.Compare(math.Abs(y), math.Abs(x)) })
	points := mat.NewDense(n, dim, nil)
	for v := range n {
		point := points.RawRowView(v)
		for i, value := range leading[:dim] {
			point[i] = eig.RawQ().At(v, slices.Index(values, value)) * math.Sqrt(math.Abs(value))
		}
		if kind == embed.Laplacian {
			floats.Scale(1/floats.Norm(point, 2), point)
		}
	}
	return points
}

func TestMatchesDefinition(t *testing.T) {
	for _, m := range []sim.Model{paper(1, 8, 3, 3), paper(1, 80, 60, 60), planted(2, 150, 0.05, 0.01)} {
		g := draw(t, m)
		for _, kind := range kinds {
			const dim = 5
			got, want := compute(t, g, kind, dim, 1), byDefinition(t, g, kind, dim)
			for i := range dim {
				column := mat.Col(nil, i, want)
				floats.Scale(math.Copysign(1, floats.Dot(column, got.Points.Row(i))), column)
				if d := floats.Distance(column, got.Points.Row(i), math.Inf(1)); !(d < 1e-5) {
					t.Errorf("sizes %v, kind %d: coordinate %d is off by %g", m.Sizes, kind, i, d)
				}
			}
		}
	}
}

func TestCoordinatesBeyondTheRankAreZero(t *testing.T) {
	for _, n := range []int{10, 200} {
		for rank, g := range map[int]*graph.Graph{
			0: build(t, n, func(_, _ int32) bool { return false }),
			2: build(t, n, func(u, v int32) bool { return (u+v)%2 == 1 }),
		} {
			for _, kind := range kinds {
				e := compute(t, g, kind, 5, 1)
				for i := range 5 {
					if norm := floats.Norm(e.Points.Row(i), 1); math.IsNaN(norm) || (norm == 0) != (i >= rank) {
						t.Errorf("n=%d, rank %d, kind %d: coordinate %d has norm %g", n, rank, kind, i, norm)
					}
				}
			}
		}
	}
}

func TestLaplacianLeavesUnreachedVerticesAtZero(t *testing.T) {
	rng := seeded(3)
	g := build(t, 110, func(u, v int32) bool { return u < 100 && rng.Float64() < 0.3 || u < 106 && v >= 100 && u == v+1 })
	points := compute(t, g, embed.Laplacian, 2, 1).Points
	for v := range g.Order() {
		length := math.Hypot(points.Row(0)[v], points.Row(1)[v])
		if v < 100 && !(math.Abs(length-1) < 1e-12) || v >= 100 && length != 0 {
			t.Errorf("vertex %d has length %g", v, length)
		}
	}
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	for _, m := range []sim.Model{planted(3, 900, 0.5, 0.3), planted(3, 5000, 0.003, 0.0005)} {
		g := draw(t, m)
		for _, kind := range kinds {
			if !reflect.DeepEqual(compute(t, g, kind, 3, 1), compute(t, g, kind, 3, 8)) {
				t.Errorf("sizes %v, kind %d: 1 and 8 workers differ", m.Sizes, kind)
			}
		}
	}
}

func TestBadDimensionIsRefused(t *testing.T) {
	g := draw(t, paper(1, 8, 3, 3))
	for _, dim := range []int{0, 15} {
		if _, err := embed.Compute(t.Context(), g, embed.Adjacency, dim, seeded(1), 1); err == nil {
			t.Errorf("dimension %d was accepted", dim)
		}
	}
}

func TestElbow(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   int
	}{
		{nil, 0}, {[]float64{3}, 1}, {[]float64{2, 2, 2}, 1}, {[]float64{100, 9, 8, 1, 1}, 1},
		{[]float64{10, 9, 8, 2, 1, 1}, 3}, {[]float64{6, 5, 4, 3, 2, 1}, 3}, {[]float64{5, 5, 5, 0}, 3},
	} {
		if got := embed.Elbow(c.values); got != c.want {
			t.Errorf("Elbow(%v) = %d, want %d", c.values, got, c.want)
		}
	}
}

func TestChooseDimFindsTheRank(t *testing.T) {
	for _, m := range []sim.Model{
		planted(2, 100, 0.5, 0.2), planted(2, 200, 0.1, 0.4), planted(5, 100, 0.6, 0.3),
		planted(10, 120, 0.6, 0.2), planted(4, 2000, 0.007, 0.001),
	} {
		g := draw(t, m)
		for _, kind := range kinds {
			if dim, err := embed.ChooseDim(t.Context(), g, kind, seeded(2), 0); err != nil || dim != len(m.Sizes) {
				t.Errorf("sizes %v, kind %d: dimension %d, error %v", m.Sizes, kind, dim, err)
			}
		}
	}
}

func TestChooseDimStaysOutOfTheNoise(t *testing.T) {
	g := draw(t, planted(2, 250, 0.4, 0.4))
	for _, kind := range kinds {
		if dim, err := embed.ChooseDim(t.Context(), g, kind, seeded(2), 0); err != nil || dim > 3 {
			t.Errorf("kind %d: dimension %d for a graph of rank 1, error %v", kind, dim, err)
		}
	}
}

func TestChooseDimFitsTinyGraphs(t *testing.T) {
	for n := 1; n < 8; n++ {
		g := build(t, n, func(u, v int32) bool { return u == v+1 })
		if dim, err := embed.ChooseDim(t.Context(), g, embed.Adjacency, seeded(2), 0); err != nil || dim < 1 || dim > n {
			t.Errorf("a path of %d: dimension %d, error %v", n, dim, err)
		}
	}
}

func BenchmarkCompute(b *testing.B) {
	for _, c := range []struct {
		model sim.Model
		dim   int
	}{
		{paper(1, 8, 3, 3), 3}, {paper(0.3, 220, 150, 150), 3}, {paper(0.13, 4040, 3000, 3000), 3},
		{planted(10, 120, 0.5, 0.4), 2}, {planted(10, 120, 0.5, 0.4), 10}, {planted(10, 120, 0.5, 0.4), 20},
		{planted(4, 25e3, 5e-4, 1e-4), 4}, {planted(4, 25e4, 5e-5, 1e-5), 4},
	} {
		b.Run(fmt.Sprintf("n=%d/dim=%d", order(c.model), c.dim), func(b *testing.B) {
			g, products := draw(b, c.model), 0
			for b.Loop() {
				products = compute(b, g, embed.Adjacency, c.dim, 0).Products
			}
			b.ReportMetric(float64(products), "products")
		})
	}
}

func BenchmarkChooseDim(b *testing.B) {
	g := draw(b, planted(4, 25e3, 5e-4, 1e-4))
	for b.Loop() {
		if _, err := embed.ChooseDim(b.Context(), g, embed.Adjacency, seeded(2), 0); err != nil {
			b.Fatal(err)
		}
	}
}

func order(m sim.Model) int {
	n := 0
	for _, size := range m.Sizes {
		n += size
	}
	return n
}
