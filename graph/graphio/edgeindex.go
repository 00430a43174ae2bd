package graphio

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{name: "edgeindex", title: "2 × E edge index", rank: 2, fits: (*builder).isEdgeIndex, readTable: (*builder).readEdgeIndex})
}

// indexRows returns the two rows of an edge index, or nil. It leaves out the
// numbers of the columns and rows that pandas adds, and any title.
func indexRows(t *rowio.Table) []rowio.Row {
	rows := slices.Clone(t.Sample)
	for len(rows) > 2 && len(t.Sample) <= rowio.MaxTitle && !rowio.IsNumber(rows[0].Cell(1)) {
		rows = rows[1:]
	}
	if len(rows) == 3 && rows[0].Cell(0) == "" {
		for i := range rows {
			rows[i].Cells = rows[i].Cells[1:]
		}
	}
	if len(rows) == 3 && rowio.IsCounting(rows[0].Cells) {
		rows = rows[1:]
	}
	top := t.Sample[0]
	isHeaded := len(t.Sample) > 2 && top.Width() == rows[0].Width() && !rowio.IsNumber(top.Cell(1))
	if len(rows) != 2 || rows[0].Width() == 0 || isHeaded {
		return nil
	}
	return rows
}

// isEdgeIndex reports whether a table is two long rows of whole numbers, as PyG has them.
func (b *builder) isEdgeIndex(t *rowio.Table) (bool, error) {
	rows := indexRows(t)
	if rows == nil || rows[0].Width() < 4 {
		return false, nil
	}
	for _, r := range rows {
		if slices.ContainsFunc(r.Cells[:r.Width()], func(cell string) bool { return !rowio.IsNumber(cell) || isFraction(cell) }) {
			return false, nil
		}
	}
	if rows[0].Width() == 4 {
		return false, b.Errorf(rows[0].Line, "these two rows could be the ends of four edges, or two edges; give `format = edgeindex` or `format = edgelist`")
	}
	return true, nil
}

func (b *builder) readEdgeIndex(t *rowio.Table) error {
	rows := indexRows(t)
	t.Sample = nil
	if rows == nil || t.Scan() {
		return b.Errorf(0, "an edge index has two rows, with a column for each edge")
	}
	from, to := rows[0], rows[1]
	if from.Width() != to.Width() || slices.Contains(from.Cells[:from.Width()], "") || slices.Contains(to.Cells[:to.Width()], "") {
		return b.Errorf(to.Line, "the row has %d vertices where the first has %d, or either has a gap; the file may be cut off", to.Width(), from.Width())
	}
	sources, targets := from.Record(), to.Record()
	for i := range from.Width() {
		b.addNamed(to.Line, nil, sources.Vertex(i), targets.Vertex(i))
	}
	b.closeNames(0, 1)
	return nil
}
