package formats

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// matrix is the shape of a dense one.
type matrix struct {
	order       int
	columns     []string // their names, or nil
	hasRowNames bool
}

// named reports whether both the rows and the columns have names.
func (m matrix) named() bool { return m.hasRowNames && m.columns != nil }

func (b *reader) readMatrix(t *rowio.Table) error {
	first := b.layout.Vertex + 1
	m := matrix{order: b.layout.Width - first, hasRowNames: first > 0}
	if m.order < 1 {
		return b.Errorf(t.Header.Line, "the matrix has no columns of values")
	} else if t.Header.Line > 0 {
		m.columns = rowio.Map(rowio.Columns(m.order), func(j int) string { return t.Header.Cell(first + j) })
	}
	const remedy = "if this is an edge list, give `format = edgelist`"
	var rowNames []string
	rows := 0
	for ; t.Scan(); rows++ {
		cells := t.Cells[min(first, len(t.Cells)):]
		if len(cells) < m.order || rowio.UsedWidth(cells) > m.order {
			return b.Errorf(t.Line, "the row has %s where the matrix has %d columns; the file may be cut off, or %s", words.Count(len(cells), "value"), m.order, remedy)
		}
		if rows == m.order && !m.named() {
			return b.Errorf(t.Line, "the matrix has more rows than its %d columns; if the first row holds names, give `header = yes`; %s", m.order, remedy)
		}
		if m.hasRowNames {
			rowNames = append(rowNames, string(t.Cell(first-1)))
		}
		for j, cell := range cells[:m.order] {
			b.AddCell(t.Line, rows, j, cell)
		}
		b.CheckOrder(t.Line, rows)
	}
	if err := t.Err(); err != nil {
		return err
	}
	// Named rows that are just the first of the columns are what a cut leaves.
	if rows < m.order && m.named() && !b.layout.IsStated && slices.Equal(rowNames, m.columns[:rows]) {
		return b.Errorf(t.Line, "the matrix ends after the first %d of its %d vertices; the file may be cut off, or if it is whole, give `format = matrix`", rows, m.order)
	} else if rows < m.order && !m.named() {
		return b.Errorf(t.Line, "the matrix ends after %s but has %d columns; the file may be cut off, or %s", words.Count(rows, "row"), m.order, remedy)
	}
	return b.nameMatrix(t.Header.Line, m, rowNames)
}

// nameMatrix names the vertices, and brings the columns into the rows' order.
func (b *reader) nameMatrix(line int, m matrix, rowNames []string) error {
	b.Names, b.vertices.Ordered = rowNames, true
	if m.hasRowNames && rowNames == nil {
		return b.Errorf(line, "the matrix has no rows; the file may be cut off")
	}
	columnWords := m.columns != nil && !rowio.IsNumber(m.columns[0]) && !isGenerated(m.columns)
	if rowNames == nil || columnWords && len(rowNames) == m.order && rowio.IsCounting(rowNames) {
		b.Names, rowNames = m.columns, nil
	}
	if b.Names == nil {
		b.number(m.order)
		b.Notef(0, "the matrix has no names, so its vertices are called 1 to %d", m.order)
	}
	position := make(map[string]int32, m.order)
	for v, name := range b.Names {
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
	vertex := make([]int32, m.order)
	seen := map[string]bool{}
	for j, name := range m.columns {
		if seen[name] || name == "" {
			return b.Errorf(line, "the name %s of column %d is empty or repeated", rowio.Show(name), j+1)
		}
		if _, ok := position[name]; !ok {
			position[name] = int32(len(b.Names))
			b.Names = append(b.Names, name)
		}
		vertex[j], seen[name] = position[name], true
	}
	if len(b.Names) > min(len(rowNames), m.order) {
		b.Notef(line, "%d rows and %d columns are matched by name, and make %d vertices", len(rowNames), m.order, len(b.Names))
	}
	for i, e := range b.Edges {
		b.Edges[i].V = vertex[e.V]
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
func (b *reader) columnsAreRows(columns []string, position map[string]int32) bool {
	if len(columns) != len(b.Names) {
		return false
	}
	respelt := true
	for j, name := range columns {
		if v, ok := position[name]; ok && int(v) != j {
			return false
		}
		own, theirs := heading.Fold(b.Names[j]), heading.Fold(name)
		respelt = respelt && (own == theirs || "x"+own == theirs)
	}
	if respelt || isGenerated(columns) || rowio.IsCounting(columns) {
		return true
	}
	g, err := graph.FromEdges(len(columns), b.Edges)
	return err == nil && 2*g.Size() == len(b.Edges)
}

// isGenerated reports whether names are R's V1, V2, ... or X1, X2, ...
func isGenerated(names []string) bool {
	hasLetter := func(name string) bool { return strings.IndexAny(name, "VX") == 0 }
	return rowio.All(names, hasLetter) && rowio.IsCounting(rowio.Map(names, func(name string) string { return name[1:] }))
}
