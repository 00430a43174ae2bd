package graphio

import (
	"cmp"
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
	*xmlGraph
	graphs int
}

func (b *builder) readGraphML(text io.Reader) error {
	g := &graphML{xmlGraph: newXMLGraph(b)}
	return g.read(text, g.topItem)
}

func (g *graphML) topItem(e rowio.Element) {
	switch e.Name {
	case "key":
		g.declareAttribute(e, cmp.Or(e.Attribute("for"), "all"), e.Attribute("attr.name"))
	case "graph":
		if g.graphs++; g.graphs > 1 {
			g.Failf(e.Line, "a second graph starts here; save each in a file of its own")
		}
		g.graph(e)
	}
}

func (g *graphML) graph(graph rowio.Element) {
	fallback := map[string]direction{"directed": directed, "undirected": undirected}[graph.Attribute("edgedefault")]
	for e := range graph.Children {
		switch e.Name {
		case "node":
			g.node(e)
		case "edge":
			g.edge(e, cmp.Or(map[string]direction{"true": directed, "false": undirected}[e.Attribute("directed")], fallback))
		case "hyperedge":
			g.Failf(e.Line, "hyperedges are not supported; replace each by plain edges")
		}
	}
}

func (g *graphML) node(node rowio.Element) {
	v := g.declare(node.Line, node.Attribute("id"))
	for e := range node.Children {
		if e.Name == "graph" {
			g.graph(e)
		}
		for drawing := range e.Descendants { // yEd keeps a node's label deep in its drawing
			if drawing.Name == "NodeLabel" && drawing.Text() != "" {
				g.attributes.Named("label").Set(v, drawing.Text())
			}
		}
		if e.Name == "data" && e.Text() != "" {
			g.attributes.Named(g.title("node", e.Attribute("key"))).Set(v, e.Text())
		}
	}
}

func (g *graphML) edge(edge rowio.Element, d direction) {
	weight := g.startEdge()
	for e := range edge.Children {
		key := e.Attribute("key")
		if g.hasWeightKey {
			key = g.title("edge", key)
		}
		if e.Name == "graph" {
			g.graph(e)
			continue
		}
		if g.isWeightKey(key, "weight") {
			weight = []byte(e.Text())
		}
		g.edgeAttribute(g.title("edge", e.Attribute("key")), e.Text())
	}
	g.addEdge(edge, d, weight)
}

func writeGraphML(o *output, n *Network) {
	ids := rowio.Map(n.Names, html.EscapeString)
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
