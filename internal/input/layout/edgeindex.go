package layout

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// indexRows returns the two rows of an edge index, or nil, and whether they start with their
// numbers. It leaves out the numbers of the columns that pandas adds, and any title.
func indexRows(t *rowio.Table) (rows []rowio.Row, numbered bool) {
	rows = slices.Clone(t.Sample)
	for len(rows) > 2 && len(t.Sample) <= rowio.MaxTitle && !rowio.IsNumber(rows[0].Cell(1)) {
		rows = rows[1:]
	}
	numbered = len(rows) == 3 && rows[0].Cell(0) == ""
	if numbered {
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
		return nil, false
	}
	return rows, numbered
}

// isEdgeIndex reports whether a table is two long rows of whole numbers, as PyG has them.
func (g *guess) isEdgeIndex() (bool, error) {
	rows, _ := indexRows(g.table)
	if rows == nil || rows[0].Width() < 4 {
		return false, nil
	}
	for _, r := range rows {
		if slices.ContainsFunc(r.Cells[:r.Width()], func(cell string) bool { return !rowio.IsNumber(cell) || rowio.IsFraction(cell) }) {
			return false, nil
		}
	}
	if rows[0].Width() == 4 {
		return false, g.Errorf(rows[0].Line, "these two rows could be the ends of four edges, or two edges; give `format = edgeindex` or `format = edgelist`")
	}
	return true, nil
}

func (g *guess) edgeIndex() error {
	rows, numbered := indexRows(g.table)
	if rows == nil {
		return g.Errorf(0, "an edge index has two rows, with a column for each edge")
	}
	g.l.Skip = rows[0].Line - 1
	if numbered {
		g.l.Vertex = 0
	}
	return nil
}
