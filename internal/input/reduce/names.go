package reduce

import (
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// CloseNames sets the names and the edges from what AddNamed was given.
// Literal says that a name such as 12.0 stood in quotes, and so is no number.
func (e *Entries) CloseNames(literal bool) {
	if e.interner == nil {
		return
	}
	e.Names = e.interner.strings()
	e.Edges, e.interner = e.interner.edges, nil
	if !literal {
		e.mergeSpellings()
	}
	e.doubtNames()
	e.CheckOrder(0, len(e.Names))
}

// mergeSpellings makes 12.0 the vertex 12, unless the file has names such as 12.1 too.
func (e *Entries) mergeSpellings() {
	plain := func(name string) bool { return rowio.ID(name) == name }
	isDecimal := func(name string) bool { return plain(name) && rowio.IsFraction(name) && name[0] != '-' }
	if rowio.All(e.Names, plain) || slices.ContainsFunc(e.Names, isDecimal) {
		return
	}
	var names []string
	position := map[string]int32{}
	vertex := make([]int32, len(e.Names)+1)
	vertex[0] = -1 // for a missing end
	for v, name := range e.Names {
		name = rowio.ID(name)
		if _, ok := position[name]; !ok {
			position[name] = int32(len(names))
			names = append(names, name)
		}
		vertex[v+1] = position[name]
	}
	e.Names = names
	for i, edge := range e.Edges {
		e.Edges[i] = graph.Edge{U: vertex[edge.U+1], V: vertex[edge.V+1]}
	}
}

// doubtNames notes the names that look like accidents: a few words among numbers,
// or two spellings of one name.
func (e *Entries) doubtNames() {
	var words []string
	respelt := make(map[string]string)
	for _, name := range e.Names {
		if _, ok := rowio.ParseCount(name); ok {
			continue
		}
		if rowio.IsMark(name) || name == "-1" || name == "unknown" {
			e.Notef(0, "%s is read as a vertex; if it marks a missing value, remove its rows", rowio.Show(name))
		} else if len(words) <= 3 && !rowio.IsNumber(name) {
			words = append(words, name)
		}
		if plain := rowio.PlainSpelling(name); plain != name {
			respelt[plain] = name
		}
	}
	if len(words) > 0 && len(words) <= 3 && len(e.Names) > 3*len(words) {
		e.Notef(0, "%s is read as a vertex, though nearly all the others are numbers", rowio.Show(words[0]))
	}
	if i := slices.IndexFunc(e.Names, func(name string) bool { return respelt[name] != "" }); i >= 0 {
		e.Notef(0, "%+.60q and %+.60q are read as two vertices; if they are one, spell them alike", e.Names[i], respelt[e.Names[i]])
	}
}
