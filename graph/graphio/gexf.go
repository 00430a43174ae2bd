package graphio

import (
	"cmp"
	"io"
	"regexp"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// xmlProlog matches what may come before the root element.
const xmlProlog = `(?is)\A\s*(<\?.*?\?>\s*|<!.*?>\s*)*`

func init() {
	register(format{name: "gexf", title: "GEXF", rank: 39, hasWeightKeys: true, signature: regexp.MustCompile(xmlProlog + `<(\w+:)?gexf\b`), read: (*builder).readGEXF})
}

// gexf reads Gephi's format. Nested nodes are flattened, and of an attribute that
// changes over time the last value counts.
type gexf struct {
	*xmlGraph
	edgeType string // the default
}

func (b *builder) readGEXF(text io.Reader) error {
	g := &gexf{xmlGraph: newXMLGraph(b)}
	return g.read(text, g.item)
}

func (g *gexf) item(e rowio.Element) {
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
func (g *gexf) values(e rowio.Element, set func(title, value string)) {
	for child := range e.Children {
		if child.Name != "attvalues" {
			g.item(child)
		}
		for value := range child.Children {
			set(g.title(e.Name, cmp.Or(value.Attribute("for"), value.Attribute("id"))), value.Attribute("value"))
		}
	}
}

func (g *gexf) node(e rowio.Element) {
	v := g.declare(e.Line, e.Attribute("id"))
	if label := e.Attribute("label"); label != "" {
		g.attributes.Named("label").Set(v, label)
	}
	g.values(e, func(title, value string) { g.attributes.Named(title).Set(v, value) })
}

func (g *gexf) edge(e rowio.Element) {
	weight := g.startEdge()
	take := func(title, value string) {
		if value == "" {
			return
		}
		if g.isWeightKey(title, "weight") {
			weight = []byte(value)
		}
		g.edgeAttribute(title, value)
	}
	take("weight", e.Attribute("weight"))
	for _, name := range []string{"kind", "label"} {
		if value := e.Attribute(name); value != "" {
			g.edgeAttribute(name, value)
		}
	}
	g.values(e, take)
	g.addEdge(e, stated(cmp.Or(e.Attribute("type"), g.edgeType) == "directed"), weight)
}
