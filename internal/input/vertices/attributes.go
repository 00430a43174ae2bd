package vertices

import (
	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// OwnAttributes returns the named attributes of the graph file.
func (n *Set) OwnAttributes(names []string) (*graph.Attributes, error) {
	var features []*feature
	for _, name := range names {
		a := n.Attributes.Find(name)
		if a == nil {
			return nil, n.File.Errorf(0, "no vertex attribute %q; give a table with `attributes`, or %s", name, suggest.Hint(name, attributeNames(n.Attributes.List)))
		}
		cells := a.Column(n.Attributes.order, len(n.Names))
		f := newFeature(n.File, a.Name, rowio.NewColumn(cells))
		for _, cell := range cells {
			f.add(0, []byte(cell), false)
		}
		features = append(features, f)
	}
	return assemble(n.File, len(n.Names), rowio.Columns(len(n.Names)), features)
}

// ReadAttributes reads the named columns of a table, or all but the vertices'. It
// appends to n.Names the vertices that only the table names.
func (n *Set) ReadAttributes(rows layout.Rows, names []string) (*graph.Attributes, error) {
	s, err := n.open(rows, layout.Want{Use: layout.Attributes, Columns: names})
	if err != nil {
		return nil, err
	}
	features := make([]*feature, len(s.layout.Others))
	for j, name := range s.Names(s.layout.Others...) {
		if s.layout.Header.Line > 0 {
			name = s.layout.Header.Cell(s.layout.Others[j])
		}
		features[j] = newFeature(s.File, name, rowio.NewColumn(rowio.CellsOf(s.Sample[:min(len(s.Sample), rowio.SampleLines)], s.layout.Others[j])))
	}
	var vertexOf []int
	lines := map[int]int{}
	for r := range s.rows {
		if r.vertex < 0 {
			continue
		} else if lines[r.vertex] > 0 {
			return nil, s.Errorf(r.Line, "the vertex %s has a row already, on line %d; give each one row", rowio.Show(r.name), lines[r.vertex])
		}
		vertexOf = append(vertexOf, r.vertex)
		lines[r.vertex] = r.Line
		for j, i := range s.layout.Others {
			features[j].add(r.Line, s.Cell(i), r.IsQuoted(i))
		}
	}
	if err := s.fault(); err != nil {
		return nil, err
	}
	if last := len(n.Names) - 1; s.added.Count > 0 && vertexOf[len(vertexOf)-1] == last && heading.Sum.Has(n.Names[last]) {
		return nil, s.Errorf(lines[last], "%s looks like the sums of the table and no vertex; remove that row, or move it up if it is one", rowio.Show(n.Names[last]))
	}
	s.finish()
	if lacking := len(n.Names) - len(vertexOf); lacking > 0 {
		s.Notef(0, "%s no row, and so no attributes", words.Plural(lacking, "vertex has", "vertices have"))
	}
	for j, f := range features {
		s.Use(s.layout.Others[j], f.role())
	}
	return assemble(s.File, len(n.Names), vertexOf, features)
}
