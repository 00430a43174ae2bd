package report

import (
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// messageTables returns the tables of errors, warnings and notes that have rows.
func (r *Report) messageTables() (failures, warnings, notes *tabular.Table) {
	failures = r.messageTable("Failures", "error", func(record experiments.Record) []string {
		if succeeded(record) {
			return nil
		}
		return []string{record.Error}
	})
	warnings = r.messageTable("Warnings from the schemes", "warning", func(record experiments.Record) []string { return record.Warnings })
	notes = r.messageTable("Notes from the schemes", "note", func(record experiments.Record) []string { return record.Notes })
	return failures, warnings, notes
}

// messageTable counts the most common messages of each scheme on each scenario,
// and says where each first came. It is nil if there are none.
func (r *Report) messageTable(title, heading string, messagesOf func(experiments.Record) []string) *tabular.Table {
	const maxKinds = 5
	type tally struct {
		text, first string
		count       int
	}
	t := &tabular.Table{Title: title, Columns: []tabular.Column{
		{Heading: "scenario"}, {Heading: "scheme"}, {Heading: "records", Numeric: true}, {Heading: heading}, {Heading: "first in"},
	}}
	for _, lines := range groupBy(r.Lines, func(l Line) [2]string { return [2]string{l.Row.Scenario, l.Row.Scheme} }) {
		var tallies []*tally
		byText, records := map[string]*tally{}, 0
		for _, same := range groupBy(lines, func(l Line) string { return l.Row.ID }) {
			for _, record := range r.results.Records(same[0].Row) {
				records++
				for _, text := range messagesOf(record) {
					if byText[text] == nil {
						byText[text] = &tally{text: text, first: describe(fmt.Sprint("replicate ", record.Replicate), same[0].Row.Point)}
						tallies = append(tallies, byText[text])
					}
					byText[text].count++
				}
			}
		}
		slices.SortStableFunc(tallies, func(a, b *tally) int { return b.count - a.count })
		for i, m := range tallies[:min(len(tallies), maxKinds)] {
			t.Add(i == 0 && len(t.Rows) > 0, lines[0].Row.Scenario, lines[0].Row.Scheme, fmt.Sprintf("%d of %d", m.count, records), m.text, m.first)
			t.Rows[len(t.Rows)-1].Cells[3].Class = "prose"
		}
		if len(tallies) > maxKinds {
			t.Remarks = []string{fmt.Sprintf("Only the %d most common of each scheme are shown; records.jsonl has all.", maxKinds)}
		}
	}
	if len(t.Rows) == 0 {
		return nil
	}
	return t
}
