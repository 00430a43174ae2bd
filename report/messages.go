package report

import (
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/tally"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// schemeWarnings returns each warning in the records once, with the number of replicates that have it.
func (r *Report) schemeWarnings() (warnings []string) {
	var all tally.Tally
	replicates := map[string]int{} // by scheme
	for _, l := range distinct(r.Lines) {
		row := l.Row
		for _, record := range r.results.Records(row) {
			replicates[row.Scheme]++
			all.AddTexts(row.Scheme, record.Warnings...)
		}
	}
	for _, g := range all.Groups {
		total := 0
		for _, scheme := range g.Sources {
			total += replicates[scheme]
		}
		warnings = append(warnings, tabular.Plain(fmt.Sprintf("%d of %s of %s: %s", g.Count, words.Count(total, "replicate"), g.Names(), g.Text())))
	}
	return warnings
}

// messageTables returns the tables of errors, warnings and notes that have rows. An error
// or a warning has one row, wherever it occurs. The numbers in a note describe one scenario,
// so notes share a row only if they agree in those too.
func (r *Report) messageTables() (failures, warnings, notes *tabular.Table) {
	errorOf := func(record experiments.Record) []string {
		if succeeded(record) {
			return nil
		}
		return []string{record.Error}
	}
	warningsOf := func(record experiments.Record) []string { return record.Warnings }
	notesOf := func(record experiments.Record) []string { return record.Notes }
	return r.messageTable("Failures", "error", errorOf, occurrence.kind),
		r.messageTable("Warnings from the schemes", "warning", warningsOf, occurrence.kind),
		r.messageTable("Notes from the schemes", "note", notesOf, func(m occurrence) string { return withRanges(m.texts) })
}

// occurrence is the messages of one scheme on one scenario that differ only in their numbers.
type occurrence struct {
	texts        []string
	where, first string
	count, of    int // the records that have such a message, and all records
}

func (m occurrence) kind() string { return tally.Kind(m.texts[0]) }

// occurrences counts the messages of lines that share a scenario and a scheme, the most common first.
func (r *Report) occurrences(lines []Line, messagesOf func(experiments.Record) []string) (occurrences []occurrence) {
	index := map[string]int{}
	records := 0
	for _, l := range distinct(lines) {
		row := l.Row
		for _, record := range r.results.Records(row) {
			records++
			for _, texts := range groupBy(messagesOf(record), tally.Kind) {
				kind := tally.Kind(texts[0])
				if _, ok := index[kind]; !ok {
					index[kind] = len(occurrences)
					occurrences = append(occurrences, occurrence{where: row.Scheme + " on " + row.Scenario, first: describe(fmt.Sprint("replicate ", record.Replicate), row.Point)})
				}
				m := &occurrences[index[kind]]
				m.texts = append(m.texts, texts...)
				m.count++
			}
		}
	}
	for i := range occurrences {
		occurrences[i].of = records
	}
	slices.SortStableFunc(occurrences, func(a, b occurrence) int { return b.count - a.count })
	return occurrences
}

// messageTable has a row for the occurrences with each key. It is nil if there are none.
func (r *Report) messageTable(title, heading string, messagesOf func(experiments.Record) []string, key func(occurrence) string) *tabular.Table {
	const maxKinds, maxPlaces = 5, 30
	t := &tabular.Table{Title: title, Columns: []tabular.Column{{Heading: heading}, {Heading: "where, and in how many replicates"}, {Heading: "first in"}}}
	var all []occurrence
	for _, lines := range groupBy(r.Lines, func(l Line) [2]string { return [2]string{l.Row.Scenario, l.Row.Scheme} }) {
		occurrences := r.occurrences(lines, messagesOf)
		all = append(all, occurrences[:min(len(occurrences), maxKinds)]...)
		if len(occurrences) > maxKinds {
			t.Remarks = []string{fmt.Sprintf("Only the %d most common messages of each scheme on each scenario are shown; records.jsonl has all of them.", maxKinds)}
		}
	}
	for i, same := range groupBy(all, key) {
		var texts, places []string
		for _, m := range same {
			texts = append(texts, m.texts...)
			places = append(places, fmt.Sprintf("%s (%d of %d)", m.where, m.count, m.of))
		}
		t.Rows = append(t.Rows, tabular.Row{Ruled: i > 0, Cells: []tabular.Cell{
			{Text: withRanges(texts), Class: "prose"}, {Text: words.List(places, maxPlaces), Class: "prose"}, {Text: same[0].first, Class: "wrapped"},
		}})
	}
	if len(t.Rows) == 0 {
		return nil
	}
	return t
}

// withRanges gives texts of one kind as one, in which a number that varies becomes its range.
func withRanges(texts []string) string {
	var t tally.Tally
	t.AddTexts("", texts...)
	return t.Groups[0].Text()
}
