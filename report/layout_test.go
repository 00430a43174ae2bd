package report

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

func TestALayoutPutsOursBesideThePapersAndFeedsTheScorecard(t *testing.T) {
	const config = `
name = "sure"
nmc = 30
scenario = [{name = "s", lambda = [[0.9, 0.1], [0.1, 0.9]], seeds = [5, 5], ambiguous = [30, 30]}]
scheme = [{name = "canonical-sampling", display = "L^CS", along = {dim = [2, 3]}, steps = [9000, 9000]}]
paper = [{scheme = "canonical-sampling", at = {dim = [2, 3]}, map = [1, 0.5], se = 0.005, reason = "Known."}]
table = [{title = "Table 9: T", scored = true, rows = [{heading = "L^CS"}], columns = [{key = "dim"}]}]
`
	plan, err := experiments.Parse(t.Context(), strings.NewReader(config), "sure.toml", experiments.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	dir := filepath.Join(t.TempDir(), "sure")
	results, err := plan.Run(t.Context(), dir, experiments.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if err := New(results).Write(dir); err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{markdownFile: "| L<sup>CS</sup> | 1.000 / 1.00 ✓ | 1.000 / .50 ≠", latexFile: `$\mathcal{L}^{CS}$ & 1.000 / 1.00 $\surd$`} {
		if text, _ := os.ReadFile(filepath.Join(dir, file)); !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %q:\n%s", file, want, text)
		}
	}
	if text, _ := os.ReadFile(filepath.Join(dir, latexFile)); !strings.Contains(string(text), `{Table 9: T\par}`) {
		t.Errorf("LaTeX would number a numbered table again:\n%s", text)
	}
	const want = "Of the paper's 2 printed MAP values in sure: 1 reproduced, 1 differing with a reason, 0 not comparable."
	if got := Scorecard(filepath.Dir(dir)); got != want {
		t.Errorf("got %q", got)
	}
}

func TestAWideLayoutIsFolded(t *testing.T) {
	wide := new(tabular.Table)
	for _, heading := range strings.Split(" abcdefgh", "") {
		wide.Columns = append(wide.Columns, tabular.Column{Heading: heading})
	}
	wide.Add(false, strings.Split("x12345678", "")...)
	var got []string
	for _, row := range folded(wide).Rows {
		line := ""
		for _, cell := range row.Cells {
			line += cmp.Or(cell.Text, ".")
		}
		got = append(got, line)
	}
	expect(t, "rows", got, []string{"x123456", " gh....", "x78...."})
}
