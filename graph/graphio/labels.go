package graphio

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// LabelOptions chooses columns of a label table, each by its header or by its
// number from 1. The zero value finds them.
type LabelOptions struct {
	// Column holds the labels. It is needed only where several columns could.
	Column string
	// IDColumn names the vertices. The default is the column whose values are
	// the graph's names.
	IDColumn string
}

// ReadLabels reads a table of vertices and labels, or a single column of labels
// in the order of the vertices. It returns a label for each vertex, "" for none;
// NA is a label like any other.
//
// A vertex that only the table names is added to n as an isolated vertex, which
// replaces n.Graph and n.Names. If the table knows the vertices by another of
// their attributes, n.Names changes to that. [Network.Notes] reports both.
func (n *Network) ReadLabels(path string, opt LabelOptions) ([]string, error) {
	s, err := n.openSheet(path)
	if err != nil {
		return nil, err
	}
	labels, err := n.labelsFrom(s, opt)
	if err != nil {
		return nil, err
	}
	n.file.notes, n.namesFixed = append(n.file.notes, s.notes...), true
	return labels, nil
}

func (n *Network) labelsFrom(s *sheet, opt LabelOptions) ([]string, error) {
	if opt.IDColumn == "" && !slices.ContainsFunc(s.rows[len(s.rows)/2:], func(r row) bool { return r.width() > 1 }) &&
		(usualWidth(s.rows) == 1 && s.rows[0].width() == 1 || s.blanks) && !s.headsTable() {
		return n.labelsByPosition(s, opt.Column)
	}
	n.adoptNames(s)
	counts := matches(s.rows, s.vertices)
	if opt.IDColumn == "" && !s.fits(slices.Max(counts), len(n.Names)) {
		// Labels with spaces look like several columns, but they repeat.
		if s.blanks && 2*countDistinct(cellsOf(s.whole, 0)) <= len(s.whole)+2 {
			return n.labelsByPosition(s, opt.Column)
		}
		last := s.rows[len(s.rows)-1]
		return nil, s.errorf(last.line, "no column holds the graph's vertex names: this row is %v, and the graph has names such as %s; "+
			"check that the files belong together, or give --id-column or --name-attribute", last, show(n.Names[0]))
	}
	s.findHeader(counts, opt.Column, opt.IDColumn)
	if s.header.line == 0 {
		s.guessHeader(slices.Index(counts, slices.Max(counts)))
	}
	label, err := s.chooseColumns(opt)
	if err != nil {
		return nil, err
	}
	return n.joinLabels(s, label)
}

// guessHeader takes as title and header the first few rows that name no vertex
// in column id and no label that recurs.
func (s *sheet) guessHeader(id int) {
	above := 0
	for above < min(3, len(s.rows)-2) {
		if name := s.rows[above].cell(id); s.vertices.has(name) || isNumber(name) || s.echoed(above, id) {
			break
		}
		above++
	}
	if above > 0 && s.rows[above-1].width() >= usualWidth(s.rows)-1 {
		s.notef(s.rows[above-1].line, "took %v as a header, since it names no vertex and no label that recurs", s.rows[above-1])
		s.takeHeader(above - 1)
		return
	}
	s.noteTitle(s.rows[:above])
	s.rows = s.rows[above:]
}

// headsTable reports whether the first row is a header of several columns.
func (s *sheet) headsTable() bool {
	return s.rows[0].width() == 2 && isIDHeader(s.rows[0].cell(0)) && labelWords.has(s.rows[0].cell(1))
}

// chooseColumns sets s.id and returns the column of labels.
func (s *sheet) chooseColumns(opt LabelOptions) (label int, err error) {
	if opt.IDColumn == "" {
		err = s.findID()
	} else if s.id, err = s.column(opt.IDColumn); err == nil &&
		!slices.ContainsFunc(s.rows, func(r row) bool { return s.vertices.has(r.cell(s.id)) }) {
		err = s.errorf(0, "the column %q names no vertex of the graph", opt.IDColumn)
	}
	if err != nil {
		return 0, err
	}
	if opt.Column != "" {
		if label, err = s.column(opt.Column); err == nil && label == s.id {
			err = s.errorf(s.header.line, "the column %q holds the vertex names, not labels", opt.Column)
		}
		return label, err
	}
	switch columns := s.labelCandidates(); len(columns) {
	case 0:
		return 0, s.errorf(0, "the table has vertex names but no column of labels")
	case 1:
		return columns[0], nil
	default:
		return 0, s.errorf(s.header.line, "several columns could be the labels; with --label-column, %s", suggest.Hint("", s.columnNames(columns...)))
	}
}

func (n *Network) joinLabels(s *sheet, column int) ([]string, error) {
	labels, lines, width := make([]string, len(n.Names)), make([]int, len(n.Names)), s.width()
	var added []string
	var additions tally
	for _, r := range s.rows {
		if err := s.check(r, width, column); err != nil {
			return nil, err
		}
		name, label := r.cell(s.id), r.cell(column)
		v, ok := s.vertices.find(name)
		if !ok {
			if why := n.offByOne(name); why != "" {
				return nil, s.errorf(r.line, "there is no vertex 0%s", why)
			}
			v = len(labels)
			s.vertices[name], added, labels, lines = v, append(added, name), append(labels, ""), append(lines, 0)
			additions.add(r.line)
		}
		if label == "" {
			continue
		}
		if labels[v] != "" && labels[v] != label {
			return nil, s.twoLabels(r.line, name, label, labels[v], lines[v])
		}
		labels[v], lines[v] = label, r.line
	}
	if len(added) > 0 {
		if err := n.addIsolated(added); err != nil {
			return nil, s.errorf(0, "%w", err)
		}
		s.noteTally(additions, "a vertex that is not in the graph file, such as "+show(added[0])+", is kept as an isolated vertex")
	}
	s.noteLabels(labels)
	return labels, nil
}

func (s *sheet) twoLabels(line int, name, label, earlier string, earlierLine int) error {
	return s.errorf(line, "the vertex %s has two labels: %s here and %s on line %d", show(name), show(label), show(earlier), earlierLine)
}

// noteLabels reports vertices with no label, and classes that may be one.
func (s *sheet) noteLabels(labels []string) {
	missing, spelling, warned := 0, make(map[string]string), false
	for _, label := range labels {
		if label == "" {
			missing++
			continue
		}
		folded := strings.ToLower(label)
		if other, ok := spelling[folded]; ok && other != label && !warned {
			warned = true
			s.notef(0, "the labels %s and %s differ only in case, and are kept as two classes", show(other), show(label))
		}
		spelling[folded] = label
	}
	if missing > 0 && len(labels) > missing {
		s.notef(0, "%s no label", plural(missing, "vertex has", "vertices have"))
	}
}

// labelsByPosition reads one label a line, with or without a header.
func (n *Network) labelsByPosition(s *sheet, column string) ([]string, error) {
	rows := s.whole
	if !s.blanks || rows == nil {
		rows = s.rows
	}
	labels, order := cellsOf(rows, 0), len(n.Names)
	unique := func(i int) bool { return !isNumber(labels[i]) && !slices.Contains(labels[i+1:], labels[i]) }
	above := len(labels) - order
	if above == 0 && labelWords.has(labels[0]) && unique(0) {
		above = -1
	}
	if above < 0 || above > maxTitle || above > 0 && (!unique(0) || !unique(above-1) && labels[above-1] != "0") {
		if above != 1 || labels[0] != "0" || unique(0) || isNumber(labels[1]) { // pandas heads an unnamed column 0
			return nil, s.errorf(rows[len(rows)-1].line, "a single column of labels needs a row for each of the %d vertices, but the file has %s, counting any header; "+
				"it may be cut off, or give rows of vertex,label", order, plural(len(labels), "row", "rows"))
		}
	}
	if above > 0 {
		s.noteTitle(rows[:above-1])
		s.header = rows[above-1]
	}
	if column != "" && column != "1" && !strings.EqualFold(column, s.header.cell(0)) {
		return nil, s.errorf(s.header.line, "no column %q; the file is a single column of labels", column)
	}
	labels = labels[above:]
	if order > 2 && countDistinct(labels) == order && s.fits(s.mostMatches(s.vertices), order) {
		return nil, s.errorf(0, "the file lists vertices but no labels; give rows of vertex,label")
	}
	defer s.noteLabels(labels)
	if n.ordered {
		s.notef(0, "one column, so the labels go to the vertices in the order of the graph file")
		return labels, nil
	}
	// The order in which an edge list first mentions its vertices means nothing.
	start := 1
	if s.vertices.has("0") {
		start = 0
	}
	byVertex, used := make([]string, order), make([]bool, order)
	for v, name := range n.Names {
		i, ok := parseCount(name)
		if i -= start; !ok || i < 0 || i >= order || used[i] {
			return nil, s.errorf(0, "a single column of labels goes by position, but the vertices of an edge list have no order "+
				"unless they are numbered from 0 or 1 without gaps; give rows of vertex,label")
		}
		byVertex[v], used[i] = labels[i], true
	}
	s.notef(0, "one column, so the labels go to the vertices %d to %d in order", start, start+order-1)
	return byVertex, nil
}
