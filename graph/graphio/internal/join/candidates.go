package join

import (
	"cmp"
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// ReadCandidates returns the vertices of a plain list, in rising order. It warns of
// the names that no vertex has, and fails if that is all of them.
func (n *Vertices) ReadCandidates(l *List) ([]int, error) {
	own := *n // a copy, so that it is the seeds that settle which attribute names the vertices
	s, err := own.openList(l, Columns{})
	if err != nil {
		return nil, err
	} else if s.sets != nil {
		return nil, s.Errorf(0, "the file holds sets; give `candidates` a plain list, with a vertex on each line")
	}
	counts := s.matchNames()
	if s.reshapeList(counts) {
		counts = s.vertices.Matches(s.Sample)
	}
	s.takeHeader(counts, false)
	if err := s.findID("keep only the right one"); err != nil {
		return nil, err
	}
	var candidates []int
	width := s.Width()
	for _, r := range s.Sample {
		name := r.Cell(s.id)
		v, ok := s.vertices.find(name)
		if !s.check(r, width, -1) {
			continue
		}
		if s.reportAmbiguous(r.Line, name); ok {
			candidates = append(candidates, v)
		} else {
			s.Reading.Absent = append(s.Reading.Absent, name)
		}
	}
	if err := cmp.Or(s.Err(), s.CheckIDs(0, s.Reading.Absent)); err != nil {
		return nil, err
	}
	candidates = slices.Compact(slices.Sorted(slices.Values(candidates)))
	if len(candidates) == 0 {
		return nil, s.Errorf(0, "no candidate is in the graph, whose vertices have names such as %s; `names` gives them others", rowio.Show(n.Names[0]))
	}
	if lost := s.Reading.Absent; lost != nil {
		const shown = 5
		s.Warnf(0, "%d of %d candidates are not in the graph, and are left out: %s", len(lost), len(lost)+len(candidates), words.List(rowio.Map(lost, rowio.Show), shown))
	}
	if width > 1 {
		s.Notef(0, "every vertex in column %s is a candidate, whatever the other columns say", s.Names(s.id)[0])
	}
	s.Notef(0, "%d of the %d vertices are candidates, and only those are ranked", len(candidates), len(n.Names))
	s.finish()
	n.Record("candidates", s.File)
	return candidates, nil
}
