package graphio

import (
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// declaredSize reads a row as the size of the graph: n, or n and m, or n, n and m.
// It returns -1 for what the row does not give.
func declaredSize(r rowio.Row) (order, size int) {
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

// takeSizeLine takes out the first row if it counts the vertices and edges below it.
func (e *edgeList) takeSizeLine(from, to int) (bool, error) {
	order, size := declaredSize(e.first)
	entries := e.entries - 1
	if order < 0 || entries < 2 || size >= 0 && size != entries && 2*size != entries {
		return false, nil
	}
	e.interner.skip = 1
	names, _ := e.interner.graph(from, to)
	own := slices.Compact(slices.Clone(e.first.Cells[:min(2, e.first.Width())]))
	unused := slices.DeleteFunc(slices.Clone(own), func(name string) bool { return slices.Contains(names, name) })
	// Where its numbers occur in no edge, the ids may be any, and each edge may be listed twice.
	apart := len(unused) == len(own) && len(names) == order
	fits := len(names) <= order && rowio.All(names, func(name string) bool {
		id, ok := rowio.ParseCount(name)
		return !ok || id <= order || slices.Contains(own, name)
	})
	switch counted := size == entries || size < 0 && len(names) == order; {
	case !apart && (!counted || !fits):
		e.interner.skip = 0
		return false, nil
	case len(unused) == 0 && len(own) == 2:
		return false, e.Errorf(e.first.Line, "%v could be an edge, or the size of the graph; give `header = no` for an edge, or `header = yes`", e.first)
	}
	e.Notef(e.first.Line, "took %v as the size of the graph; if it is an edge, give `header = no`", e.first)
	e.entries = entries
	e.weights = e.weights[min(1, len(e.weights)):]
	return true, nil
}

// doubtFirstRow notes a first row that was read as an edge but may be a header.
func (e *edgeList) doubtFirstRow() {
	if e.first.Width() < 2 || len(e.edges) < 2 || len(e.names) == 0 || e.names[0] != e.first.Cell(0) {
		return
	}
	recurs := func(v int32) bool {
		return slices.ContainsFunc(e.edges[1:], func(edge graph.Edge) bool { return edge.U == v || edge.V == v })
	}
	if rowio.IsCounting(e.first.Cells) && e.first.Cell(0) == "0" && !recurs(0) {
		e.Notef(e.first.Line, "read %v as an edge; if it numbers the columns, as pandas does, give `header = yes`", e.first)
	} else if !rowio.IsNumber(e.first.Cell(0)) && !recurs(0) && !recurs(1) {
		e.Notef(e.first.Line, "read %v as an edge, though neither name occurs again; if it is a header, give `header = yes`", e.first)
	}
}
