package formats

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// edgeList reads a table with a row for each edge.
type edgeList struct {
	*reader
	t       *rowio.Table
	gaps    [2]rowio.Tally // the rows that lack each end
	long    rowio.Tally    // those that go on after the last column
	short   bool           // a row has had fewer cells than a full one
	literal bool           // a name such as 12.0 has stood in quotes
	last    lastRow
}

func (b *reader) readEdgeList(t *rowio.Table) error { return b.readEdges(t, "") }

// readEdges starts the names of the second ends with a prefix, to keep two sides apart.
func (b *reader) readEdges(t *rowio.Table, prefix string) error {
	e := &edgeList{reader: b, t: t}
	l := &b.layout
	first := t.Sample[0]
	firstColumn := t.Column(0).Kind
	for t.Scan() {
		e.last.set(&t.Record)
		if len(t.Cells) != l.Width || t.Open {
			e.checkRow()
		}
		from, to := e.end(0, l.From), e.end(1, l.To)
		if l.From == l.To {
			var ok bool
			if from, to, ok = layout.CutEnds(from); !ok {
				return b.Errorf(t.Line, `%s is not of the form "A (relation) B", as in the other rows`, rowio.Show(t.Cell(l.From)))
			}
		}
		if prefix != "" && to != nil {
			to = append([]byte(prefix), to...)
		}
		b.Cells(&t.Record)
		b.AddNamed(t.Line, from, to, weightIn(t.Cell(l.Weight.Index)))
	}
	b.CloseNames(e.literal)
	if b.Err() != nil {
		return b.Err()
	} else if e.last.isTotals(firstColumn) {
		return b.Errorf(e.last.line, "%s looks like the sums of the table and no edge; remove that row, or move it up if it is one", rowio.Show(e.last.first))
	}
	return cmp.Or(e.checkGaps(), e.checkFirstRow(first))
}

// end returns the name in a column, or nil if it is missing.
func (e *edgeList) end(side, column int) []byte {
	name := e.t.Vertex(column)
	if name == nil {
		e.gaps[side].Add(e.t.Line)
	}
	e.literal = e.literal || e.t.IsQuoted(column) && rowio.ID(string(name)) != string(name)
	return name
}

var dictionaryWeight = regexp.MustCompile(`[{,]\s*['"]weight['"]:\s*(np\.\w+\()?([^,})\s]+)`)

// weightIn also finds the weight in what NetworkX writes: {'weight': 2}.
func weightIn(cell []byte) []byte {
	if len(cell) == 0 || cell[0] != '{' {
		return cell
	} else if m := dictionaryWeight.FindSubmatch(cell); m != nil {
		return m[2]
	}
	return nil
}

// checkRow refuses a row whose cells cannot be trusted to lie in their columns.
func (e *edgeList) checkRow() {
	t, l := e.t, e.layout
	width := rowio.UsedWidth(t.Cells)
	lacksEnd := len(t.Cell(max(l.From, l.To))) == 0 && width <= min(l.From, l.To)+1 && e.gaps[1].Count == 0
	switch {
	case t.Delimiter == 0:
	case t.Open && e.Count() > 0 && !e.short && (len(t.Cells) < l.Width || lacksEnd):
		e.Failf(t.Line, "the last row has %s where the others have %d, and no line end; the file looks cut off", words.Count(width, "column"), l.Width)
	case width > l.Width && !l.Ragged:
		e.Failf(t.Line, "%d columns where the other rows have %d; put a name that holds the delimiter in quotes, or give `edge_columns` to pass over further cells, "+
			"or for an adjacency list give `format = adjlist`", width, l.Width)
	case width > l.Width:
		e.long.Add(t.Line)
	case len(t.Cells) == 1 && l.From != l.To && bytes.ContainsAny(t.Cells[0], " \t,;|"):
		e.Failf(t.Line, "%s is not two vertices separated by %q, as the other rows are", rowio.Show(t.Cells[0]), t.Delimiter)
	}
	e.short = e.short || len(t.Cells) < l.Width
}

func (e *edgeList) checkGaps() error {
	e.NoteTally(e.long, "the cells after column %d are passed over; put a name that holds the delimiter in quotes", e.layout.Width)
	for side, column := range []int{e.layout.From, e.layout.To} {
		name := layout.ColumnName(e.t, column)
		if e.gaps[side].Count >= e.Count() && e.Count() > 1 {
			return e.Errorf(0, "the column %s has no vertex in any row; give `edge_columns`", name)
		}
		e.NoteTally(e.gaps[side], "a row whose vertex in column %s is missing gives no edge, but its other vertex is kept; if NA or the like is a name, put it in quotes", name)
	}
	return nil
}

// checkFirstRow holds what the layout made of the first row against the whole file.
func (e *edgeList) checkFirstRow(first rowio.Row) error {
	counts := func(size, rows int) bool { return size == rows || 2*size == rows }
	if size := e.layout.Size; size > 0 && !counts(size, e.Count()) {
		return e.Errorf(e.layout.Skip, "the line looks like the size of the graph, but gives %d edges where %d follow; the file may be cut off, or give `header = no` if it is an edge", size, e.Count())
	} else if !e.layout.Unsure || first.Width() < 2 || len(e.Edges) < 2 || len(e.Names) == 0 || e.Names[0] != first.Cell(0) {
		return nil
	}
	recurs := func(v int32) bool {
		return slices.ContainsFunc(e.Edges[1:], func(edge graph.Edge) bool { return edge.U == v || edge.V == v })
	}
	order, size := layout.DeclaredSize(first)
	switch {
	case e.Count() > rowio.SampleLines && counts(size, e.Count()-1) && order >= len(e.Names)-2 && order <= len(e.Names):
		return e.Errorf(first.Line, "%v could be an edge, or the size of the graph; give `header = no` for an edge, or `header = yes`", first)
	case rowio.IsCounting(first.Cells) && first.Cell(0) == "0" && !recurs(0):
		e.Notef(first.Line, "read %v as an edge; if it numbers the columns, as pandas does, give `header = yes`", first)
	case !rowio.IsNumber(first.Cell(0)) && !recurs(0) && !recurs(1):
		e.Notef(first.Line, "read %v as an edge, though neither name occurs again; if it is a header, give `header = yes`", first)
	}
	return nil
}

// lastRow keeps as much of the latest row as is needed to recognise a row of totals.
type lastRow struct {
	line   int
	first  []byte
	hasGap bool // the second cell is missing, and a later one is not
}

func (l *lastRow) set(r *rowio.Record) {
	l.line, l.first = r.Line, append(l.first[:0], r.Cell(0)...)
	l.hasGap = rowio.UsedWidth(r.Cells) > 2 && rowio.IsMark(r.Cell(1)) && !r.IsQuoted(1)
}

// isTotals reports whether the row starts with a word such as Total, where no edge has one.
func (l *lastRow) isTotals(firstColumn rowio.Kind) bool {
	return heading.Sum.Has(string(l.first)) && (firstColumn != rowio.Text || l.hasGap)
}
