package graphio

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/render/graphml"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

var writers = map[string]func(*output, *Network){
	"edgelist": writeEdgeList, "matrix": writeMatrix, "mtx": writeMatrixMarket, "gml": writeGML, "graphml": writeGraphML, "pajek": writePajek,
}

func writeEdgeList(o *output, n *Network) {
	names := rowio.Map(n.Names, rowio.Quote)
	o.line("source,target", map[bool]string{true: ",weight"}[n.isWeighted()])
	for ends, weight := range n.entries {
		u, v := ends[0], ends[1]
		if names[v] == "target" && !n.isDirected() { // or the row might repeat the header
			u, v = v, u
		}
		o.line(names[u], ",", names[v], optional(",", weight))
	}
}

func writeMatrix(o *output, n *Network) {
	names := rowio.Map(n.Names, rowio.Quote)
	o.line(",", strings.Join(names, ","))
	buf := make([]int32, 0, len(names))
	zeros := strings.Repeat(",0", len(names))
	for u, name := range names {
		o.text(name)
		next := 0
		heads := n.Graph.Neighbors(buf, u)
		weights := []float32(nil)
		if n.Arcs != nil {
			heads, weights = n.Arcs.Out(u)
		}
		for i, v := range heads {
			weight := "1"
			if n.isWeighted() {
				weight = n.spellWeight(weights[i])
			}
			o.text(zeros[2*next:2*int(v)], ",", weight)
			next = int(v) + 1
		}
		o.line(zeros[2*next:])
	}
}

func writeMatrixMarket(o *output, n *Network) {
	ids := vertices.Numbers(1, len(n.Names))
	entries := n.Graph.Size()
	symmetry := "symmetric"
	if n.isDirected() {
		entries = n.Arcs.Size()
		symmetry = "general"
	}
	o.line("%%MatrixMarket matrix coordinate ", map[bool]string{true: "real ", false: "pattern "}[n.isWeighted()], symmetry)
	fmt.Fprintln(o.w, len(ids), len(ids), entries)
	for ends, weight := range n.entries {
		if !n.isDirected() { // the lower triangle
			ends[0], ends[1] = ends[1], ends[0]
		}
		o.line(ids[ends[0]], " ", ids[ends[1]], optional(" ", weight))
	}
}

// quoteGML quotes s for GML, which is ASCII with entities. igraph decodes only
// the named ones, so numbers stand for nothing that has another spelling.
func quoteGML(s string) string {
	var b strings.Builder
	for _, r := range strings.NewReplacer("&", "&amp;", `"`, "&quot;").Replace(s) {
		if r > '~' {
			fmt.Fprintf(&b, "&#%d;", r)
		} else {
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}

func writeGML(o *output, n *Network) {
	ids := vertices.Numbers(1, len(n.Names))
	o.line("graph [\n  directed ", map[bool]string{true: "1", false: "0"}[n.isDirected()])
	for v, name := range n.Names {
		o.line("  node [ id ", ids[v], " label ", quoteGML(name), " ]")
	}
	for ends, weight := range n.entries {
		o.line("  edge [ source ", ids[ends[0]], " target ", ids[ends[1]], optional(" weight ", weight), " ]")
	}
	o.line("]")
}

func writeGraphML(o *output, n *Network) {
	// igraph misreads an ampersand in an id, but not in data.
	keys := []graphml.Key{{For: "node", Name: "name", Type: "string"}}
	if n.isWeighted() {
		keys = append(keys, graphml.Key{For: "edge", Name: "weight", Type: "double"})
	}
	w := graphml.Begin(o.w, "", keys, n.isDirected())
	for _, name := range n.Names {
		w.Node(name, graphml.Data{"name": name})
	}
	for ends, weight := range n.entries {
		w.Edge(n.Names[ends[0]], n.Names[ends[1]], graphml.Data{"weight": weight})
	}
	_ = w.End() // Flush has the error
}

// pajekSpecial matches what a reader of Pajek might take for the end of a name,
// an escape or an entity. Other programs decode no entities, so the rest stays.
var pajekSpecial = regexp.MustCompile(`"|\\\\+|\\$|\\"|&#?\w+;|^'[' ]*[-=+@]`)

func quotePajek(s string) string {
	escape := strings.NewReplacer(`"`, "&#34;", `\`, "&#92;", "&", "&#38;", "'", "&#39;")
	return `"` + pajekSpecial.ReplaceAllStringFunc(s, escape.Replace) + `"`
}

func writePajek(o *output, n *Network) {
	ids := vertices.Numbers(1, len(n.Names))
	fmt.Fprintln(o.w, "*Vertices", len(ids))
	for v, name := range n.Names {
		o.line(ids[v], " ", quotePajek(name))
	}
	o.line(map[bool]string{true: "*Arcs", false: "*Edges"}[n.isDirected()])
	for ends, weight := range n.entries {
		o.line(ids[ends[0]], " ", ids[ends[1]], optional(" ", weight))
	}
}
