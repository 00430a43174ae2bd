package nominations

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
)

// graphMLKeys are the attributes, each as its element, name and type.
var graphMLKeys = [][3]string{
	{"node", "name", "string"}, {"node", "label", "string"}, {"node", "role", "string"},
	{"node", "rank", "int"}, {"node", "score", "double"}, {"node", "probability", "double"}, {"node", "reason", "string"},
	{"node", "x", "double"}, {"node", "y", "double"},
	{"edge", "weight", "double"}, {"edge", "layer", "string"}, {"edge", "drawn", "boolean"},
}

// writeGraphML writes a subgraph with all its links, and the positions of its picture.
func writeGraphML(w io.Writer, l *List, s *summary, g *subgraph, dots []dot) error {
	fmt.Fprint(w, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n<desc>Made by runexp</desc>\n")
	weighted := slices.ContainsFunc(g.layers, isWeighted)
	for _, key := range graphMLKeys {
		if key[1] != "weight" || weighted {
			fmt.Fprintf(w, `<key id="%[2]s" for="%[1]s" attr.name="%[2]s" attr.type="%[3]s"/>`+"\n", key[0], key[1], key[2])
		}
	}
	directed, kind := slices.ContainsFunc(g.layers, isDirected), "undirected"
	if directed {
		kind = "directed"
	}
	fmt.Fprintf(w, "<graph edgedefault=%q>\n", kind)
	for i, m := range g.members {
		fmt.Fprintf(w, `<node id="n%d">`, i)
		fmt.Fprint(w, data("name", l.Names[m.vertex]), data("label", l.display(m.vertex)), data("role", m.role))
		if m.role == roleNominee {
			e := s.Nominations[i]
			fmt.Fprint(w, data("rank", e.Rank), data("score", e.Score), data("reason", e.Reason))
			if e.Probability != nil {
				fmt.Fprint(w, data("probability", *e.Probability))
			}
		}
		fmt.Fprint(w, data("x", dots[i].X), data("y", dots[i].Y), "</node>\n")
	}
	for _, p := range g.pairs {
		for _, k := range p.links {
			// NetworkX refuses mixed graphs, so beside directed layers an edge becomes two arcs.
			for way, ends := range [][2]int{{p.a, p.b}, {p.b, p.a}} {
				if !k.leads[way] || way == 1 && !directed {
					continue
				}
				fmt.Fprintf(w, `<edge source="n%d" target="n%d">`, ends[0], ends[1])
				if weighted {
					fmt.Fprint(w, data("weight", k.weights[way]))
				}
				fmt.Fprint(w, data("layer", g.layers[k.layer].Name), data("drawn", p.drawn), "</edge>\n")
			}
		}
	}
	_, err := fmt.Fprint(w, "</graph>\n</graphml>\n")
	return err
}

// data returns the element for a value, or nothing for an empty one.
func data(key string, value any) string {
	var text strings.Builder
	_ = xml.EscapeText(&text, fmt.Append(nil, value)) // a Builder cannot fail
	if text.Len() == 0 {
		return ""
	}
	return `<data key="` + key + `">` + text.String() + "</data>"
}
