package experiments

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The MAP regression gates auto only as far as its scenarios do what they are for.
func TestAutoBranchesNeedsEachSourceOfEvidence(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many replicates")
	}
	p, err := Load(t.Context(), "auto-branches", LoadOptions{Set: []string{"nmc=2", "large-sparse.nmc=1", "large-sparse.ambiguous=[5000, 5000]"}})
	if err != nil {
		t.Fatal(err)
	}
	results := mustRun(t, p, t.TempDir(), RunOptions{})
	want := map[string]string{
		"plain-model": "draws on block models", "corrected-model": "draws on block models", "large-sparse": "draws on block models",
		"vetoed-model": "too few seeds", "outranked-model": "of 30 held-out", "blend": "of 25 held-out", "blend-on-background": "of 20 held-out",
		"hub-seeds": "hand-picked", "further-evidence": `weights and directions \(\d\d`, "weights-alone": `weights and directions \(\d\d`,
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
