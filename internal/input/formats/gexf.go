package formats

import (
	"cmp"
	"io"

	"github.com/vertexnom/vertexnom/internal/input/reduce"
)

// gexf reads Gephi's format. Nested nodes are flattened, and of an attribute that
// changes over time the last value counts.
type gexf struct {
	*xmlGraph
	edgeType string // the default
}

func (b *reader) readGEXF(text io.Reader) error {
	g := &gexf{xmlGraph: newXMLGraph(b)}
	return g.read(text, g.item)
}

func (g *gexf) item(e element) {
	switch e.Name {
	case "graph":
		g.edgeType = e.Attribute("defaultedgetype")
	case "attributes":
		for child := range e.Children {
			g.declareAttribute(child, e.Attribute("class"), child.Attribute("title"))
		}
	case "node":
		g.node(e)
	case "edge":
		g.edge(e)
	}
	for child := range e.Children { // if it has not been read
		g.item(child)
	}
}

// values calls set with the attributes of a node or an edge.
func (g *gexf) values(e element, set func(title, value string)) {
	for child := range e.Children {
		if child.Name != "attvalues" {
			g.item(child)
		}
		for value := range child.Children {
			set(g.title(e.Name, cmp.Or(value.Attribute("for"), value.Attribute("id"))), value.Attribute("value"))
		}
	}
}

func (g *gexf) node(e element) {
	v := g.declare(e.Line, e.Attribute("id"))
	if label := e.Attribute("label"); label != "" {
		g.vertices.Attributes.Named("label").Set(v, label)
	}
	g.values(e, func(title, value string) { g.vertices.Attributes.Named(title).Set(v, value) })
}

func (g *gexf) edge(e element) {
	weight := g.startEdge()
	take := func(title, value string) {
		if value == "" {
			return
		}
		if isWeightKey(title, "weight") {
			weight = []byte(value)
		}
		g.Attribute(title, value)
	}
	take("weight", e.Attribute("weight"))
	for _, name := range []string{"kind", "label"} {
		if value := e.Attribute(name); value != "" {
			g.Attribute(name, value)
		}
	}
	g.values(e, take)
	g.addEdge(e, reduce.Stated(cmp.Or(e.Attribute("type"), g.edgeType) == "directed"), weight)
}
