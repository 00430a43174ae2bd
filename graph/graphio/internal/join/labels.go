package join

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Columns chooses columns of a label table, each by its header or its number.
type Columns struct{ Column, IDColumn string }

// ReadLabels returns a label for each vertex, "" for none. It appends to n.Names
// the vertices that only the table names.
func (n *Vertices) ReadLabels(l *List, opt Columns) ([]string, error) {
	s, err := n.openSheet(l)
	if err != nil {
		return nil, err
	}
	labels, err := n.labelsFrom(s, opt)
	if err != nil {
		return nil, err
	}
	n.File.Notes, n.namesFixed = append(n.File.Notes, s.Notes...), true
	return labels, nil
}

func (n *Vertices) labelsFrom(s *sheet, opt Columns) ([]string, error) {
	if opt.IDColumn == "" && !slices.ContainsFunc(s.rows[len(s.rows)/2:], func(r rowio.Row) bool { return r.Width() > 1 }) &&
		(rowio.UsualWidth(s.rows) == 1 && s.rows[0].Width() == 1 || s.blanks) && !s.headsTable() {
		return n.labelsByPosition(s, opt.Column)
	}
	n.adoptNames(s)
	s.acceptOtherCase()
	counts := Matches(s.rows, s.vertices)
	if opt.IDColumn == "" && !s.fits(slices.Max(counts), len(n.Names)) {
		// Labels with spaces look like several columns, but they repeat.
		if s.blanks && 2*rowio.CountDistinct(rowio.CellsOf(s.whole, 0)) <= len(s.whole)+2 {
			return n.labelsByPosition(s, opt.Column)
		}
		last := s.rows[len(s.rows)-1]
		return nil, s.Errorf(last.Line, "no column holds the graph's vertex names: this row is %v, and the graph has names such as %s; "+
			"check that the files belong together, or give `id_column` or `name_attribute`", last, rowio.Show(n.Names[0]))
	}
	s.findHeader(counts, opt.Column, opt.IDColumn)
	if s.header.Line == 0 {
		s.guessHeader(slices.Index(counts, slices.Max(counts)))
	}
	label, err := s.chooseColumns(opt)
	if err != nil {
		return nil, err
	}
	n.LabelColumn = s.columnNames(label)[0]
	return n.joinLabels(s, label)
}

// guessHeader takes as title and header the first few rows that name no vertex
// in column id and no label that recurs.
func (s *sheet) guessHeader(id int) {
	above := 0
	for above < min(3, len(s.rows)-2) {
		if name := s.rows[above].Cell(id); s.vertices.has(name) || rowio.IsNumber(name) || s.echoed(above, id) {
			break
		}
		above++
	}
	if above > 0 && s.rows[above-1].Width() >= rowio.UsualWidth(s.rows)-1 {
		s.Notef(s.rows[above-1].Line, "took %v as a header, since it names no vertex and no label that recurs", s.rows[above-1])
		s.takeHeader(above - 1)
		return
	}
	s.NoteTitle(s.rows[:above])
	s.rows = s.rows[above:]
}

// headsTable reports whether the first row is a header of several columns.
func (s *sheet) headsTable() bool {
	return s.rows[0].Width() == 2 && heading.IsID(s.rows[0].Cell(0)) && heading.Label.Has(s.rows[0].Cell(1))
}

// chooseColumns sets s.id and returns the column of labels.
func (s *sheet) chooseColumns(opt Columns) (label int, err error) {
	if opt.IDColumn == "" {
		err = s.findID()
	} else if s.id, err = s.column(opt.IDColumn); err == nil &&
		!slices.ContainsFunc(s.rows, func(r rowio.Row) bool { return s.vertices.has(r.Cell(s.id)) }) {
		err = s.Errorf(0, "the column %q names no vertex of the graph", opt.IDColumn)
	}
	if err != nil {
		return 0, err
	}
	if opt.Column != "" {
		if label, err = s.column(opt.Column); err == nil && label == s.id {
			err = s.Errorf(s.header.Line, "the column %q holds the vertex names, not labels", opt.Column)
		}
		return label, err
	}
	switch columns := s.labelCandidates(); len(columns) {
	case 0:
		return 0, s.Errorf(0, "the table has vertex names but no column of labels")
	case 1:
		return columns[0], nil
	default:
		return 0, s.Errorf(s.header.Line, "several columns could be the labels; with `label_column`, %s", suggest.Hint("", s.columnNames(columns...)))
	}
}

func (n *Vertices) joinLabels(s *sheet, column int) ([]string, error) {
	labels, lines, width := make([]string, len(n.Names)), make([]int, len(n.Names)), s.width()
	var added []string
	var additions rowio.Tally
	for _, r := range s.rows {
		if err := s.check(r, width, column); err != nil {
			return nil, err
		}
		name, label := r.Cell(s.id), r.Cell(column)
		v, ok := s.vertices.find(name)
		if !ok {
			if err := n.checkStranger(&s.File, r.Line, name); err != nil {
				return nil, err
			}
			v = len(labels)
			s.vertices[name], added, labels, lines = v, append(added, name), append(labels, ""), append(lines, 0)
			additions.Add(r.Line)
		}
		if label == "" {
			continue
		}
		if labels[v] != "" && labels[v] != label {
			return nil, s.twoLabels(r.Line, name, label, labels[v], lines[v])
		}
		labels[v], lines[v] = label, r.Line
	}
	if len(added) > 0 {
		n.Names = slices.Concat(n.Names, added)
		s.NoteTally(additions, "a vertex that is not in the graph file, such as "+rowio.Show(added[0])+", is kept as an isolated vertex")
	}
	s.noteLabels(labels)
	return labels, nil
}

func (s *sheet) twoLabels(line int, name, label, earlier string, earlierLine int) error {
	return s.Errorf(line, "the vertex %s has two labels: %s here and %s on line %d", rowio.Show(name), rowio.Show(label), rowio.Show(earlier), earlierLine)
}

// noteLabels reports vertices with no label, and classes that may be one.
func (s *sheet) noteLabels(labels []string) {
	classes := slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return label == "" })
	missing := len(labels) - len(classes)
	if first, second, count := Twins(classes, foldLabel); count > 0 {
		s.Warnf(0, "the labels %s and %s differ only in case, width or a last dot, and are kept as two classes; if they are one, spell them alike", rowio.Show(first), rowio.Show(second))
	}
	if missing > 0 && len(labels) > missing {
		s.Notef(0, "%s no label", words.Plural(missing, "vertex has", "vertices have"))
	}
}

// labelsByPosition reads one label a line, with or without a header.
func (n *Vertices) labelsByPosition(s *sheet, column string) ([]string, error) {
	rows := s.whole
	if !s.blanks || rows == nil {
		rows = s.rows
	}
	labels, order := rowio.CellsOf(rows, 0), len(n.Names)
	unique := func(i int) bool { return !rowio.IsNumber(labels[i]) && !slices.Contains(labels[i+1:], labels[i]) }
	above := len(labels) - order
	if above == 0 && heading.Label.Has(labels[0]) && unique(0) {
		above = -1
	}
	if above < 0 || above > rowio.MaxTitle || above > 0 && (!unique(0) || !unique(above-1) && labels[above-1] != "0") {
		if above != 1 || labels[0] != "0" || unique(0) || rowio.IsNumber(labels[1]) { // pandas heads an unnamed column 0
			return nil, s.Errorf(rows[len(rows)-1].Line, "a single column of labels needs a row for each of the %d vertices, but the file has %s, counting any header; "+
				"it may be cut off, or give rows of vertex,label", order, words.Count(len(labels), "row"))
		}
	}
	if above > 0 {
		s.NoteTitle(rows[:above-1])
		s.header = rows[above-1]
	}
	if column != "" && column != "1" && !strings.EqualFold(column, s.header.Cell(0)) {
		return nil, s.Errorf(s.header.Line, "no column %q; the file is a single column of labels", column)
	}
	labels = labels[above:]
	if order > 2 && rowio.CountDistinct(labels) == order && s.fits(s.mostMatches(s.vertices), order) {
		return nil, s.Errorf(0, "the file lists vertices but no labels; give rows of vertex,label")
	}
	defer s.noteLabels(labels)
	if n.Ordered {
		s.Notef(0, "one column, so the labels go to the vertices in the order of the graph file")
		return labels, nil
	}
	// The order in which an edge list first mentions its vertices means nothing.
	start := 1
	if s.vertices.has("0") {
		start = 0
	}
	byVertex, used := make([]string, order), make([]bool, order)
	for v, name := range n.Names {
		i, ok := rowio.ParseCount(name)
		if i -= start; !ok || i < 0 || i >= order || used[i] {
			return nil, s.Errorf(0, "a single column of labels goes by position, but the vertices of an edge list have no order "+
				"unless they are numbered from 0 or 1 without gaps; give rows of vertex,label")
		}
		byVertex[v], used[i] = labels[i], true
	}
	s.Notef(0, "one column, so the labels go to the vertices %d to %d in order", start, start+order-1)
	return byVertex, nil
}
