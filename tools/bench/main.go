// Bench times the product beside its peers and its last release on the same input,
// checks that their answers agree, and prints the ratios. Arguments select
// comparisons by name. It needs Debian's r-cran-rspectra, r-cran-mclust,
// r-cran-igraph, python3-scipy, python3-igraph and libopenblas0-pthread.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/vertexnom/vertexnom/internal/host/machine"
	"github.com/vertexnom/vertexnom/internal/host/simd"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// bench is the state of one comparison.
type bench struct {
	ctx     context.Context
	dir     string // for the files that peers read
	release string // the commit to compare with
}

var comparisons = []struct {
	name string
	run  func(*bench) error
}{
	{"paper", (*bench).paper},
	{"canonical", (*bench).canonical},
	{"sampling", (*bench).sampling},
	{"embedding", (*bench).embedding},
	{"mixture", (*bench).mixture},
	{"likelihood", (*bench).likelihood},
	{"propagation", (*bench).propagation},
	{"faq", (*bench).faq},
	{"matching", (*bench).matching},
	{"drawing", (*bench).drawing},
	{"cores", (*bench).cores},
	{"kernels", (*bench).kernels},
	{"product", (*bench).product},
	{"reading", (*bench).reading},
	{"hubs", (*bench).hubs},
	{"scale", (*bench).scale},
	{"evidence", (*bench).evidence},
}

func main() {
	release := flag.String("release", "", "the `commit` to compare with")
	read := flag.String("read", "", "only time the reading of this `file`")
	flag.Parse()
	var err error
	if *read != "" {
		err = readFile(*read)
	} else {
		err = run(*release, flag.Args())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(release string, args []string) (err error) {
	var names []string
	for _, c := range comparisons {
		names = append(names, c.name)
	}
	for _, arg := range args {
		if !slices.Contains(names, arg) {
			return fmt.Errorf("no comparison is called %q: %s", arg, suggest.Hint(arg, names))
		}
	}
	dir, err := os.MkdirTemp("", "runexp-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	fmt.Printf("%s, %d cores, %s kernels, %s\n\n", machine.CPU(), runtime.GOMAXPROCS(0), simd.Active, runtime.Version())
	fmt.Printf("%-34s %10s  %-32s %10s %9s\n", "work", "ours", "against", "theirs", "ratio")
	for _, c := range comparisons {
		if len(args) == 0 || slices.Contains(args, c.name) {
			if failure := c.run(&bench{context.Background(), dir, release}); failure != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", c.name, failure))
			}
		}
	}
	return err
}

func printRatio(work string, ours float64, peer string, theirs float64) {
	fmt.Printf("%-34s %8.3g s  %-32s %8.3g s %8.2f×\n", work, ours, peer, theirs, theirs/ours)
}

func printMemory(ours, theirs float64) {
	fmt.Printf("%-34s %6.0f MiB  %-32s %6.0f MiB\n", "  peak memory", ours, "", theirs)
}

// median returns the median seconds of f, over at least three calls and two
// seconds. The peers' scripts do the same.
func median(f func() error) (float64, error) {
	var seconds []float64
	for begun := time.Now(); len(seconds) < 3 || time.Since(begun) < 2*time.Second; {
		start := time.Now()
		if err := f(); err != nil {
			return 0, err
		}
		seconds = append(seconds, time.Since(start).Seconds())
	}
	slices.Sort(seconds)
	return seconds[len(seconds)/2], nil
}

// oneCore confines the runtime, collector included, until undo is called.
func oneCore() (undo func()) {
	before := runtime.GOMAXPROCS(1)
	return func() { runtime.GOMAXPROCS(before) }
}
