package graphio

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// sheet is a labels or seeds file, held whole and matched against a graph.
type sheet struct {
	source
	vertices directory
	rows     []row
	whole    []row  // the same lines, each as one cell
	header   row    // line 0 if there is none
	blanks   bool   // cells are parted by blanks
	target   string // the label sought, in a seeds file
	id       int    // the column of vertex names
}

func (n *Network) openSheet(path string) (*sheet, error) {
	in, err := textio.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close() //nolint:errcheck // only read
	s := &sheet{source: source{name: textio.Name(path)}, vertices: newDirectory(n.Names)}
	var text bytes.Buffer
	t, rows, err := s.readRows(io.TeeReader(in, &text), &s.source, 0)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, s.errorf(0, "the file is empty, or holds only comments")
	}
	s.noteEncoding(in)
	s.rows, s.blanks = rows, t.delimiter == byBlanks
	if _, whole, err := s.readRows(&text, new(source), byLine); err == nil {
		s.whole = whole
	}
	return s, nil
}

func (s *sheet) readRows(text io.Reader, messages *source, delimiter byte) (*table, []row, error) {
	t := &table{in: newLines(text, messages), delimiter: delimiter, isName: s.vertices.has}
	if err := t.start(); err != nil {
		return nil, nil, err
	}
	var rows []row
	for t.scan() {
		rows = append(rows, t.row())
	}
	return t, rows, t.close()
}

// matches counts, for each column, the distinct vertices that it names.
func matches(rows []row, vertices directory) []int {
	type hit struct{ column, vertex int32 }
	counts, seen := []int{0}, make(map[hit]struct{})
	for _, r := range rows {
		for i, cell := range r.cells {
			if i == len(counts) {
				counts = append(counts, 0)
			}
			if v, ok := vertices.find(cell); ok {
				before := len(seen)
				seen[hit{int32(i), int32(v)}] = struct{}{}
				counts[i] += len(seen) - before
			}
		}
	}
	return counts
}

// mostMatches returns how many vertices the best column, or the whole lines, name.
func (s *sheet) mostMatches(vertices directory) int {
	return max(slices.Max(matches(s.rows, vertices)), matches(s.whole, vertices)[0])
}

// fits reports whether a column that names count vertices is mostly names.
// It allows for a header and a title, and for more rows than the graph has vertices.
func (s *sheet) fits(count, order int) bool {
	return count > 0 && 2*count >= min(len(s.rows)-2, order)
}

// adoptNames renames the vertices by the one attribute that the sheet uses,
// if that is plainly not their present name.
func (n *Network) adoptNames(s *sheet) {
	if len(n.attributes.list) == 0 || n.namesFixed {
		return
	}
	present := s.mostMatches(s.vertices)
	if s.fits(present, len(n.Names)) {
		return
	}
	var found *attribute
	for _, a := range n.attributes.list {
		if names, ok := a.asNames(len(n.Names)); ok && s.fits(s.mostMatches(newDirectory(names)), len(names)) {
			if found != nil {
				return
			}
			found = a
		}
	}
	if found != nil {
		n.Names, _ = found.asNames(len(n.Names))
		s.vertices = newDirectory(n.Names)
		s.notef(0, "the vertices are named by their attribute %q, which is what this file uses", found.name)
	}
}

// findHeader moves the header out of the rows and drops the title above it. It
// looks only above the first row that names a vertex in a column that fits.
// A row that has the given column names is the header in any case.
func (s *sheet) findHeader(counts []int, given ...string) {
	best := slices.Max(counts)
	id, width := slices.Index(counts, best), usualWidth(s.rows)
	at := -1
	for i, r := range s.rows[:min(len(s.rows), maxTitle+1)] {
		has := func(is func(string) bool) bool { return slices.ContainsFunc(r.cells, is) }
		usual := has(isIDHeader) && has(labelWords.has)
		if s.vertices.has(r.cell(id)) && (i > 0 || !usual) {
			break
		}
		asked := has(func(cell string) bool {
			return cell != "" && !isNumber(cell) && slices.ContainsFunc(given, func(g string) bool { return strings.EqualFold(g, cell) })
		})
		hinted := has(isIDHeader) || r.cell(0) == "" || has(labelWords.has) && (s.target == "" || !slices.Contains(r.cells, s.target))
		fitting := r.width() >= min(width-1, 2) && (!s.blanks || r.width() <= width) && (r.width() > 1 || width == 1 || asked || has(labelWords.has))
		if fitting && (usual || asked || hinted && !s.echoed(i, id)) {
			at = i
		}
	}
	if at >= 0 {
		s.takeHeader(at)
		return
	}
	if width > 1 {
		prose := 0
		for prose < min(maxTitle, len(s.rows)-1) && !s.vertices.has(s.rows[prose].cell(id)) {
			r := s.rows[prose]
			if isProse := r.width() == 1 && strings.Contains(r.cell(0), " ") || s.blanks && r.width() > width; !isProse {
				break
			}
			prose++
		}
		s.noteTitle(s.rows[:prose])
		s.rows = s.rows[prose:]
	}
}

func (s *sheet) takeHeader(at int) {
	s.noteTitle(s.rows[:at])
	s.header = s.rows[at]
	s.rows = slices.DeleteFunc(s.rows[at+1:], func(r row) bool {
		return slices.Equal(r.cells, s.header.cells) && !slices.ContainsFunc(r.cells, s.vertices.has)
	})
	// R's write.table gives the column of row names no header cell.
	if usualWidth(s.rows) == len(s.header.cells)+1 && (len(s.header.cells) == 1 || countsRows(s.rows, 0) || s.same(0, 1) || !slices.ContainsFunc(s.header.cells, isIDHeader)) {
		s.header.cells = slices.Insert(s.header.cells, 0, "")
	}
}

// echoed reports whether a cell of row i, outside column id, recurs below it,
// as a label does and a header does not.
func (s *sheet) echoed(i, id int) bool {
	first := s.rows[i]
	return slices.ContainsFunc(s.rows[i+1:], func(r row) bool {
		for j, cell := range r.cells {
			if j != id && cell != "" && cell == first.cell(j) && r.cell(id) != first.cell(id) {
				return true
			}
		}
		return false
	})
}

// same reports whether columns i and j agree in every row.
func (s *sheet) same(i, j int) bool {
	return !slices.ContainsFunc(s.rows, func(r row) bool { return r.cell(i) != r.cell(j) })
}

func (s *sheet) width() int {
	if s.header.line > 0 {
		return s.header.width()
	}
	return usualWidth(s.rows)
}

// check refuses a row whose cells cannot be trusted to lie in their columns.
func (s *sheet) check(r row, width, label int) error {
	switch {
	case r.width() > width && (s.header.line > 0 || s.blanks || width == 2):
		return s.errorf(r.line, "%d columns where the table has %d; put a name or a label that holds the delimiter in quotes", r.width(), width)
	case r.open && len(r.cells) < width && (len(r.cells) <= label || !s.blanks):
		return s.errorf(r.line, "the last row has %s where the table has %d, and no line end; the file looks cut off", plural(len(r.cells), "column", "columns"), width)
	case r.cell(s.id) == "":
		return s.errorf(r.line, "the row %v names no vertex", r)
	case len(r.cells) == 1 && width > 1 && strings.ContainsAny(r.cell(0), " \t,;|") && !s.vertices.has(r.cell(0)):
		return s.errorf(r.line, "%v is not a vertex and a label, parted as in the other rows", r)
	}
	return nil
}

// offByOne explains the name 0 in a file for a graph numbered from 1.
func (n *Network) offByOne(name string) string {
	if name == "0" && n.numbered {
		return "; the graph's vertices are numbered from 1, and this file seems to count from 0"
	}
	return ""
}
