package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/graph/graphio"
)

// This file has the work whose peak memory is reported. Each runs in a process
// of its own, which prints seconds, its answer, and MiB.

const childFlag = "--child"

func (b *bench) inChild(args ...string) ([]float64, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return numbersFrom(exec.CommandContext(b.ctx, self, append([]string{childFlag}, args...)...))
}

func child(task string, args []string) error {
	debug.SetGCPercent(50) // as runexp does
	if err := map[string]func([]string) error{"read": readOnce, "scale": scaleOnce}[task](args); err != nil {
		return err
	}
	status, err := os.ReadFile("/proc/self/status")
	peak := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if peak == nil {
		return errors.Join(errors.New("peak memory is only measured on Linux"), err)
	}
	var kib float64
	_, err = fmt.Sscan(string(peak[1]), &kib)
	fmt.Println(kib / 1024)
	return err
}

func readOnce(args []string) error {
	var order, size int
	seconds, err := median(func() error {
		network, err := graphio.ReadFile(args[0], graphio.Options{})
		if err == nil {
			order, size = network.Graph.Order(), network.Graph.Size()
		}
		return err
	})
	fmt.Println(seconds, order, size)
	return err
}

func (b *bench) reading() error {
	path := filepath.Join(b.dir, "edges")
	for _, edges := range []int{1e6, 1e7} {
		if err := writeEdges(path, edges); err != nil {
			return err
		}
		ours, err := b.inChild("read", path)
		if err != nil {
			return err
		}
		var theirPeak float64
		agrees := func(answer []float64) bool {
			theirPeak = answer[0]
			return slices.Equal(answer[1:], ours[1:3])
		}
		work := fmt.Sprintf("reading %d million named edges", edges/1e6)
		if err := b.race(work, ours[0], map[string]any{}, agrees, peer{"python-igraph Read_Ncol", "peers.py", "reading"}); err != nil {
			return err
		}
		fmt.Printf("%-34s %6.0f MiB  %-32s %6.0f MiB\n", "  peak memory", ours[3], "", theirPeak)
	}
	return nil
}

// writeEdges writes a random edge list of mean degree 20.
func writeEdges(path string, edges int) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w, rng := bufio.NewWriter(f), newRand()
	for range edges {
		fmt.Fprintf(w, "user%d user%d\n", rng.IntN(edges/10), rng.IntN(edges/10))
	}
	return errors.Join(w.Flush(), f.Close())
}

// scaleOnce runs one scheme of the scale config at one size, into a folder, with any further settings.
func scaleOnce(args []string) error {
	scheme, vertices, dir := args[0], args[1], args[2]
	set := append([]string{"ambiguous_total=" + vertices}, args[3:]...)
	for _, other := range scaleSchemes {
		if other != scheme {
			set = append(set, other+".max_vertices=1")
		}
	}
	plan, err := experiments.Load(context.Background(), "scale", experiments.LoadOptions{Set: set, NMC: 3})
	if err != nil {
		return err
	}
	results, err := plan.Run(context.Background(), dir, experiments.RunOptions{FailFast: true})
	if err != nil {
		return err
	}
	var seconds, precision float64
	records := results.Records(plan.Rows[0])
	for _, r := range records {
		seconds, precision = seconds+r.Seconds/float64(len(records)), precision+r.AP/float64(len(records))
	}
	fmt.Println(seconds, precision, float64(records[0].Targets)/float64(records[0].Listed))
	return nil
}

var scaleSchemes = []string{"spectral", "extended-spectral", "canonical-sampling", "auto"}

// allEvidence adds weights, directions and 50 attributes to the graphs.
var allEvidence = []string{
	"weights=[[2, 1, 1], [1, 2, 1], [1, 1, 2]]", "direction=[[0.6, 0.8, 0.4], [0.4, 0.6, 0.8], [0.8, 0.4, 0.6]]",
	"attribute_means=[[1, 0], [0, 1], [0, 0]]", "noise_attributes=48",
}

func (b *bench) scale() error {
	for _, scheme := range scaleSchemes {
		sizes := []string{"1e5", "1e6"}
		if scheme == "spectral" {
			sizes = append(sizes, "1e7")
		}
		if err := b.grow(scheme, sizes); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) evidence() error { return b.grow("auto", []string{"1e5", "1e6"}, allEvidence...) }

// grow prints the cost of a scheme at each size.
func (b *bench) grow(scheme string, sizes []string, settings ...string) error {
	fmt.Printf("\n%-20s %9s %10s %9s %7s %7s %10s\n", "3 replicates of", "vertices", "time", "growth", "MAP", "chance", "peak")
	before, name := 0.0, scheme
	if settings != nil {
		name += ", all evidence"
	}
	for _, size := range sizes {
		r, err := b.inChild(append([]string{"scale", scheme, size, filepath.Join(b.dir, name+size)}, settings...)...)
		if err != nil {
			return err
		}
		growth := ""
		if before > 0 {
			growth = fmt.Sprintf("%.1f×", r[0]/before)
		}
		fmt.Printf("%-20s %9s %8.3g s %9s %7.3f %7.2f %6.0f MiB\n", name, size, r[0], growth, r[1], r[2], r[3])
		before = r[0]
	}
	return nil
}
