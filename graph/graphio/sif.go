package graphio

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{name: "sif", title: "SIF", rank: 5, fits: (*builder).isSIF, readTable: (*builder).readSIF})
}

// isSIF reports whether rows without a header have a relation in the second
// column, and only vertices after it.
func (b *builder) isSIF(t *rowio.Table) (bool, error) {
	rows := t.Sample[countTitle(t.Sample):]
	if !isRelation(rows, 1) {
		rows = t.Sample
	}
	if b.hasEdgeHeader(t) || !isRelation(rows, 1) {
		return false, nil
	}
	numeric := isNumberColumn(rows, 2)
	for _, r := range rows {
		for _, cell := range r.Cells[min(3, r.Width()):r.Width()] {
			if rowio.IsNumber(cell) != numeric || isFraction(cell) || rowio.IsMissing(cell) {
				return false, nil
			}
		}
	}
	// Equally long rows may be edges with further columns, unless those name vertices.
	if width := rowio.UsualWidth(rows); width > 3 && !slices.ContainsFunc(rows, func(r rowio.Row) bool { return r.Width() != width }) {
		return !numeric && shared(rows, 0, 3)+shared(rows, 2, 3) > 0, nil
	}
	return true, nil
}

// readSIF reads Cytoscape's simple interaction format: a vertex, a relation, and
// its neighbours under that relation.
func (b *builder) readSIF(t *rowio.Table) error {
	if title := countTitle(t.Sample); !isRelation(t.Sample, 1) && isRelation(t.Sample[title:], 1) {
		t.DropTitle(title)
	}
	b.Notef(0, "column 2 is the relation, so the vertices are from column 1 and from column 3 on; no weights")
	return b.readLists(t, func(cells [][]byte) ([]byte, [][]byte, error) {
		if rowio.UsedWidth(cells) == 2 {
			return nil, nil, b.Errorf(t.Line, "the row %v has a relation but no second vertex; the file may be cut off", t.Row())
		}
		return cells[0], cells[min(2, len(cells)):], nil
	})
}
