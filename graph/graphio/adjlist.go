package graphio

import (
	"bytes"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{name: "adjlist", title: "adjacency list", rank: 6, fits: (*builder).isAdjacencyList, readTable: (*builder).readAdjacencyList})
}

// neighbourLists yields, for each row, its first name and the names after it.
// The first may end in a colon, and a single further cell may hold a list.
func neighbourLists(cells [][]byte) (vertex []byte, neighbours [][]byte) {
	cells = cells[:rowio.UsedWidth(cells)]
	if name, rest, found := bytes.Cut(cells[0], []byte(": ")); found {
		return name, append(bytes.Fields(rest), cells[1:]...)
	}
	if len(cells) == 2 && bytes.ContainsAny(cells[1], ",;|") {
		return bytes.TrimSuffix(cells[0], []byte(":")), bytes.FieldsFunc(cells[1], func(r rune) bool { return strings.ContainsRune(",;| []", r) })
	}
	return bytes.TrimSuffix(cells[0], []byte(":")), cells[1:]
}

// isAdjacencyList tells rows of neighbours from an edge list with further columns.
// They start with distinct names and repeat none. Also their lengths vary, or
// else every name has a row of its own.
func (b *builder) isAdjacencyList(t *rowio.Table) (bool, error) {
	if b.hasEdgeHeader(t) || t.Sample[0].Cell(0) == "" {
		return false, nil
	}
	heads, lengths := map[string]bool{}, map[int]int{}
	var later []string // the names after the first neighbour
	longest, numbers, colons := 0, 0, 0
	for _, r := range t.Sample {
		vertex, neighbours := neighbourLists(r.Record().Cells)
		names := slices.DeleteFunc((&rowio.Record{Cells: neighbours}).Row().Cells, func(name string) bool { return name != "" && rowio.IsMark(name) })
		if heads[string(vertex)] || rowio.CountDistinct(names) < len(names) || slices.ContainsFunc(names, isFraction) {
			return false, nil
		}
		heads[string(vertex)], longest = true, max(longest, len(names))
		later = append(later, names[min(1, len(names)):]...)
		lengths[len(names)]++
		if rowio.IsNumber(string(vertex)) {
			numbers++
		}
		if len(vertex) < len(r.Cell(0)) {
			colons++
		}
	}
	rows, numeric := len(t.Sample), 2*numbers > len(t.Sample)
	known := len(rowio.Filter(later, func(name string) bool { return heads[name] }))
	ragged := len(lengths) > 1 && rows-slices.Max(slices.Collect(maps.Values(lengths))) >= max(2, rows/20)
	switch {
	case colons == rows && rows > 1:
		return true, nil
	case longest < 2 || slices.ContainsFunc(later, func(name string) bool { return rowio.IsNumber(name) != numeric }):
		return false, nil
	case ragged && (longest > 2 || !numeric) && (known > 0 || len(lengths) > 3 && !t.Complete):
		return true, nil
	case !numeric:
		return known == len(later) && len(lengths) == 1 && rows > 2, nil
	case ragged && known > 0, known == len(later) && longest > 2 && rows > 4:
		return false, b.Errorf(t.Sample[0].Line, "these rows could be an adjacency list, or edges with further numbers; give `format = adjlist` or `format = edgelist`")
	}
	return false, nil
}

func isFraction(cell string) bool {
	x, ok := rowio.ParseNumber([]byte(cell))
	return ok && (x != math.Trunc(x) || x < 0) || strings.HasPrefix(cell, "{")
}

func (b *builder) readAdjacencyList(t *rowio.Table) error { return b.readLists(t, neighbourLists) }

// readLists reads rows that each give a vertex and its neighbours.
func (b *builder) readLists(t *rowio.Table, parse func(cells [][]byte) (vertex []byte, neighbours [][]byte)) error {
	if b.opt.Header == "yes" {
		t.SetSample(t.Sample[1:])
	}
	b.Use(0, "vertex")
	var gaps rowio.Tally
	for t.Scan() {
		vertex, neighbours := parse(t.Cells)
		if len(vertex) == 0 {
			return b.Errorf(t.Line, "the row %v starts with no vertex", t.Row())
		}
		present := func(name []byte, i int) []byte {
			if len(name) == 0 || !rowio.IsMark(name) || t.IsQuoted(i) {
				return name
			}
			gaps.Add(t.Line)
			return nil
		}
		vertex = present(vertex, 0)
		b.addNamed(t.Line, nil, vertex, nil)
		for k, neighbour := range neighbours {
			if b.splitter != nil { // only SIF has layers
				b.setLayer(t.Cell(1))
			}
			b.addNamed(t.Line, nil, vertex, present(neighbour, rowio.UsedWidth(t.Cells)-len(neighbours)+k))
		}
	}
	b.NoteTally(gaps, "a missing value is no vertex; put a name such as NA in quotes")
	b.closeNames(0, 1)
	return nil
}
