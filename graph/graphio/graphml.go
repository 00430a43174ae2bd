package graphio

import (
	"cmp"
	"encoding/xml"
	"html"
	"io"
	"regexp"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{
		name: "graphml", title: "GraphML", rank: 40, hasWeightKeys: true,
		signature: regexp.MustCompile(`(?i)\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b|html\b)`),
		read:      (*builder).readGraphML, write: writeGraphML,
	})
}

// graphML reads GraphML. Nested graphs are flattened.
type graphML struct {
	*roster
	*rowio.XML
	graphs int

	keys          map[string]string // id to attribute name
	weightKeys    map[string]bool
	defaultWeight []byte
}

func (b *builder) readGraphML(text io.Reader) error {
	g := &graphML{roster: newRoster(b), XML: rowio.NewXML(text, b.File), keys: make(map[string]string), weightKeys: make(map[string]bool)}
	if err := g.Root("graphml", "GraphML", g.topItem); err != nil {
		return err
	}
	return g.close()
}

func (g *graphML) topItem(e xml.StartElement) error {
	switch e.Name.Local {
	case "key":
		return g.key(e)
	case "graph":
		if g.graphs++; g.graphs > 1 {
			return g.Errorf(g.Line(), "a second graph starts here; save each in a file of its own")
		}
		return g.graph(e)
	}
	return g.Skip(e)
}

func (g *graphML) key(e xml.StartElement) error {
	var fallback []byte
	_, err := g.Children(func(child xml.StartElement) error {
		text, err := g.Children(g.Skip)
		if child.Name.Local == "default" {
			fallback = text
		}
		return err
	})
	id, domain := rowio.Attribute(e, "id"), cmp.Or(rowio.Attribute(e, "for"), "all")
	name := cmp.Or(rowio.Attribute(e, "attr.name"), id)
	if (domain == "edge" || domain == "all") && g.isWeightKey(name, "weight") {
		g.weightKeys[id], g.defaultWeight = true, fallback
	}
	if domain == "node" || domain == "all" {
		if g.keys[id] = name; len(fallback) > 0 {
			g.attributes.Named(name).Fallback = string(fallback)
		}
	}
	return err
}

func (g *graphML) graph(e xml.StartElement) error {
	fallback := map[string]direction{"directed": directed, "undirected": undirected}[rowio.Attribute(e, "edgedefault")]
	_, err := g.Children(func(e xml.StartElement) error {
		switch e.Name.Local {
		case "node":
			return g.node(e)
		case "edge":
			return g.edge(e, cmp.Or(map[string]direction{"true": directed, "false": undirected}[rowio.Attribute(e, "directed")], fallback))
		case "hyperedge":
			return g.Errorf(g.Line(), "hyperedges are not supported; replace each by plain edges")
		}
		return g.Skip(e)
	})
	return err
}

func (g *graphML) node(e xml.StartElement) error {
	v, err := g.declare(g.Line(), rowio.Attribute(e, "id"))
	if err != nil {
		return err
	}
	// yEd keeps a node's label deep in its drawing.
	var drawing func(xml.StartElement) error
	drawing = func(e xml.StartElement) error {
		text, err := g.Children(drawing)
		if e.Name.Local == "NodeLabel" && len(text) > 0 {
			g.attributes.Named("label").Set(v, string(text))
		}
		return err
	}
	_, err = g.Children(func(e xml.StartElement) error {
		if e.Name.Local == "graph" {
			return g.graph(e)
		}
		text, err := g.Children(drawing)
		if key := rowio.Attribute(e, "key"); e.Name.Local == "data" && len(text) > 0 {
			g.attributes.Named(cmp.Or(g.keys[key], key)).Set(v, string(text))
		}
		return err
	})
	return err
}

func (g *graphML) edge(e xml.StartElement, d direction) error {
	line, weight := g.Line(), g.defaultWeight
	_, err := g.Children(func(e xml.StartElement) error {
		if e.Name.Local == "graph" {
			return g.graph(e)
		}
		text, err := g.Children(g.Skip)
		if key := rowio.Attribute(e, "key"); g.weightKeys[key] || g.isWeightKey(key, "weight") && len(g.weightKeys) == 0 {
			weight = text
		}
		return err
	})
	if err != nil {
		return err
	}
	g.orient(d)
	return g.join(line, rowio.Attribute(e, "source"), rowio.Attribute(e, "target"), weight)
}

func writeGraphML(o *output, n *Network) {
	ids := spell(n.Names, html.EscapeString)
	o.line(`<?xml version="1.0" encoding="UTF-8"?>`)
	o.line(`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`)
	// igraph misreads an ampersand in an id, but not in data.
	o.line(`  <key id="name" for="node" attr.name="name" attr.type="string"/>`)
	if n.isWeighted() {
		o.line(`  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>`)
	}
	o.line(`  <graph edgedefault="`, map[bool]string{false: "un"}[n.isDirected()], `directed">`)
	for _, id := range ids {
		o.line(`    <node id="`, id, `"><data key="name">`, id, `</data></node>`)
	}
	for ends, weight := range n.entries {
		o.line(`    <edge source="`, ids[ends[0]], `" target="`, ids[ends[1]], `"`, cmp.Or(optional(`><data key="weight">`, weight, `</data></edge>`), "/>"))
	}
	o.line("  </graph>\n</graphml>")
}
