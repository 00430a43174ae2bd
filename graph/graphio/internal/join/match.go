package join

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// matchNames settles which names the sheet uses, and returns how many vertices each column has.
func (s *sheet) matchNames() []int {
	s.adoptAttribute()
	counts := s.vertices.Matches(s.Sample)
	if slices.Max(counts) < len(s.Sample) && s.acceptOtherCase() {
		return s.vertices.Matches(s.Sample)
	}
	return counts
}

// acceptOtherCase lets a name stand for the one vertex that it differs from only
// in letter case, unless the sheet names that vertex exactly too. It does so only
// in the column that then has the most vertices, so that no label becomes one.
func (s *sheet) acceptOtherCase() bool {
	var best, respelt []string
	most, named := 0, map[int]bool{}
	for _, rows := range [][]rowio.Row{s.Sample, s.lines} {
		for column := range min(rowio.UsualWidth(rows), 100) {
			cells := rowio.Filter(rowio.CellsOf(rows, column), s.vertices.hasFolded)
			if count := rowio.CountDistinct(cells); count > most {
				best, most = cells, count
			}
		}
	}
	for _, cell := range best {
		if v, ok := s.vertices.find(cell); ok {
			named[v] = true
		}
	}
	for _, cell := range best {
		if v, _ := s.vertices.findFolded(cell); !s.vertices.has(cell) && !named[v] && !heading.IsID(cell) && !rowio.IsMark(cell) {
			s.vertices.own[cell] = v
			respelt = append(respelt, cell)
		}
	}
	if len(respelt) > 0 {
		s.Notef(0, "%s matched in another letter case, such as %s for %s",
			words.Plural(len(respelt), "name is", "names are"), rowio.Show(respelt[0]), rowio.Show(s.graph.Names[s.vertices.own[respelt[0]]]))
	}
	return len(respelt) > 0
}

// mostMatches returns how many vertices the best column, or the whole lines, name.
func (s *sheet) mostMatches(vertices Directory) int {
	return max(slices.Max(vertices.Matches(s.Sample)), vertices.Matches(s.lines)[0])
}

// fits reports whether a column that names count vertices is mostly names.
// It allows for a header and a title, and for more rows than the graph has vertices.
func (s *sheet) fits(count int) bool {
	return count > 0 && 2*count >= min(len(s.Sample)-2, len(s.graph.Names))
}

// adoptAttribute renames the vertices by the one attribute that the sheet uses,
// if that is plainly not their present name.
func (s *sheet) adoptAttribute() {
	n := s.graph
	if len(n.Attributes.List) == 0 || n.namesFixed {
		return
	}
	present := s.mostMatches(s.vertices)
	var found *Attribute
	var names []string
	most, rivalled := present, s.fits(present)
	for i := 0; i < len(n.Attributes.List) && !s.fits(present); i++ {
		own, ok := n.Attributes.List[i].asAliases(n.Names)
		if !ok || slices.Equal(own, names) {
			continue
		}
		// A list may hold more strangers than vertices, if the present names match none.
		if count := s.mostMatches(NewDirectory(own)); count > present && (s.fits(count) || present == 0 && count > 1) {
			rivalled = rivalled && count <= most || count == most
			if count > most {
				found, names, most = n.Attributes.List[i], own, count
			}
		}
	}
	if found != nil && !rivalled {
		n.Names = names
		s.vertices = n.directory()
		s.Notef(0, "the vertices are named by their attribute %q, which is what this file uses", found.Name)
	}
}
