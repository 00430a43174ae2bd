package join

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// ReadLabels returns a label for each vertex, "" for none. It appends to n.Names
// the vertices that only the table names.
func (n *Vertices) ReadLabels(l *List, opt Columns) ([]string, error) {
	s, err := n.openList(l, opt)
	if err != nil {
		return nil, err
	}
	column, err := s.findLabelColumns()
	if err != nil {
		return nil, err
	}
	s.Use(column, "label")
	labels, lines, width := make([]string, len(n.Names)+len(s.Sample)), map[int]int{}, s.Width()
	for i, label := range s.readLabels(column) {
		r := s.Sample[i]
		switch v := s.place(r, width, column); {
		case v < 0 || label == "":
		case labels[v] != "" && labels[v] != label:
			return nil, s.twoLabels(r.Line, r.Cell(s.id), label, labels[v], lines[v])
		default:
			labels[v], lines[v] = label, r.Line
		}
	}
	if err := cmp.Or(s.Err(), s.CheckIDs(0, s.addedNames())); err != nil {
		return nil, err
	}
	labels = labels[:len(n.Names)]
	s.noteLabels(labels)
	s.finish()
	n.Record("labels", s.File)
	return labels, nil
}

// findLabelColumns sets s.id and returns the column of labels.
func (s *sheet) findLabelColumns() (int, error) {
	first := s.Sample[0]
	headsTable := first.Width() == 2 && heading.IsID(first.Cell(0)) && heading.Label.Has(first.Cell(1))
	oneColumn := rowio.All(s.Sample[len(s.Sample)/2:], func(r rowio.Row) bool { return r.Width() == 1 })
	if s.opt.IDColumn == "" && oneColumn && !headsTable && (first.Width() == 1 || s.isBlankSeparated()) {
		return 1, s.numberLabels()
	}
	counts := s.matchNames()
	if s.opt.IDColumn == "" && !s.fits(slices.Max(counts)) && s.Header.Line == 0 {
		// Labels with spaces look like several columns, but they repeat.
		if s.isBlankSeparated() && 2*rowio.CountDistinct(rowio.CellsOf(s.lines, 0)) <= len(s.lines)+2 {
			return 1, s.numberLabels()
		}
		last := s.Sample[len(s.Sample)-1]
		return 0, s.Errorf(last.Line, "no column holds the graph's vertex names: this row is %v, and the graph has names such as %s; "+
			"check that the files belong together, or give `id_column` or `name_attribute`", last, rowio.Show(s.graph.Names[0]))
	}
	s.takeHeader(counts, true, s.opt.Column, s.opt.IDColumn)
	if err := s.findID("with `id_column`"); err != nil {
		return 0, err
	}
	switch columns, err := s.labelCandidates(); {
	case err != nil:
		return 0, err
	case len(columns) == 0:
		return 0, s.Errorf(0, "the table has vertex names but no column of labels")
	case len(columns) > 1:
		return 0, s.Errorf(s.Header.Line, "several columns could be the labels; with `label_column`, %s", suggest.Hint("", s.Names(columns...)))
	default:
		s.graph.LabelColumn = s.Names(columns...)[0]
		return columns[0], nil
	}
}

// numberLabels turns one label a line, with or without a header, into rows of vertex and label.
func (s *sheet) numberLabels() error {
	rows, order := s.Sample, len(s.graph.Names)
	if s.isBlankSeparated() && s.lines != nil {
		rows = s.lines
	}
	labels := rowio.CellsOf(rows, 0)
	unique := func(i int) bool { return !rowio.IsNumber(labels[i]) && !slices.Contains(labels[i+1:], labels[i]) }
	above := len(labels) - order
	// pandas heads an unnamed column 0.
	headed := above > 0 && above <= rowio.MaxTitle &&
		(unique(0) && (unique(above-1) || labels[above-1] == "0") || above == 1 && labels[0] == "0" && !rowio.IsNumber(labels[1]))
	if !headed && (above != 0 || heading.Label.Has(labels[0]) && unique(0)) {
		return s.Errorf(rows[len(rows)-1].Line, "a single column of labels needs a row for each of the %d vertices, but the file has %s, counting any header; "+
			"it may be cut off, or give rows of vertex,label", order, words.Count(len(labels), "row"))
	}
	if name := s.opt.Column; name != "" && name != "1" && (!headed || !strings.EqualFold(name, labels[above-1])) {
		return s.Errorf(0, "no column %q; the file is a single column of labels", name)
	} else if order > 2 && rowio.CountDistinct(labels[above:]) == order && s.fits(s.mostMatches(s.vertices)) {
		return s.Errorf(0, "the file lists vertices but no labels; give rows of vertex,label")
	}
	s.SetSample(rows)
	s.DropTitle(max(0, above-1))
	return s.nameRows(rows[above:])
}

// readLabels returns the label of each row, or "" where it marks the vertex as unlabelled.
func (s *sheet) readLabels(column int) []string {
	labels := rowio.CellsOf(s.Sample, column)
	named := append([]string{"", s.target}, s.classes...)
	if slices.Contains(labels, "+") {
		named = append(named, "-")
	}
	var marks, quoted rowio.Tally
	var example string
	for i, r := range s.Sample {
		switch label := labels[i]; {
		case !rowio.IsNoLabel(label) || s.opt.Literal || slices.Contains(named, label):
		case isQuotedClass(label, r.IsQuoted(column)):
			quoted.Add(r.Line)
		default:
			marks.Add(r.Line)
			example, labels[i] = label, ""
		}
	}
	s.NoteTally(marks, "a label such as "+rowio.Show(example)+" marks a vertex as unlabelled; if it is a class, give `literal_labels`")
	s.NoteTally(quoted, "a label NA or None that is in quotes or stored as text is a class; if it means that there is none, leave the cell empty")
	return labels
}

// isQuotedClass reports whether a word for a missing value names a class, as NA does
// Namibia. R puts such a class in quotes, and a missing value not.
func isQuotedClass(cell string, quoted bool) bool { return quoted && (cell == "NA" || cell == "None") }

func (s *sheet) twoLabels(line int, name, label, earlier string, earlierLine int) error {
	return s.Errorf(line, "the vertex %s has two labels: %s here and %s on line %d", rowio.Show(name), rowio.Show(label), rowio.Show(earlier), earlierLine)
}

// noteLabels reports vertices with no label, and classes that may be one.
func (s *sheet) noteLabels(labels []string) {
	classes := slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return label == "" })
	missing := len(labels) - len(classes)
	if first, second, count := Twins(classes, FoldLabel); count > 0 {
		s.Warnf(0, "the labels %s and %s differ only in case, width or a last dot, and are kept as two classes; if they are one, spell them alike", rowio.Show(first), rowio.Show(second))
	}
	if missing > 0 && len(labels) > missing {
		s.Notef(0, "%s no label", words.Plural(missing, "vertex has", "vertices have"))
	}
}
