package join

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// ReadAliases reads a table of other names for the vertices, which other files may
// then use. It returns the first of each vertex, or "" where it has none.
func (n *Vertices) ReadAliases(t *rowio.Table) ([]string, error) {
	if err := t.SampleAll(); err != nil {
		return nil, err
	}
	s := n.newSheet(t)
	counts := s.matchNames()
	s.takeHeader(counts, false)
	var err error
	switch {
	case slices.Max(counts) > 0:
		err = s.findID("head the right one vertex")
	case s.Width() == 1: // a name for each row of a matrix
		s.Header = rowio.Row{}
		err = s.nameRows(s.Sample)
	default:
		err = s.noVertices()
	}
	if err != nil {
		return nil, err
	}
	columns := s.aliasColumns()
	if len(columns) == 0 {
		return nil, s.Errorf(s.Header.Line, "the table has the graph's vertices but no column of other names")
	}
	n.shown, n.aliases = make([]string, len(n.Names)), map[string][]int{}
	for _, r := range s.Sample {
		v, ok := s.vertices.find(r.Cell(s.id))
		for _, i := range columns {
			if ok && !r.Lacks(i) {
				n.addAliases(v, r.Cell(i), i == columns[0])
			}
		}
	}
	for _, i := range columns {
		s.Use(i, map[bool]string{true: "name", false: "other name"}[i == columns[0]])
	}
	named := len(slices.DeleteFunc(slices.Clone(n.shown), func(name string) bool { return name == "" }))
	s.Notef(0, "%d of the %d vertices have a name in column %s; seeds may use the names in %s", named, len(n.Names), s.Names(columns[0])[0], words.List(s.Names(columns...), 10))
	if first, count := n.sharedName(); count > 0 {
		s.Warnf(0, "the name %s fits several vertices, %s (%s in all)", rowio.Show(first), n.list(n.aliases[first]), words.Count(count, "such name"))
	}
	s.finish()
	n.index = Directory{}
	return n.shown, nil
}

// aliasColumns returns the columns that tell the vertices apart and measure nothing.
// The first is that of the names to show.
func (s *sheet) aliasColumns() []int {
	columns := s.Where(func(i int) bool {
		c, name := s.Column(i), s.Header.Cell(i)
		mayBeCode := s.Width() == 2 || s.Header.Line == 0 || heading.IsID(name) || heading.Databases.Within(name)
		isName := (c.Kind == rowio.Text || c.Kind == rowio.Integer && mayBeCode) && !heading.Prose.Within(name) && !s.isIndex(i)
		return i != s.id && isName && (s.Width() == 2 || heading.Symbol.Has(name) || 4*c.Distinct() > c.Present)
	})
	best := rowio.Prefer(columns, func(i int) bool { return s.Column(i).Kind == rowio.Text })
	for _, word := range heading.Symbol {
		best = rowio.Prefer(best, func(i int) bool { return strings.HasSuffix(heading.Fold(s.Header.Cell(i)), word) })
	}
	best = best[:min(1, len(best))]
	return slices.Concat(best, slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return i == best[0] }))
}

// addAliases gives v the names in a cell, which may list several between bars.
func (n *Vertices) addAliases(v int, cell string, show bool) {
	for name := range strings.SplitSeq(cell, "|") {
		name = PlainSpelling(strings.TrimSpace(name))
		if show && n.shown[v] == "" {
			n.shown[v] = name
		}
		if owners := n.aliases[name]; name != "" && (len(owners) == 0 || owners[len(owners)-1] != v) {
			n.aliases[name] = append(owners, v)
		}
	}
}

// owners returns the vertices that have another name.
func (n *Vertices) owners(name string) []int {
	return slices.Compact(slices.Sorted(slices.Values(n.aliases[PlainSpelling(name)])))
}

// indexAliases adds each other name that means one vertex. If several have it, that
// is the only one which is shown by it, as a gene's symbol may be another's synonym.
func (n *Vertices) indexAliases() {
	for name := range n.aliases {
		if owners := rowio.Prefer(n.owners(name), func(v int) bool { return n.shown[v] == name }); len(owners) == 1 {
			n.index.alias(name, owners[0])
		}
	}
}

// sharedName returns the first name that is shown for several vertices, and how many there are.
func (n *Vertices) sharedName() (first string, count int) {
	uses := map[string]int{}
	for _, name := range n.shown {
		if uses[name]++; uses[name] == 2 && name != "" {
			if count++; count == 1 {
				first = name
			}
		}
	}
	return first, count
}

func (n *Vertices) list(vertices []int) string {
	return words.List(rowio.Map(vertices, func(v int) string { return rowio.Show(n.Names[v]) }), 5)
}

// reportAmbiguous warns of a name that fits several vertices, and reports whether it does.
func (s *sheet) reportAmbiguous(line int, name string) bool {
	if s.graph.aliases == nil {
		return false
	}
	owners := s.graph.owners(name)
	v, ok := s.vertices.find(name)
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
