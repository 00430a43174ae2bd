package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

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

// tally is a message, with how often it came and where first.
type tally struct {
	text, first string
	count       int
}

// messageTable counts the most common messages of each scheme on each scenario,
// and says where each first came. It is nil if there are none.
func (r *Report) messageTable(title, heading string, messagesOf func(experiments.Record) []string) *tabular.Table {
	const maxKinds = 5
	t := &tabular.Table{Title: title, Columns: []tabular.Column{
		{Heading: "scenario"}, {Heading: "scheme"}, {Heading: "records", Numeric: true}, {Heading: heading}, {Heading: "first in"},
	}}
	for _, lines := range groupBy(r.Lines, func(l Line) [2]string { return [2]string{l.Row.Scenario, l.Row.Scheme} }) {
		var all []tally
		records := 0
		for _, same := range groupBy(lines, func(l Line) string { return l.Row.ID }) {
			for _, record := range r.results.Records(same[0].Row) {
				records++
				for _, text := range messagesOf(record) {
					all = append(all, tally{text, describe(fmt.Sprint("replicate ", record.Replicate), same[0].Row.Point), 1})
				}
			}
		}
		tallies := merge(all, func(m tally) string { return m.text })
		if len(tallies) > maxKinds {
			tallies = merge(tallies, func(m tally) string { return number.ReplaceAllString(m.text, "0") })
		}
		slices.SortStableFunc(tallies, func(a, b tally) int { return b.count - a.count })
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

var number = regexp.MustCompile(`\b\d+(\.\d+)?(e[-+]?\d+)?\b`)

// merge adds up the tallies of each kind, whose texts may differ in their numbers.
// Such a number becomes its range.
func merge(tallies []tally, kind func(tally) string) (merged []tally) {
	for _, group := range groupBy(tallies, kind) {
		sum := tally{first: group[0].first}
		var places [][]string // the numbers at each place in the text
		for _, m := range group {
			sum.count += m.count
			for i, x := range number.FindAllString(m.text, -1) {
				if i == len(places) {
					places = append(places, nil)
				}
				places[i] = append(places[i], x)
			}
		}
		sum.text = number.ReplaceAllStringFunc(group[0].text, func(string) string {
			low, high := slices.MinFunc(places[0], byValue), slices.MaxFunc(places[0], byValue)
			if places = places[1:]; low == high {
				return low
			}
			return low + "–" + high
		})
		merged = append(merged, sum)
	}
	return merged
}

func byValue(a, b string) int {
	x, _ := strconv.ParseFloat(a, 64) // both match number
	y, _ := strconv.ParseFloat(b, 64)
	return cmp.Compare(x, y)
}
