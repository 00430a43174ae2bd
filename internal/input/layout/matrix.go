package layout

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// grid says where a dense matrix keeps its names.
type grid struct {
	title  int // rows above the matrix
	margin int // columns to the left of it and its names
	// lacksCorner says that the header has no cell above the names of the rows.
	lacksCorner bool
	// agrees says that the same words head the rows and the columns. That marks a
	// matrix even if it is damaged, and then it must fail as one.
	agrees  bool
	columns []string // the header's names, or nil
	skip    int      // 1 if each row starts with its name, else 0
	order   int
	body    []rowio.Row // the sampled rows of numbers
}

// named reports whether both the rows and the columns have names.
func (m grid) named() bool { return m.skip == 1 && m.columns != nil }

// findCorner returns the first row whose words also run down a column, and that column.
// Any rows above it and columns before it are headings of groups.
func (g *guess) findCorner() (row, column int, ok bool) {
	const mostMargin = 5
	rows := g.table.Sample
	for row, r := range rows[:min(len(rows), g.mostTitle()+1)] {
		names := rowio.NewColumn(slices.DeleteFunc(slices.Clone(r.Cells), rowio.IsNumber))
		for column := 0; column <= mostMargin && names.Distinct() >= 3; column++ {
			below := rowio.CellsOf(rows[row+1:], column)
			if shared := rowio.NewColumn(below).Shared(names); shared >= 3 && 2*shared > len(below) && !isWord(rows[row+1].Cell(column+1)) {
				return row, column, true
			}
		}
	}
	return 0, 0, false
}

// statedNames returns the column that the user says has the names of the rows, which may be None.
func (g *guess) statedNames() (column int, ok bool) {
	number, ok := rowio.ParseCount(strings.TrimPrefix(g.Vertex, byNumber))
	if isNone(g.Vertex) {
		return None, true
	}
	return number - 1, ok && number >= 1 && number < rowio.UsualWidth(g.table.Sample)
}

// findGrid reads the sample as if it were a matrix.
func (g *guess) findGrid() (m grid) {
	t, header := g.table, g.Header
	m.title, m.margin, m.agrees = g.findCorner()
	names, isStated := g.statedNames()
	if isStated {
		m.margin = max(names, 0)
	}
	rows := rowio.Map(t.Sample, func(r rowio.Row) rowio.Row {
		r.Cells = append(slices.Clip(r.Cells), make([]string, max(0, m.margin+1-len(r.Cells)))...)[m.margin:]
		return r
	})
	// The header of a matrix is at most one cell narrower than a row, and no wider.
	width := len(rows[len(rows)/2].Cells)
	for !m.agrees && m.title < min(g.mostTitle(), len(rows)-1) {
		r := rows[m.title]
		if rowio.IsNumber(r.Cell(0)) || r.Width() > 1 && len(r.Cells) >= width-1 && r.Width() <= width {
			break
		}
		m.title++
	}
	first, rest := rows[m.title], rows[m.title+1:]
	top := first.Cells[:max(1, first.Width())]
	rowWords := slices.ContainsFunc(rest, func(r rowio.Row) bool { return isWord(r.Cell(0)) })
	distinct := len(rest) > 0 && rowio.CountDistinct(top) == len(top)
	topWords := slices.ContainsFunc(top[1:], isWord)

	// The signs that the first row names the columns.
	lacksCorner := distinct && len(top) == rowio.UsualWidth(rest)-1 && len(first.Cells) < len(rest[0].Cells)
	emptyCorner := top[0] == "" && rowio.CountDistinct(top) == len(top)-1
	mirrored := len(rest) > 2 && len(top) > len(rest) && rowio.CountDistinct(top[1:]) == len(top)-1 &&
		slices.Equal(rowio.CellsOf(rest, 0), top[1:len(rest)+1])
	var numbered, idsAfterWord bool
	if distinct && !rowWords {
		numbered = t.Complete && len(rest) == len(top) || !t.Complete && rowio.IsCounting(top)
		idsAfterWord = len(top) > 3 && isWord(top[0]) && !topWords && !rowio.IsCounting(top[1:])
	}
	looksHeaded := cmp.Or(t.Headed, topWords, lacksCorner, emptyCorner, mirrored, numbered, idsAfterWord)
	rowIDs := t.Complete && len(rest) == len(top)-1 && (rowio.CountsRows(rest, 0) || heading.IsID(top[0]))
	hasNames := lacksCorner || top[0] == "" || rowWords || mirrored || idsAfterWord || rowIDs
	m.body = rest
	if header == "no" || header == "" && !looksHeaded {
		m.body, top = rows[m.title:], nil
		hasNames = rowWords || isWord(first.Cell(0)) || t.Complete && startsWithIDs(m.body)
	}
	if isStated && names != None || !isStated && hasNames {
		m.skip = 1
	}
	if top == nil {
		m.order = max(first.Width(), rowio.UsualWidth(m.body)) - m.skip
		return m
	}
	m.columns, m.lacksCorner = top[m.skip:], lacksCorner && m.skip == 1
	if m.lacksCorner {
		m.columns = top
	}
	m.order = len(m.columns)
	return m
}

// startsWithIDs reports whether rows of numbers are a square with an empty diagonal, behind a column of distinct ones.
func startsWithIDs(rows []rowio.Row) bool {
	for i, r := range rows {
		if len(r.Cells) != len(rows)+1 || rowio.ID(r.Cell(i+1)) != "0" {
			return false
		}
	}
	return len(rows) > 3 && rowio.CountDistinct(rowio.CellsOf(rows, 0)) == len(rows)
}

func isWord(cell string) bool { return !rowio.IsNumber(cell) && !rowio.IsMissing(cell) }

// isCrossTable reports whether distinct names head the rows and the columns, in
// any number, as no edge list has them. Sparse says that many cells are 0.
func (m grid) isCrossTable(header rowio.Row, sparse bool) bool {
	rowNames := rowio.CellsOf(m.body, 0)
	isList := slices.ContainsFunc(header.Cells, heading.Source.HasEnd) && slices.ContainsFunc(header.Cells, heading.Target.HasEnd)
	switch {
	case !m.named(), isList, len(rowNames) == 0, rowio.CountDistinct(rowNames) < len(rowNames), rowio.IsCounting(rowNames):
		return false
	case rowio.All(m.columns, rowio.IsNumber) && !rowio.IsCounting(m.columns), header.Cell(0) == "" && !rowio.IsNumber(rowNames[0]):
		return true
	}
	overlap := rowio.CountDistinct(slices.Concat(rowNames, m.columns)) < len(rowNames)+len(m.columns)
	return m.order > 2 && (overlap || sparse)
}

// isMatrix tells a matrix from an edge list.
func (g *guess) isMatrix() (bool, error) {
	t := g.table
	// An edge list has no more columns of numbers than this.
	const widestEdgeList = 24
	m := g.findGrid()
	numbers := 0
	zeros := 0
	words := 0
	binary := true
	hollow := true
	for i, r := range m.body {
		for j, cell := range r.Cells[min(m.skip, len(r.Cells)):] {
			x, ok := rowio.ParseNumber([]byte(cell))
			if ok {
				numbers++
			} else if !rowio.IsMissing(cell) {
				words++
			}
			if x == 0 {
				zeros++
			}
			binary, hollow = binary && (x == 0 || x == 1), hollow && (i != j || x == 0)
		}
	}
	square := t.Complete && len(m.body) == m.order
	named := m.skip == 1 && len(m.body) > 0 && !slices.ContainsFunc(m.body, func(r rowio.Row) bool { return !slices.Contains(m.columns, r.Cell(0)) })
	headed := g.hasEdgeHeader() && (!square || !hollow || m.order < 3 || slices.ContainsFunc(m.columns, heading.Weight.Has))
	line := t.Sample[m.title].Line
	switch {
	case m.agrees && g.Header != "no", g.Vertex != "" && g.Misfits == nil, named && square && hollow && t.Sample[m.title].Cell(0) == "":
		return true, nil
	case m.order < 2 || 10*words > numbers:
		return false, nil
	case m.isCrossTable(t.Sample[m.title], words == 0 && (binary || 3*zeros > numbers)):
		return true, nil
	case headed && !named:
		return false, nil
	case named || m.order > widestEdgeList:
		return true, nil
	case !square:
		// A matrix with rows missing must fail, not pass for a list of loops.
		mayBeCut := m.order > 3 && len(m.body) > 1 && len(m.body) < 2*m.order
		return mayBeCut && (binary || hollow), nil
	case m.order > 3 && (hollow || binary || 3*zeros > numbers), m.columns != nil && hollow, m.skip == 1 && binary && hollow:
		return true, nil
	case hollow || binary || m.order > 3 && m.order < 8:
		return false, g.Errorf(line, "these %d rows of numbers could be an adjacency matrix or an edge list; give `format = matrix` or `format = edgelist`", m.order)
	case m.order > 3:
		return true, nil
	}
	g.Notef(line, "read as an edge list; if it is a %d by %[1]d adjacency matrix, give `format = matrix`", m.order)
	return false, nil
}

// matrix finds the layout of a dense matrix. Its values start after the column of names.
func (g *guess) matrix() (err error) {
	m := g.findGrid()
	top := g.table.Sample[m.title]
	g.skipTitle(g.table.Sample[:m.title])
	if m.skip == 1 {
		g.l.Vertex = m.margin
	}
	if m.columns != nil {
		g.l.Header = top
		if m.lacksCorner {
			g.l.Header = top.After("")
		}
	}
	g.l.Width = m.margin + m.skip + m.order
	g.l.pinRows(g.File)
	g.Pin("row_names", "none")
	if m.skip == 1 {
		g.Pin("row_names", strconv.Itoa(m.margin+1))
	}
	if _, ok := g.statedNames(); !ok && g.Vertex != "" {
		return g.Errorf(0, "`row_names` is %q; give the number of a column, or none", strings.TrimPrefix(g.Vertex, byNumber))
	}
	return nil
}
