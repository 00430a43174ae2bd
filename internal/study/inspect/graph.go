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
	g, names := in.Network.Graph, in.DisplayNames()
	writeEdges(w, g, in.Network.Arcs, names)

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
	fmt.Fprintf(w, "edges        %d, %s\n", g.Size(), describeArcs(in.Network.Arcs))
	fmt.Fprintf(w, "components   %d; the largest has %s\n", len(sizes), words.Plural(slices.Max(sizes), "vertex", "vertices"))
	fmt.Fprintf(w, "degrees      least %d, median %d, mean %.1f, greatest %d\n",
		g.Degree(byDegree[g.Order()-1]), g.Degree(byDegree[g.Order()/2]), mean, g.Degree(byDegree[0]))
	fmt.Fprintf(w, "best linked  %s\n\n", strings.Join(highest, ", "))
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
