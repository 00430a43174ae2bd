package join

import (
	"cmp"
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Check is a row of a file of checked vertices.
type Check struct {
	Line, Vertex        int // Vertex is -1 if the graph lacks it
	Name, Label, Target string
}

var (
	// listHeaders head the columns of a printed list, none of which is a label.
	listHeaders = heading.Vocabulary{"target", "rank", "vertex", "name", "score", "probability", "reason"}
	// checkHeaders head a column that a user adds to it.
	checkHeaders = slices.Concat(heading.Label, heading.Vocabulary{"checked", "check", "correct", "right", "result", "verdict", "confirmed"})
)

// ReadChecks returns the rows that have a label, in the file's order. A name that
// no vertex has is an error if strict is set, and otherwise a warning.
func (n *Vertices) ReadChecks(l *List, strict bool) ([]Check, error) {
	t, err := l.table(0, n.directory().has)
	if err != nil {
		return nil, err
	}
	s := n.newSheet(t)
	counts := s.matchNames()
	if s.isBlankSeparated() {
		s.joinNegations()
	}
	s.takeHeader(counts, false)
	target, err := s.findCheckColumns()
	if err != nil {
		return nil, err
	}
	var checks []Check
	var absent []rowio.Row
	width := max(s.Header.Width(), 2)
	for _, r := range s.Sample {
		if !s.check(r, width, s.label) || r.Cell(s.label) == "" {
			continue
		}
		c := Check{Line: r.Line, Name: r.Cell(s.id), Label: r.Cell(s.label), Target: r.Cell(target)}
		v, found := s.vertices.find(c.Name)
		s.reportAmbiguous(c.Line, c.Name)
		if found {
			c.Vertex = v
			s.Reading.Found = append(s.Reading.Found, c.Name)
		} else {
			c.Vertex = -1
			absent = append(absent, rowio.Row{Line: c.Line, Cells: []string{c.Name}})
		}
		checks = append(checks, c)
	}
	s.Reading.Absent = rowio.CellsOf(absent, 0)
	if err := cmp.Or(s.Err(), s.CheckIDs(0, s.Reading.Absent), s.reportAbsentChecks(absent, strict)); err != nil {
		return nil, err
	}
	if len(checks) == 0 {
		s.Notef(0, "no vertex has a label, so none counts as checked")
	}
	s.finish()
	n.Record("checked vertices", s.File)
	return checks, nil
}

// findCheckColumns sets s.id and s.label, and returns the column of targets or -1.
func (s *sheet) findCheckColumns() (target int, err error) {
	s.id, s.label, target = 0, 1, -1
	if s.Header.Line == 0 {
		if rowio.All(s.Sample, func(r rowio.Row) bool { return len(r.Cells) < 2 }) || rowio.UsualWidth(s.Sample) > 2 {
			return 0, s.Errorf(0, "give rows of vertex,label with a label such as yes or no, or head those two columns vertex and label")
		}
	} else {
		// Ranks can look like vertices, so the header counts for more than the content.
		if s.id = s.Header.Index("vertex"); s.id < 0 {
			if err := s.findID("head the right one vertex"); err != nil {
				return 0, err
			}
		}
		if s.label, err = s.findCheckLabels(); err != nil {
			return 0, err
		}
		if i := s.Header.Index("target"); i >= 0 && i != s.label && i != s.id {
			target = i
			s.Use(target, "target")
		}
	}
	s.Use(s.id, "vertex")
	s.Use(s.label, "label")
	return target, nil
}

func (s *sheet) findCheckLabels() (int, error) {
	columns := s.Where(func(i int) bool {
		name := s.Header.Cell(i)
		return i != s.id && (s.Width() == 2 || !heading.IsIndex(name)) && (!listHeaders.Has(name) || s.Width() == 2 && heading.Label.Has(name))
	})
	columns = rowio.Prefer(columns, func(i int) bool { return heading.Fold(s.Header.Cell(i)) == "label" })
	columns = rowio.Prefer(columns, func(i int) bool { return checkHeaders.Has(s.Header.Cell(i)) })
	columns = rowio.Prefer(columns, func(i int) bool { return !heading.Prose.Has(s.Header.Cell(i)) })
	switch len(columns) {
	case 0:
		return 0, s.Errorf(s.Header.Line, "no column says what the checks found; add one headed label, with yes or no for each vertex that was checked")
	case 1:
		return columns[0], nil
	}
	return 0, s.Errorf(s.Header.Line, "the labels could be in any of the columns %s; head the right one label", words.List(s.Names(columns...), 10))
}

// reportAbsentChecks takes a row for each name that the graph lacks.
func (s *sheet) reportAbsentChecks(absent []rowio.Row, strict bool) error {
	if len(absent) == 0 {
		return nil
	}
	first := absent[0]
	if strict || len(s.Reading.Found) == 0 {
		hint := cmp.Or(s.graph.nearMiss(first.Cell(0)), "its vertices have names such as "+rowio.Show(s.graph.Names[0]))
		return s.Errorf(first.Line, "the checked vertex %s is not in the graph; %s", rowio.Show(first.Cell(0)), hint)
	}
	s.Warnf(first.Line, "%s not in the graph, and left out: %s; `strict_seeds` makes that an error",
		words.Plural(len(absent), "checked vertex is", "checked vertices are"), words.List(rowio.Map(s.Reading.Absent, rowio.Show), 5))
	return nil
}
