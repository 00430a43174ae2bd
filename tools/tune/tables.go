package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/sim"
)

// table is a simulated file with a row for each event. Its rows are drawn for each edge of a block model.
type table struct {
	setting
	directed bool
	// amounts returns those of the rows from a vertex of one block to one of another.
	amounts func(rng *rand.Rand, from, to int) []float64
}

// tableKinds draw tables. In about a quarter of them, what the rows record is noise.
var tableKinds = []struct {
	name  string
	count int
	draw  func(*rand.Rand) table
}{{"logs", 14, drawLog}, {"own records", 24, drawOwnRecords}, {"odd accounts", 20, drawOddAccounts}, {"signs", 18, drawSigns}}

// drawLog has more rows, or greater amounts, within the blocks.
func drawLog(rng *rand.Rand) table {
	which := rng.IntN(3)
	t := table{setting: plain(eitherModel(rng, []float64{1.2, 0.2, 0.2}[which])), directed: rng.IntN(2) == 0}
	usual := logUniform(rng, 0.3, 3)
	ratio := logUniform(rng, 2, 6)
	hasAmounts := which == 2 || rng.IntN(2) == 0
	t.amounts = func(rng *rand.Rand, from, to int) (amounts []float64) {
		factors := [3]float64{1, 1, 1}
		if from == to {
			factors[which] = ratio
		}
		for range 1 + int(usual*factors[1]*rng.ExpFloat64()) {
			amounts = append(amounts, 1)
			if hasAmounts {
				amounts[len(amounts)-1] = factors[2] * math.Exp(rng.NormFloat64())
			}
		}
		return amounts
	}
	return t
}

// drawOwnRecords has a small target that the edges hardly show. The amounts that it sends or receives have another size and spread.
func drawOwnRecords(rng *rand.Rand) table {
	n := logUniform(rng, 500, 8000)
	share := logUniform(rng, 0.04, 0.2)
	t := table{setting: plain(partition(rng, []int{int(n * share), int(n * (1 - share))}, logUniform(rng, 0.02, 1))), directed: rng.IntN(4) > 0}
	if rng.IntN(2) == 0 {
		t.Layers[0] = withHubs(rng, t.Layers[0])
	}
	shift := logUniform(rng, 0.7, 3) * float64(1-2*rng.IntN(2))
	spread := logUniform(rng, 0.2, 1.5)
	marked := logUniform(rng, 0.4, 1)
	if rng.IntN(3) == 0 {
		t.setting = plain(eitherModel(rng, 1.2))
		marked = 0
	}
	repeats := float64(rng.IntN(2))
	sends := rng.IntN(2) == 0
	t.amounts = func(rng *rand.Rand, from, to int) (amounts []float64) {
		for range 1 + int(repeats*rng.ExpFloat64()) {
			x := rng.NormFloat64()
			if (sends && from == 0 || !sends && to == 0) && rng.Float64() < marked {
				x = shift + spread*x
			}
			amounts = append(amounts, math.Exp(x))
		}
		return amounts
	}
	return t
}

// drawOddAccounts has a small target of which nearly every member stands out, in one of a few ways. Its members
// also have more edges, as the participants of a fraud do, so that other predictors find some of them.
func drawOddAccounts(rng *rand.Rand) table {
	n := logUniform(rng, 1000, 10000)
	share := logUniform(rng, 0.02, 0.12)
	d := logUniform(rng, 6, 20)
	inside := d / n * logUniform(rng, 1, 1/share)
	across := d / n * logUniform(rng, 1, 1.5)
	model := sim.Model{Sizes: []int{int(n * share), int(n * (1 - share))}, Lambda: [][]float64{{inside, across}, {across, d / n}}}
	t := table{setting: plain(withHubs(rng, model)), directed: true}
	sent := logUniform(rng, 1.5, 4)
	received := logUniform(rng, 0.3, 3)
	repeats := logUniform(rng, 0.2, 1)
	t.amounts = func(rng *rand.Rand, from, to int) (amounts []float64) {
		for range 1 + int(repeats*rng.ExpFloat64()) {
			x := rng.Float64()
			if from == 0 && rng.IntN(3) > 0 {
				x -= sent / 2
			} else if to == 0 {
				x *= received
			}
			amounts = append(amounts, math.Exp(x))
		}
		return amounts
	}
	return t
}

// drawSigns has negative edges that lie mostly between the blocks, point to the target, lie within the blocks, or lie anywhere.
func drawSigns(rng *rand.Rand) table {
	which := rng.IntN(6)
	blocks := sizes(rng, logUniform(rng, 60, 3000), 2+rng.IntN(4))
	t := table{setting: plain(partition(rng, blocks, []float64{0, 0.3, 0.3, 1, 2, 3}[which])), directed: which == 2 || rng.IntN(2) == 0}
	rare := logUniform(rng, 0.02, 0.15)
	common := logUniform(rng, 0.4, 0.95)
	most := 1 + 9*rng.IntN(2)
	t.amounts = func(rng *rand.Rand, from, to int) []float64 {
		chance := rare
		size := float64(1 + rng.IntN(most))
		if which < 2 && from != to || which == 2 && to == 0 || which == 3 && from == to || which == 5 {
			chance = common
		}
		if rng.Float64() < chance {
			size = -size
		}
		return []float64{size}
	}
	return t
}

// sample writes the rows, and reads them as a user's file is read.
func (t table) sample(ctx context.Context, rng *rand.Rand) (*network, classes, error) {
	layers, blocks, err := t.Sample(ctx, rng, 1)
	if err != nil {
		return nil, nil, err
	}
	var text bytes.Buffer
	for v := range blocks { // a loop is dropped, but numbers its vertex
		fmt.Fprintln(&text, v, v, 1)
	}
	for u := range blocks {
		for _, v := range layers[0].Graph.Neighbors(nil, u) {
			if int(v) < u {
				continue
			}
			e := graph.Edge{U: int32(u), V: v}
			if rng.IntN(2) == 0 {
				e.U, e.V = e.V, e.U
			}
			for _, amount := range t.amounts(rng, blocks[e.U], blocks[e.V]) {
				fmt.Fprintln(&text, e.U, e.V, float32(amount))
			}
		}
	}
	read, err := graphio.Read(&text, "table", graphio.Options{
		Format: "edgelist", Header: "no", EdgeColumns: [2]string{"1", "2"}, WeightColumn: "3", Directed: t.directed, Undirected: !t.directed,
	})
	if err != nil {
		return nil, nil, err
	}
	n, err := newNetwork(read.Graph, read.Arcs, nil, nil)
	return n, blocks, err
}
