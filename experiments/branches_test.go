package experiments

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The MAP regression gates auto only as far as its scenarios do what they are for.
func TestAutoBranchesReachesEachBranch(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many replicates")
	}
	p, err := Load(t.Context(), "auto-branches", LoadOptions{Set: []string{"nmc=2", "vetoed-model.nmc=20", "outranked-model.nmc=20"}})
	if err != nil {
		t.Fatal(err)
	}
	results := mustRun(t, p, t.TempDir(), RunOptions{})
	want := map[string]string{
		"plain-model": "chose the block model", "corrected-model": "degree-corrected.*combined with those of the ensemble",
		"vetoed-model": "chose the ensemble", "outranked-model": "at weight [1-9]",
		"blend": "(?s)chose the ensemble.*of 25 held-out", "blend-on-background": "(?s)chose the ensemble.*of 20 held-out",
		"one-seed": "too few seeds", "no-signal": "no evidence of signal",
	}
	for _, row := range p.Rows {
		says := regexp.MustCompile(want[row.Scenario])
		if !slices.ContainsFunc(results.Records(row), func(r Record) bool {
			return says.MatchString(strings.Join(slices.Concat(r.Notes, r.Warnings), "\n"))
		}) {
			t.Errorf("%s: no replicate says %q", row, says)
		}
	}
	if len(p.Rows) != len(want) {
		t.Errorf("%d scenarios, of which %d are tested", len(p.Rows), len(want))
	}
}
