package formats

import (
	"bytes"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// marketBanner is the first line of a Matrix Market file.
type marketBanner struct {
	array    bool
	values   int // numbers in an entry: 0 for a pattern, 2 for complex
	symmetry string
}

func parseBanner(in *rowio.Lines) marketBanner {
	f := strings.Fields(strings.ToLower(strings.TrimLeft(string(in.Text), "% \t")))
	f = append(f, "", "", "", "")
	values, known := map[string]int{"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}[f[3]]
	if f[4] == "" {
		f[4] = "general"
	}
	if f[1] != "matrix" || f[2] != "coordinate" && (f[2] != "array" || values == 0) || !known ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, f[4]) {
		in.Rejectf(`the banner is not of the form "%%%%MatrixMarket matrix coordinate real general"`)
	}
	return marketBanner{array: f[2] == "array", values: values, symmetry: f[4]}
}

// marketReader reads the format of https://math.nist.gov/MatrixMarket/formats.html.
type marketReader struct {
	in        *rowio.Lines
	checkSize func(rows, columns int)

	marketBanner
	rows, columns, declared int
}

// read calls visit with each stored entry and its value, which is nil in a pattern.
// It leaves out the zeros of an array.
func (m *marketReader) read(visit func(i, j int, value []byte)) {
	var (
		in         = m.in
		cells      [][]byte
		seen, i, j int // i and j are the next cell of an array
	)
	m.symmetry, m.rows = "general", -1
	for in.Scan() {
		cells, _ = rowio.Split(cells[:0], in.Text, rowio.ByBlanks)
		switch {
		case rowio.UsedWidth(cells) == 0:
		case bytes.HasPrefix(cells[0], []byte("%")) || bytes.HasPrefix(cells[0], []byte("#")):
			if m.rows < 0 && bytes.HasPrefix(bytes.ToLower(bytes.TrimLeft(in.Text, "% \t")), []byte("matrixmarket ")) {
				m.marketBanner = parseBanner(in)
			}
		case m.rows < 0:
			m.readSize(cells)
			i = m.firstRow(0)
		case seen == m.declared:
			in.Rejectf("more entries than the %d declared", m.declared)
		case m.array && len(cells) != m.values, !m.array && len(cells) < 2+m.values:
			in.Rejectf("%s is not an entry of the kind that the banner declares", rowio.Show(in.Text))
		case m.array:
			seen++
			if x, ok := rowio.ParseNumber(m.weight(cells)); !ok || x != 0 {
				visit(i, j, m.weight(cells))
			}
			i++
			if i == m.rows {
				j++
				i = m.firstRow(j)
			}
		default:
			seen++
			visit(position(in, cells[0], m.rows), position(in, cells[1], m.columns), m.weight(cells[2:]))
		}
	}
	if m.rows < 0 {
		in.Failf(in.Number, "the file ends before the line with the matrix's size; it may be cut off")
	} else if seen < m.declared {
		in.Failf(in.Number, "the file ends after %d of its %d entries; it is cut off", seen, m.declared)
	}
}

func (b *reader) readMatrixMarket(text io.Reader) error {
	in := rowio.NewLines(text, b.File)
	m := &marketReader{in: in, checkSize: func(rows, columns int) {
		if rows != columns {
			in.Rejectf("the matrix is %d by %d, but an adjacency matrix is square", rows, columns)
		}
		b.CheckOrder(in.Number, rows)
	}}
	m.read(func(i, j int, value []byte) {
		if m.array {
			b.AddCell(in.Number, i, j, value)
		} else {
			b.Add(in.Number, i, j, value)
		}
	})
	if err := b.Err(); err != nil {
		return err
	}
	if m.symmetry != "general" { // a general one may hold just a triangle
		b.Direction = reduce.Undirected
	}
	b.number(m.rows)
	return nil
}

// firstRow returns the first row that an array stores of column j.
func (m marketBanner) firstRow(j int) int {
	switch m.symmetry {
	case "general":
		return 0
	case "skew-symmetric":
		return j + 1
	}
	return j
}

// weight is the real part, or the imaginary part where that is zero. If the
// mirrored entry has the other sign, it is the greater of the two.
func (m marketBanner) weight(values [][]byte) []byte {
	weight := cellAt(values, 0)
	negated := m.symmetry == "skew-symmetric"
	if m.values == 2 {
		if x, ok := rowio.ParseNumber(weight); ok && x == 0 {
			weight, negated = values[1], negated || m.symmetry == "hermitian"
		}
	}
	if negated {
		return bytes.TrimPrefix(weight, []byte("-"))
	}
	return weight
}

func (m *marketReader) readSize(cells [][]byte) {
	var okRows, okColumns, okEntries bool
	m.rows, okRows = rowio.ParseCount(cells[0])
	m.columns, okColumns = rowio.ParseCount(cellAt(cells, 1))
	m.declared, okEntries = rowio.ParseCount(cellAt(cells, 2))
	if !okRows || !okColumns || !okEntries && !m.array {
		m.in.Rejectf("%s is not the numbers of rows, columns and entries", rowio.Show(m.in.Text))
	}
	m.checkSize(m.rows, m.columns)
	switch n := m.rows; {
	case m.symmetry != "general" && m.columns != n:
		m.in.Rejectf("the matrix is %d by %d, but a %s one is square", n, m.columns, m.symmetry)
	case m.array && m.symmetry == "general":
		m.declared = n * m.columns
	case m.array:
		m.declared = n*(n+1)/2 - n*m.firstRow(0)
	}
	if m.declared > reduce.MaxEntries {
		m.in.Rejectf("%d entries are more than the limit of %d", m.declared, reduce.MaxEntries)
	}
}

// position converts the number of one of n vertices, from 1, to its position.
func position(l *rowio.Lines, cell []byte, n int) int {
	v, ok := rowio.ParseCount(cell)
	if !ok || v < 1 || v > n {
		l.Rejectf("%s is not a vertex number from 1 to %d", rowio.Show(cell), n)
	}
	return v - 1
}

// ReadNumbers calls visit with each value of a Matrix Market file, also those that its symmetry implies.
// It passes the size to checkSize first.
func ReadNumbers(in *rowio.Lines, checkSize func(rows, columns int), visit func(line, i, j int, x float64)) {
	m := &marketReader{in: in, checkSize: checkSize}
	m.read(func(i, j int, value []byte) {
		x, ok := rowio.ParseNumber(value)
		switch {
		case value == nil:
			x = 1
		case !ok && rowio.IsMissing(string(value)):
			x = math.NaN()
		case !ok:
			m.in.Rejectf("the value %s is no finite number", rowio.Show(value))
		}
		visit(m.in.Number, i, j, x)
		if m.symmetry != "general" && i != j {
			visit(m.in.Number, j, i, x)
		}
	})
}
