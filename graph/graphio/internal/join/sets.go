package join

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// sets returns the rows of a GMT file, or nil for any other. Each is a set's name,
// its description and its members, parted by tabs.
func (s *sheet) sets(l *List) []rowio.Row {
	_, rows, err := l.table(new(rowio.File), '\t', s.vertices.has)
	if err != nil || len(rows) == 0 || l.headed {
		return nil
	}
	if l.isGMT {
		return rows
	}
	// By content: no set is named as a vertex is, and some row lists several vertices.
	folded, several := foldedDirectory(s.names), false
	for _, r := range rows {
		if r.Width() < 3 || folded.has(strings.ToLower(r.Cell(0))) && !rowio.IsNumber(r.Cell(0)) {
			return nil
		}
		members := slices.DeleteFunc(slices.Clone(r.Cells[2:]), func(cell string) bool { return !folded.has(strings.ToLower(cell)) })
		several = several || rowio.CountDistinct(members) > 1
	}
	if !several || rowio.CountDistinct(rowio.CellsOf(rows, 0)) < len(rows) || s.vertices.has(rows[0].Cell(0)) && s.vertices.has(rows[len(rows)-1].Cell(0)) {
		return nil
	}
	return rows
}

// takeSet makes the sheet a plain list of the members of the target's set. Sets
// overlap, so the others say nothing of who is outside it.
func (s *sheet) takeSet(sets []rowio.Row) error {
	names := rowio.CellsOf(sets, 0)
	if s.target == "" && len(sets) == 1 {
		s.target = names[0]
	}
	if s.target == "" {
		return s.Errorf(0, "the file has %d sets, so say which is sought; with `target`, %s", len(sets), suggest.Hint("", names))
	} else if !slices.Contains(names, s.target) {
		return s.Errorf(0, "no set is called %q; %s", s.target, suggest.Hint(s.target, names))
	}
	s.rows, s.whole, s.blanks = nil, nil, false
	for _, set := range sets {
		if set.Cell(0) != s.target {
			continue
		}
		for _, member := range set.Cells[min(2, len(set.Cells)):] {
			if member != "" {
				s.rows = append(s.rows, rowio.Row{Line: set.Line, Cells: []string{member}})
			}
		}
	}
	if len(s.rows) == 0 {
		return s.Errorf(0, "the set %q is empty", s.target)
	}
	return nil
}

// Targets returns the names of a list's sets, or else its labels.
func (n *Vertices) Targets(l *List) ([]string, error) {
	s, err := n.openSheet(l)
	if err != nil {
		return nil, err
	}
	if sets := s.sets(l); sets != nil {
		seen := map[string]bool{}
		return slices.DeleteFunc(rowio.CellsOf(sets, 0), func(name string) bool {
			repeated := seen[name]
			seen[name] = true
			return repeated
		}), nil
	}
	n.adoptNames(s)
	s.acceptOtherCase()
	column, err := s.findSeedColumns("")
	if err != nil {
		return nil, err
	}
	if column < 0 {
		return nil, s.Errorf(0, "the file is a plain list, with one target; give rows of vertex,label, or GMT sets")
	}
	labels := slices.DeleteFunc(s.readClasses(column, len(n.Names)), func(label string) bool { return label == "" || label[0] == '!' })
	return slices.Compact(slices.Sorted(slices.Values(labels))), nil
}

// IsPositives reports whether a list is sets, or names of vertices with no labels. A column
// with a row for every vertex is rather their labels, even if those look like names.
func (n *Vertices) IsPositives(l *List) bool {
	s, err := n.openSheet(l)
	if err != nil || s.sets(l) != nil {
		return err == nil
	}
	n.adoptNames(s)
	s.acceptOtherCase()
	column, err := s.findSeedColumns("")
	if err != nil || column >= 0 || len(s.rows) >= len(n.Names) {
		return false
	}
	names := slices.DeleteFunc(rowio.CellsOf(s.rows, s.id), func(name string) bool { return !s.vertices.has(name) })
	return 2*rowio.CountDistinct(names) > len(names)
}
