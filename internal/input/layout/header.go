package layout

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// belief is the strength of the evidence that a row is a header.
type belief int

// A guess is noted, and needs a row that has nothing in common with those below.
// A likely header may have a little, and a certain one anything.
const (
	unlikely belief = iota
	guessed
	likely
	certain
)

// clues is what is known of the header of a kind of table.
type clues struct {
	given    []string                                         // the columns that the user named
	words    func(header rowio.Row, below []rowio.Row) belief // judges a row by the words that such tables use
	isVertex func(rowio.Row) bool                             // if set, tells a row that names a known vertex
	remedy   string                                           // ends the note about a guess
}

func (c clues) namesVertex(r rowio.Row) bool { return c.isVertex != nil && c.isVertex(r) }

// widest is how many columns are examined where the work would be too much for all.
const widest = 50

// mostTitle returns how many rows may lie above the header.
func (g *guess) mostTitle() int {
	if g.Skip != nil {
		return 0
	}
	return rowio.MaxTitle
}

// findHeader returns the row that looks most like a header, which may be a comment.
func (g *guess) findHeader(c clues) (header rowio.Row, best belief) {
	t := g.table
	if g.Header == "no" || t.Headless || len(t.Sample) == 0 {
		return rowio.Row{}, unlikely
	} else if t.Headed {
		return t.Sample[0], certain
	}
	width := rowio.UsualWidth(t.Sample)
	stored := len(t.Sample[len(t.Sample)-1].Cells) // with the empty cells that end a row
	passed := 0                                    // rows that look like data
	for i, r := range t.Sample[:min(len(t.Sample), g.mostTitle()+1)] {
		b := c.judge(r, t.Sample[i+1:])
		if typed := retyped(r, width); b < certain && typed.Line > 0 && c.judge(typed, t.Sample[i+1:]) >= likely {
			r, b = typed, likely
		}
		if c.namesVertex(r) && (i > 0 || b < certain) || passed > 3 {
			break
		}
		fits := r.Width() >= min(width-1, 2) && r.Width() <= max(width+1, stored)
		switch {
		case b < certain && (!fits || isProse(r, width) && r.Width() == 1 && width > 1):
		case b == unlikely, b == guessed && passed > 0:
			passed++
		case b > best, b == best && (b == guessed || width == 1): // the row above was a title
			header, best = r, b
		}
	}
	for _, r := range slices.Backward(t.Comments) {
		if typed := retyped(r, width); typed.Line > 0 {
			r = typed
		}
		fits := r.Width() == width || r.Width() > width && len(r.Cells) == stored
		if best == unlikely && width > 1 && fits && c.judge(r, t.Sample) >= likely {
			return r, likely
		}
	}
	return header, best
}

// retyped returns a row of one cell as split by another delimiter, if that gives it
// a name for each column, and otherwise the zero row. People add a header by hand.
func retyped(r rowio.Row, width int) rowio.Row {
	for _, delimiter := range []byte("\t;,| ") {
		cells, _ := rowio.Split(nil, []byte(r.Cell(0)), delimiter)
		if r.Width() == 1 && width > 1 && len(cells) == width {
			return (&rowio.Record{Cells: cells, Line: r.Line}).Row()
		}
	}
	return rowio.Row{}
}

// takeHeader settles the rows above the data, and returns those below.
func (g *guess) takeHeader(c clues) *rowio.Table {
	header, b := g.findHeader(c)
	title := g.table.Sample[:g.countTitle(c)]
	if rest := g.table.Sample[len(title):]; b == unlikely && g.Header == "yes" && !g.table.Headless && len(rest) > 0 {
		header = rest[max(0, slices.IndexFunc(rest[:min(len(rest), g.mostTitle()+1)], func(r rowio.Row) bool { return r.Width() > 1 }))]
	}
	if header.Line > 0 {
		title = rowio.Filter(g.table.Sample[:min(len(g.table.Sample), rowio.MaxTitle+1)], func(r rowio.Row) bool { return r.Line < header.Line })
	}
	g.skipTitle(title)
	if b == guessed && g.Header == "" {
		g.Notef(header.Line, "took %v as a header%s", header, c.remedy)
	}
	g.l.Header = header
	g.l.Repeats = header.Line > 0 && !slices.ContainsFunc(header.Cells, rowio.IsNumber) && !c.namesVertex(header)
	if header.Line > 0 && hasRowNames(g.l.Body(g.table)) {
		g.l.Header = header.After("")
	}
	body := g.l.Body(g.table)
	g.l.Width = body.Width()
	return body
}

func (g *guess) skipTitle(title []rowio.Row) {
	for _, r := range title {
		g.Notef(r.Line, "skipped %v as a title", r)
		g.l.Skip = r.Line
	}
}

// judge weighs a row's words against what it has in common with the rows below.
func (c clues) judge(r rowio.Row, below []rowio.Row) belief {
	given := func(name string) bool { return name != "" && !rowio.IsNumber(name) && r.Index(name) >= 0 }
	hasCorner := r.Cell(0) == "" || heading.IsID(r.Cell(0))
	numbered := hasCorner && r.Cell(1) == "0" && rowio.IsCounting(r.Cells[1:r.Width()]) // as pandas numbers its columns
	b := c.words(r, below)
	if b == certain || slices.ContainsFunc(c.given, given) || numbered {
		return certain
	}
	cells := r.Cells[:min(r.Width(), widest)]
	recurring, numbers := 0, 0
	for _, cell := range cells {
		if cell != "" && recurs(cell, r, below) {
			recurring++
		} else if rowio.IsNumber(cell) || rowio.IsDate(cell) {
			numbers++
		}
	}
	switch {
	case b == likely && 2*recurring < len(cells):
		return likely
	case recurring > 0:
		return unlikely
	case numbers == 0 && len(cells) > 1 && len(below) > 0:
		for i := range min(len(r.Cells), widest) {
			if standsOut(r, i, rowio.CellsOf(below[:min(len(below), rowio.SampleLines)], i)) {
				return guessed
			}
		}
	}
	return min(b, guessed)
}

// recurs reports whether a cell of r is also in a row below that is no copy of r.
// A value under a header such as type does not count, as in user,friend,type.
func recurs(cell string, r rowio.Row, below []rowio.Row) bool {
	return slices.ContainsFunc(below, func(other rowio.Row) bool {
		i := slices.Index(other.Cells[:min(len(other.Cells), widest)], cell)
		return i >= 0 && !slices.Equal(other.Cells, r.Cells) && (r.Cell(i) == cell || !heading.Kind.Has(r.Cell(i)))
	})
}

// standsOut reports whether cell i of a row is unlike the rest of its column: a word
// above numbers, dates or ids with digits, or a new word above a few categories.
func standsOut(r rowio.Row, i int, rest []string) bool {
	cell := r.Cell(i)
	hasDigit := func(value string) bool { return strings.ContainsAny(value, "0123456789") }
	switch c := rowio.NewColumn(rest); {
	case cell == "":
		return i == 0 && c.Unique() || rowio.IsCounting(rest) // the names or numbers of the rows
	case rowio.IsMissing(cell) || c.Present == 0:
		return false
	case c.Kinds[rowio.Text] == 0, r.Width() > 2 && c.Present > 3*c.Distinct():
		return true
	case c.Present <= 3 || !c.All(hasDigit) || cell == strings.ToUpper(cell):
		return false
	default:
		return !hasDigit(cell) || c.All(func(value string) bool { return len(value) > 2*len(cell) })
	}
}

// isProse reports whether a row is one cell with spaces, or has more words than there are columns.
func isProse(r rowio.Row, width int) bool {
	if r.Width() == 1 {
		return strings.Contains(r.Cell(0), " ")
	}
	return r.Width() > max(2, width) && rowio.KindOf(r.Cell(0)) == rowio.Text && rowio.KindOf(r.Cell(2)) == rowio.Text
}

// countTitle returns how many of the first rows are prose.
func (g *guess) countTitle(c clues) int {
	rows := g.table.Sample
	width := rowio.UsualWidth(rows)
	for i, r := range rows {
		isData := g.table.Headless || c.isVertex != nil && (width == 1 || c.isVertex(r))
		if r.Width() > 1 && g.table.Delimiter != rowio.ByBlanks { // a longer row of a ragged table
			isData = isData || recurs(r.Cell(0), r, rows[i+1:]) || recurs(r.Cell(1), r, rows[i+1:])
		}
		if isData || !isProse(r, width) || i == g.mostTitle() || i == len(rows)-1 {
			return i
		}
	}
	return 0
}

// hasRowNames reports whether the first column has no header cell, as in R's write.table.
func hasRowNames(t *rowio.Table) bool {
	if rowio.UsualWidth(t.Sample) != len(t.Header.Cells)+1 || !t.Column(0).Unique() {
		return false
	}
	first := t.Header.Cell(0)
	ownHeader := len(t.Header.Cells) > 1 && (heading.IsID(first) || heading.Source.HasEnd(first))
	return !ownHeader || t.Sample[0].IsQuoted(0) || rowio.CountsRows(t.Sample, 0) || t.Same(0, 1)
}
