package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/vertexnom/vertexnom/internal/infer/match"
	"github.com/vertexnom/vertexnom/internal/study"
)

// faq times one start of plain FAQ on the sides of a larva's brain, in some random orders of the vertices.
// With GRASPOLOGIC set, PYTHON must have that package too.
func (b *bench) faq() error {
	graphs, err := study.ReadPairedDataset(b.ctx, "sides-maggot", io.Discard)
	if err != nil {
		return err
	}
	peers := []peer{{"SciPy quadratic_assignment", "peers.py", "faq"}}
	if os.Getenv("GRASPOLOGIC") != "" {
		peers = append(peers, peer{"graspologic graph_match", "peers.py", "graspologic_faq"})
	}
	defer oneCore()()
	const orders = 3
	seconds := make([]float64, 1+len(peers))
	found := make([]float64, 1+len(peers))
	for order := range uint64(orders) {
		p, _, err := graphs.Problem(order)
		if err != nil {
			return err
		}
		truth := p.Known
		p.Known = nil
		add := func(who int, took float64, matchOf func(v int) int) {
			seconds[who] += took / orders
			for _, pair := range truth {
				if matchOf(pair.A) == pair.B {
					found[who] += 1 / float64(orders*len(truth))
				}
			}
		}
		var r *match.Result
		took, err := median(func() (err error) {
			r, err = match.FAQ(b.ctx, p, false)
			return err
		})
		if err != nil {
			return err
		}
		add(0, took, func(v int) int { return r.Matches[v] })
		for i, other := range peers {
			took, answer, err := b.ask(other, map[string]any{"graphs": denseWeights(p)})
			if err != nil {
				return err
			}
			add(1+i, took, func(v int) int { return int(answer[v]) })
		}
	}
	for i, other := range peers {
		printRatio("plain FAQ, 620 pairs, one core", seconds[0], other.name, seconds[1+i])
		fmt.Printf("%-34s %10.3f  %-32s %10.3f\n", "  pairs found", found[0], "", found[1+i])
	}
	return nil
}

// denseWeights returns the matrices within the two sides, one after the other.
func denseWeights(p *match.Problem) []float64 {
	n := p.Orders[0]
	entries := make([]float64, 2*n*n)
	for side, weights := range p.Relations[0].Weights {
		weights.Each(func(i, j int32, weight float32) { entries[(side*n+int(i))*n+int(j)] = float64(weight) })
	}
	return entries
}

// matching times the whole match command on two copies of a sparse graph, which each keep 80% of its edges.
func (b *bench) matching() error {
	const order, degree, known = 100_000, 20, 1000
	rng := newRand()
	var texts [3]bytes.Buffer
	for range order * degree / 2 {
		u, v := rng.IntN(order), rng.IntN(order)
		for side := range 2 {
			if rng.Float64() < 0.8 {
				fmt.Fprintf(&texts[side], "v%d,v%d\n", u, v)
			}
		}
	}
	for v := range known {
		fmt.Fprintf(&texts[2], "v%d,v%d\n", v, v)
	}
	ours, err := b.build("")
	args := []string{"match"}
	for i, flag := range []string{"graph", "other", "pairs"} {
		path := filepath.Join(b.dir, flag+".csv")
		err = errors.Join(err, os.WriteFile(path, texts[i].Bytes(), 0o666))
		args = append(args, "--"+flag, path)
	}
	if err != nil {
		return err
	}
	u, failure := measure(exec.CommandContext(b.ctx, ours.path, args...))
	rows, err := csv.NewReader(bytes.NewReader(u.stdout)).ReadAll()
	if err = cmp.Or(failure, err); err != nil {
		return err
	}
	right := 0.0
	for _, row := range rows {
		if row[0] == row[2] {
			right++
		}
	}
	fmt.Printf("%-34s %8.3g s  %.0f MiB, %.4f of the pairs found\n", "match, 100000 vertices", u.seconds, u.mib, right/(order-known))
	return nil
}
