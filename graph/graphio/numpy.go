package graphio

import (
	"cmp"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// readArray reads a NumPy array as a matrix, an edge index or an edge list, by its shape.
func (b *builder) readArray(in *rowio.Input) error {
	a, name := in.Array, b.opt.Format
	isList := a.Columns == 2 || a.Columns == 3 || b.opt.EdgeColumns[0] != ""
	switch {
	case name != "":
	case a.Sparse, a.Rows == a.Columns && !isList:
		name = "matrix"
	case a.Rows == a.Columns && a.Rows < 4, a.Rows == 2 && a.Columns == 3:
		return b.Errorf(0, "an array of %d by %d could be read in several ways; give `format = edgelist`, `format = edgeindex` or `format = matrix`", a.Rows, a.Columns)
	case isList:
		name = "edgelist"
	case a.Rows == 2:
		name = "edgeindex"
	default:
		return b.Errorf(0, "the array is %d by %d, but a graph is a square matrix, 2 rows of vertices, or a row for each edge; for that, give `edge_columns`", a.Rows, a.Columns)
	}
	b.start(formats[name])
	switch {
	case name == "matrix":
		return b.readArrayMatrix(a)
	case name == "edgeindex" && a.Rows == 2 && !a.Sparse:
		for j := range a.Columns {
			ends := rowio.Record{Cells: [][]byte{[]byte(a.Cell(0, j)), []byte(a.Cell(1, j))}}
			b.addNamed(0, nil, ends.Vertex(0), ends.Vertex(1))
		}
		b.closeNames(0, 1)
		return nil
	case name != "edgelist":
		return b.Errorf(0, "an array of %d by %d is no %s; leave out `format`", a.Rows, a.Columns, b.format)
	}
	b.opt.EdgeColumns = cmp.Or(b.opt.EdgeColumns, [2]string{"1", "2"})
	t, err := in.Table()
	if err != nil {
		return err
	}
	return b.readEdgeList(t)
}

// readArrayMatrix numbers the vertices from 0, as Python does.
func (b *builder) readArrayMatrix(a *rowio.Array) error {
	if a.Rows != a.Columns || a.Entries == nil {
		return b.Errorf(0, "the array is %d by %d, but an adjacency matrix is square and holds numbers", a.Rows, a.Columns)
	} else if b.checkOrder(0, a.Rows); b.Err() != nil {
		return b.Err()
	}
	var text []byte
	err := a.Entries(func(i, j int, x float64) error {
		text = strconv.AppendFloat(text[:0], x, 'g', -1, 64)
		b.addCell(0, i, j, text)
		return b.Err()
	})
	if err != nil {
		return b.Wrap(0, err)
	}
	b.names, b.ordered = append([]string{"0"}, positions(a.Rows)...)[:a.Rows], true
	b.Notef(0, "the matrix has no names, so its vertices are called 0 to %d", a.Rows-1)
	return nil
}
