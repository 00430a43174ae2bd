package graphio

import (
	"cmp"
	"encoding/xml"
	"io"
	"regexp"
)

func init() {
	register(format{name: "gexf", title: "GEXF", rank: 39, hasWeightKeys: true, signature: regexp.MustCompile(xmlProlog + `<(\w+:)?gexf\b`), read: (*builder).readGEXF})
}

// gexf reads Gephi's format. Nested nodes are flattened, and of an attribute that
// changes over time the last value counts.
type gexf struct {
	*roster
	*xmlReader
	titles map[[2]string]string // of the attributes, by class and id
}

func (b *builder) readGEXF(text io.Reader) error {
	g := &gexf{newRoster(b), newXMLReader(text, b.File), map[[2]string]string{}}
	if err := g.root("gexf", "GEXF", g.item); err != nil {
		return err
	}
	return g.close()
}

func (g *gexf) item(e xml.StartElement) error {
	switch e.Name.Local {
	case "graph":
		g.direction = stated(xmlAttribute(e, "defaultedgetype") == "directed")
	case "attributes":
		return g.each(func(child xml.StartElement) error { return g.attribute(xmlAttribute(e, "class"), child) })
	case "node":
		return g.node(e)
	case "edge":
		return g.edge(e)
	}
	return g.each(g.item)
}

func (g *gexf) attribute(class string, e xml.StartElement) error {
	id := xmlAttribute(e, "id")
	title := cmp.Or(xmlAttribute(e, "title"), id)
	g.titles[[2]string{class, id}] = title
	return g.each(func(child xml.StartElement) error {
		text, err := g.children(g.skip)
		if class == "node" && child.Name.Local == "default" {
			g.attributes.Named(title).Fallback = string(text)
		}
		return err
	})
}

// values calls set with the attributes of the current node or edge.
func (g *gexf) values(class string, set func(title, value string)) error {
	return g.each(func(e xml.StartElement) error {
		if e.Name.Local != "attvalues" {
			return g.item(e)
		}
		return g.each(func(e xml.StartElement) error {
			id := cmp.Or(xmlAttribute(e, "for"), xmlAttribute(e, "id"))
			set(cmp.Or(g.titles[[2]string{class, id}], id), xmlAttribute(e, "value"))
			return g.skip(e)
		})
	})
}

func (g *gexf) node(e xml.StartElement) error {
	v, err := g.declare(g.line(), xmlAttribute(e, "id"))
	if err != nil {
		return err
	}
	if label := xmlAttribute(e, "label"); label != "" {
		g.attributes.Named("label").Set(v, label)
	}
	return g.values("node", func(title, value string) { g.attributes.Named(title).Set(v, value) })
}

func (g *gexf) edge(e xml.StartElement) error {
	line := g.line()
	g.direction = max(g.direction, stated(xmlAttribute(e, "type") == "directed"))
	var weight []byte
	take := func(title, value string) {
		if value != "" && g.isWeightKey(title, "weight") {
			weight = []byte(value)
		}
	}
	take("weight", xmlAttribute(e, "weight"))
	if err := g.values("edge", take); err != nil {
		return err
	}
	return g.join(line, xmlAttribute(e, "source"), xmlAttribute(e, "target"), weight)
}
