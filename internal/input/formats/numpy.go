package formats

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func (b *reader) readArrayIndex(a *rowio.Array) error {
	if a.Rows != 2 || a.Sparse {
		return b.Errorf(0, "an array of %d by %d is no edge index; leave out `format`", a.Rows, a.Columns)
	}
	for j := range a.Columns {
		ends := rowio.Record{Cells: [][]byte{[]byte(a.Cell(0, j)), []byte(a.Cell(1, j))}}
		b.AddNamed(0, ends.Vertex(0), ends.Vertex(1), nil)
	}
	b.CloseNames(false)
	return nil
}

// readArrayMatrix numbers the vertices from 0, as Python does.
func (b *reader) readArrayMatrix(a *rowio.Array) error {
	if a.Rows != a.Columns || a.Entries == nil {
		return b.Errorf(0, "the array is %d by %d, but an adjacency matrix is square and holds numbers", a.Rows, a.Columns)
	} else if b.CheckOrder(0, a.Rows); b.Err() != nil {
		return b.Err()
	}
	err := a.Entries(func(i, j int, x float64) error {
		if !math.IsNaN(x) {
			b.AddNumber(0, i, j, x)
		}
		return b.Err()
	})
	if err != nil {
		return err
	}
	b.Names = vertices.Numbers(0, a.Rows)
	b.vertices.Ordered = true
	b.Notef(0, "the matrix has no names, so its vertices are called 0 to %d", a.Rows-1)
	return nil
}
