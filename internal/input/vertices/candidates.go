package vertices

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// ReadCandidates returns the vertices of a plain list, in rising order. It warns of
// the names that no vertex has, and fails if that is all of them.
func (n *Set) ReadCandidates(l *layout.List) ([]int, error) {
	own := *n // a copy, so that it is the seeds that settle which attribute names the vertices
	s, err := own.openList(l, layout.Want{Use: layout.Candidates})
	if err != nil {
		return nil, err
	}
	var candidates []int
	for r := range s.rows {
		if r.vertex >= 0 {
			candidates = append(candidates, r.vertex)
		} else {
			s.Reading.Absent = append(s.Reading.Absent, r.name)
		}
	}
	candidates = slices.Compact(slices.Sorted(slices.Values(candidates)))
	switch lost, err := s.Reading.Absent, s.fault(); {
	case err != nil:
		return nil, err
	case len(candidates) == 0:
		return nil, s.Errorf(0, "no candidate is in the graph, whose vertices have names such as %s; `names` gives them others", rowio.Show(n.Names[0]))
	case lost != nil:
		s.Warnf(0, "%d of %d candidates are not in the graph, and are left out: %s", len(lost), len(lost)+len(candidates), someNames(lost))
	}
	if s.layout.Width > 1 {
		s.Notef(0, "every vertex in column %s is a candidate, whatever the other columns say", s.Names(s.layout.Vertex)[0])
	}
	s.Notef(0, "%d of the %d vertices are candidates, and only those are ranked", len(candidates), len(n.Names))
	s.finish()
	n.Record(layout.Candidates, s.File)
	return candidates, nil
}
