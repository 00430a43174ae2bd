package nominations

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/vertexnom/vertexnom/internal/render/graphml"
)

// writeGraphML writes a subgraph with all its links, and the positions of its picture.
func writeGraphML(out io.Writer, l *List, s *summary, g *subgraph, dots []dot) error {
	var keys []graphml.Key
	declare := func(element, kind string, names ...string) {
		for _, name := range names {
			keys = append(keys, graphml.Key{For: element, Name: name, Type: kind})
		}
	}
	declare("node", "string", "name", "label", "role", "reason")
	declare("node", "int", "rank")
	declare("node", "double", "score", "probability", "x", "y")
	declare("edge", "string", "layer", "label") // Gephi merges parallel edges that have one label
	declare("edge", "boolean", "drawn")
	weighted := slices.ContainsFunc(g.layers, isWeighted)
	directed := slices.ContainsFunc(g.layers, isDirected)
	if weighted {
		declare("edge", "double", "weight")
	}
	w := graphml.Begin(out, "Made by runexp", keys, directed)
	for i, m := range g.members {
		data := graphml.Data{"name": l.Names[m.vertex], "label": l.display(m.vertex), "role": m.role, "x": dots[i].X, "y": dots[i].Y}
		if m.role == roleNominee {
			e := s.Nominations[i]
			data["rank"], data["score"], data["reason"] = e.Rank, e.Score, e.Reason
			data["probability"] = *cmp.Or(e.Probability, new(json.Number))
		}
		w.Node(fmt.Sprint("n", i), data)
	}
	for _, p := range g.pairs {
		for _, k := range p.links {
			// NetworkX refuses mixed graphs, so beside directed layers an edge becomes two arcs.
			for way, ends := range [][2]int{{p.a, p.b}, {p.b, p.a}} {
				if k.leads[way] && (way == 0 || directed) {
					layer := g.layers[k.layer].Name
					w.Edge(fmt.Sprint("n", ends[0]), fmt.Sprint("n", ends[1]), graphml.Data{"weight": k.weights[way], "layer": layer, "label": layer, "drawn": p.drawn})
				}
			}
		}
	}
	return w.End()
}
