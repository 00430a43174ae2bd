package formats

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// readNeo4j reads one table of nodes and relationships. The other columns are
// the properties of whichever a row is.
func (b *reader) readNeo4j(t *rowio.Table) error {
	header := t.Header
	id := b.layout.Vertex
	start := b.layout.From
	end := b.layout.To
	b.Direction = reduce.Directed
	weight := slices.IndexFunc(header.Cells, func(name string) bool { return isWeightKey(name, "weight") })
	r := newRoster(b)
	for t.Scan() {
		row := t.Row()
		if row.Cell(id) == "" {
			for i, name := range header.Cells {
				if name == "_type" && strings.EqualFold(b.layout.Layer.Name, "type") {
					name = "type"
				}
				if row.Cell(i) != "" {
					b.Attribute(name, row.Cell(i))
				}
			}
			r.join(t.Line, row.Cell(start), row.Cell(end), t.Cell(weight))
			continue
		}
		v := r.declare(t.Line, row.Cell(id))
		for i, name := range header.Cells {
			if i != id && row.Cell(i) != "" {
				b.vertices.Attributes.Named(name).Set(v, row.Cell(i))
			}
		}
	}
	return r.close()
}
