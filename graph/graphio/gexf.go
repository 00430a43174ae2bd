package graphio

import (
	"cmp"
	"encoding/xml"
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
	*roster
	*rowio.XML
	titles        map[[2]string]string // of the attributes, by class and id
	edgeType      string               // the default
	defaultWeight []byte
}

func (b *builder) readGEXF(text io.Reader) error {
	g := &gexf{roster: newRoster(b), XML: rowio.NewXML(text, b.File), titles: map[[2]string]string{}}
	if err := g.Root("gexf", "GEXF", g.item); err != nil {
		return err
	}
	return g.close()
}

func (g *gexf) item(e xml.StartElement) error {
	switch e.Name.Local {
	case "graph":
		g.edgeType = rowio.Attribute(e, "defaultedgetype")
	case "attributes":
		return g.Each(func(child xml.StartElement) error { return g.attribute(rowio.Attribute(e, "class"), child) })
	case "node":
		return g.node(e)
	case "edge":
		return g.edge(e)
	}
	return g.Each(g.item)
}

func (g *gexf) attribute(class string, e xml.StartElement) error {
	id := rowio.Attribute(e, "id")
	title := cmp.Or(rowio.Attribute(e, "title"), id)
	g.titles[[2]string{class, id}] = title
	return g.Each(func(child xml.StartElement) error {
		text, err := g.Children(g.Skip)
		if class == "node" && child.Name.Local == "default" {
			g.attributes.Named(title).Fallback = string(text)
		} else if child.Name.Local == "default" && g.isWeightKey(title, "weight") {
			g.defaultWeight = text
		}
		return err
	})
}

// values calls set with the attributes of the current node or edge.
func (g *gexf) values(class string, set func(title, value string)) error {
	return g.Each(func(e xml.StartElement) error {
		if e.Name.Local != "attvalues" {
			return g.item(e)
		}
		return g.Each(func(e xml.StartElement) error {
			id := cmp.Or(rowio.Attribute(e, "for"), rowio.Attribute(e, "id"))
			set(cmp.Or(g.titles[[2]string{class, id}], id), rowio.Attribute(e, "value"))
			return g.Skip(e)
		})
	})
}

func (g *gexf) node(e xml.StartElement) error {
	v, err := g.declare(g.Line(), rowio.Attribute(e, "id"))
	if err != nil {
		return err
	}
	if label := rowio.Attribute(e, "label"); label != "" {
		g.attributes.Named("label").Set(v, label)
	}
	return g.values("node", func(title, value string) { g.attributes.Named(title).Set(v, value) })
}

func (g *gexf) edge(e xml.StartElement) error {
	line, weight := g.Line(), g.defaultWeight
	take := func(title, value string) {
		if value != "" && g.isWeightKey(title, "weight") {
			weight = []byte(value)
		}
	}
	take("weight", rowio.Attribute(e, "weight"))
	if err := g.values("edge", take); err != nil {
		return err
	}
	g.orient(stated(cmp.Or(rowio.Attribute(e, "type"), g.edgeType) == "directed"))
	return g.join(line, rowio.Attribute(e, "source"), rowio.Attribute(e, "target"), weight)
}
