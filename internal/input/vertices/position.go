package vertices

import (
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// numbering describes some names as a range of numbers.
type numbering struct {
	hasZero bool
	last    int
	broken  bool // some name is not a number
}

func numberingOf(names []string) (r numbering) {
	for i := 0; i < len(names) && !r.broken; i++ {
		r.add(names[i])
	}
	return r
}

func (r *numbering) add(name string) {
	i, ok := rowio.ParseCount(name)
	r.hasZero, r.last, r.broken = r.hasZero || name == "0", max(r.last, i), r.broken || !ok || rowio.IsCode(name)
}

func (r numbering) start() int {
	if r.hasZero {
		return 0
	}
	return 1
}

// warnOfShift warns if the rows have the graph's range of numbers, but shifted by one.
// Nearly every row then names a vertex, but the wrong one.
func (s *table) warnOfShift() {
	own := numberingOf(s.graph.Names[:len(s.graph.Names)-s.added.Count])
	rows := s.placed
	if shift := rows.start() - own.start(); !own.broken && !rows.broken && shift != 0 && rows.last-own.last == shift {
		s.Warnf(0, "the rows name the vertices %d to %d, but the graph has %d to %d; if one file counts from 0 and the other from 1, "+
			"every row goes to the wrong vertex, so renumber one of them", rows.start(), rows.last, own.start(), own.last)
	}
}

// byPosition returns the vertex of each of so many rows that name none. The order in which
// an edge list first mentions its vertices means nothing, so they must be numbered.
func (n *Set) byPosition(file *rowio.File, rows int, isArray bool) ([]string, error) {
	own := numberingOf(n.Names)
	start := own.start()
	last := own.last
	numbered := !own.broken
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
	return Numbers(start, rows), nil
}
