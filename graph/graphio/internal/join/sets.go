package join

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// sets is a GMT file. Each row is a set's name, its description and its members,
// separated by tabs.
type sets struct {
	table *rowio.Table
	names []string // each once, in order
	rows  map[string][]rowio.Row
}

// readSets returns nil for any other file.
func readSets(l *List, vertices Directory) *sets {
	t, err := l.table('\t', vertices.has)
	if err != nil || t.Headed || t.Headless {
		return nil
	}
	s := &sets{table: t, rows: map[string][]rowio.Row{}}
	several := false
	for _, r := range t.Sample {
		name := r.Cell(0)
		// By content: no set is named as a vertex is, and some row lists several vertices.
		isVertex := vertices.hasFolded(name) && !rowio.IsNumber(name)
		isSet := r.Width() > 2 && name != "" && s.rows[name] == nil && !isVertex
		if !l.isGMT && !isSet {
			return nil
		} else if s.rows[name] == nil {
			s.names = append(s.names, name)
		}
		s.rows[name] = append(s.rows[name], r)
		several = several || rowio.CountDistinct(rowio.Filter(members(r, vertices.has), vertices.hasFolded)) > 1
	}
	listsVertices := len(s.names) > 1 && vertices.has(s.names[1]) && vertices.has(s.names[len(s.names)-1])
	if !l.isGMT && (!several || listsVertices) {
		return nil
	}
	return s
}

// members returns those of a set, without the weights that may follow them after a comma.
func members(set rowio.Row, isName func(string) bool) (names []string) {
	for _, member := range set.Cells[min(2, len(set.Cells)):] {
		if i := strings.LastIndexByte(member, ','); i > 0 && rowio.IsNumber(member[i+1:]) && !isName(member) {
			member = member[:i]
		}
		if member != "" {
			names = append(names, member)
		}
	}
	return names
}

// takeSet makes the sheet a plain list of the members of the target's set. Sets
// overlap, so the others say nothing of who is outside it.
func (s *sheet) takeSet() error {
	if s.target == "" && len(s.sets.names) == 1 {
		s.target = s.sets.names[0]
	}
	var rows []rowio.Row
	for _, set := range s.sets.rows[s.target] {
		for _, member := range members(set, s.vertices.has) {
			rows = append(rows, rowio.Row{Line: set.Line, Cells: []string{member}})
		}
	}
	switch {
	case s.target == "":
		return s.Errorf(0, "the file has %d sets, so say which is sought; with `target`, %s", len(s.sets.names), suggest.Hint("", s.sets.names))
	case s.sets.rows[s.target] == nil:
		return s.Errorf(0, "no set is called %q; %s", s.target, suggest.Hint(s.target, s.sets.names))
	case rows == nil:
		return s.Errorf(0, "the set %q is empty", s.target)
	}
	s.SetSample(rows)
	return nil
}

// Targets returns the names of a list's sets, or else its labels.
func (n *Vertices) Targets(l *List, opt Columns) ([]string, error) {
	s, err := n.openList(l, opt)
	if err != nil {
		return nil, err
	} else if s.sets != nil {
		return slices.Clone(s.sets.names), nil
	}
	if s.label, err = s.findSeedColumns(); err != nil {
		return nil, err
	} else if s.label < 0 {
		return nil, s.Errorf(0, "the file is a plain list, with one target; give rows of vertex,label, or GMT sets")
	}
	s.labelled = new(*s)
	s.Table = s.Below(0) // each target gets its own notes on the labels
	return slices.DeleteFunc(classesOf(s.readClasses(s.label)), func(label string) bool { return label[0] == '!' }), nil
}

// IsPositives reports whether a list is sets, or names of vertices with no labels. A column
// with a row for every vertex is rather their labels, even if those look like names.
func (n *Vertices) IsPositives(l *List) bool {
	s, err := n.openList(l, Columns{})
	if err != nil || s.sets != nil {
		return err == nil
	}
	if column, err := s.findSeedColumns(); err != nil || column >= 0 || len(s.Sample) >= len(n.Names) {
		return false
	}
	names := rowio.Filter(rowio.CellsOf(s.Sample, s.id), s.vertices.has)
	return 2*rowio.CountDistinct(names) > len(names)
}
