package main

import (
	"fmt"
	"strings"
	"testing"
)

// limited runs runexp under a ulimit, given as its option and KiB.
func (t *trial) limited(limit string, code int, text, args string) {
	t.Helper()
	if out := t.expect(code, text, "/bin/sh", "-c", fmt.Sprintf("ulimit %s; exec runexp %s", limit, args)); strings.Contains(out, "goroutine") {
		t.Errorf("ulimit %s gave a dump:\n%.500s", limit, out)
	}
}

func TestUlimitsGiveAMessageAboutMemory(t *testing.T) {
	if testing.Short() || emulator != "" {
		t.Skip("the race detector and emulators need address space of their own")
	}
	for limit, source := range map[string]string{"-v 2000000": "ulimit -v leaves", "-d 300000": "ulimit -d leaves"} {
		t.Run(limit, func(t *testing.T) {
			tr := newTrial(t)
			tr.limited(limit, 0, "12/12 replicates", "run trial.toml")
			tr.limited(limit, exitUsage, "unknown flag", "run trial.toml --nonsense")
			tr.limited(limit, exitFailure, source, "run trial.toml --set ambiguous=2e6,2e6 --set mean_degree=20 --out large")

			// The graph fits but the scheme does not.
			tr.write("seeds.txt", "1\n")
			tr.write("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n200000 200000 1\n1 2\n")
			tr.limited(limit, exitFailure, "GiB of memory, and "+source, "nominate --graph g.mtx --seeds seeds.txt --scheme spectral --set dim=1000")
			// No estimate comes before the reading of a file.
			tr.write("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n50000000 50000000 1\n1 2\n")
			tr.limited(limit, exitFailure, "out of memory: "+source, "nominate --graph g.mtx --seeds seeds.txt")
		})
	}
}

func TestAFullDiskIsAFailureThatKeepsTheEarlierList(t *testing.T) {
	tr := newTrial(t)
	tr.write("g.txt", "a b\nb c\nc d\n")
	tr.write("seeds.txt", "a\n")
	const nominate = "runexp nominate --graph g.txt --seeds seeds.txt --scheme pagerank --out out"
	tr.expect(0, "", "/bin/sh", "-c", nominate)
	before := string(tr.read("out/nominations.csv"))
	tr.expect(exitFailure, "no space", "/bin/sh", "-c", nominate+" --top 1 >/dev/full")
	tr.expect(exitFailure, "no space", "/bin/sh", "-c", "runexp inspect --graph g.txt >/dev/full")
	if after := string(tr.read("out/nominations.csv")); after != before || before == "" {
		t.Errorf("the list was %q and is %q", before, after)
	}
}
