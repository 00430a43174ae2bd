package graph_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/host/simd"
)

func benchmarkProducts(b *testing.B, g *graph.Graph, columns ...int) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	for _, k := range columns {
		for _, simd.Active = range simd.Supported() {
			b.Run(fmt.Sprintf("n=%d/k=%d/%v", g.Order(), k, simd.Active), func(b *testing.B) {
				x, dst := make([]float64, g.Order()*k), make([]float64, g.Order()*k)
				for i := range x {
					x[i], dst[i] = float64(i%7)/7, 1
				}
				g.MulMat(dst, x, k, 1) // the first product may do more
				for b.Loop() {
					g.MulMat(dst, x, k, 1)
				}
			})
		}
	}
}

func BenchmarkDenseProduct(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, n := range []int{520, 1200, 10040} {
		g, err := graph.FromRows(n, 1, func(_ int, row []uint64) {
			for i := range row {
				row[i] = rng.Uint64()
			}
		})
		if err != nil {
			b.Fatal(err)
		}
		benchmarkProducts(b, g, 1, 2, 3, 12)

		// The floor for a product: a vectorised read of as many bytes.
		matrix := bytes.Repeat([]byte{1}, 8*n*len(g.Row(0)))
		b.Run(fmt.Sprintf("n=%d/stream", n), func(b *testing.B) {
			for b.Loop() {
				if bytes.IndexByte(matrix, 0) >= 0 {
					b.Fatal("the read stopped early")
				}
			}
		})
	}
}

func BenchmarkSparseProduct(b *testing.B) {
	for _, n := range []int{1e5, 1e6} {
		benchmarkProducts(b, build(b, n, randomEdges(rand.New(rand.NewPCG(1, 0)), n, 10*n)), 1, 3, 10, 40)
	}
}

func BenchmarkFromEdges(b *testing.B) {
	const n = 1e6
	edges := randomEdges(rand.New(rand.NewPCG(1, 0)), n, 10*n)
	for b.Loop() {
		build(b, n, edges)
	}
}

func BenchmarkKernels(b *testing.B) {
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	const n, k = 1000, 6
	g := build(b, n, randomEdges(rand.New(rand.NewPCG(1, 0)), n, 3*n))
	x, dst := make([]float64, n*k), make([]float64, n*k)
	for _, simd.Active = range simd.Supported() {
		b.Run("SumRows/"+simd.Active.String(), func(b *testing.B) {
			for b.Loop() {
				g.MulMat(dst, x, k, 1)
			}
		})
	}
}
