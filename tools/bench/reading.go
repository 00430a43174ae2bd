package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/host/machine"
)

// readFile prints the median time of reading a graph, its order and its size. It runs in a
// process of its own, whose peak memory is reported.
func readFile(path string) error {
	defer runtime.KeepAlive(machine.TuneCollector()) // as runexp does
	var order, size int
	seconds, err := median(func() error {
		network, err := graphio.ReadFile(path, graphio.Options{})
		if err == nil {
			order = network.Graph.Order()
			size = network.Graph.Size()
		}
		return err
	})
	fmt.Println(seconds, order, size)
	return err
}

func (b *bench) reading() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	path := filepath.Join(b.dir, "edges")
	for _, edges := range []int{1e6, 1e7} {
		if err := writeEdges(path, edges); err != nil {
			return err
		}
		ours, used, err := numbersFrom(exec.CommandContext(b.ctx, self, "-read", path))
		if err != nil {
			return err
		}
		var theirPeak float64
		agrees := func(answer []float64) bool {
			theirPeak = answer[0]
			return slices.Equal(answer[1:], ours[1:])
		}
		work := fmt.Sprintf("reading %d million named edges", edges/1e6)
		if err := b.race(work, ours[0], map[string]any{}, agrees, peer{"python-igraph Read_Ncol", "peers.py", "reading"}); err != nil {
			return err
		}
		printMemory(used.mib, theirPeak)
	}
	return nil
}

// writeEdges writes a random edge list of mean degree 20.
func writeEdges(path string, edges int) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f)
	rng := newRand()
	for range edges {
		fmt.Fprintf(w, "user%d user%d\n", rng.IntN(edges/10), rng.IntN(edges/10))
	}
	return errors.Join(w.Flush(), f.Close())
}
