package report

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// standings has a row for each scenario, in its own measure, and a column for each scheme.
// It is nil unless the scenarios lead with different measures and nothing is swept.
func (r *Report) standings() *tabular.Table {
	if len(r.leading) < 2 || len(r.keys) > 0 {
		return nil
	}
	t := &tabular.Table{
		Title:   r.marked(r.title()),
		Columns: []tabular.Column{{Heading: "scenario"}, {Heading: "measure"}, {Heading: "nMC", Numeric: true}},
		Remarks: []string{"Each cell is a mean, with its 95% confidence interval if there are several replicates. The column best names the scheme with the highest mean."},
	}
	var labels []string
	for _, lines := range groupBy(r.leads, schemeOf) {
		labels = append(labels, lines[0].Row.Scheme)
		t.Columns = append(t.Columns, tabular.Column{Heading: lines[0].Row.Scheme, Display: lines[0].Row.Display})
	}
	t.Columns = append(t.Columns, tabular.Column{Heading: "best"})
	_, hasPublished := bestPublished(r.leads)
	if hasPublished {
		t.Columns = append(t.Columns, tabular.Column{Heading: "published"})
	}
	scenarios := groupBy(r.leads, scenarioOf)
	for i, lines := range scenarios {
		first := lines[0]
		cells := []tabular.Cell{t.Cell(first.Row.Scenario), t.Cell(metricName(first.metric)), t.Cell(strconv.Itoa(first.Row.NMC))}
		for _, label := range labels {
			cells = append(cells, standingCell(t, lines, label))
		}
		best := none
		if measured := filter(lines, hasOwnMAP); len(measured) > 1 {
			slices.SortFunc(measured, func(a, b Line) int { return cmp.Compare(b.MAP, a.MAP) })
			best = measured[0].Row.Scheme
			if measured[0].MAP == measured[1].MAP {
				best = "a tie"
			}
		}
		cells = append(cells, t.Cell(best))
		if hasPublished {
			cells = append(cells, publishedCell(t, lines))
		}
		t.Rows = append(t.Rows, tabular.Row{Cells: cells, Ruled: i > 0 && first.metric != scenarios[i-1][0].metric})
	}
	explainSigns(t)
	if r.anyLine(leavesOneOut) {
		t.Remarks = append(t.Remarks, whySetsCount)
	}
	return t
}

func standingCell(t *tabular.Table, lines []Line, label string) tabular.Cell {
	i := slices.IndexFunc(lines, func(l Line) bool { return l.Row.Scheme == label })
	if i < 0 {
		return t.Cell(none)
	}
	var incomplete string
	if lines[i].NMC < lines[i].Row.NMC {
		incomplete = "Some replicates failed or are missing, and are left out."
	}
	var told string
	if lines[i].Row.TrueParameters {
		told = toldParameters
	}
	return lines[i].standing.on(t.Cell(leadingZero.ReplaceAllString(formatInterval(lines[i].estimate(), 3), "."), incomplete, told))
}

func publishedCell(t *tabular.Table, lines []Line) tabular.Cell {
	l, ok := bestPublished(lines)
	if !ok {
		return t.Cell(none)
	}
	note := l.Reason
	if l.Verdict != NotComparable {
		note = "For " + l.Row.Scheme + ": " + string(l.Verdict) + "."
	}
	return t.Cell(leadingZero.ReplaceAllString(formatPaper(l.Row.Paper), "."), note)
}

// bestPublished returns the line with the highest published figure in its own measure.
func bestPublished(lines []Line) (Line, bool) {
	value := func(l Line) float64 { return published(l.Row.Paper).value }
	lines = filter(lines, func(l Line) bool { return value(l) > 0 && l.Row.Paper.Metric == l.metric })
	if len(lines) == 0 {
		return Line{}, false
	}
	return slices.MaxFunc(lines, func(a, b Line) int { return cmp.Compare(value(a), value(b)) }), true
}
