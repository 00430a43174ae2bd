package formats

import (
	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func (b *reader) readAdjacencyList(t *rowio.Table) error { return b.readLists(t, layout.Neighbours) }

// readSIF reads Cytoscape's simple interaction format: a vertex, a relation, and
// its neighbours under that relation.
func (b *reader) readSIF(t *rowio.Table) error {
	return b.readLists(t, func(cells [][]byte) ([]byte, [][]byte) {
		width := rowio.UsedWidth(cells)
		if width == 2 {
			b.Failf(t.Line, "the row %v has a relation but no second vertex; the file may be cut off", t.Row())
		}
		return cells[0], cells[min(2, width):width]
	})
}

// readLists reads rows that each give a vertex and its neighbours.
func (b *reader) readLists(t *rowio.Table, parse func(cells [][]byte) (vertex []byte, neighbours [][]byte)) error {
	var gaps rowio.Tally
	for t.Scan() {
		vertex, neighbours := parse(t.Cells)
		if len(vertex) == 0 {
			return b.Errorf(t.Line, "the row %v starts with no vertex", t.Row())
		}
		present := func(name []byte, i int) []byte {
			if len(name) == 0 || !rowio.IsMark(name) || t.IsQuoted(i) {
				return name
			}
			gaps.Add(t.Line)
			return nil
		}
		vertex = present(vertex, 0)
		if len(neighbours) == 0 {
			b.AddNamed(t.Line, vertex, nil, nil)
		}
		for k, neighbour := range neighbours {
			b.Cells(&t.Record)
			b.AddNamed(t.Line, vertex, present(neighbour, rowio.UsedWidth(t.Cells)-len(neighbours)+k), nil)
		}
	}
	b.NoteTally(gaps, "a missing value is no vertex; put a name such as NA in quotes")
	b.CloseNames(false)
	return nil
}
