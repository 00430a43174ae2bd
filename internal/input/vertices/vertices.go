// Package vertices matches tables of vertices to those of a graph: seeds, labels, checked vertices,
// candidates, other names and attributes. One reader serves them all.
package vertices

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// Set is the vertices of a graph, and what its file says of them.
type Set struct {
	File       *rowio.File // the graph's, which also collects the notes on joined files
	Names      []string
	Attributes Attributes
	// Ordered says that the file lists its vertices, so that labels can go by
	// position, and Numbered that the names are positions from 1.
	Ordered, Numbered bool
	// HasOwnNames says that the names are no mere ids, which an attribute should replace.
	HasOwnNames bool
	// LabelColumn is where labels or seeds were last taken from.
	LabelColumn string
	// Readings are those of the files that have been matched to the vertices.
	Readings []rowio.Reading

	index      directory
	lists      map[*layout.List]*list
	aliases    map[string][]int // the vertices that have each other name
	shown      []string         // the first other name of each vertex
	namesFixed bool             // the user chose the names, or a file has been matched to them
}

// ChooseNames replaces the ids in Names by the wanted attribute or, if want is "",
// by one that names the vertices. The ids stay as the attribute "id".
func (n *Set) ChooseNames(want string) error {
	order := len(n.Names)
	if n.HasOwnNames {
		want = cmp.Or(want, "id")
	}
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
func (n *Set) directory() directory {
	if n.index.exact == nil || !slices.Equal(n.index.names, n.Names) {
		n.index = newDirectory(n.Names)
		n.indexAliases()
	}
	d := n.index
	d.own = map[string]int{}
	return d
}

// Clone returns a copy to which other files can be matched. All copies share one index of the names.
func (n *Set) Clone() Set {
	n.directory()
	clone := *n
	clone.Readings = slices.Clone(n.Readings)
	clone.lists = nil
	return clone
}

// Record keeps the notes about a file, and its reading in place of any earlier one in that use.
func (n *Set) Record(use layout.Use, file *rowio.File) {
	role := string(use)
	file.Reading.File, file.Reading.Role = file.Name, role
	n.File.Notes = append(n.File.Notes, file.Notes...)
	n.Readings = append(slices.DeleteFunc(n.Readings, func(r rowio.Reading) bool { return r.Role == role }), file.Reading)
}

// Numbers returns so many names that count from first.
func Numbers(first, count int) []string {
	return rowio.Map(rowio.Columns(count), func(i int) string { return strconv.Itoa(first + i) })
}
