package join

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// sheet is a labels or seeds file, held whole and matched against a graph.
type sheet struct {
	rowio.File
	vertices directory
	rows     []rowio.Row
	whole    []rowio.Row // the same lines, each as one cell
	header   rowio.Row   // line 0 if there is none
	blanks   bool        // cells are parted by blanks
	target   string      // the label sought, in a seeds file
	id       int         // the column of vertex names
}

func (n *Vertices) openSheet(path string) (*sheet, error) {
	in, err := textio.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close() //nolint:errcheck // only read
	s := &sheet{File: rowio.File{Name: textio.Name(path)}, vertices: NewDirectory(n.Names)}
	var text bytes.Buffer
	t, rows, err := s.readRows(io.TeeReader(in, &text), &s.File, 0)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, s.Errorf(0, "the file is empty, or holds only comments")
	}
	s.NoteEncoding(in)
	s.rows, s.blanks = rows, t.Delimiter == rowio.ByBlanks
	if _, whole, err := s.readRows(&text, new(rowio.File), rowio.ByLine); err == nil {
		s.whole = whole
	}
	return s, nil
}

func (s *sheet) readRows(text io.Reader, messages *rowio.File, delimiter byte) (*rowio.Table, []rowio.Row, error) {
	t, err := rowio.ReadText(rowio.NewLines(text, messages), delimiter, s.vertices.has)
	if err != nil {
		return nil, nil, err
	}
	var rows []rowio.Row
	for t.Scan() {
		rows = append(rows, t.Row())
	}
	return t, rows, t.Err()
}

// mostMatches returns how many vertices the best column, or the whole lines, name.
func (s *sheet) mostMatches(vertices directory) int {
	return max(slices.Max(Matches(s.rows, vertices)), Matches(s.whole, vertices)[0])
}

// fits reports whether a column that names count vertices is mostly names.
// It allows for a header and a title, and for more rows than the graph has vertices.
func (s *sheet) fits(count, order int) bool {
	return count > 0 && 2*count >= min(len(s.rows)-2, order)
}

// adoptNames renames the vertices by the one attribute that the sheet uses,
// if that is plainly not their present name.
func (n *Vertices) adoptNames(s *sheet) {
	if len(n.Attributes.List) == 0 || n.namesFixed {
		return
	}
	present := s.mostMatches(s.vertices)
	if s.fits(present, len(n.Names)) {
		return
	}
	var found *Attribute
	for _, a := range n.Attributes.List {
		if names, ok := a.asNames(len(n.Names)); ok && s.fits(s.mostMatches(NewDirectory(names)), len(names)) {
			if found != nil {
				return
			}
			found = a
		}
	}
	if found != nil {
		n.Names, _ = found.asNames(len(n.Names))
		s.vertices = NewDirectory(n.Names)
		s.Notef(0, "the vertices are named by their attribute %q, which is what this file uses", found.Name)
	}
}

// findHeader moves the header out of the rows and drops the title above it. It
// looks only above the first row that names a vertex in a column that fits.
// A row that has the given column names is the header in any case.
func (s *sheet) findHeader(counts []int, given ...string) {
	best := slices.Max(counts)
	id, width := slices.Index(counts, best), rowio.UsualWidth(s.rows)
	at := -1
	for i, r := range s.rows[:min(len(s.rows), rowio.MaxTitle+1)] {
		has := func(is func(string) bool) bool { return slices.ContainsFunc(r.Cells, is) }
		usual := has(heading.IsID) && has(heading.Label.Has)
		if s.vertices.has(r.Cell(id)) && (i > 0 || !usual) {
			break
		}
		asked := has(func(cell string) bool {
			return cell != "" && !rowio.IsNumber(cell) && slices.ContainsFunc(given, func(g string) bool { return strings.EqualFold(g, cell) })
		})
		hinted := has(heading.IsID) || r.Cell(0) == "" || has(heading.Label.Has) && (s.target == "" || !slices.Contains(r.Cells, s.target))
		fitting := r.Width() >= min(width-1, 2) && (!s.blanks || r.Width() <= width) && (r.Width() > 1 || width == 1 || asked || has(heading.Label.Has))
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
		for prose < min(rowio.MaxTitle, len(s.rows)-1) && !s.vertices.has(s.rows[prose].Cell(id)) {
			r := s.rows[prose]
			if isProse := r.Width() == 1 && strings.Contains(r.Cell(0), " ") || s.blanks && r.Width() > width; !isProse {
				break
			}
			prose++
		}
		s.NoteTitle(s.rows[:prose])
		s.rows = s.rows[prose:]
	}
}

func (s *sheet) takeHeader(at int) {
	s.NoteTitle(s.rows[:at])
	s.header = s.rows[at]
	s.rows = slices.DeleteFunc(s.rows[at+1:], func(r rowio.Row) bool {
		return slices.Equal(r.Cells, s.header.Cells) && !slices.ContainsFunc(r.Cells, s.vertices.has)
	})
	// R's write.table gives the column of row names no header cell.
	if rowio.UsualWidth(s.rows) == len(s.header.Cells)+1 && (len(s.header.Cells) == 1 || rowio.CountsRows(s.rows, 0) || s.same(0, 1) || !slices.ContainsFunc(s.header.Cells, heading.IsID)) {
		s.header.Cells = slices.Insert(s.header.Cells, 0, "")
	}
}

// echoed reports whether a cell of row i, outside column id, recurs below it,
// as a label does and a header does not.
func (s *sheet) echoed(i, id int) bool {
	first := s.rows[i]
	return slices.ContainsFunc(s.rows[i+1:], func(r rowio.Row) bool {
		for j, cell := range r.Cells {
			if j != id && cell != "" && cell == first.Cell(j) && r.Cell(id) != first.Cell(id) {
				return true
			}
		}
		return false
	})
}

// same reports whether columns i and j agree in every row.
func (s *sheet) same(i, j int) bool {
	return !slices.ContainsFunc(s.rows, func(r rowio.Row) bool { return r.Cell(i) != r.Cell(j) })
}

func (s *sheet) width() int {
	if s.header.Line > 0 {
		return s.header.Width()
	}
	return rowio.UsualWidth(s.rows)
}

// check refuses a row whose cells cannot be trusted to lie in their columns.
func (s *sheet) check(r rowio.Row, width, label int) error {
	switch {
	case r.Width() > width && (s.header.Line > 0 || s.blanks || width == 2):
		return s.Errorf(r.Line, "%d columns where the table has %d; put a name or a label that holds the delimiter in quotes", r.Width(), width)
	case r.Open && len(r.Cells) < width && (len(r.Cells) <= label || !s.blanks):
		return s.Errorf(r.Line, "the last row has %s where the table has %d, and no line end; the file looks cut off", rowio.Plural(len(r.Cells), "column", "columns"), width)
	case r.Cell(s.id) == "":
		return s.Errorf(r.Line, "the row %v names no vertex", r)
	case len(r.Cells) == 1 && width > 1 && strings.ContainsAny(r.Cell(0), " \t,;|") && !s.vertices.has(r.Cell(0)):
		return s.Errorf(r.Line, "%v is not a vertex and a label, parted as in the other rows", r)
	}
	return nil
}

// offByOne explains the name 0 in a file for a graph numbered from 1.
func (n *Vertices) offByOne(name string) string {
	if name == "0" && n.Numbered {
		return "; the graph's vertices are numbered from 1, and this file seems to count from 0"
	}
	return ""
}
