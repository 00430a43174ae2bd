package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vertexnom/vertexnom/schemes"
)

// hubGraph is a sparse graph whose degrees have a Pareto tail (Chung and Lu 2002), with further
// edges within each of some blocks. The blocks are the first vertices, and the first is the target.
type hubGraph struct {
	name                     string
	blocks, size             int
	outerDegree, innerDegree int
}

const hubOrder, hubSeeds = 40_000, 12

// write writes the edges and the seeds.
func (h hubGraph) write(edgesPath, seedsPath string) error {
	rng := newRand()
	weights := make([]float64, hubOrder)
	for v := range weights {
		weights[v] = math.Min(distuv.Pareto{Xm: 1, Alpha: 1.4, Src: rng}.Rand(), 2000)
	}
	var edges, seeds bytes.Buffer
	linked := make([]float64, hubOrder)
	link := func(first, size, degree int) {
		ends := distuv.NewCategorical(weights[first:first+size], rng)
		for range size * degree / 2 {
			if u, v := first+int(ends.Rand()), first+int(ends.Rand()); u != v {
				fmt.Fprintln(&edges, u, v)
				linked[u], linked[v] = 1, 1
			}
		}
	}
	link(0, hubOrder, h.outerDegree)
	for block := range h.blocks {
		link(block*h.size, h.size, h.innerDegree)
	}
	first, err := floats.Find(nil, func(x float64) bool { return x > 0 }, linked, hubSeeds)
	for _, v := range first {
		fmt.Fprintln(&seeds, v)
	}
	return errors.Join(err, os.WriteFile(edgesPath, edges.Bytes(), 0o666), os.WriteFile(seedsPath, seeds.Bytes(), 0o666))
}

// precision returns the average precision of a list that nominate printed.
func (h hubGraph) precision(list []byte) (float64, error) {
	rows, err := csv.NewReader(bytes.NewReader(list)).ReadAll()
	if err != nil {
		return 0, err
	}
	var hits []bool
	for _, row := range rows[1:] {
		v, err := strconv.Atoi(row[1])
		if err != nil {
			return 0, err
		}
		hits = append(hits, v < h.size)
	}
	return schemes.AveragePrecision(hits), nil
}

// hubs times the whole nominate command, from a few seeds of the target alone, beside the release.
func (b *bench) hubs() error {
	programs, err := b.both()
	if err != nil {
		return err
	}
	edges := filepath.Join(b.dir, "hubs.txt")
	seeds := filepath.Join(b.dir, "seeds.txt")
	for _, h := range []hubGraph{{"a target of 400", 1, 400, 8, 4}, {"a target of 2000", 1, 2000, 8, 6}, {"eight blocks", 8, 5000, 4, 6}} {
		if err := h.write(edges, seeds); err != nil {
			return err
		}
		var seconds, precisions [2]float64
		for i, p := range programs {
			var u usage
			if seconds[i], err = median(func() (err error) {
				u, err = measure(exec.CommandContext(b.ctx, p.path, "nominate", "--graph", edges, "--seeds", seeds))
				return err
			}); err != nil {
				return err
			}
			if precisions[i], err = h.precision(u.stdout); err != nil {
				return err
			}
		}
		printRatio("auto with hubs, "+h.name, seconds[0], b.release, seconds[1])
		fmt.Printf("%-34s %10.3f  %-32s %10.3f\n", "  average precision", precisions[0], "", precisions[1])
	}
	return nil
}
