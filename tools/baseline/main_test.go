package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/report"
)

const config = `nmc = 6
scenario = [{name = "two", lambda = [[0.5, 0.4], [0.4, 0.45]], seeds = [4, 4], ambiguous = [20, 30]}]
scheme = [{name = "spectral", dim = 2}, {name = "canonical-sampling", equal_time = "spectral"}]
`

// renewed runs the config and renews the baseline from it.
func renewed(t *testing.T, baseline string, workers int, set ...string) (run *experiments.Results, files map[string]string) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	plan, err := experiments.Parse(t.Context(), strings.NewReader(config), "small.toml", experiments.LoadOptions{Set: set})
	must(err)
	dir := t.TempDir()
	run, err = plan.Run(t.Context(), dir, experiments.RunOptions{Workers: workers})
	must(err)
	must(renew(dir, baseline))
	entries, err := os.ReadDir(baseline)
	must(err)
	files = map[string]string{}
	for _, entry := range entries {
		text, err := os.ReadFile(filepath.Join(baseline, entry.Name()))
		must(err)
		files[entry.Name()] = string(text)
	}
	return run, files
}

func TestBaselineDependsOnTheResultsAlone(t *testing.T) {
	dir := t.TempDir()
	_, first := renewed(t, dir, 1)
	if _, other := renewed(t, dir, 1, "seed=2"); cmp.Equal(first, other) {
		t.Error("other results left the baseline as it was")
	}
	run, again := renewed(t, dir, 3)
	if diff := cmp.Diff(first, again); diff != "" || len(again) != 2 {
		t.Errorf("want the same two files from the same results, got %d:\n%s", len(again), diff)
	}
	baseline, err := experiments.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	if outcome := report.Compare(run, baseline); !outcome.Passed() {
		t.Errorf("a run fails against its own baseline: %+v", outcome)
	}
}
