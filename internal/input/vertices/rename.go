package vertices

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// matchNames settles which names a table uses, and returns a directory of them.
func (n *Set) matchNames(rows layout.Rows) directory {
	n.adoptAttribute(rows)
	d := n.directory()
	if slices.Max(layout.Matches(d, rows.Sample)) < len(rows.Sample) {
		d.acceptOtherCase(rows)
	}
	return d
}

// acceptOtherCase lets a name stand for the one vertex that it differs from only
// in letter case, unless the table names that vertex exactly too. It does so only
// in the column that then has the most vertices, so that no label becomes one.
func (d directory) acceptOtherCase(t layout.Rows) {
	var best, respelt []string
	most := 0
	named := map[int]bool{}
	for _, rows := range [][]rowio.Row{t.Sample, t.Lines} {
		for column := range min(rowio.UsualWidth(rows), 100) {
			cells := rowio.Filter(rowio.CellsOf(rows, column), d.Resembles)
			if count := rowio.CountDistinct(cells); count > most {
				best, most = cells, count
			}
		}
	}
	for _, cell := range best {
		if v, ok := d.Find(cell); ok {
			named[v] = true
		}
	}
	for _, cell := range best {
		if v, _ := d.findFolded(cell); !d.has(cell) && !named[v] && !heading.IsID(cell) && !rowio.IsMark(cell) {
			d.own[cell] = v
			respelt = append(respelt, cell)
		}
	}
	if len(respelt) > 0 {
		t.Notef(0, "%s matched in another letter case, such as %s for %s",
			words.Plural(len(respelt), "name is", "names are"), rowio.Show(respelt[0]), rowio.Show(d.names[d.own[respelt[0]]]))
	}
}

// adoptAttribute renames the vertices by the one attribute that a table uses,
// if that is plainly not their present name.
func (n *Set) adoptAttribute(rows layout.Rows) {
	if len(n.Attributes.List) == 0 || n.namesFixed {
		return
	}
	present := rows.MostMatches(n.directory())
	fits := func(count int) bool { return rows.Fits(count, len(n.Names)) }
	var found *Attribute
	var names []string
	most := present
	rivalled := fits(present)
	for i := 0; i < len(n.Attributes.List) && !fits(present); i++ {
		own, ok := n.Attributes.List[i].asAliases(n.Names)
		if !ok || slices.Equal(own, names) {
			continue
		}
		// A list may hold more strangers than vertices, if the present names match none.
		if count := rows.MostMatches(newDirectory(own)); count > present && (fits(count) || present == 0 && count > 1) {
			rivalled = rivalled && count <= most || count == most
			if count > most {
				found, names, most = n.Attributes.List[i], own, count
			}
		}
	}
	if found != nil && !rivalled {
		n.Names = names
		rows.Notef(0, "the vertices are named by their attribute %q, which is what this file uses", found.Name)
	}
}
