package report

import (
	"strings"
	"testing"
)

func TestRecallLeadsWhereFewTargetsAreLeft(t *testing.T) {
	for vertices, few := range map[int]bool{12000: true, 300: false} {
		var r run
		row := r.add("a", 0, 0)
		row.Vertices, row.Targets = vertices, 2
		for i := range r.records { // one target is at position 9, and the other at 201
			record := &r.records[i]
			record.Listed, record.Hits = vertices, make([]byte, vertices/8+1)
			record.Hits[1], record.Hits[25] = 1, 1
		}
		report := New(r.results())
		var text strings.Builder
		if err := report.Print(&text); err != nil {
			t.Fatal(err)
		}
		before, _, _ := strings.Cut(text.String(), "MAP ±")
		expect(t, "recall comes before MAP", strings.Contains(before, "recall at 100"), few)
		expect(t, "the reason is given", strings.Contains(text.String(), "few targets are left"), few)
		if few {
			expect(t, "measures", report.Lines[0].Measures, []Measure{{"recall_at_100", 0.5, 0}})
		}
	}
}
