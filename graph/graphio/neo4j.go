package graphio

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{
		name: "neo4j", title: "Neo4j export", rank: 3, hasWeightKeys: true,
		fits:      func(_ *builder, t *rowio.Table) (bool, error) { return neo4jHeader(t) >= 0, nil },
		readTable: (*builder).readNeo4j,
	})
}

// neo4jHeader returns the index of the row that heads what APOC exports, or -1.
func neo4jHeader(t *rowio.Table) int {
	return slices.IndexFunc(t.Sample[:min(len(t.Sample), rowio.MaxTitle+1)], func(r rowio.Row) bool {
		return min(r.Index("_id"), r.Index("_start"), r.Index("_end")) >= 0
	})
}

// readNeo4j reads one table of nodes and relationships. The other columns are
// the properties of whichever a row is.
func (b *builder) readNeo4j(t *rowio.Table) error {
	at := neo4jHeader(t)
	if at < 0 {
		return b.Errorf(0, "no header has _id, _start and _end, so this is not Neo4j's export")
	}
	t.DropTitle(at)
	header := t.Sample[0]
	t.Header, b.direction = header, directed
	t.SetSample(t.Sample[1:])
	id, start, end := header.Index("_id"), header.Index("_start"), header.Index("_end")
	weight := slices.IndexFunc(header.Cells, func(name string) bool { return b.isWeightKey(name, "weight") })
	r := newRoster(b)
	for t.Scan() {
		row := t.Row()
		if row.Cell(id) == "" {
			for i, name := range header.Cells {
				if name == "_type" && strings.EqualFold(b.opt.LayerColumn, "type") {
					name = "type"
				}
				if row.Cell(i) != "" {
					b.edgeAttribute(name, row.Cell(i))
				}
			}
			r.join(t.Line, row.Cell(start), row.Cell(end), t.Cell(weight))
			continue
		}
		v := r.declare(t.Line, row.Cell(id))
		for i, name := range header.Cells {
			if i != id && row.Cell(i) != "" {
				b.attributes.Named(name).Set(v, row.Cell(i))
			}
		}
	}
	b.Notef(header.Line, "the vertices are the rows with an _id, and the edges join _start to _end")
	return r.close()
}
