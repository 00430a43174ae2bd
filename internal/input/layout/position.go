package layout

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// goesByPosition reports whether the table names no vertices, but has a row for each. Its best column names so many.
func (g *vertexGuess) goesByPosition(matches int) bool {
	t := g.table
	order := g.graph.Order()
	switch {
	case g.Vertex != "":
		return strings.EqualFold(g.Vertex, "position")
	case g.use == Attributes:
		return t.Headless || !g.rows.Fits(matches, order)
	case g.use == Aliases:
		return matches == 0 && t.Width() == 1
	case g.use == Checked || g.use == Candidates || isNone(g.Label):
		return false
	}
	first, lower := t.Sample[0], t.Sample[len(t.Sample)/2:]
	headsTable := first.Width() == 2 && heading.IsID(first.Cell(0)) && heading.Label.Has(first.Cell(1))
	isColumn := rowio.HasWidth(lower, 1) && !headsTable && (first.Width() == 1 || t.Delimiter == rowio.ByBlanks)
	if g.use == Labels { // labels with spaces look like several columns, but they repeat
		repeats := 2*rowio.CountDistinct(rowio.CellsOf(g.rows.Lines, 0)) <= len(g.rows.Lines)+2
		return isColumn || t.Delimiter == rowio.ByBlanks && g.rows.Lines != nil && repeats && !g.rows.Fits(matches, order)
	}
	// A list of seeds does not name the same few vertices over and over, in a row for each vertex.
	c := t.Column(0)
	repeats := 2*c.Distinct() <= c.Present+1 && (order > enoughRows || !c.All(g.has))
	hasEach := len(t.Sample) >= order && (t.Headless || len(t.Sample) <= order+1 && repeats)
	isMask := len(t.Sample) > enoughRows && label.AllTruths(rowio.CellsOf(t.Sample[1:], 0))
	return isColumn && (hasEach && !c.Unique() || isMask)
}

// byPosition finds the header of such a table, and returns the rows below it.
func (g *vertexGuess) byPosition() (*rowio.Table, error) {
	if err := g.table.SampleAll(); err != nil {
		return nil, err
	}
	isLabel := g.use == Seeds || g.use == Labels
	if isLabel && g.l.Delimiter == rowio.ByBlanks && g.rows.Lines != nil && g.Vertex == "" {
		g.l.Delimiter = rowio.ByLine
	}
	g.table = g.rows.shaped(g.l)
	if isLabel && g.Vertex == "" && g.Header == "" && !g.table.Headless && !g.table.Headed {
		return g.columnOfLabels()
	}
	t := g.takeHeader(clues{given: append([]string{g.Label}, g.columns...), words: func(r rowio.Row, below []rowio.Row) belief {
		isSpare := len(below) == g.graph.Order()
		isText := rowio.All(r.Cells, func(cell string) bool { return rowio.KindOf(cell) == rowio.Text })
		if isSpare && rowio.IsCounting(r.Cells) || isText && (g.use == Attributes || isSpare) { // pandas numbers its columns
			return certain
		}
		return unlikely
	}})
	g.l.Repeats = false
	// Names that match no vertex are a sign of another graph's file.
	start := t.From(0, t.Header)
	start.SetSample(t.Sample[:min(len(t.Sample), rowio.SampleLines)])
	hasNames := func(i int) bool {
		c := start.Column(i)
		return i == 0 && c.Kind == rowio.Integer && c.Unique() || c.Kind == rowio.Text || heading.IsID(t.Header.Cell(i))
	}
	if g.use == Attributes && g.Vertex == "" && !t.Headless && len(start.Where(hasNames)) > 0 {
		return nil, g.noVertices()
	}
	return t, nil
}

// columnOfLabels takes the rows that are too many for a title and a header.
func (g *vertexGuess) columnOfLabels() (*rowio.Table, error) {
	rows := g.table.Sample
	order := g.graph.Order()
	labels := rowio.CellsOf(rows, 0)
	unique := func(i int) bool { return !rowio.IsNumber(labels[i]) && !slices.Contains(labels[i+1:], labels[i]) }
	above := len(labels) - order
	// pandas heads an unnamed column 0.
	headed := above > 0 && above <= rowio.MaxTitle &&
		(unique(0) && (unique(above-1) || labels[above-1] == "0") || above == 1 && labels[0] == "0" && !rowio.IsNumber(labels[1]))
	switch {
	case !headed && (above != 0 || heading.Label.Has(labels[0]) && unique(0)):
		return nil, g.Errorf(rows[len(rows)-1].Line, "a single column of labels goes by position, and needs a row for each of the %d vertices, but the file has %s, "+
			"counting any header; it may be cut off, or give rows of vertex,label", order, words.Count(len(labels), "row"))
	case order > 2 && rowio.CountDistinct(labels[above:]) == order && g.rows.Fits(g.rows.MostMatches(g.graph), order):
		return nil, g.Errorf(0, "the file lists vertices but no labels; give rows of vertex,label")
	case headed:
		g.skipTitle(rows[:above-1])
		g.l.Header = rows[above-1]
	}
	g.l.Width = 1
	return g.l.Body(g.table), nil
}
