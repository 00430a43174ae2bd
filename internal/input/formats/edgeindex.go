package formats

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// readEdgeIndex reads two rows with a column for each edge.
func (b *reader) readEdgeIndex(t *rowio.Table) error {
	if !t.Complete || len(t.Sample) != 2 {
		return b.Errorf(0, "an edge index has two rows, with a column for each edge")
	}
	from, to, first := t.Sample[0], t.Sample[1], b.layout.Vertex+1
	if from.Width() != to.Width() || slices.Contains(from.Cells[:from.Width()], "") || slices.Contains(to.Cells[:to.Width()], "") {
		return b.Errorf(to.Line, "the row has %d vertices where the first has %d, or either has a gap; the file may be cut off", to.Width()-first, from.Width()-first)
	}
	sources := from.Record()
	targets := to.Record()
	for i := first; i < from.Width(); i++ {
		b.AddNamed(to.Line, sources.Vertex(i), targets.Vertex(i), nil)
	}
	b.CloseNames(false)
	return nil
}
