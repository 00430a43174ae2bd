package vertices

import (
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Options say how to take a table of seeds or labels.
type Options struct {
	// Vertex and Label name columns, as in [layout.Stated].
	Vertex, Label string
	// Literal says that no label marks a vertex as unlabelled, and Classes are some that do not.
	Literal bool
	Classes []string
	// Overlapping says that the labels are sets, so that one says nothing of the others.
	Overlapping bool
}

// ReadLabels returns a label for each vertex, "" for none. It appends to n.Names
// the vertices that only the table names.
func (n *Set) ReadLabels(l *layout.List, opt Options) ([]string, error) {
	s, err := n.openList(l, layout.Want{Use: layout.Labels, Vertex: opt.Vertex, Label: opt.Label})
	if err != nil {
		return nil, err
	}
	rows := slices.Collect(s.rows)
	labels := make([]string, len(n.Names))
	lines := map[int]int{}
	for i, class := range s.readLabels(rows, opt) {
		switch r := rows[i]; {
		case r.vertex < 0 || class == "":
		case labels[r.vertex] != "" && labels[r.vertex] != class:
			return nil, fmt.Errorf("%w; if the labels are sets, give `overlapping`", s.twoLabels(r, class, labels[r.vertex], lines[r.vertex]))
		default:
			labels[r.vertex], lines[r.vertex] = class, r.Line
		}
	}
	if err := s.fault(); err != nil {
		return nil, err
	}
	n.LabelColumn = s.labelColumn()
	s.warnOfTwins(classesOf(labels))
	if missing := len(labels) - len(lines); missing > 0 && len(lines) > 0 {
		s.Notef(0, Unlabelled, words.Plural(missing, "vertex has", "vertices have"))
	}
	s.finish()
	n.Record(layout.Labels, s.File)
	return labels, nil
}

// labelColumn returns its name, or "" for a plain list or a vector, which has no columns.
func (s *table) labelColumn() string {
	if s.layout.Label == layout.None || s.Headless && s.layout.Width < 2 {
		return ""
	}
	return s.Names(s.layout.Label)[0]
}

// Unlabelled is the format of the note that counts the vertices with no label.
const Unlabelled = "%s no label"

// readLabels returns the label of each row, or "" where it marks the vertex as unlabelled.
func (s *table) readLabels(rows []row, opt Options) []string {
	labels := rowio.Map(rows, func(r row) string { return r.Cell(s.layout.Label) })
	named := append([]string{""}, opt.Classes...)
	if slices.Contains(labels, "+") {
		named = append(named, "-")
	}
	var marks, quoted rowio.Tally
	var example string
	for i, r := range rows {
		switch class := labels[i]; {
		case !label.IsNone(class) || opt.Literal || slices.Contains(named, class):
		case isQuotedClass(class, r.IsQuoted(s.layout.Label)):
			quoted.Add(r.Line)
		default:
			marks.Add(r.Line)
			example, labels[i] = class, ""
		}
	}
	s.NoteTally(marks, "a label such as %s marks a vertex as unlabelled; if it is a class, give `literal_labels`", rowio.Show(example))
	s.NoteTally(quoted, "a label NA or None that is in quotes or stored as text is a class; if it means that there is none, leave the cell empty")
	return labels
}

// isQuotedClass reports whether a word for a missing value names a class, as NA does
// Namibia. R puts such a class in quotes, and a missing value not.
func isQuotedClass(cell string, quoted bool) bool { return quoted && (cell == "NA" || cell == "None") }

func (s *table) twoLabels(r row, class, earlier string, earlierLine int) error {
	return s.Errorf(r.Line, "the vertex %s has two labels: %s here and %s on line %d", rowio.Show(r.name), rowio.Show(class), rowio.Show(earlier), earlierLine)
}

func (s *table) warnOfTwins(classes []string) {
	if first, second, count := label.Twins(classes, label.Fold); count > 0 {
		s.Warnf(0, "the labels %s and %s differ only in case, width or a last dot, and are kept as two classes; if they are one, spell them alike", rowio.Show(first), rowio.Show(second))
	}
}
