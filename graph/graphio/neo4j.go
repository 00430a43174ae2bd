package graphio

import (
	"cmp"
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
		return min(indexFold(r, "_id"), indexFold(r, "_start"), indexFold(r, "_end")) >= 0
	})
}

func indexFold(r rowio.Row, name string) int {
	return slices.IndexFunc(r.Cells, func(cell string) bool { return strings.EqualFold(cell, name) })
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
	t.Sample, b.direction = t.Sample[1:], directed
	id, start, end, weight := indexFold(header, "_id"), indexFold(header, "_start"), indexFold(header, "_end"), -1
	for i := 0; i < len(header.Cells) && weight < 0; i++ {
		if b.isWeightKey(header.Cells[i], "weight") {
			weight = i
		}
	}
	r := newRoster(b)
	for t.Scan() {
		row := t.Row()
		if row.Cell(id) == "" {
			if err := r.join(t.Line, row.Cell(start), row.Cell(end), cellAt(t.Cells, weight)); err != nil {
				return err
			}
			continue
		}
		v, err := r.declare(t.Line, row.Cell(id))
		if err != nil {
			return err
		}
		for i, name := range header.Cells {
			if i != id && row.Cell(i) != "" {
				b.attributes.Named(name).Set(v, row.Cell(i))
			}
		}
	}
	b.Notef(header.Line, "the vertices are the rows with an _id, and the edges join _start to _end")
	return cmp.Or(t.Err(), r.close())
}
