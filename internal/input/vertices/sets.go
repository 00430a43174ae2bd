package vertices

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

func newList(rows layout.Rows) *list {
	l := &list{rows: rows, sets: map[string][]rowio.Row{}}
	for i := 0; rows.IsSets && i < len(rows.Sample); i++ {
		name := rows.Sample[i].Cell(0)
		if l.sets[name] == nil {
			l.names = append(l.names, name)
		}
		l.sets[name] = append(l.sets[name], rows.Sample[i])
	}
	return l
}

// openSet returns the members of one set as a plain list, and its name. Sets
// overlap, so the others say nothing of who is outside it.
func (n *Set) openSet(l *list, rows layout.Rows, name string) (*table, string, error) {
	if name == "" && len(l.names) == 1 {
		name = l.names[0]
	}
	var members []rowio.Row
	for _, set := range l.sets[name] {
		for _, member := range layout.Members(set, n.directory().has) {
			members = append(members, rowio.Row{Line: set.Line, Cells: []string{member}})
		}
	}
	switch {
	case name == "":
		return nil, "", rows.Errorf(0, "the file has %d sets, so say which is sought; with `target`, %s", len(l.names), suggest.Hint("", l.names))
	case l.sets[name] == nil:
		return nil, "", rows.Errorf(0, "no set is called %q; %s", name, suggest.Hint(name, l.names))
	case members == nil:
		return nil, "", rows.Errorf(0, "the set %q is empty", name)
	}
	rows.SetSample(members)
	s := &table{layout: layout.OfSet(), graph: n, vertices: n.matchNames(rows), use: layout.Seeds}
	s.Table = rows.Body(s.layout)
	return s, name, nil
}

// Targets returns the names of a list's sets, or else its labels.
func (n *Set) Targets(l *layout.List, opt Options) ([]string, error) {
	split, rows, err := n.split(l)
	if err != nil {
		return nil, err
	} else if rows.IsSets {
		return slices.Clone(split.names), nil
	}
	want := layout.Want{Use: layout.Seeds, Vertex: opt.Vertex, Label: opt.Label}
	t, err := n.open(rows, want)
	if err != nil {
		return nil, err
	} else if t.layout.Label == layout.None || t.layout.Scores {
		return nil, t.Errorf(0, "the file is a plain list, with one target; give rows of vertex,label, or GMT sets")
	}
	split.labelled, split.want = t, want
	s := &seedTable{table: t.copy(), opt: opt}
	classes := classesOf(s.readClasses(s.seedRows()))
	return slices.DeleteFunc(classes, func(class string) bool { return class[0] == '!' }), s.Err()
}

// copy returns a table that can be read again, with notes of its own.
func (s *table) copy() *table {
	c := *s
	c.Table = s.Copy()
	return &c
}

// IsPositives reports whether a list is sets, or names of vertices with no labels. A column
// with a row for every vertex is rather their labels, even if those look like names.
func (n *Set) IsPositives(l *layout.List) bool {
	_, rows, err := n.split(l)
	if err != nil || rows.IsSets {
		return err == nil
	}
	s, err := n.open(rows, layout.Want{Use: layout.Seeds})
	if err != nil || s.layout.Label != layout.None || len(s.Sample) >= len(n.Names) && !s.layout.IsStated {
		return false
	}
	names := rowio.Filter(rowio.CellsOf(s.Sample, s.layout.Vertex), s.vertices.has)
	return s.layout.IsStated || 2*rowio.CountDistinct(names) > len(names)
}
