// Package join matches files of seeds, labels, attributes and names to the vertices of a graph.
package join

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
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
	// Readings are those of the files that have been matched to the vertices.
	Readings []rowio.Reading

	index      Directory
	parsed     map[*List]*parsed
	aliases    map[string][]int // the vertices that have each other name
	shown      []string         // the first other name of each vertex
	namesFixed bool             // the user chose the names, or a file has been matched to them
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

// directory returns one that a file may add names to. The index behind it is kept
// for as long as the names stay the same.
func (n *Vertices) directory() Directory {
	if n.index.exact == nil || !slices.Equal(n.index.names, n.Names) {
		n.index = NewDirectory(n.Names)
		n.indexAliases()
	}
	d := n.index
	d.own = map[string]int{}
	return d
}

// Clone returns a copy to which other files can be matched. All copies share one index of the names.
func (n *Vertices) Clone() Vertices {
	n.directory()
	clone := *n
	clone.Readings, clone.parsed = slices.Clone(n.Readings), nil
	return clone
}

// Record keeps the notes about a file, and its reading in place of any earlier one in that role.
func (n *Vertices) Record(role string, file *rowio.File) {
	file.Reading.File, file.Reading.Role = file.Name, role
	n.File.Notes = append(n.File.Notes, file.Notes...)
	n.Readings = append(slices.DeleteFunc(n.Readings, func(r rowio.Reading) bool { return r.Role == role }), file.Reading)
}
