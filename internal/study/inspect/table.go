package inspect

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// How much of a table is shown.
const (
	shownRows      = 5
	shownColumns   = 8  // side by side
	listedColumns  = 40 // one below another
	shownCellWidth = 30
)

// writeTable lists the columns of a table and shows its first rows. It writes nothing for another format.
func writeTable(w io.Writer, r graphio.Reading) {
	t := rowio.SampleOf(r)
	if t == nil {
		return
	}
	columns := newTable("Columns, judged from "+words.Count(len(t.Sample), "row"), "column", "header", "role", "type", "distinct", "missing", "first value")
	for i := range t.Width() {
		if len(columns.Rows) >= listedColumns && (r.Roles[i] == "" || len(r.Roles) > listedColumns) {
			continue
		}
		c := t.Column(i)
		columns.Add(false, strconv.Itoa(i+1), shorten(t.Header.Cell(i)), cmp.Or(r.Roles[i], "-"), string(c.Kind),
			strconv.Itoa(c.Distinct()), strconv.Itoa(len(t.Sample)-c.Present), shorten(t.Sample[0].Cell(i)))
	}
	if more := t.Width() - len(columns.Rows); more > 0 {
		columns.Remarks = []string{"and " + words.Count(more, "more column")}
	}
	show(w, columns)

	used := slices.Sorted(maps.Keys(r.Roles))
	if len(used) == 0 {
		used = rowio.Columns(t.Width())
	}
	used = used[:min(len(used), shownColumns)]
	rows := newTable("First rows", "line")
	for _, i := range used {
		rows.Columns = append(rows.Columns, tabular.Column{Heading: fmt.Sprint(i+1, " ", r.Roles[i])})
	}
	for _, row := range t.Sample[:min(len(t.Sample), shownRows)] {
		cells := []string{strconv.Itoa(row.Line)}
		for _, i := range used {
			cells = append(cells, shorten(understood(row, i, t.Column(i), r.Roles[i])))
		}
		rows.Add(false, cells...)
	}
	show(w, rows)
}

// understood returns cell i of a row as a column with that role has it.
func understood(row rowio.Row, i int, c *rowio.Column, role string) string {
	cell := row.Cell(i)
	x, isNumber := c.NumberParser()([]byte(cell))
	switch {
	case role == "label":
		return cell // the notes say which labels are none
	case row.Lacks(i):
		return "(missing)"
	case isNumber && (role == "weight" || role == "numbers"):
		return strconv.FormatFloat(x, 'g', 15, 64) // more digits would show 24.6% as 0.24600000000000002
	case c.Kind == rowio.Integer && !row.IsQuoted(i):
		return rowio.ID(cell)
	}
	return cell
}

func shorten(cell string) string {
	if short := fmt.Sprintf("%.*s", shownCellWidth, cell); len(short) < len(cell) {
		return short + "..."
	}
	return cell
}

func newTable(title string, headings ...string) *tabular.Table {
	t := &tabular.Table{Title: title}
	for _, heading := range headings {
		t.Columns = append(t.Columns, tabular.Column{Heading: heading})
	}
	return t
}

func show(w io.Writer, t *tabular.Table) {
	_ = t.WriteText(w) // a failed write to a terminal has no remedy
	fmt.Fprintln(w)
}
