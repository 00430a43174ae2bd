//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// nominateSets returns a command that ranks for that many sets into dir/out. Each
// list is longer than a pipe holds, so the command cannot end until its output is read.
func nominateSets(dir string, sets int) *exec.Cmd {
	var edges, seeds strings.Builder
	for v := range 5000 {
		fmt.Fprintf(&edges, "vertex%d,vertex%d\n", v, v+1)
	}
	for set := range sets {
		fmt.Fprintf(&seeds, "set%d\t-\tvertex%d\n", set, set)
	}
	must(os.WriteFile(filepath.Join(dir, "edges.csv"), []byte(edges.String()), 0o666))
	must(os.WriteFile(filepath.Join(dir, "sets.gmt"), []byte(seeds.String()), 0o666))
	cmd := exec.Command("runexp", strings.Fields("nominate --graph edges.csv --seeds sets.gmt --scheme pagerank --all-targets --out out")...)
	cmd.Dir = dir
	return cmd
}

func TestTheFolderOfNominateIsAlwaysWhole(t *testing.T) {
	dir := t.TempDir()
	start := func(sets int) (*exec.Cmd, io.ReadCloser) {
		cmd := nominateSets(dir, sets)
		stdout, err := cmd.StdoutPipe()
		must(err)
		must(cmd.Start())
		if _, err := bufio.NewReader(stdout).ReadString('\n'); err != nil {
			t.Fatal(err)
		}
		return cmd, stdout
	}
	expect := func(after string, sets, leftovers int) {
		t.Helper()
		index, _ := os.ReadFile(filepath.Join(dir, "out", "nominations.html"))
		pages, _ := filepath.Glob(filepath.Join(dir, "out", "targets", "*.html"))
		hidden, _ := filepath.Glob(filepath.Join(dir, "out", ".*.work"))
		if links := strings.Count(string(index), `href="targets/`); links != sets || len(pages) != sets || len(hidden) != leftovers {
			t.Fatalf("after %s there are %d links, %d pages and %d work folders; want %d, %[5]d and %d", after, links, len(pages), len(hidden), sets, leftovers)
		}
	}

	cmd, stdout := start(3)
	must(stdout.Close())
	if err := cmd.Wait(); err != nil {
		t.Fatalf("with a closed pipe: %v", err)
	}
	expect("a closed pipe", 3, 0)

	for leftovers, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGKILL} {
		cmd, _ := start(5)
		must(cmd.Process.Signal(signal))
		if cmd.Wait() == nil {
			t.Fatalf("it succeeded after %v", signal)
		}
		expect(signal.String(), 3, leftovers)
	}

	must(nominateSets(dir, 2).Run())
	expect("a run with fewer sets", 2, 0)
}

func TestTheWarningsOfManyTargetsOutliveAClosedPipe(t *testing.T) {
	cmd := nominateSets(t.TempDir(), 3)
	cmd.Args = append(cmd.Args[:len(cmd.Args)-2], "--explain") // in place of --out
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	must(err)
	must(cmd.Start())
	must(stdout.Close())
	if err := cmd.Wait(); err != nil || !strings.Contains(stderr.String(), "warning: set0: too few seeds") {
		t.Errorf("got the error %v and the messages\n%s", err, &stderr)
	}
}
