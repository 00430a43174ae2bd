package vertices

import (
	"cmp"
	"slices"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Check is a row of a file of checked vertices.
type Check struct {
	Line, Vertex        int // Vertex is -1 if the graph lacks it
	Name, Label, Target string
}

// ReadChecks returns the rows that have a label, in the file's order. A name that
// no vertex has is an error if strict is set, and otherwise a warning.
func (n *Set) ReadChecks(l *layout.List, strict bool) ([]Check, error) {
	s, err := n.openList(l, layout.Want{Use: layout.Checked})
	if err != nil {
		return nil, err
	}
	var checks []Check
	for r := range s.rows {
		if r.Cell(s.layout.Label) == "" {
			continue
		}
		if r.vertex >= 0 {
			s.Reading.Found = append(s.Reading.Found, r.name)
		} else {
			s.Reading.Absent = append(s.Reading.Absent, r.name)
		}
		checks = append(checks, Check{r.Line, r.vertex, r.name, r.Cell(s.layout.Label), r.Cell(s.layout.Target)})
	}
	lost := slices.IndexFunc(checks, func(c Check) bool { return c.Vertex < 0 })
	switch err := s.fault(); {
	case err != nil:
		return nil, err
	case lost >= 0 && (strict || len(s.Reading.Found) == 0):
		hint := cmp.Or(n.nearMiss(checks[lost].Name), "its vertices have names such as "+rowio.Show(n.Names[0]))
		return nil, s.Errorf(checks[lost].Line, "the checked vertex %s is not in the graph; %s", rowio.Show(checks[lost].Name), hint)
	case lost >= 0:
		s.Warnf(checks[lost].Line, "%s not in the graph, and left out: %s; `strict_seeds` makes that an error",
			words.Plural(len(s.Reading.Absent), "checked vertex is", "checked vertices are"), someNames(s.Reading.Absent))
	case len(checks) == 0:
		s.Notef(0, "no vertex has a label, so none counts as checked")
	}
	s.finish()
	n.Record(layout.Checked, s.File)
	return checks, nil
}
