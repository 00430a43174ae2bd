package join

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// sheet is a labels or seeds file, held whole and matched against a graph.
type sheet struct {
	rowio.File
	names    []string // of the graph's vertices
	vertices Directory
	headed   bool // the first row is certainly a header
	rows     []rowio.Row
	whole    []rowio.Row // the same lines, each as one cell
	header   rowio.Row   // line 0 if there is none
	blanks   bool        // cells are parted by blanks
	target   string      // the label sought, in a seeds file
	id       int         // the column of vertex names
}

func (n *Vertices) openSheet(l *List) (*sheet, error) {
	s := &sheet{File: rowio.File{Name: l.file.Name, Notes: slices.Clone(l.file.Notes)}, names: n.Names, vertices: NewDirectory(n.Names), headed: l.headed}
	t, rows, err := l.table(&s.File, 0, s.vertices.has)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, s.Errorf(0, "the file is empty, or holds only comments")
	}
	s.rows, s.blanks = rows, t.Delimiter == rowio.ByBlanks
	s.adoptCommentHeader(t.Comments)
	if l.rows == nil {
		_, s.whole, _ = l.table(new(rowio.File), rowio.ByLine, s.vertices.has) // the other reading stands if this one fails
	}
	return s, nil
}

// adoptCommentHeader takes the last comment as the header, if it is one behind a mark.
func (s *sheet) adoptCommentHeader(comments []rowio.Row) {
	width := rowio.UsualWidth(s.rows)
	if len(comments) == 0 || width < 2 || !slices.ContainsFunc(s.rows[0].Cells, s.vertices.has) {
		return
	}
	if last := comments[len(comments)-1]; last.Width() == width && slices.ContainsFunc(last.Cells, heading.IsID) {
		s.rows, s.headed = slices.Insert(s.rows, 0, last), true
	}
}

// acceptOtherCase lets a name stand for the one vertex that it differs from only
// in letter case, unless the sheet names that vertex exactly too. It does so only
// in the column that then has the most vertices, so that no label becomes one.
func (s *sheet) acceptOtherCase() {
	exact := Matches(s.rows, s.vertices)
	if slices.Max(exact) == len(s.rows) {
		return
	}
	folded := foldedDirectory(s.names)
	var best []string
	most := 0
	for _, rows := range [][]rowio.Row{s.rows, s.whole} {
		for column := range min(rowio.UsualWidth(rows), 100) {
			cells := slices.DeleteFunc(rowio.CellsOf(rows, column), func(cell string) bool { return !folded.has(strings.ToLower(cell)) && !s.vertices.has(cell) })
			if count := rowio.CountDistinct(cells); count > most {
				best, most = cells, count
			}
		}
	}
	named := map[int]bool{}
	for _, cell := range best {
		if v, ok := s.vertices.find(cell); ok {
			named[v] = true
		}
	}
	var respelt []string
	for _, cell := range best {
		if v, _ := folded.find(strings.ToLower(cell)); !s.vertices.has(cell) && !named[v] && !heading.IsID(cell) {
			s.vertices[cell], respelt = v, append(respelt, cell)
		}
	}
	if len(respelt) > 0 {
		s.Notef(0, "%s matched in another letter case, such as %s for %s",
			words.Plural(len(respelt), "name is", "names are"), rowio.Show(respelt[0]), rowio.Show(s.names[s.vertices[respelt[0]]]))
	}
}

// mostMatches returns how many vertices the best column, or the whole lines, name.
func (s *sheet) mostMatches(vertices Directory) int {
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
	present := s.mostMatches(s.vertices)
	if len(n.Attributes.List) == 0 || n.namesFixed || s.fits(present, len(n.Names)) {
		return
	}
	var found *Attribute
	var names []string
	most, rivalled := present, false
	for _, a := range n.Attributes.List {
		own, ok := a.asAliases(n.Names)
		if !ok || slices.Equal(own, names) {
			continue
		}
		vertices := NewDirectory(own)
		// A list may hold more strangers than vertices, if the present names match none.
		if count := s.mostMatches(vertices); count > present && (s.fits(count, len(own)) || present == 0 && count > 1) {
			rivalled = rivalled && count <= most || count == most
			if count > most {
				found, names, most = a, own, count
			}
		}
	}
	if found != nil && !rivalled {
		n.Names, s.names, s.vertices = names, names, NewDirectory(names)
		s.Notef(0, "the vertices are named by their attribute %q, which is what this file uses", found.Name)
	}
}

// findHeader moves the header out of the rows and drops the title above it. It
// looks only above the first row that names a vertex in a column that fits.
// A row that has the given column names is the header in any case.
func (s *sheet) findHeader(counts []int, given ...string) {
	if s.headed {
		s.takeHeader(0)
		return
	}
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
		return s.Errorf(r.Line, "the last row has %s where the table has %d, and no line end; the file looks cut off", words.Count(len(r.Cells), "column"), width)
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
