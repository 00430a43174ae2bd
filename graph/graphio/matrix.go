package graphio

import (
	"slices"
)

// matrixLayout says where a dense matrix keeps its names.
type matrixLayout struct {
	title   int      // rows above the matrix
	columns []string // the header's names, or nil
	skip    int      // 1 if each row starts with its name, else 0
	order   int
	body    []row // the sampled rows of numbers
}

// findMatrixLayout reads the sample as if it were a matrix.
func findMatrixLayout(t *table, header string) matrixLayout {
	rows := t.sample
	var m matrixLayout
	// The header of a matrix is at most one cell narrower than a row, and no wider.
	width := len(rows[len(rows)/2].cells)
	for m.title < min(maxTitle, len(rows)-1) {
		r := rows[m.title]
		if isNumber(r.cell(0)) || r.width() > 1 && len(r.cells) >= width-1 && r.width() <= width {
			break
		}
		m.title++
	}
	first, rest := rows[m.title], rows[m.title+1:]
	top := first.cells[:first.width()]
	isWord := func(cell string) bool { return !isNumber(cell) && !isMissing(cell) }
	rowWords := slices.ContainsFunc(rest, func(r row) bool { return isWord(r.cell(0)) })
	shortTop := len(rest) > 0 && len(top) == usualWidth(rest)-1 && len(first.cells) < len(rest[0].cells) && countDistinct(top) == len(top)
	mirrored := len(rest) > 2 && len(top) > len(rest) && countDistinct(top[1:]) == len(top)-1
	for i, r := range rest {
		mirrored = mirrored && r.cell(0) == top[i+1]
	}
	corner := top[0] == "" && countDistinct(top) == len(top)-1
	numberedTop := !rowWords && countDistinct(top) == len(top) && (t.complete && len(rest) == len(top) || !t.complete && isCounting(top))
	hasHeader := header == "yes" || header == "" && (shortTop || mirrored || corner || numberedTop || slices.ContainsFunc(top[1:], isWord))
	switch {
	case !hasHeader:
		m.body = rows[m.title:]
		if rowWords || isWord(top[0]) {
			m.skip = 1
		}
		m.order = max(first.width(), usualWidth(m.body)) - m.skip
		return m
	case shortTop:
		m.columns, m.skip = top, 1
	case top[0] == "" || rowWords || mirrored || t.complete && len(rest) == len(top)-1 && (countsRows(rest, 0) || isIDHeader(top[0])):
		m.columns, m.skip = top[1:], 1
	default:
		m.columns = top
	}
	m.body, m.order = rest, len(m.columns)
	return m
}

// headerRecurs reports whether the header's words also run down a column. That
// marks a matrix even if it is damaged, and then it must fail as one.
func (m matrixLayout) headerRecurs() bool {
	return slices.ContainsFunc(matches(m.body, newDirectory(slices.DeleteFunc(slices.Clone(m.columns), isNumber))),
		func(count int) bool { return count >= 3 && 2*count > len(m.body) })
}

// matrixOrEdges tells which of the two a table is.
func (b *builder) matrixOrEdges(t *table) (string, error) {
	// An edge list has no more columns of numbers than this.
	const widestEdgeList = 24
	m := findMatrixLayout(t, b.opt.Header)
	numbers, zeros, words, binary, hollow := 0, 0, 0, true, true
	for i, r := range m.body {
		for j, cell := range r.cells[min(m.skip, len(r.cells)):] {
			x, ok := parseNumber([]byte(cell))
			if ok {
				numbers++
			} else if !isMissing(cell) {
				words++
			}
			if x == 0 {
				zeros++
			}
			binary, hollow = binary && (x == 0 || x == 1), hollow && (i != j || x == 0)
		}
	}
	square := t.complete && len(m.body) == m.order
	named := m.skip == 1 && len(m.body) > 0 && !slices.ContainsFunc(m.body, func(r row) bool { return !slices.Contains(m.columns, r.cell(0)) })
	headed := namedEdgeHeader(t.sample) >= 0 && (!square || !hollow || m.order < 3 || slices.ContainsFunc(m.columns, weightWords.has))
	line := t.sample[m.title].line
	switch {
	case m.headerRecurs(), named && square && hollow && t.sample[m.title].cell(0) == "":
		return "matrix", nil
	case m.order < 2 || 10*words > numbers || headed && !named:
		return "edgelist", nil
	case named || m.order > widestEdgeList:
		return "matrix", nil
	case !square:
		// A matrix with rows missing must fail, not pass for a list of loops.
		if m.order > 3 && len(m.body) > 1 && len(m.body) < 2*m.order && (binary || hollow) {
			return "matrix", nil
		}
		return "edgelist", nil
	case m.order > 3 && (hollow || binary || 3*zeros > numbers), m.columns != nil && hollow, m.skip == 1 && binary && hollow:
		return "matrix", nil
	case hollow || binary || m.order > 3 && m.order < 8:
		return "", b.errorf(line, "these %d rows of numbers could be an adjacency matrix or an edge list; give --format matrix or --format edgelist", m.order)
	case m.order > 3:
		return "matrix", nil
	}
	b.notef(line, "read as an edge list; if it is a %d by %[1]d adjacency matrix, give --format matrix", m.order)
	return "edgelist", nil
}

func (b *builder) readMatrix(t *table) error {
	b.format = "adjacency matrix"
	m := findMatrixLayout(t, b.opt.Header)
	t.dropTitle(m.title)
	top := t.sample[0].line
	t.sample = m.body
	const remedy = "if this is an edge list, give --format edgelist"
	var rowNames []string
	rows := 0
	for ; t.scan(); rows++ {
		cells := t.cells[m.skip:]
		if len(cells) < m.order || usedWidth(cells) > m.order {
			return b.errorf(t.line, "the row has %s where the matrix has %d columns; the file may be cut off, or %s", plural(len(cells), "value", "values"), m.order, remedy)
		}
		if rows == m.order {
			return b.errorf(t.line, "the matrix has more rows than its %d columns; if the first row holds names, give --header yes; %s", m.order, remedy)
		}
		if m.skip == 1 {
			rowNames = append(rowNames, string(t.cells[0]))
		}
		for j, cell := range cells[:m.order] {
			if err := b.addCell(t.line, rows, j, cell); err != nil {
				return err
			}
		}
	}
	if err := t.close(); err != nil {
		return err
	}
	if rows < m.order {
		return b.errorf(t.line, "the matrix ends after %s but has %d columns; the file may be cut off, or %s", plural(rows, "row", "rows"), m.order, remedy)
	}
	return b.nameMatrix(top, m, rowNames)
}

// nameMatrix names the vertices, and brings the columns into the rows' order.
func (b *builder) nameMatrix(line int, m matrixLayout, rowNames []string) error {
	b.names, b.ordered = rowNames, true
	if rowNames == nil || isCounting(rowNames) && m.columns != nil && !isNumber(m.columns[0]) && !isGenerated(m.columns) {
		b.names, rowNames = m.columns, nil
	}
	if b.names == nil {
		b.number(m.order)
		b.notef(0, "the matrix has no names, so its vertices are called 1 to %d", m.order)
	}
	position := make(map[string]int32, m.order)
	for v, name := range b.names {
		if _, repeated := position[name]; repeated || name == "" {
			return b.errorf(line, "the name %s of vertex %d is empty or repeated", show(name), v+1)
		}
		position[name] = int32(v)
	}
	if rowNames == nil || m.columns == nil || slices.Equal(rowNames, m.columns) {
		return nil
	}
	vertex, found, moved := make([]int32, m.order), 0, false
	for j, name := range m.columns {
		if v, ok := position[name]; ok {
			vertex[j], found, moved = v, found+1, moved || int(v) != j
			delete(position, name)
		}
	}
	switch {
	case found < m.order && moved:
		return b.errorf(line, "the rows and the columns of the matrix name different vertices")
	case found < m.order:
		b.notef(line, "the column names differ from the row names; the columns are taken to be in the order of the rows")
		return nil
	}
	for i, e := range b.edges {
		b.edges[i].V = vertex[e.V]
	}
	return nil
}

// isGenerated reports whether names are R's V1, V2, ... or X1, X2, ...
func isGenerated(names []string) bool {
	numbers := make([]string, len(names))
	for i, name := range names {
		if name == "" || name[0] != 'V' && name[0] != 'X' {
			return false
		}
		numbers[i] = name[1:]
	}
	return isCounting(numbers)
}
