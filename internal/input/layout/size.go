package layout

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// DeclaredSize reads a row as the size of the graph: n, or n and m, or n, n and m.
// It returns -1 for what the row does not give.
func DeclaredSize(r rowio.Row) (order, size int) {
	order, isCount := rowio.ParseCount(r.Cell(0))
	size, hasSize := rowio.ParseCount(r.Cell(r.Width() - 1))
	switch {
	case !isCount || !hasSize || r.Width() > 3 || r.Width() == 3 && r.Cell(0) != r.Cell(1):
		return -1, -1
	case r.Width() == 1:
		return order, -1
	}
	return order, size
}

// skipSize skips a first row that counts the vertices and edges below it. If the sample is only
// the start of the table, the reader checks the count.
func (g *guess) skipSize() error {
	t := g.l.Body(g.table)
	first, rows := t.Sample[0], t.Sample[1:]
	order, size := DeclaredSize(first)
	if !g.l.Unsure || g.Skip != nil || order < 0 || len(rows) < 2 {
		return nil
	}
	ends := slices.DeleteFunc(slices.Concat(rowio.CellsOf(rows, g.l.From), rowio.CellsOf(rows, g.l.To)), rowio.IsMark)
	names := rowio.CountDistinct(ends)
	own := slices.Compact(slices.Clone(first.Cells[:min(2, first.Width())]))
	unused := rowio.Filter(own, func(name string) bool { return !slices.Contains(ends, name) })
	fits := names <= order && rowio.All(ends, func(name string) bool {
		id, ok := rowio.ParseCount(name)
		return !ok || id <= order || slices.Contains(own, name)
	})
	// Where its numbers occur in no edge, the ids may be any, and each edge may be listed twice.
	apart := len(unused) == len(own) && names == order && (size < 0 || size == len(rows) || 2*size == len(rows))
	counted := size == len(rows) || size < 0 && names == order
	switch {
	case first.Width() > max(2, t.Width()): // it can be no edge
	case !t.Complete && fits && (size < 0 || size >= max(order, len(rows))) && (t.Column(g.l.From).Kind == rowio.Integer || len(unused) == len(own)):
		g.l.Size = max(size, 0)
	case !t.Complete, !apart && (!counted || !fits):
		return nil
	case len(unused) == 0 && len(own) == 2:
		return g.Errorf(first.Line, "%v could be an edge, or the size of the graph; give `header = no` for an edge, or `header = yes`", first)
	}
	g.Notef(first.Line, "took %v as the size of the graph; if it is an edge, give `header = no`", first)
	g.l.Skip, g.l.Unsure = first.Line, false
	return nil
}
