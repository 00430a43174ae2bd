package join

import (
	"strconv"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// nameRows makes a sample of the rows, each behind the vertex that its position gives it.
func (s *sheet) nameRows(rows []rowio.Row) error {
	names, err := s.graph.byPosition(s.File, len(rows), s.Headless)
	named := make([]rowio.Row, len(names))
	for i, name := range names {
		named[i] = rows[i].After(name)
	}
	s.SetSample(named)
	return err
}

// byPosition returns the vertex of each of so many rows that name none. The order in which
// an edge list first mentions its vertices means nothing, so they must be numbered.
func (n *Vertices) byPosition(file *rowio.File, rows int, isArray bool) ([]string, error) {
	start, last := 1, 0
	numbered := rowio.All(n.Names, func(name string) bool {
		i, ok := rowio.ParseCount(name)
		start, last = min(start, i), max(last, i)
		return ok && name == strconv.Itoa(i)
	})
	if isArray && last < rows {
		start = 0
	}
	switch {
	case n.Ordered && rows == len(n.Names) && (!isArray || !numbered):
		file.Notef(0, "the rows name no vertices, so they are matched to the vertices in the order of the graph file")
		return n.Names, nil
	case !numbered || last >= start+rows || last < start+rows-1 && !isArray:
		return nil, file.Errorf(0, "the %d rows name no vertices, so they go by position, but the %d vertices have no order of that length; "+
			"those of an edge list must be numbered from 0 or 1. Give a column of vertices", rows, len(n.Names))
	}
	file.Notef(0, "the rows name no vertices, so they are matched to the vertices %d to %d in order", start, start+rows-1)
	names := make([]string, rows)
	for i := range names {
		names[i] = strconv.Itoa(start + i)
	}
	return names, nil
}
