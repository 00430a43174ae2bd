package vertices

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// ReadAliases reads a table of other names for the vertices, which other files may
// then use. It returns the first of each vertex, or "" where it has none.
func (n *Set) ReadAliases(rows layout.Rows) ([]string, error) {
	if err := rows.SampleAll(); err != nil {
		return nil, err
	}
	n.aliases = nil
	s, err := n.open(rows, layout.Want{Use: layout.Aliases})
	if err != nil {
		return nil, err
	}
	matched := slices.Collect(s.rows)
	n.shown = make([]string, len(n.Names))
	n.aliases = map[string][]int{}
	for k, i := range s.layout.Others {
		s.Use(i, map[bool]string{true: "name", false: "other name"}[k == 0])
	}
	for _, r := range matched {
		for k, i := range s.layout.Others {
			if r.vertex >= 0 && !r.Lacks(i) {
				n.addAliases(r.vertex, r.Cell(i), k == 0)
			}
		}
	}
	named := len(rowio.Filter(n.shown, func(name string) bool { return name != "" }))
	columns := s.Names(s.layout.Others...)
	s.Notef(0, "%d of the %d vertices have a name in column %s; seeds may use the names in %s", named, len(n.Names), columns[0], words.List(columns, 10))
	if first, count := n.sharedName(); count > 0 {
		s.Warnf(0, "the name %s fits several vertices, %s (%s in all)", rowio.Show(first), n.list(n.aliases[first]), words.Count(count, "such name"))
	}
	s.finish()
	n.index = directory{}
	return n.shown, s.Err()
}

// addAliases gives v the names in a cell, which may list several between bars.
func (n *Set) addAliases(v int, cell string, show bool) {
	for name := range strings.SplitSeq(cell, "|") {
		name = rowio.PlainSpelling(strings.TrimSpace(name))
		if show && n.shown[v] == "" {
			n.shown[v] = name
		}
		if owners := n.aliases[name]; name != "" && (len(owners) == 0 || owners[len(owners)-1] != v) {
			n.aliases[name] = append(owners, v)
		}
	}
}

// owners returns the vertices that have another name.
func (n *Set) owners(name string) []int {
	return slices.Compact(slices.Sorted(slices.Values(n.aliases[rowio.PlainSpelling(name)])))
}

// indexAliases adds each other name that means one vertex. If several have it, that
// is the only one which is shown by it, as a gene's symbol may be another's synonym.
func (n *Set) indexAliases() {
	for name := range n.aliases {
		if owners := rowio.Prefer(n.owners(name), func(v int) bool { return n.shown[v] == name }); len(owners) == 1 {
			n.index.alias(name, owners[0])
		}
	}
}

// sharedName returns the first name that is shown for several vertices, and how many there are.
func (n *Set) sharedName() (first string, count int) {
	uses := map[string]int{}
	for _, name := range n.shown {
		uses[name]++
		if uses[name] == 2 && name != "" {
			count++
			if count == 1 {
				first = name
			}
		}
	}
	return first, count
}

func (n *Set) list(vertices []int) string {
	return someNames(rowio.Map(vertices, func(v int) string { return n.Names[v] }))
}

// reportAmbiguous warns of a name that fits several vertices, and reports whether it does.
func (s *table) reportAmbiguous(line int, name string) bool {
	if s.graph.aliases == nil {
		return false
	}
	owners := s.graph.owners(name)
	v, ok := s.vertices.Find(name)
	switch {
	case len(owners) < 2 || ok && s.graph.Names[v] == name:
		return false
	case ok:
		s.Notef(line, "the name %s fits several vertices, %s; took %s, whose first name it is", rowio.Show(name), s.graph.list(owners), rowio.Show(s.graph.Names[v]))
	default:
		s.Warnf(line, "the name %s fits several vertices, %s, and is left out; give the one that is meant", rowio.Show(name), s.graph.list(owners))
	}
	return true
}
