package inspect

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// writeGraph gives the first edges, and the counts in which a wrong reading shows:
// many components, many leaves, or a hub with a name such as 0.
func writeGraph(w io.Writer, in *study.Input) {
	const hubs = 3
	g := in.Network.Graph
	names := in.DisplayNames()
	edges := describeArcs(in.Network.Arcs)
	if layers := in.Network.Layers; layers != nil {
		writeLayers(w, layers, names)
		edges = fmt.Sprintf("in the union of %d layers", len(layers))
	} else {
		writeEdges(w, g, in.Network.Arcs, names)
	}

	byDegree := rowio.Columns(g.Order())
	slices.SortStableFunc(byDegree, func(u, v int) int { return g.Degree(v) - g.Degree(u) })
	withDegree := map[int]int{}
	for v := range g.Order() {
		withDegree[min(g.Degree(v), 2)]++
	}
	var highest []string
	for _, v := range byDegree[:min(hubs, g.Order())] {
		highest = append(highest, fmt.Sprintf("%s (%d)", rowio.Show(names[v]), g.Degree(v)))
	}
	_, sizes := components(g)
	mean := 2 * float64(g.Size()) / float64(g.Order())

	fmt.Fprintf(w, "vertices     %d, of which %d have no edge and %d have one\n", g.Order(), withDegree[0], withDegree[1])
	fmt.Fprintf(w, "edges        %d, %s\n", g.Size(), edges)
	fmt.Fprintf(w, "components   %d; the largest has %s\n", len(sizes), words.Plural(slices.Max(sizes), "vertex", "vertices"))
	fmt.Fprintf(w, "degrees      least %d, median %d, mean %.1f, greatest %d\n",
		g.Degree(byDegree[g.Order()-1]), g.Degree(byDegree[g.Order()/2]), mean, g.Degree(byDegree[0]))
	fmt.Fprintf(w, "hubs         %s\n\n", strings.Join(highest, ", "))
}

// writeLayers shows how far the layers overlap, as those with different kinds of id do not.
func writeLayers(w io.Writer, layers []graph.Layer, names []string) {
	present := make([]int, len(names)) // in how many layers
	for _, l := range layers {
		for v := range present {
			present[v] += min(l.Graph.Degree(v), 1)
		}
	}
	t := newTable("Layers", "layer", "vertices", "also in another", "edges", "highest degree", "kind")
	for _, l := range layers[:min(len(layers), listedColumns)] {
		var vertices, shared, hub int
		for v, count := range present {
			if l.Graph.Degree(v) > 0 {
				vertices++
				shared += min(count-1, 1)
			}
			if l.Graph.Degree(v) > l.Graph.Degree(hub) {
				hub = v
			}
		}
		t.Add(false, shorten(l.Name), strconv.Itoa(vertices), strconv.Itoa(shared), strconv.Itoa(l.Graph.Size()), shorten(names[hub]), describeArcs(l.Arcs))
	}
	if more := len(layers) - len(t.Rows); more > 0 {
		t.Remarks = []string{"and " + words.Count(more, "more layer")}
	}
	show(w, t)
}

func writeEdges(w io.Writer, g *graph.Graph, arcs *graph.Arcs, names []string) {
	t := newTable("Edges of the first vertices", "from", "to", "weight")
	for u := 0; u < g.Order() && len(t.Rows) < shownRows; u++ {
		heads := g.Neighbors(nil, u)
		var weights []float32
		if arcs != nil {
			heads, weights = arcs.Out(u)
		}
		for i, v := range heads {
			weight := "1"
			if arcs != nil && arcs.Weighted() {
				weight = strconv.FormatFloat(float64(weights[i]), 'g', -1, 32)
			}
			if len(t.Rows) < shownRows && (int(v) > u || arcs != nil && arcs.Directed()) {
				t.Add(false, shorten(names[u]), shorten(names[v]), weight)
			}
		}
	}
	show(w, t)
}

func describeArcs(arcs *graph.Arcs) string {
	direction := "undirected"
	if arcs != nil && arcs.Directed() {
		direction = "directed"
	}
	if arcs == nil || !arcs.Weighted() {
		return direction + ", with no weights"
	}
	least, most := float32(math.MaxFloat32), float32(-math.MaxFloat32)
	for arc := range arcs.All {
		least = min(least, arc.Weight)
		most = max(most, arc.Weight)
	}
	return fmt.Sprintf("%s, with weights from %g to %g", direction, least, most)
}

// components returns the number of each vertex's connected component, and their sizes.
func components(g *graph.Graph) (component, sizes []int) {
	component = slices.Repeat([]int{-1}, g.Order())
	buf := make([]int32, 0, g.Order())
	for root := range component {
		if component[root] >= 0 {
			continue
		}
		component[root] = len(sizes)
		reached := []int{root}
		for i := 0; i < len(reached); i++ {
			for _, v := range g.Neighbors(buf, reached[i]) {
				if component[v] < 0 {
					component[v] = len(sizes)
					reached = append(reached, int(v))
				}
			}
		}
		sizes = append(sizes, len(reached))
	}
	return component, sizes
}
