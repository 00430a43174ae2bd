package graphio

import (
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio/internal/join"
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

// source is a file that has been parsed, and whose entries are not yet graphs.
type source struct {
	*builder
	vertices join.Vertices
	parts    []*part
}

// assemble joins the vertices of the files, and reduces each part to a layer on all of them.
func assemble(files []*source) (*Network, error) {
	n := &Network{vertices: files[0].vertices}
	whole := files[0].File
	if len(files) > 1 {
		whole, n.vertices = joinFiles(files)
	}
	n.Names = n.vertices.Names
	warnOfTwins(whole, n.Names)
	var parts []*part
	for _, f := range files {
		parts = append(parts, f.parts...)
	}
	if len(parts) > maxLayers {
		return nil, whole.Errorf(0, "%d layers are more than the limit of %d; give fewer files, or a `layer_column` with fewer values", len(parts), maxLayers)
	}
	parts = poolSmallest(whole, parts, n.Names)
	layers, reductions := make([]graph.Layer, len(parts)), make([]string, len(parts))
	directions := map[*rowio.File][]bool{}
	for i, p := range parts {
		p.names = n.Names
		g, arcs, err := p.reduce()
		if err != nil {
			return nil, p.Errorf(0, "%w", err)
		}
		layers[i], reductions[i] = graph.Layer{Name: p.name, Graph: g, Arcs: arcs}, p.reduction(g.Size(), arcs)
		if g.Size() > 0 || len(parts) == 1 {
			directions[p.File] = append(directions[p.File], arcs != nil && arcs.Directed())
		}
		p.edges, p.weights = nil, nil
	}
	var notes []string
	for _, f := range files {
		f.pinDirection(directions[f.File])
		f.Reading.Role = "graph"
		n.readings = append(n.readings, f.Reading)
		if f.File != whole {
			notes = append(notes, f.Notes...)
		}
	}
	n.file = *whole
	n.file.Notes = slices.Concat(notes, whole.Notes)
	return n, n.setLayers(layers, reductions)
}

// pinDirection pins what all the layers of a file agree on, and notes a guess that they differ.
func (b *builder) pinDirection(isDirected []bool) {
	switch some, all := slices.Contains(isDirected, true), !slices.Contains(isDirected, false); {
	case some && all:
		if b.opt.Directed || b.opt.Repeats != "sum" { // otherwise the flag would change the sums; see weightOf
			b.Pin("directed", true)
		}
	case !some && !b.opt.Directed:
		b.Pin("undirected", true)
	case some && b.direction == unstated:
		b.Notef(0, "some layers look directed and others undirected, and each is read as it looks; give `directed` or `undirected` to read all alike")
	}
}

// joinFiles numbers the vertices of all files alike. It also returns a place for the notes about them all.
func joinFiles(files []*source) (*rowio.File, join.Vertices) {
	const named = 3
	whole := &rowio.File{Name: words.List(rowio.Map(files, func(f *source) string { return f.Name }), named)}
	vertices, numbers := join.Merge(whole, rowio.Map(files, func(f *source) join.Vertices { return f.vertices }))
	for i, f := range files {
		for _, p := range f.parts {
			for k, e := range p.edges {
				p.edges[k] = graph.Edge{U: numbers[i][e.U], V: numbers[i][e.V]}
			}
		}
	}
	return whole, vertices
}

// poolSmallest replaces the smallest parts by one with all their edges, if there are too many for so many vertices.
func poolSmallest(whole *rowio.File, parts []*part, names []string) []*part {
	most := max(leastKept, maxLayerCells/len(names))
	if len(parts) <= most {
		return parts
	}
	small := slices.SortedStableFunc(slices.Values(parts), func(p, q *part) int { return len(q.edges) - len(p.edges) })[most-1:]
	pool := &part{name: fmt.Sprintf("%d small layers", len(small)), builder: &builder{File: whole, format: "pool", direction: undirected}}
	for _, p := range small {
		p.names = names
		pool.edges = append(pool.edges, p.keptEdges()...)
	}
	pool.entries = len(pool.edges)
	whole.Notef(0, "to save memory, the %d smallest of the %d layers are pooled as one, without their directions and weights", len(small), len(parts))
	return append(rowio.Filter(parts, func(p *part) bool { return !slices.Contains(small, p) }), pool)
}

// setLayers keeps the layers that have edges. A single one is the graph itself.
func (n *Network) setLayers(all []graph.Layer, reductions []string) (err error) {
	var kept []int
	var empty []string
	for i, l := range all {
		if l.Graph.Size() > 0 {
			kept = append(kept, i)
		} else {
			empty = append(empty, rowio.Show(l.Name))
		}
	}
	if len(all) > 1 && len(empty) > 0 {
		n.file.Warnf(0, "left out %s no edge: %s", words.Plural(len(empty), "layer that has", "layers that have"), words.List(empty, describedLayers))
	}
	if len(kept) < 2 {
		only := append(kept, 0)[0]
		n.Graph, n.Arcs, n.reduction = all[only].Graph, all[only].Arcs, reductions[only]
		if all[only].Name != "" {
			n.file.Notef(0, "%s is the only layer, so this is a single graph", rowio.Show(all[only].Name))
		}
		return nil
	}
	taken := map[string]bool{}
	for _, i := range kept {
		l := all[i]
		for k := 2; taken[l.Name]; k++ {
			l.Name = fmt.Sprintf("%s (%d)", all[i].Name, k)
		}
		taken[l.Name] = true
		if n.Layers = append(n.Layers, l); len(n.Layers) <= describedLayers {
			n.file.Notes = append(n.file.Notes, fmt.Sprintf("layer %s: %s, %s (%s)", rowio.Show(l.Name),
				words.Plural(l.Graph.Order()-countIsolated(l.Graph), "vertex", "vertices"), words.Count(l.Graph.Size(), "edge"), reductions[i]))
		}
	}
	n.reduction = fmt.Sprintf("the union of %d layers", len(kept))
	n.Graph, err = graph.Union(n.Layers)
	return err
}
