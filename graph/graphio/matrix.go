package graphio

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio/internal/join"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

func init() {
	register(format{
		name: "matrix", title: "adjacency matrix", rank: 10,
		fits: (*builder).isMatrix, readTable: (*builder).readMatrix, write: writeMatrix,
	})
}

// matrixLayout says where a dense matrix keeps its names.
type matrixLayout struct {
	title   int      // rows above the matrix
	columns []string // the header's names, or nil
	skip    int      // 1 if each row starts with its name, else 0
	order   int
	body    []rowio.Row // the sampled rows of numbers
}

// named reports whether both the rows and the columns have names.
func (m matrixLayout) named() bool { return m.skip == 1 && m.columns != nil }

// findMatrixLayout reads the sample as if it were a matrix.
func findMatrixLayout(t *rowio.Table, header string) matrixLayout {
	rows := t.Sample
	var m matrixLayout
	// The header of a matrix is at most one cell narrower than a row, and no wider.
	width := len(rows[len(rows)/2].Cells)
	for m.title < min(rowio.MaxTitle, len(rows)-1) {
		r := rows[m.title]
		if rowio.IsNumber(r.Cell(0)) || r.Width() > 1 && len(r.Cells) >= width-1 && r.Width() <= width {
			break
		}
		m.title++
	}
	first, rest := rows[m.title], rows[m.title+1:]
	top := first.Cells[:first.Width()]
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
	switch {
	case header == "no", header == "" && !looksHeaded:
		m.body = rows[m.title:]
		if rowWords || isWord(top[0]) || t.Complete && startsWithIDs(m.body) {
			m.skip = 1
		}
		m.order = max(first.Width(), rowio.UsualWidth(m.body)) - m.skip
		return m
	case lacksCorner:
		m.columns, m.skip = top, 1
	case top[0] == "", rowWords, mirrored, idsAfterWord, rowIDs:
		m.columns, m.skip = top[1:], 1
	default:
		m.columns = top
	}
	m.body, m.order = rest, len(m.columns)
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

// headerRecurs reports whether the header's words also run down a column. That
// marks a matrix even if it is damaged, and then it must fail as one.
func (m matrixLayout) headerRecurs() bool {
	return slices.ContainsFunc(join.NewDirectory(slices.DeleteFunc(slices.Clone(m.columns), rowio.IsNumber)).Matches(m.body),
		func(count int) bool { return count >= 3 && 2*count > len(m.body) })
}

// isCrossTable reports whether distinct names head the rows and the columns, in
// any number, as no edge list has them. Sparse says that many cells are 0.
func (m matrixLayout) isCrossTable(header rowio.Row, sparse bool) bool {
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
func (b *builder) isMatrix(t *rowio.Table) (bool, error) {
	// An edge list has no more columns of numbers than this.
	const widestEdgeList = 24
	m := findMatrixLayout(t, b.opt.Header)
	numbers, zeros, words, binary, hollow := 0, 0, 0, true, true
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
	headed := b.hasEdgeHeader(t) && (!square || !hollow || m.order < 3 || slices.ContainsFunc(m.columns, heading.Weight.Has))
	line := t.Sample[m.title].Line
	switch {
	case m.headerRecurs(), named && square && hollow && t.Sample[m.title].Cell(0) == "":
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
		return false, b.Errorf(line, "these %d rows of numbers could be an adjacency matrix or an edge list; give `format = matrix` or `format = edgelist`", m.order)
	case m.order > 3:
		return true, nil
	}
	b.Notef(line, "read as an edge list; if it is a %d by %[1]d adjacency matrix, give `format = matrix`", m.order)
	return false, nil
}

func (b *builder) readMatrix(t *rowio.Table) error {
	m := findMatrixLayout(t, b.opt.Header)
	t.DropTitle(m.title)
	top := t.Sample[0].Line
	if m.columns != nil {
		t.Header = t.Sample[0]
	}
	if t.SetSample(m.body); m.skip == 1 {
		b.Use(0, "vertex")
	}
	const remedy = "if this is an edge list, give `format = edgelist`"
	var rowNames []string
	rows := 0
	for ; t.Scan(); rows++ {
		cells := t.Cells[m.skip:]
		if len(cells) < m.order || rowio.UsedWidth(cells) > m.order {
			return b.Errorf(t.Line, "the row has %s where the matrix has %d columns; the file may be cut off, or %s", words.Count(len(cells), "value"), m.order, remedy)
		}
		if rows == m.order && !m.named() {
			return b.Errorf(t.Line, "the matrix has more rows than its %d columns; if the first row holds names, give `header = yes`; %s", m.order, remedy)
		}
		if m.skip == 1 {
			rowNames = append(rowNames, string(t.Cells[0]))
		}
		for j, cell := range cells[:m.order] {
			b.addCell(t.Line, rows, j, cell)
		}
		b.checkOrder(t.Line, rows)
	}
	if err := t.Err(); err != nil {
		return err
	}
	// Named rows that are just the first of the columns are what a cut leaves.
	if rows < m.order && m.named() && b.opt.Format == "" && slices.Equal(rowNames, m.columns[:rows]) {
		return b.Errorf(t.Line, "the matrix ends after the first %d of its %d vertices; the file may be cut off, or if it is whole, give `format = matrix`", rows, m.order)
	} else if rows < m.order && !m.named() {
		return b.Errorf(t.Line, "the matrix ends after %s but has %d columns; the file may be cut off, or %s", words.Count(rows, "row"), m.order, remedy)
	}
	return b.nameMatrix(top, m, rowNames)
}

// nameMatrix names the vertices, and brings the columns into the rows' order.
func (b *builder) nameMatrix(line int, m matrixLayout, rowNames []string) error {
	b.names, b.ordered = rowNames, true
	if m.skip == 1 && rowNames == nil {
		return b.Errorf(line, "the matrix has no rows; the file may be cut off")
	}
	columnWords := m.columns != nil && !rowio.IsNumber(m.columns[0]) && !isGenerated(m.columns)
	if rowNames == nil || columnWords && len(rowNames) == m.order && rowio.IsCounting(rowNames) {
		b.names, rowNames = m.columns, nil
	}
	if b.names == nil {
		b.number(m.order)
		b.Notef(0, "the matrix has no names, so its vertices are called 1 to %d", m.order)
	}
	position := make(map[string]int32, m.order)
	for v, name := range b.names {
		if _, repeated := position[name]; repeated || name == "" {
			return b.Errorf(line, "the name %s of vertex %d is empty or repeated", rowio.Show(name), v+1)
		}
		position[name] = int32(v)
	}
	if rowNames == nil || m.columns == nil || slices.Equal(rowNames, m.columns) {
		return nil
	}
	for _, last := range []string{rowNames[len(rowNames)-1], m.columns[m.order-1]} {
		if heading.Sum.Has(last) {
			return b.Errorf(line, "%s looks like the sums of the matrix and no vertex; remove it", rowio.Show(last))
		}
	}
	m.columns = inCaseOf(rowNames, m.columns)
	if b.columnsAreRows(m.columns, position) {
		b.Notef(line, "the column names differ from the row names; the columns are taken to be in the order of the rows")
		return nil
	}
	vertex, seen := make([]int32, m.order), map[string]bool{}
	for j, name := range m.columns {
		if seen[name] || name == "" {
			return b.Errorf(line, "the name %s of column %d is empty or repeated", rowio.Show(name), j+1)
		}
		if _, ok := position[name]; !ok {
			position[name], b.names = int32(len(b.names)), append(b.names, name)
		}
		vertex[j], seen[name] = position[name], true
	}
	if len(b.names) > min(len(rowNames), m.order) {
		b.Notef(line, "%d rows and %d columns are matched by name, and make %d vertices", len(rowNames), m.order, len(b.names))
	}
	for i, e := range b.edges {
		b.edges[i].V = vertex[e.V]
	}
	return nil
}

// inCaseOf respells the columns as the rows that they equal but for letter case,
// if none equals a row exactly.
func inCaseOf(rows, columns []string) []string {
	spelling := map[string]string{}
	for _, name := range rows {
		spelling[strings.ToLower(name)] = name
	}
	respelt := slices.Clone(columns)
	for j, name := range columns {
		if row := spelling[strings.ToLower(name)]; row == name || len(spelling) < len(rows) {
			return columns
		} else if row != "" {
			respelt[j] = row
		}
	}
	return respelt
}

// columnsAreRows reports whether the columns of a square matrix are its rows in
// order, under other names: numbered, as R respells them, or in a pattern that is
// symmetric about an empty diagonal.
func (b *builder) columnsAreRows(columns []string, position map[string]int32) bool {
	if len(columns) != len(b.names) {
		return false
	}
	respelt := true
	for j, name := range columns {
		if v, ok := position[name]; ok && int(v) != j {
			return false
		}
		own, theirs := heading.Fold(b.names[j]), heading.Fold(name)
		respelt = respelt && (own == theirs || "x"+own == theirs)
	}
	if respelt || isGenerated(columns) || rowio.IsCounting(columns) {
		return true
	}
	g, err := graph.FromEdges(len(columns), b.edges)
	return err == nil && 2*g.Size() == len(b.edges)
}

// isGenerated reports whether names are R's V1, V2, ... or X1, X2, ...
func isGenerated(names []string) bool {
	hasLetter := func(name string) bool { return strings.IndexAny(name, "VX") == 0 }
	return rowio.All(names, hasLetter) && rowio.IsCounting(rowio.Map(names, func(name string) string { return name[1:] }))
}

func writeMatrix(o *output, n *Network) {
	names := rowio.Map(n.Names, csvCell)
	o.line(",", strings.Join(names, ","))
	buf := make([]int32, 0, len(names))
	zeros := strings.Repeat(",0", len(names))
	for u, name := range names {
		o.text(name)
		next := 0
		heads, weights := n.Graph.Neighbors(buf, u), []float32(nil)
		if n.Arcs != nil {
			heads, weights = n.Arcs.Out(u)
		}
		for i, v := range heads {
			weight := "1"
			if n.isWeighted() {
				weight = n.spellWeight(weights[i])
			}
			o.text(zeros[2*next:2*int(v)], ",", weight)
			next = int(v) + 1
		}
		o.line(zeros[2*next:])
	}
}
