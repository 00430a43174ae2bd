package reduce

import (
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// A layer takes up to 16 bytes for each vertex of the network, however few its edges. So the
// smallest are pooled if the layers times the vertices pass maxLayerCells, down to leastKept.
const (
	maxLayerCells = 1 << 25
	leastKept     = 32
)

// describedLayers is how many layers get a note each.
const describedLayers = 20

// Result is a simple graph, and what the entries say beyond it.
type Result struct {
	Graph *graph.Graph
	// Arcs is nil if there are layers, or neither directions nor weights. Layers is nil for a single graph.
	Arcs   *graph.Arcs
	Layers []graph.Layer
	// Summary says what was merged or dropped.
	Summary string
}

// Build reduces each part to a layer on so many vertices. Notes about them all go to whole.
func Build(whole *rowio.File, parts []*Part, order int) (Result, error) {
	if len(parts) > MaxLayers {
		return Result{}, whole.Errorf(0, "%d layers are more than the limit of %d; give fewer files, or a `layer_column` with fewer values", len(parts), MaxLayers)
	}
	for _, p := range parts {
		p.order = order
	}
	parts = poolSmallest(whole, parts, order)
	var layers []Result
	var names, empty []string
	directions := map[*Entries][]bool{}
	for _, p := range parts {
		r, err := p.build()
		if err != nil {
			return r, p.file.Wrap(0, err)
		}
		if r.Graph.Size() == 0 && len(parts) > 1 && (layers != nil || p != parts[len(parts)-1]) {
			empty = append(empty, rowio.Show(p.Name))
			continue
		}
		layers, names = append(layers, r), append(names, p.Name)
		directions[p.file] = append(directions[p.file], r.Arcs != nil && r.Arcs.Directed())
	}
	for _, p := range parts {
		p.file.pinDirection(directions[p.file])
		delete(directions, p.file)
	}
	if empty != nil {
		whole.Warnf(0, "left out %s no edge: %s", words.Plural(len(empty), "layer that has", "layers that have"), words.List(empty, describedLayers))
	}
	if len(layers) > 1 {
		return union(whole, layers, names)
	} else if names[0] != "" {
		whole.Notef(0, "%s is the only layer, so this is a single graph", rowio.Show(names[0]))
	}
	return layers[0], nil
}

func (p *Part) build() (r Result, err error) {
	if r.Graph, err = graph.FromEdges(p.order, p.keptEdges()); err != nil {
		return r, err
	}
	r.Arcs, err = p.arcs(r.Graph)
	r.Summary = p.summary(r.Graph.Size(), r.Arcs)
	p.edges, p.weights, p.tallies = nil, nil, nil
	return r, err
}

// pinDirection pins what all the layers of a file agree on, and notes if they differ.
func (e *Entries) pinDirection(isDirected []bool) {
	switch some, all := slices.Contains(isDirected, true), !slices.Contains(isDirected, false); {
	case isDirected == nil:
	case all:
		if e.rules.Directed || e.rules.Repeats != "sum" { // otherwise the flag would change the sums; see weightOf
			e.Pin("directed", true)
		}
	case !some && !e.rules.Directed:
		e.Pin("undirected", true)
	case some && e.Direction == Unstated:
		e.Notef(0, "some layers look directed and others undirected, and each is read as it looks; give `directed` or `undirected` to read all alike")
	}
}

// poolSmallest replaces the smallest parts by one with all their edges, if there are too many for so many vertices.
func poolSmallest(whole *rowio.File, parts []*Part, order int) []*Part {
	most := max(leastKept, maxLayerCells/order)
	if len(parts) <= most {
		return parts
	}
	small := slices.SortedStableFunc(slices.Values(parts), func(p, q *Part) int { return len(q.edges) - len(p.edges) })[most-1:]
	pool := &Part{Name: fmt.Sprintf("%d small layers", len(small)), file: &Entries{File: &rowio.File{Name: whole.Name}}, direction: Undirected, order: order}
	pool.rules.Repeats = "max"
	pool.file.layout.Format.Title = "pool"
	for _, p := range small {
		pool.edges = append(pool.edges, p.keptEdges()...)
	}
	pool.entries = len(pool.edges)
	whole.Notef(0, "to save memory, the %d smallest of the %d layers are pooled as one, without their directions and weights", len(small), len(parts))
	return append(rowio.Filter(parts, func(p *Part) bool { return !slices.Contains(small, p) }), pool)
}

// union makes a network of several layers, whose names it makes distinct.
func union(whole *rowio.File, layers []Result, names []string) (r Result, err error) {
	taken := map[string]bool{}
	for i, l := range layers {
		name := names[i]
		for k := 2; taken[name]; k++ {
			name = fmt.Sprintf("%s (%d)", names[i], k)
		}
		taken[name] = true
		r.Layers = append(r.Layers, graph.Layer{Name: name, Graph: l.Graph, Arcs: l.Arcs})
		if i < describedLayers {
			linked := words.Plural(l.Graph.Order()-CountIsolated(l.Graph), "vertex", "vertices")
			whole.Notes = append(whole.Notes, message.Input.Notef("layer %s: %s, %s (%s)", rowio.Show(name), linked, words.Count(l.Graph.Size(), "edge"), l.Summary))
		}
	}
	r.Summary = fmt.Sprintf("the union of %d layers", len(layers))
	r.Graph, err = graph.Union(r.Layers)
	return r, err
}

// CountIsolated counts the vertices that have no edge.
func CountIsolated(g *graph.Graph) (count int) {
	for v := range g.Order() {
		if g.Degree(v) == 0 {
			count++
		}
	}
	return count
}
