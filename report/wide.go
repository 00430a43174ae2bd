package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// wideTables returns, for a run with one swept key of a few values, a table for
// each scenario with a column for each value, like Table 5 of the paper.
func (r *Report) wideTables() (tables []*tabular.Table) {
	const maxValues = 12
	if len(r.keys) != 1 || len(r.results.Layouts) > 0 {
		return nil
	}
	key := r.keys[0]
	for _, lines := range groupBy(r.Lines, scenarioOf) {
		x := newScale(lines, key)
		if len(x.values) < 3 || len(x.values) > maxValues {
			continue
		}
		t := &tabular.Table{Title: r.marked(lines[0].Row.Scenario + ", by " + key), Columns: []tabular.Column{{Heading: "scheme"}, {Heading: key}}}
		for _, value := range x.values {
			t.Columns = append(t.Columns, tabular.Column{Heading: shown(value), Numeric: true})
		}
		for _, scheme := range groupBy(filter(lines, sweeps(key)), schemeOf) {
			r.addWideRows(t, x, scheme)
		}
		explainSigns(t)
		if slices.ContainsFunc(lines, func(l Line) bool { return !sweeps(key)(l) }) {
			t.Remarks = append(t.Remarks, "Schemes that do not depend on "+key+" appear only in the table of all rows.")
		}
		tables = append(tables, t)
	}
	return tables
}

// addWideRows adds a row for each quantity of one scheme.
func (r *Report) addWideRows(t *tabular.Table, x scale, lines []Line) {
	quantities := []quantity{
		r.marking("", numeric("MAP", func(l Line) string { return formatFixed(l.MAP, 3) })),
		numeric(strings.TrimSpace(interval), func(l Line) string { return cmp.Or(formatError(l.estimate().halfWidth(), 3), none) }),
		numeric(paperMAP.Heading, func(l Line) string {
			if p := l.Row.Paper; p != nil && p.MAP > 0 {
				return formatFixed(p.MAP, digits(p))
			}
			return ""
		}),
		ourSeconds, paperSeconds, tiedSteps, failures,
	}
	if r.matches {
		quantities = []quantity{ourSeconds, failures}
	}
	before, after := r.metricColumns()
	quantities = slices.Concat(foundQuantities, before, quantities, after)
	if slices.ContainsFunc(lines, func(l Line) bool { return l.NMC < l.Row.NMC }) {
		quantities = append(quantities, replicates)
	}
	for i, q := range filter(quantities, func(q quantity) bool { return q.applies(lines) }) {
		row := tabular.Row{Cells: make([]tabular.Cell, len(t.Columns)), Ruled: i == 0 && len(t.Rows) > 0}
		if i == 0 {
			row.Cells[0] = schemeCell(t, lines[0])
		}
		row.Cells[1].Text = q.Heading
		for _, l := range lines {
			row.Cells[2+x.indexOf(l)] = q.cell(t, l)
		}
		t.Rows = append(t.Rows, row)
	}
}
