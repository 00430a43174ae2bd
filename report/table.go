package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// Print writes the table of results, with its footnotes, for a terminal.
func (r *Report) Print(w io.Writer) error {
	for _, t := range r.layoutTables() {
		if err := t.WriteText(w); err != nil {
			return err
		}
		fmt.Fprintln(w)
	}
	t := cmp.Or(r.standings(), r.mainTable())
	if r.results.Note != "" {
		t.Remarks = append(t.Remarks, r.results.Note)
	}
	if err := t.WriteText(w); err != nil {
		return err
	}
	t = r.commandTable()
	if t == nil {
		return nil
	}
	fmt.Fprintln(w)
	return t.WriteText(w)
}

func (r *Report) title() string { return cmp.Or(r.results.Title, r.results.Name) }

// marked adds to the title of a table or plot that the run is partial, if it is.
func (r *Report) marked(title string) string {
	if r.Partial {
		return title + " (partial run)"
	}
	return title
}

// quantity is a column of the main table, and a row for each scheme of a wide one.
type quantity struct {
	tabular.Column
	// cell returns an empty cell where the quantity does not apply.
	cell func(*tabular.Table, Line) tabular.Cell
}

func numeric(heading string, text func(Line) string) quantity {
	return quantity{tabular.Column{Heading: heading, Numeric: true}, func(t *tabular.Table, l Line) tabular.Cell { return t.Cell(text(l)) }}
}

var (
	replicates = numeric("nMC", func(l Line) string {
		if l.NMC == l.Row.NMC {
			return strconv.Itoa(l.NMC)
		}
		return fmt.Sprintf("%d of %d", l.NMC, l.Row.NMC)
	})
	failures = numeric("failed", func(l Line) string {
		if l.Failed == 0 {
			return ""
		}
		return strconv.Itoa(l.Failed)
	})
	tiedSteps = numeric("steps", func(l Line) string {
		if !l.Row.ClockTied {
			return ""
		}
		return formatFixed(l.Steps, 0)
	})
	chance       = numeric("chance", func(l Line) string { return formatFixed(l.Chance, 3) })
	paperMAP     = paperColumn("")
	paperSeconds = numeric("paper seconds", func(l Line) string { return formatPaperSeconds(l.Row.Paper) })
	ourSeconds   = quantity{tabular.Column{Heading: "seconds", Numeric: true}, secondsCell}
	verdicts     = quantity{tabular.Column{Heading: "verdict"}, verdictCell}
)

// paperColumn has the published figures in one metric.
func paperColumn(metric string) quantity {
	heading := "paper MAP"
	if metric != "" {
		heading = "published " + metricName(metric) // Yoder et al. give only MAP
	}
	return numeric(heading, func(l Line) string {
		if published(l.Row.Paper).metric != metric {
			return ""
		}
		return formatPaper(l.Row.Paper)
	})
}

func secondsCell(t *tabular.Table, l Line) tabular.Cell {
	switch l.Reach {
	case NeverReached:
		return t.Cell("never", "The sampler never reached the MAP of the scheme that it is compared with. The row gives the MAP and steps at the end of its chain.")
	case ReachedAtOnce:
		return t.Cell("≤ "+formatSeconds(l.Seconds), "The sampler had already reached the MAP of the scheme that it is compared with at its first checkpoint, so the time and steps are upper bounds.")
	}
	return t.Cell(formatSeconds(l.Seconds))
}

func verdictCell(t *tabular.Table, l Line) tabular.Cell {
	c := t.Cell(string(l.Verdict), l.verdictNotes()...)
	c.Class = l.Verdict.class()
	return c
}

// class names the style of a verdict on a page.
func (v Verdict) class() string {
	return map[Verdict]string{Reproduced: "good", Differs: "bad", Inconclusive: "muted", NotComparable: "muted"}[v]
}

const toldParameters = "This scheme was told the true parameters of the model."

func schemeCell(t *tabular.Table, l Line) tabular.Cell {
	var tied, addition, told string
	switch {
	case l.Row.EqualPrecision != "":
		tied = "This row gives the time and steps that the sampler needs to reach the MAP of the scheme that it is compared with. The time depends on the machine."
	case l.Row.ClockTied:
		tied = "The sampler runs for a given time, so its mean number of steps and its MAP depend on the machine."
	}
	if l.Addition {
		addition = "This scheme is our addition, and is not in the paper."
	}
	if l.Row.TrueParameters {
		told = toldParameters
	}
	c := t.Cell(l.Row.Scheme, told, tied, addition)
	c.Display = l.Row.Display
	return c
}

// applies reports whether a quantity has anything to show for some of the lines.
func (q quantity) applies(lines []Line) bool {
	for _, l := range lines {
		if q.cell(new(tabular.Table), l).Text != "" {
			return true
		}
	}
	return false
}

// mainTable has a row for each line.
func (r *Report) mainTable() *tabular.Table {
	t := &tabular.Table{Title: r.marked(r.title()), Columns: []tabular.Column{{Heading: "scenario"}, {Heading: "scheme"}}}
	var quantities []quantity
	for _, key := range r.keys {
		quantities = append(quantities, numeric(key, func(l Line) string { return shown(sweptValue(l.Row, key)) }))
	}
	before, after := r.metricColumns()
	ofLists := []quantity{r.measureColumn("", 4), paperMAP, chance}
	if r.matches {
		ofLists = nil
	}
	quantities = slices.Concat(quantities, []quantity{replicates, failures}, foundQuantities, before, ofLists,
		after, []quantity{ourSeconds, paperSeconds, tiedSteps, verdicts})
	quantities = filter(quantities, func(q quantity) bool { return q.applies(r.Lines) })
	for _, q := range quantities {
		t.Columns = append(t.Columns, q.Column)
	}
	for i, l := range r.Lines {
		row := tabular.Row{Cells: []tabular.Cell{t.Cell(l.Row.Scenario), schemeCell(t, l)}}
		row.Ruled = i > 0 && l.Row.Group != r.Lines[i-1].Row.Group
		for _, q := range quantities {
			row.Cells = append(row.Cells, q.cell(t, l))
		}
		t.Rows = append(t.Rows, row)
	}
	explainSigns(t)
	if r.anyLine(hasFindings) {
		t.Remarks = append(t.Remarks, whatFoundMeans)
	}
	if r.anyLine(leavesOneOut) {
		t.Remarks = append(t.Remarks, whySetsCount)
	}
	if r.fewTargets {
		t.Remarks = append(t.Remarks, whyRecallLeads)
	}
	if r.Partial {
		t.Remarks = append(t.Remarks, "Partial run: "+r.progress()+".")
	}
	if failures.applies(r.Lines) {
		t.Remarks = append(t.Remarks, "Failed replicates are left out of the MAP and the time.")
	}
	return t
}
