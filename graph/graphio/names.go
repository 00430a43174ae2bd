package graphio

import (
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio/internal/join"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// addNamed records an entry between names, which become vertices in any case. A nil
// name makes it no edge. All calls give as many names, of which closeNames takes two.
func (b *builder) addNamed(line int, weight []byte, names ...[]byte) {
	if b.interner == nil {
		b.interner = newInterner(len(names))
	}
	b.weigh(line, weight)
	b.interner.add(names)
	b.checkOrder(line, b.interner.count()/(len(names)/2))
}

// closeNames makes the vertices and edges from two of the columns that addNamed was given.
func (b *builder) closeNames(from, to int) {
	if b.interner == nil {
		return
	}
	b.names, b.edges = b.interner.graph(from, to)
	b.interner = nil
	b.mergeSpellings()
	b.doubtNames()
	b.checkOrder(0, len(b.names))
}

// graph returns the names in two columns in order of first appearance, and an edge
// for each row, in which a missing end is -1.
func (in *interner) graph(from, to int) ([]string, []graph.Edge) {
	all := in.strings()
	names, vertex := make([]string, 0, len(all)), make([]int32, len(all)) // from 1
	number := func(id int32) int32 {
		if id < 0 {
			return id
		} else if vertex[id] == 0 {
			names = append(names, all[id])
			vertex[id] = int32(len(names))
		}
		return vertex[id] - 1
	}
	edges := make([]graph.Edge, 0, in.rows)
	for row := range in.each {
		edges = append(edges, graph.Edge{U: number(row[from]), V: number(row[to])})
	}
	return names, edges
}

// census returns a function that counts the names in each of two columns, those in
// both, and those in either that the list has.
func (in *interner) census(list *List) func(i, j int) (distinct [2]int, shared, known int) {
	type group struct{ columns, listed uint32 } // as sets of bits
	names := in.strings()
	groups := make([]group, len(names))
	for row := range in.each {
		for k, id := range row {
			if id >= 0 {
				groups[id].columns |= 1 << k
			}
		}
	}
	sizes := map[group]int{}
	for id, g := range groups {
		if list != nil {
			g.listed = list.list.ColumnsWith(names[id])
		}
		sizes[g]++
	}
	return func(i, j int) (distinct [2]int, shared, known int) {
		var found [32]int // in each column of the list
		for g, size := range sizes {
			inFrom, inTo := int(g.columns>>i&1), int(g.columns>>j&1)
			distinct[0] += size * inFrom
			distinct[1] += size * inTo
			shared += size * inFrom * inTo
			for rest := g.listed; rest != 0; rest &= rest - 1 {
				found[bits.TrailingZeros32(rest)] += size * max(inFrom, inTo)
			}
		}
		return distinct, shared, slices.Max(found[:])
	}
}

// mergeSpellings makes 12.0 the vertex 12, unless the file has such a name in quotes,
// or names such as 12.1 too.
func (b *builder) mergeSpellings() {
	plain := func(name string) bool { return rowio.ID(name) == name }
	isDecimal := func(name string) bool { return plain(name) && isFraction(name) && name[0] != '-' }
	if b.literal || rowio.All(b.names, plain) || slices.ContainsFunc(b.names, isDecimal) {
		return
	}
	var names []string
	position, vertex := map[string]int32{}, make([]int32, len(b.names)+1)
	vertex[0] = -1 // for a missing end
	for v, name := range b.names {
		name = rowio.ID(name)
		if _, ok := position[name]; !ok {
			position[name] = int32(len(names))
			names = append(names, name)
		}
		vertex[v+1] = position[name]
	}
	b.names = names
	for i, e := range b.edges {
		b.edges[i] = graph.Edge{U: vertex[e.U+1], V: vertex[e.V+1]}
	}
}

// doubtNames notes the names that look like accidents: a few words among numbers,
// or two spellings of one name.
func (b *builder) doubtNames() {
	var words []string
	respelt := make(map[string]string)
	for _, name := range b.names {
		if _, ok := rowio.ParseCount(name); ok {
			continue
		}
		if rowio.IsMark(name) || name == "-1" || name == "unknown" {
			b.Notef(0, "%s is read as a vertex; if it marks a missing value, remove its rows", rowio.Show(name))
		} else if len(words) <= 3 && !rowio.IsNumber(name) {
			words = append(words, name)
		}
		if plain := join.PlainSpelling(name); plain != name {
			respelt[plain] = name
		}
	}
	if len(words) > 0 && len(words) <= 3 && len(b.names) > 3*len(words) {
		b.Notef(0, "%s is read as a vertex, though nearly all the others are numbers", rowio.Show(words[0]))
	}
	if i := slices.IndexFunc(b.names, func(name string) bool { return respelt[name] != "" }); i >= 0 {
		b.Notef(0, "%+.60q and %+.60q are read as two vertices; if they are one, spell them alike", b.names[i], respelt[b.names[i]])
	}
}

// warnOfTwins warns of names that differ only in letter case.
func warnOfTwins(file *rowio.File, names []string) {
	has := func(is func(rune) bool) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.ContainsFunc(name, is) })
	}
	if !has(unicode.IsUpper) || !has(unicode.IsLower) {
		return
	}
	if first, second, count := join.Twins(names, strings.ToLower); count > 0 {
		file.Warnf(0, "%s and %s differ only in case, and are read as two vertices (%s in all); if they are one, spell them alike",
			rowio.Show(first), rowio.Show(second), words.Count(count, "such pair"))
	}
}
