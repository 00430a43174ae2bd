package formats

import (
	"cmp"
	"io"

	"github.com/vertexnom/vertexnom/internal/input/reduce"
)

// graphML reads GraphML. Nested graphs are flattened.
type graphML struct {
	*xmlGraph
	graphs int
}

func (b *reader) readGraphML(text io.Reader) error {
	g := &graphML{xmlGraph: newXMLGraph(b)}
	return g.read(text, g.topItem)
}

func (g *graphML) topItem(e element) {
	switch e.Name {
	case "key":
		g.declareAttribute(e, cmp.Or(e.Attribute("for"), "all"), e.Attribute("attr.name"))
	case "graph":
		g.graphs++
		if g.graphs > 1 {
			g.Failf(e.Line, "a second graph starts here; save each in a file of its own")
		}
		g.graph(e)
	}
}

func (g *graphML) graph(graph element) {
	fallback := map[string]reduce.Direction{"directed": reduce.Directed, "undirected": reduce.Undirected}[graph.Attribute("edgedefault")]
	for e := range graph.Children {
		switch e.Name {
		case "node":
			g.node(e)
		case "edge":
			g.edge(e, cmp.Or(map[string]reduce.Direction{"true": reduce.Directed, "false": reduce.Undirected}[e.Attribute("directed")], fallback))
		case "hyperedge":
			g.Failf(e.Line, "hyperedges are not supported; replace each by plain edges")
		}
	}
}

func (g *graphML) node(node element) {
	v := g.declare(node.Line, node.Attribute("id"))
	for e := range node.Children {
		if e.Name == "graph" {
			g.graph(e)
		}
		for drawing := range e.Descendants { // yEd keeps a node's label deep in its drawing
			if drawing.Name == "NodeLabel" && drawing.Text() != "" {
				g.vertices.Attributes.Named("label").Set(v, drawing.Text())
			}
		}
		if e.Name == "data" && e.Text() != "" {
			g.vertices.Attributes.Named(g.title("node", e.Attribute("key"))).Set(v, e.Text())
		}
	}
}

func (g *graphML) edge(edge element, d reduce.Direction) {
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
		if isWeightKey(key, "weight") {
			weight = []byte(e.Text())
		}
		g.Attribute(g.title("edge", e.Attribute("key")), e.Text())
	}
	g.addEdge(edge, d, weight)
}
