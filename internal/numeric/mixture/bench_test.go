package mixture

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vertexnom/vertexnom/internal/infer/embed"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/sim"
)

// embedded draws and embeds a block model, since EM's iteration counts depend
// on how the clusters overlap.
func embedded(b *testing.B, model sim.Model, seeds []int, dim int) (dense.Matrix, []int) {
	rng := newRand(1)
	g, blocks, err := model.Sample(b.Context(), rng, 0)
	check(b, err)
	e, err := embed.Compute(b.Context(), g, embed.Adjacency, dim, rng, 0)
	check(b, err)
	chosen, err := sim.DrawSeeds(rng, blocks, seeds)
	check(b, err)
	labels := slices.Repeat([]int{Unknown}, len(blocks))
	for _, v := range chosen {
		labels[v] = blocks[v]
	}
	return e.Points, labels
}

func benchmarkSearch(b *testing.B, points dense.Matrix, labels []int, opt Options) {
	rng := rand.New(rand.NewPCG(1, 2))
	b.ReportAllocs()
	for b.Loop() {
		_, err := Search(b.Context(), points, labels, opt, rng)
		check(b, err)
	}
}

// The large graph of the paper's Table 4, on one core.
func BenchmarkLarge(b *testing.B) {
	lambda := [][]float64{{0.5, 0.474, 0.487}, {0.474, 0.539, 0.513}, {0.487, 0.513, 0.474}}
	points, labels := embedded(b, sim.Model{Lambda: lambda, Sizes: []int{4040, 3000, 3000}}, []int{40, 0, 0}, 3)
	benchmarkSearch(b, points, labels, Options{MaxComponents: 4, Workers: 1})
}

// The graph of the paper's Table 5, on one core.
func BenchmarkTenBlocks(b *testing.B) {
	model := sim.Model{Sizes: slices.Repeat([]int{120}, 10)}
	for i := range 10 {
		row := make([]float64, 10)
		for j := range row {
			row[j] = 0.3 - 0.03*float64(min(max(i-j, j-i), 3))
		}
		model.Lambda = append(model.Lambda, row)
	}
	points, labels := embedded(b, model, slices.Repeat([]int{20}, 10), 20)
	for _, dim := range []int{2, 5, 10, 20} {
		b.Run(fmt.Sprint("dim=", dim), func(b *testing.B) {
			opt := Options{Models: []string{"VVV", "EEE", "VII", "EII"}, Workers: 1}
			benchmarkSearch(b, points.Slice(0, dim, 0, points.Cols), labels, opt)
		})
	}
}

// A million vertices of mean degree 20, on all cores.
func BenchmarkMillion(b *testing.B) {
	const in, out = 44e-6, 7e-6
	lambda := [][]float64{{in, out, out}, {out, in, out}, {out, out, in}}
	points, labels := embedded(b, sim.Model{Lambda: lambda, Sizes: []int{400_000, 300_000, 300_000}}, []int{100, 0, 0}, 3)
	benchmarkSearch(b, points, labels, Options{MaxComponents: 4})
}
