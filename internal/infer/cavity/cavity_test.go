package cavity

import (
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/simd"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func randomMatrix(rng *rand.Rand, rows, cols int) dense.Matrix {
	m := dense.New(rows, cols)
	for i := range m.Data {
		m.Data[i] = math.Exp(rng.NormFloat64())
	}
	return m
}

func randomFactors(rng *rand.Rand, k int) Factors {
	f := randomMatrix(rng, k, k)
	for a := range k {
		for b := range a {
			f.Row(a)[b] = f.Row(b)[a]
		}
	}
	return NewFactors(f)
}

func mustGraph(t testing.TB, n int, edges []graph.Edge) *graph.Graph {
	t.Helper()
	g, err := graph.FromEdges(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// propagate makes some passes, in two ranges, with beliefs that are the local weights times the messages.
func propagate(g *graph.Graph, local dense.Matrix, f Factors, passes int, step float64) (q, logs, counts dense.Matrix, logZ float64) {
	k, n := local.Rows, local.Cols
	m, beliefs := New(g), new(Beliefs)
	m.Reset(k)
	beliefs.Reset(n, k)
	q, logs, counts = dense.New(k, n), dense.New(k, n), dense.New(k, k)
	for pass := range passes {
		for i, x := range local.Data {
			q.Data[i] = math.Log(x) + logs.Data[i]
		}
		dense.Softmax(q)
		beliefs.Set(0, q)
		p, rest := Pass{beliefs, f, pass == 0, step}, dense.New(k, k)
		logZ = m.Update(p, 0, logs.Slice(0, k, 0, n/3), counts) + m.Update(p, n/3, logs.Slice(0, k, n/3, n), rest)
		floats.Add(counts.Data, rest.Data)
	}
	return q, logs, counts, logZ
}

func TestOnAForestTheResultsAreExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	edges := []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 1, V: 3}, {U: 3, V: 4}, {U: 5, V: 6}}
	const n, k = 8, 3
	local, f := randomMatrix(rng, k, n), randomFactors(rng, k)
	wantQ, wantCounts, total := dense.New(k, n), dense.New(k, k), 0.0
	for code := range int(math.Pow(k, n)) {
		var labels [n]int
		weight := 1.0
		for v := range labels {
			labels[v], code = code%k, code/k
			weight *= local.Row(labels[v])[v]
		}
		for _, e := range edges {
			weight *= f.At(labels[e.U], labels[e.V])
		}
		total += weight
		for v, a := range labels {
			wantQ.Row(a)[v] += weight
		}
		for _, e := range edges {
			wantCounts.Row(labels[e.U])[labels[e.V]] += weight
			wantCounts.Row(labels[e.V])[labels[e.U]] += weight
		}
	}
	floats.Scale(1/total, wantQ.Data)
	floats.Scale(1/total, wantCounts.Data)

	q, logs, counts, logZ := propagate(mustGraph(t, n, edges), local, f, 40, 0.7)
	if !floats.EqualApprox(q.Data, wantQ.Data, 1e-5) || !floats.EqualApprox(counts.Data, wantCounts.Data, 1e-5) {
		t.Errorf("beliefs %.4f, want %.4f; counts %.4f, want %.4f", q.Data, wantQ.Data, counts.Data, wantCounts.Data)
	}
	// The Bethe formula for the partition function, in which each edge is counted from both ends.
	for i, x := range local.Data {
		logs.Data[i] += math.Log(x)
	}
	if bethe := dense.Softmax(logs) + logZ/2; math.Abs(bethe-math.Log(total)) > 1e-4 {
		t.Errorf("log Z = %v, want %v", bethe, math.Log(total))
	}
}

func TestTheKernelsAgreeWithTheirTwin(t *testing.T) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	rng := rand.New(rand.NewPCG(2, 1))
	const n = 701
	var edges []graph.Edge
	for v := range int32(n - 10) { // the hub's product leaves single precision, and the last vertices are isolated
		edges = append(edges, graph.Edge{U: 0, V: v}, graph.Edge{U: v, V: rng.Int32N(n - 10)})
	}
	g := mustGraph(t, n, edges)
	for _, k := range []int{2, 3, 4, 5, 8, 9, 16, 17, 24, 25} {
		local, f := randomMatrix(rng, k, n), randomFactors(rng, k)
		simd.Active = simd.Go
		_, wantLogs, wantCounts, wantZ := propagate(g, local, f, 3, 0.8)
		for _, simd.Active = range simd.Supported() {
			_, logs, counts, logZ := propagate(g, local, f, 3, 0.8)
			if !floats.EqualApprox(logs.Data, wantLogs.Data, 1e-4) || !floats.EqualApprox(counts.Data, wantCounts.Data, 1e-4) || math.Abs(logZ-wantZ) > 0.01 {
				t.Errorf("%d blocks, %s: the results differ; log Z is %v and %v", k, simd.Active, logZ, wantZ)
			}
			if sum := floats.Sum(counts.Data); math.Abs(sum-2*float64(g.Size())) > 0.05 {
				t.Errorf("%d blocks, %s: the counts add up to %v for %d edges", k, simd.Active, sum, g.Size())
			}
		}
	}
}

// The checksum is that of the kernels for AVX2.
func TestTheKernelsOfAllProcessorsRoundAlike(t *testing.T) {
	if simd.Active == simd.Go {
		t.Skip("no assembly is in use")
	}
	const n = 50
	rng, sum := rand.New(rand.NewPCG(4, 1)), crc32.NewIEEE()
	edges := make([]graph.Edge, 4*n)
	for i := range edges {
		edges[i] = graph.Edge{U: rng.Int32N(n), V: rng.Int32N(n)}
	}
	m := New(mustGraph(t, n, edges))
	for _, k := range []int{3, 4, 7, 13, 24} {
		p, counts := Pass{new(Beliefs), randomFactors(rng, k), true, 0.8}, dense.New(k, k)
		m.Reset(k)
		p.Beliefs.Reset(n, k)
		for range 3 {
			p.Beliefs.Set(0, randomMatrix(rng, k, n))
			m.Update(p, 0, dense.New(k, n), counts)
			p.Fresh = false
		}
		fmt.Fprint(sum, counts.Data, m.values[:2*width(k)*m.offsets[n]])
	}
	if got := sum.Sum32(); got != 0xdd30b876 {
		t.Errorf("the checksum with %v is %#x", simd.Active, got)
	}
}

func BenchmarkUpdate(b *testing.B) {
	const n, degree, piece = 100_000, 20, 500
	rng := rand.New(rand.NewPCG(3, 1))
	edges := make([]graph.Edge, n*degree/2)
	for i := range edges {
		edges[i] = graph.Edge{U: rng.Int32N(n), V: rng.Int32N(n)}
	}
	m := New(mustGraph(b, n, edges))
	for _, k := range []int{3, 8, 16} {
		for _, counts := range []dense.Matrix{{}, dense.New(k, k)} {
			b.Run(fmt.Sprintf("k=%d/counted=%v", k, counts.Rows > 0), func(b *testing.B) {
				p, logs := Pass{new(Beliefs), randomFactors(rng, k), true, 0.8}, dense.New(k, piece)
				m.Reset(k)
				p.Beliefs.Reset(n, k)
				p.Beliefs.Set(0, randomMatrix(rng, k, n))
				for ; b.Loop(); p.Fresh = false {
					for lo := 0; lo < n; lo += piece {
						m.Update(p, lo, logs, counts)
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*n*degree), "ns/message")
			})
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	const n, k = 20, 5
	rng := rand.New(rand.NewPCG(3, 1))
	edges := make([]graph.Edge, 5*n)
	for i := range edges {
		edges[i] = graph.Edge{U: rng.Int32N(n), V: rng.Int32N(n)}
	}
	m, p := New(mustGraph(b, n, edges)), Pass{new(Beliefs), randomFactors(rng, k), true, 0.8}
	m.Reset(k)
	p.Beliefs.Reset(n, k)
	p.Beliefs.Set(0, randomMatrix(rng, k, n))
	logs, counts := dense.New(k, n), dense.New(k, k)
	for _, simd.Active = range simd.Supported() {
		b.Run("Messages/"+simd.Active.String(), func(b *testing.B) {
			for b.Loop() {
				m.Update(p, 0, logs, counts)
			}
		})
	}
}
