// Package join matches files of seeds and labels to the vertices of a graph.
package join

import (
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Vertices is what a graph file says of its vertices.
type Vertices struct {
	File       *rowio.File // the graph's, which also collects the notes on joined files
	Names      []string
	Attributes Attributes
	// Ordered says that the file lists its vertices, so that labels can go by
	// position, and Numbered that the names are positions from 1.
	Ordered, Numbered bool
	// LabelColumn is where labels or seeds were last taken from.
	LabelColumn string

	namesFixed bool // the user chose the names, or a file has been matched to them
}

// ChooseNames replaces the ids in Names by the wanted attribute or, if want is "",
// by one that names the vertices. The ids stay as the attribute "id".
func (n *Vertices) ChooseNames(want string) error {
	order := len(n.Names)
	n.namesFixed = want != ""
	n.Attributes.order = order
	if len(n.Attributes.List) > 0 && n.Attributes.ByName["id"] == nil {
		ids := n.Attributes.Named("id")
		for v, id := range n.Names {
			ids.Set(v, id)
		}
	}
	candidates := []string{"name", "label"}
	if strings.EqualFold(want, "id") {
		return nil
	} else if want != "" {
		candidates = []string{want}
	}
	for _, name := range candidates {
		a := n.Attributes.Find(name)
		if a == nil {
			continue
		}
		if names, ok := a.asNames(order); ok {
			n.Names, n.Numbered = names, n.Numbered && slices.Equal(names, n.Names)
			return nil
		}
		if want != "" {
			return n.File.Errorf(0, "the attribute %q cannot name the vertices: it has %d distinct values for %d vertices", want, rowio.CountDistinct(a.values), order)
		}
		if 2*rowio.CountDistinct(a.values) > order {
			n.File.Notef(0, "the attribute %q is missing or repeated for some vertices, so it does not name them", a.Name)
		}
	}
	if want != "" {
		return n.File.Errorf(0, "no vertex attribute %q to name the vertices; %s", want, suggest.Hint(want, attributeNames(n.Attributes.List)))
	}
	return nil
}

// checkStranger refuses to add a name that is more likely a fault than a new vertex.
func (n *Vertices) checkStranger(file *rowio.File, line int, name string) error {
	if rowio.IsRounded(name) {
		return file.Errorf(line, rowio.RoundedID, rowio.Show(name))
	} else if why := n.offByOne(name); why != "" {
		return file.Errorf(line, "there is no vertex 0%s", why)
	}
	return nil
}

// NumberedRows returns the vertices named 1 to rows, and appends to n.Names those
// that it lacks.
func (n *Vertices) NumberedRows(file *rowio.File, rows int) ([]int, error) {
	vertices, vertexOf, order := NewDirectory(n.Names), make([]int, rows), len(n.Names)
	if vertices.has("0") && !vertices.has(strconv.Itoa(rows)) {
		return nil, file.Errorf(0, "row i is the vertex named i, counting from 1, but the graph's vertices count from 0; renumber them, or give the attributes as a table")
	}
	names := slices.Clip(n.Names)
	for i := range vertexOf {
		var ok bool
		if vertexOf[i], ok = vertices.find(strconv.Itoa(i + 1)); !ok {
			vertexOf[i], names = len(names), append(names, strconv.Itoa(i+1))
		}
	}
	added := len(names) - order
	if 2*(rows-added) < min(rows, order) {
		return nil, file.Errorf(0, "row i is the vertex named i, but the graph has names such as %s; give the attributes as a table with a column of vertices", rowio.Show(n.Names[0]))
	} else if added > 0 {
		file.Notef(0, "%s not in the graph file, and kept as isolated", words.Plural(added, "vertex is", "vertices are"))
	}
	n.Names, n.namesFixed = names, true
	return vertexOf, nil
}
