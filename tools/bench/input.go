package main

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/naive"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/schemes"
	"github.com/vertexnom/vertexnom/sim"
)

// scale is one of the paper's simulations.
type scale struct {
	name      string
	alpha     float64
	seeds     int // all of the target
	ambiguous []int
}

var (
	small  = scale{"small", 1, 4, []int{8, 5, 4}}
	medium = scale{"medium", 0.3, 20, []int{200, 150, 150}}
	large  = scale{"large", 0.13, 40, []int{4000, 3000, 3000}}
)

func newRand() *rand.Rand { return stream.New(1, "bench") }

func (s scale) model() sim.Model {
	m := sim.Model{Lambda: [][]float64{{0.5, 0.3, 0.4}, {0.3, 0.8, 0.6}, {0.4, 0.6, 0.3}}, Sizes: slices.Clone(s.ambiguous)}
	m.Sizes[0] += s.seeds
	for _, row := range m.Lambda {
		for j, p := range row {
			row[j] = s.alpha*p + (1-s.alpha)*0.5
		}
	}
	return m
}

// input is one draw of a scale.
type input struct {
	scale
	problem schemes.Problem
	blocks  []int
	labels  []int // -1 but for the seeds
}

func (s scale) draw(ctx context.Context) (*input, error) {
	m := s.model()
	rng := newRand()
	g, blocks, err := m.Sample(ctx, rng, 0)
	if err != nil {
		return nil, err
	}
	in := &input{s, schemes.Problem{Graph: g, Sizes: m.Sizes, Lambda: m.Lambda}, blocks, slices.Repeat([]int{-1}, len(blocks))}
	seeds, err := sim.DrawSeeds(rng, blocks, []int{s.seeds})
	for _, v := range seeds {
		in.problem.Seeds, in.labels[v] = append(in.problem.Seeds, schemes.Seed{Vertex: v}), 0
	}
	return in, err
}

func (in *input) naive() *naive.Model {
	return naive.New(in.problem.Graph, in.labels, in.ambiguous, in.problem.Lambda)
}

// adjacency returns the adjacency matrix with a byte for each entry.
func (in *input) adjacency() []byte {
	n := len(in.blocks)
	matrix, buf := make([]byte, n*n), make([]int32, 0, n)
	for v := range n {
		for _, u := range in.problem.Graph.Neighbors(buf, v) {
			matrix[v*n+int(u)] = 1
		}
	}
	return matrix
}

// nominate returns the scheme's result and its median time.
func (in *input) nominate(ctx context.Context, s schemes.Scheme) (r *schemes.Result, seconds float64, err error) {
	seconds, err = median(func() (err error) {
		r, err = schemes.Nominate(ctx, s, in.problem, newRand())
		return err
	})
	return r, seconds, err
}
