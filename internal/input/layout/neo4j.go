package layout

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// neo4jHeader returns the index of the row that heads what APOC exports, or -1.
func neo4jHeader(t *rowio.Table) int {
	return slices.IndexFunc(t.Sample[:min(len(t.Sample), rowio.MaxTitle+1)], func(r rowio.Row) bool {
		return min(r.Index("_id"), r.Index("_start"), r.Index("_end")) >= 0
	})
}

func (g *guess) isNeo4j() (bool, error) { return neo4jHeader(g.table) >= 0, nil }

func (g *guess) neo4j() error {
	at := neo4jHeader(g.table)
	if at < 0 {
		return g.Errorf(0, "no header has _id, _start and _end, so this is not Neo4j's export")
	}
	g.skipTitle(g.table.Sample[:at])
	header := g.table.Sample[at]
	g.l.Header = header
	g.l.Vertex = header.Index("_id")
	g.l.From = header.Index("_start")
	g.l.To = header.Index("_end")
	g.Notef(header.Line, "the vertices are the rows with an _id, and the edges join _start to _end")
	return nil
}
