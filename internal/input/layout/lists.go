package layout

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// These formats have a row for each vertex, which goes on with its neighbours.

// Neighbours returns the first name of a row of an adjacency list, and the names after it.
// The first may end in a colon, and a single further cell may hold a list.
func Neighbours(cells [][]byte) (vertex []byte, neighbours [][]byte) {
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
func (g *guess) isAdjacencyList() (bool, error) {
	t := g.table
	if g.hasEdgeHeader() || t.Sample[0].Cell(0) == "" {
		return false, nil
	}
	heads := map[string]bool{}
	lengths := map[int]int{}
	var later []string // the names after the first neighbour
	longest, numbers, colons := 0, 0, 0
	for _, r := range t.Sample {
		vertex, neighbours := Neighbours(r.Record().Cells)
		names := slices.DeleteFunc((&rowio.Record{Cells: neighbours}).Row().Cells, func(name string) bool { return name != "" && rowio.IsMark(name) })
		if heads[string(vertex)] || rowio.CountDistinct(names) < len(names) || slices.ContainsFunc(names, rowio.IsFraction) {
			return false, nil
		}
		heads[string(vertex)] = true
		longest = max(longest, len(names))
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
		return false, g.Errorf(t.Sample[0].Line, "these rows could be an adjacency list, or edges with further numbers; give `format = adjlist` or `format = edgelist`")
	}
	return false, nil
}

// isRelation reports whether the second column says how the first and the third are
// related: it has few words or signs, and none that names a vertex beside it.
func isRelation(t *rowio.Table) bool {
	subject := t.Column(0)
	relation := t.Column(1)
	object := t.Column(2)
	isSign := func(value string) bool { return value == "1" || value == "+1" || value == "-1" || value == "0" }
	switch shared := subject.Shared(object); {
	case relation.Present == 0 || object.Present < relation.Present*9/10 || object.IsMeasure():
		return false
	case relation.Kind == rowio.Integer:
		standsOut := object.Kind == rowio.Text || relation.Counts["-1"] > 0 && subject.Counts["-1"] == 0
		return relation.All(isSign) && subject.Kind == object.Kind && standsOut
	case relation.Kind != rowio.Text || relation.Shared(subject)+relation.Shared(object) > 0:
		return false
	case relation.All(heading.Relation.Has):
		return true
	case object.Kind == rowio.Text:
		return shared > 0 || relation.Distinct() == 1 && object.Distinct() > 1
	default: // small whole numbers can be weights and ids alike, so they must agree widely
		return relation.Distinct() < object.Distinct() && 2*shared >= max(subject.Distinct(), object.Distinct())
	}
}

// isSIF reports whether rows without a header have a relation in the second
// column, and only vertices after it.
func (g *guess) isSIF() (bool, error) {
	t := g.below(g.sifTitle())
	_, b := g.findHeader(g.edgeClues())
	if b > unlikely && g.Header == "" || t.Sample[0].Cell(0) == "" || !isRelation(t) {
		return false, nil
	}
	vertices := t.Column(2)
	for i, r := range t.Sample {
		if r.Width() == 2 && i < len(t.Sample)-1 && !heading.Relation.Has(r.Cell(1)) { // the last may be cut off
			return false, nil
		} else if !rowio.All(r.Cells[min(3, r.Width()):r.Width()], func(cell string) bool { return rowio.KindOf(cell) == vertices.Kind }) {
			return false, nil
		}
	}
	// Equally long rows may be edges with further columns, unless those name vertices.
	if width := t.Width(); width > 3 && rowio.HasWidth(t.Sample, width) {
		return vertices.Kind == rowio.Text && t.Column(3).Shared(t.Column(0))+t.Column(3).Shared(vertices) > 0, nil
	}
	return true, nil
}

// below returns the table without its first rows.
func (g *guess) below(rows int) *rowio.Table {
	return g.table.From(g.table.Sample[rows].Line-1, rowio.Row{})
}

// sifTitle counts the rows of a title. A long row of SIF looks like prose too.
func (g *guess) sifTitle() int {
	title := g.countTitle(clues{})
	relation := g.table.Sample[0].Cell(1)
	if heading.Relation.Has(relation) || g.below(title).Column(1).Counts[relation] > 0 {
		return 0
	}
	return title
}

// lists finds the layout of an adjacency list or of SIF.
func (g *guess) lists() (err error) {
	title := 0
	g.l.Vertex = 0
	if g.l.Format.Name == "sif" {
		if g.Format == "" || isRelation(g.below(g.sifTitle())) {
			title = g.sifTitle()
		}
		err = g.findSIFLayers()
	}
	g.skipTitle(g.table.Sample[:title])
	if g.Header == "yes" {
		g.l.Header = g.table.Sample[title]
	}
	return err
}

func (g *guess) findSIFLayers() error {
	g.Notef(0, "column 2 is the relation, so the vertices are from column 1 and from column 3 on; no weights")
	relation := Column{1, "relation"}
	if g.Layer == "2" || heading.Layer.Has(g.Layer) {
		g.l.Layer = relation
		return nil
	} else if g.l.Relation = relation; g.Layer == "" {
		return nil
	}
	return g.Excuse("layer_column", "", g.Errorf(0, "the file is read as SIF, which has no column %q; give `layer_column = relation`, or `format = edgelist`", g.Layer))
}
