package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

func cellTexts(t *tabular.Table) (rows [][]string) {
	for _, row := range t.Rows {
		var texts []string
		for _, cell := range row.Cells {
			texts = append(texts, cell.Text)
		}
		rows = append(rows, texts)
	}
	return rows
}

func TestARepeatedMessageIsShownOnceWithItsCounts(t *testing.T) {
	var r run
	r.add("a", 0.5, 0.5, 0.5)
	r.add("b", 0.5, 0.5)
	for i := 1; i < len(r.records); i++ {
		r.records[i].Warnings = []string{fmt.Sprint(8+i, " tie at 0.5"), "10 tie at 0.5"}
		r.records[i].Notes = []string{"converged", fmt.Sprint("took ", i, " passes")}
	}
	report := New(r.results())
	expect(t, "summary", report.Warnings, []string{"4 of 5 replicates of a, b: 9–12 tie at 0.5"})
	page := read(t, write(t, &r, t.TempDir()), pageFile)
	if strings.Count(page, "tie at 0.5") != 1 || !strings.Contains(page, "came with a warning") {
		t.Error("the page should point to the warning, and show it once")
	}
	_, warnings, notes := report.messageTables()
	expect(t, "warnings", cellTexts(warnings), [][]string{{"9–12 tie at 0.5", "a on s (2 of 3), b on s (2 of 2)", "replicate 1"}})
	expect(t, "notes", cellTexts(notes), [][]string{
		{"converged", "a on s (2 of 3), b on s (2 of 2)", "replicate 1"},
		{"took 1–2 passes", "a on s (2 of 3)", "replicate 1"},
		{"took 3–4 passes", "b on s (2 of 2)", "replicate 0"},
	})
}
