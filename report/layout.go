package report

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// strip is a row or a column of a layout, at one value of its key if it has one.
type strip struct {
	experiments.Strip
	value string
}

func (r *Report) strips(given []experiments.Strip) (strips []strip) {
	for _, s := range given {
		if s.Key == "" {
			strips = append(strips, strip{Strip: s})
			continue
		}
		for _, value := range newScale(r.Lines, s.Key).values {
			one := strip{s, value}
			one.Heading = strings.TrimSpace(s.Heading + " " + shown(value))
			strips = append(strips, one)
		}
	}
	return strips
}

func (s strip) selects(l Line) bool {
	return (s.Scenario == "" || s.Scenario == l.Row.Scenario) && (s.Schemes == nil || slices.Contains(s.Schemes, l.Row.Scheme)) &&
		(s.Key == "" || s.value == sweptValue(l.Row, s.Key))
}

// layoutCell is the result at a row and a column.
type layoutCell struct {
	Line
	row, column strip
	oneOfMany   bool // the scheme has further results that fit the cell, as after a new sweep
}

func (r *Report) cellAt(row, column strip) (layoutCell, bool) {
	lines := filter(r.leads, func(l Line) bool { return row.selects(l) && column.selects(l) })
	if len(lines) == 0 {
		return layoutCell{}, false
	}
	preferred := slices.Concat(column.Schemes, row.Schemes)
	first := slices.MinFunc(lines, func(a, b Line) int {
		return slices.Index(preferred, a.Row.Scheme) - slices.Index(preferred, b.Row.Scheme)
	})
	alike := filter(lines, func(l Line) bool { return l.Row.Scheme == first.Row.Scheme })
	return layoutCell{first, row, column, len(alike) > 1}, true
}

func (c layoutCell) showsTime() bool { return cmp.Or(c.row.Show, c.column.Show) == "seconds" }

var verdictSigns = map[Verdict]string{Reproduced: "✓", Differs: "≠", Inconclusive: "?", NotComparable: "·"}

// render gives our figure, the paper's and the verdict. Both figures have their errors, since the verdict depends on both.
// If ranked is set, it marks the best too.
func (c layoutCell) render(t *tabular.Table, ranked bool) tabular.Cell {
	paper := cmp.Or(c.Row.Paper, new(experiments.PaperValue))
	ours := formatInterval(c.estimate(), max(3, paper.Digits))
	var theirs, sign string
	var footnotes []string
	switch speed := cmp.Or(c.row.StepsPerSecond, c.column.StepsPerSecond); {
	case c.showsTime() && c.Reach == NeverReached:
		ours = "never"
		theirs = formatPaperSeconds(paper)
	case c.showsTime() && speed > 0:
		ours = formatSeconds(c.Steps / speed)
		theirs = formatPaperSeconds(paper)
	case c.showsTime():
		ours = formatSeconds(c.Seconds)
		theirs = formatPaperSeconds(paper)
	case published(paper).value > 0 && paper.Metric == c.metric:
		theirs = formatPaper(paper)
		sign = verdictSigns[c.Verdict]
		footnotes = c.verdictNotes()
	}
	if c.oneOfMany {
		footnotes = append(footnotes, "Several results fit this cell, and it shows only the one for "+describe(c.Row.Scenario, c.Row.Point)+".")
	}
	if theirs != "" {
		ours += " / " + theirs
	}
	cell := t.Cell(leadingZero.ReplaceAllString(strings.TrimSpace(ours+" "+sign), "."), footnotes...)
	if sign != "" {
		cell.Class = c.Verdict.class()
	}
	if ranked && !c.showsTime() {
		cell = c.standing.on(cell)
	}
	return cell
}

var leadingZero = regexp.MustCompile(`\b0\.`)

// narrow is how many columns of cells fit across a page.
const narrow = 5

// folded continues the columns of a wide table below, in blocks of about equal width that
// each have their own headings.
func folded(t *tabular.Table) *tabular.Table {
	columns := len(t.Columns) - 1 // the first is repeated in each block
	if columns <= narrow {
		return t
	}
	blocks := (columns + narrow - 1) / narrow
	width := (columns + blocks - 1) / blocks
	out := *t
	out.Columns, out.Rows = t.Columns[:1+width], nil
	headings := tabular.Row{Ruled: true, Heading: true}
	for _, c := range t.Columns {
		headings.Cells = append(headings.Cells, tabular.Cell{Text: c.Heading, Display: c.Display})
	}
	for first, rows := 1, t.Rows; first < len(t.Columns); first += width {
		for i, row := range rows {
			cells := make([]tabular.Cell, len(out.Columns))
			cells[0] = row.Cells[0]
			copy(cells[1:], row.Cells[first:])
			row.Cells, row.Ruled = cells, row.Ruled || first > 1 && i == 1
			out.Rows = append(out.Rows, row)
		}
		rows = append([]tabular.Row{headings}, t.Rows...)
	}
	return &out
}

const howCellsRead = "Each cell gives our value with its 95% confidence interval, then the paper's after the slash, with its 2 standard errors. " +
	"The verdicts are ✓ reproduced, ≠ differs, ? too few replicates and · not comparable. Times get no verdict."

// layoutTables returns the tables that the config lays out.
func (r *Report) layoutTables() (tables []*tabular.Table) {
	withPaper := r.anyLine(func(l Line) bool { return l.Row.Paper != nil })
	for _, layout := range r.results.Layouts {
		t := &tabular.Table{Title: r.marked(layout.Title), Columns: []tabular.Column{{}}}
		rows := r.strips(layout.Rows)
		columns := r.strips(layout.Columns)
		if len(layout.Columns) == 1 && layout.Columns[0].Heading == "" {
			t.Columns[0].Heading = axisLabel(layout.Columns[0].Key)
		}
		for _, column := range columns {
			t.Columns = append(t.Columns, tabular.Column{Heading: column.Heading})
		}
		var names, told []string
		for i, row := range rows {
			cells := []tabular.Cell{{Text: row.Heading}}
			for _, column := range columns {
				c, ok := r.cellAt(row, column)
				if !ok {
					cells = append(cells, tabular.Cell{Text: none})
					continue
				}
				cells = append(cells, c.render(t, !withPaper))
				symbol := tabular.Symbol.FindString(c.Row.Display)
				if symbol != "" {
					names = appendNew(names, symbol+" is "+c.Row.Method)
				}
				if c.Row.TrueParameters {
					told = appendNew(told, cmp.Or(symbol, displayName(c.Row)))
				}
			}
			t.Rows = append(t.Rows, tabular.Row{Cells: cells, Ruled: i > 0 && row.Show != rows[i-1].Show})
		}
		if withPaper {
			t.Remarks = append(t.Remarks, howCellsRead)
		} else {
			t.Remarks = append(t.Remarks, whatIntervalsMean)
		}
		explainSigns(t)
		if told != nil {
			t.Remarks = append(t.Remarks, "Told the true parameters of the model: "+strings.Join(told, "; ")+".")
		}
		if r.anyLine(isJudged) {
			t.Remarks = append(t.Remarks, whatReproducedMeans)
		}
		if names != nil {
			t.Remarks = append(t.Remarks, strings.Join(names, "; ")+".")
		}
		if layout.Note != "" {
			t.Remarks = append(t.Remarks, layout.Note)
		}
		tables = append(tables, folded(t))
	}
	return tables
}
