package graphio

import (
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// firstRow is the first row of an edge list without a header, which may turn out
// to give the size of the graph: n, or n and m, or n, n and m.
type firstRow struct {
	rowio.Row
	order, size int // -1 where the row gives none
}

func newFirstRow(r rowio.Row) firstRow {
	counts := make([]int, r.Width())
	for i := range counts {
		var ok bool
		if counts[i], ok = rowio.ParseCount(r.Cell(i)); !ok {
			return firstRow{r, -1, -1}
		}
	}
	switch {
	case len(counts) == 1:
		return firstRow{r, counts[0], -1}
	case len(counts) == 2, len(counts) == 3 && counts[0] == counts[1]:
		return firstRow{r, counts[0], counts[len(counts)-1]}
	}
	return firstRow{r, -1, -1}
}

// settleFirstRow takes out the first row if it counts the vertices and edges that
// follow it. It has been read as an edge, or as a lone vertex.
func (b *builder) settleFirstRow(first firstRow) error {
	own := min(first.Width()-1, 1) // entries that the row itself made
	if first.order < 0 || own > len(b.edges) || b.entries-own < 2 || b.zero > 0 && first.size == 0 {
		b.doubtFirstRow(first.Row)
		return nil
	}
	names := len(slices.Compact(slices.Clone(first.Cells[:min(2, first.Width())])))
	unused := slices.DeleteFunc(rowio.Columns(names), func(v int) bool {
		return slices.ContainsFunc(b.edges[own:], func(e graph.Edge) bool { return int(e.U) == v || int(e.V) == v })
	})
	vertices, entries := len(b.names)-len(unused), b.entries-own
	// Where its numbers occur in no edge, the ids may be any, and each edge may be listed twice.
	apart := len(unused) == names && vertices == first.order
	counted := first.size == entries || apart && 2*first.size == entries || first.size < 0 && vertices == first.order
	beyond := func(name string) bool {
		id, ok := rowio.ParseCount(name)
		return ok && id > first.order
	}
	switch {
	case !counted || vertices > first.order || !apart && slices.ContainsFunc(b.names[names:], beyond):
		b.doubtFirstRow(first.Row)
		return nil
	case len(unused) == 0 && names == 2 && first.size == entries:
		return b.Errorf(first.Line, "%v could be an edge, or the size of the graph; give `header = no` for an edge, or `header = yes`", first.Row)
	case len(unused) == 0 && names == 2:
		return nil
	}
	b.Notef(first.Line, "took %v as the size of the graph; if it is an edge, give `header = no`", first.Row)
	b.edges, b.entries = b.edges[own:], entries
	b.weights = b.weights[min(own, len(b.weights)):]
	for _, v := range slices.Backward(unused) {
		b.names = slices.Delete(b.names, v, v+1)
		for i := range b.edges {
			for _, end := range []*int32{&b.edges[i].U, &b.edges[i].V} {
				if int(*end) > v {
					*end--
				}
			}
		}
	}
	return nil
}
