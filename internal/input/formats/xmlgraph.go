package formats

import (
	"cmp"
	"io"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/reduce"
)

// xmlGraph is what GraphML and GEXF share: both declare the attributes of their
// nodes and edges, and then refer to them by ids.
type xmlGraph struct {
	*roster
	titles        map[[2]string]string // of the attributes, by class and id
	hasWeightKey  bool
	defaultWeight []byte
	edgeDefaults  [][2]string // the titles and default values of the attributes of edges
}

func newXMLGraph(b *reader) *xmlGraph {
	return &xmlGraph{roster: newRoster(b), titles: map[[2]string]string{}}
}

// read calls visit for each child of the root element, which is named as the format is.
func (g *xmlGraph) read(text io.Reader, visit func(element)) error {
	for root := range newXML(text, g.File).Children {
		if !strings.EqualFold(root.Name, g.layout.Format.Title) {
			return g.Errorf(root.Line, "the root element is <%s>, so the file is not %s", root.Name, g.layout.Format.Title)
		}
		for e := range root.Children {
			visit(e)
		}
	}
	return g.close()
}

// declareAttribute reads the declaration of an attribute of the class "node", "edge" or "all".
func (g *xmlGraph) declareAttribute(e element, class, title string) {
	id := e.Attribute("id")
	title = cmp.Or(title, id)
	g.titles[[2]string{class, id}] = title
	isWeight := (class == "edge" || class == "all") && isWeightKey(title, "weight")
	g.hasWeightKey = g.hasWeightKey || isWeight
	for child := range e.Children {
		if child.Name == "default" && isWeight {
			g.defaultWeight = []byte(child.Text())
		}
		if child.Name == "default" && (class == "edge" || class == "all") {
			g.edgeDefaults = append(g.edgeDefaults, [2]string{title, child.Text()})
		}
		if child.Name == "default" && (class == "node" || class == "all") && child.Text() != "" {
			g.vertices.Attributes.Named(title).Fallback = child.Text()
		}
	}
}

// title returns the name of an attribute, which is its id if it was not declared.
func (g *xmlGraph) title(class, id string) string {
	return cmp.Or(g.titles[[2]string{class, id}], g.titles[[2]string{"all", id}], id)
}

// startEdge gives the next edge the default values of its attributes, and returns its default weight.
func (g *xmlGraph) startEdge() []byte {
	for _, d := range g.edgeDefaults {
		g.Attribute(d[0], d[1])
	}
	return g.defaultWeight
}

func (g *xmlGraph) addEdge(e element, d reduce.Direction, weight []byte) {
	g.Orient(d)
	g.join(e.Line, e.Attribute("source"), e.Attribute("target"), weight)
}
