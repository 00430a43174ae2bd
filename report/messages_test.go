package report

import (
	"fmt"
	"testing"
)

func TestManyMessagesThatDifferInNumbersAreOne(t *testing.T) {
	for count, want := range map[int][]string{
		2: {"1 of 2: 8 tie at 0.5", "1 of 2: 9 tie at 0.5"},
		7: {"7 of 7: 8–14 tie at 0.5"},
	} {
		var r run
		r.add("a", make([]float64, count)...)
		for i := range r.records {
			r.records[i].Warnings = []string{fmt.Sprint(8+i, " tie at 0.5")}
		}
		_, warnings, _ := New(r.results()).messageTables()
		var got []string
		for _, row := range warnings.Rows {
			got = append(got, row.Cells[2].Text+": "+row.Cells[3].Text)
		}
		expect(t, "warnings", got, want)
	}
}
