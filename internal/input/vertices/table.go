package vertices

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// table is a table of vertices as it is read.
type table struct {
	*rowio.Table // the rows that hold data
	layout       layout.Layout
	graph        *Set
	vertices     directory
	use          layout.Use

	unnamed, added rowio.Tally
	placed         numbering // of the names that have been seen
}

// row is a row of such a table, with its vertex. That is -1 if the graph has none of that name.
type row struct {
	rowio.Row
	name   string
	vertex int
	// ambiguous says that the name fits several vertices, of which a warning has been given.
	ambiguous bool
}

// open settles which names a file uses for the vertices, and finds its layout.
func (n *Set) open(rows layout.Rows, want layout.Want) (*table, error) {
	vertices := n.matchNames(rows)
	l, err := rows.Guess(vertices, want)
	if err != nil {
		return nil, err
	}
	return &table{Table: rows.Body(l), layout: l, graph: n, vertices: vertices, use: want.Use}, nil
}

// list is one as it has been split for a graph, so that many targets cost no more parsing than one.
type list struct {
	rows layout.Rows
	// sets are its rows by their names, and names those in order, if it holds sets.
	sets  map[string][]rowio.Row
	names []string
	// labelled is the table in which [Set.Targets] has found the labels, or nil.
	labelled *table
	want     layout.Want
}

// split returns the rows of a list, with notes of their own.
func (n *Set) split(l *layout.List) (*list, layout.Rows, error) {
	if n.lists[l] == nil {
		rows, err := l.Split(n.directory())
		if err != nil {
			return nil, rows, err
		} else if n.lists == nil {
			n.lists = map[*layout.List]*list{}
		}
		n.lists[l] = newList(rows)
	}
	rows := n.lists[l].rows
	rows.Table = rows.Copy()
	return n.lists[l], rows, nil
}

// openList is open for a list that must not hold sets.
func (n *Set) openList(l *layout.List, want layout.Want) (*table, error) {
	_, rows, err := n.split(l)
	if err != nil {
		return nil, err
	} else if rows.IsSets && want.Use == layout.Candidates {
		return nil, rows.Errorf(0, "the file holds sets; give `candidates` a plain list, with a vertex on each line")
	}
	return n.open(rows, want)
}

// rows yields those that have a vertex. A table of labels or attributes adds to the graph the vertices that it lacks.
// Any fault is left with the file.
func (s *table) rows(yield func(row) bool) {
	var positions []string
	if s.layout.Vertex == layout.None {
		var err error
		positions, err = s.graph.byPosition(s.File, len(s.Sample), s.Headless)
		s.Fail(0, err)
	}
	for i := 0; s.Err() == nil && s.Scan(); i++ {
		r := row{Row: s.Row(), vertex: -1}
		r.name = r.Cell(s.layout.Vertex)
		if positions != nil {
			r.name = positions[i]
		}
		v, ok := s.vertices.Find(r.name)
		if !s.check(r, ok) {
			continue
		}
		s.placed.add(r.name)
		switch r.ambiguous = s.reportAmbiguous(r.Line, r.name) && !ok; {
		case ok:
			r.vertex = v
		case !r.ambiguous && (s.use == layout.Labels || s.use == layout.Attributes):
			r.vertex = s.add(r)
		}
		if !yield(r) {
			return
		}
	}
}

// check refuses a row whose cells cannot be trusted to lie in their columns, and reports whether it has a vertex.
func (s *table) check(r row, isVertex bool) bool {
	width, isText, byBlanks := s.layout.Width, s.Delimiter != 0, s.Delimiter == rowio.ByBlanks
	switch {
	case s.layout.Ragged || s.use == layout.Aliases:
	case r.Width() > width && isText && (s.Header.Line > 0 || byBlanks || width == 2 || s.layout.Vertex == layout.None):
		s.Failf(r.Line, "%d columns where the table has %d; put a value that holds the delimiter in quotes", r.Width(), width)
	case len(r.Cells) < width && r.Open && (len(r.Cells) <= s.layout.Label || s.use == layout.Attributes || !byBlanks):
		s.Failf(r.Line, "the last row has %s where the table has %d, and no line end; the file looks cut off", words.Count(len(r.Cells), "column"), width)
	case len(r.Cells) < width && isText && s.layout.Vertex == layout.None:
		s.Failf(r.Line, "the row has %s where the table has %d; the file may be cut off", words.Count(len(r.Cells), "column"), width)
	}
	switch {
	case isVertex || s.layout.Vertex == layout.None || s.use == layout.Aliases:
	case r.Lacks(s.layout.Vertex):
		s.unnamed.Add(r.Line)
		return false
	case len(r.Cells) == 1 && width > 1 && strings.ContainsAny(r.name, " \t,;|"):
		s.Failf(r.Line, "%v is not a vertex and its values, separated as in the other rows", r.Row)
	case r.name == "0" && s.graph.Numbered:
		s.Failf(r.Line, "there is no vertex 0; the graph's vertices are numbered from 1, and this file seems to count from 0")
	}
	return s.Err() == nil
}

// add makes a new vertex of a row's name.
func (s *table) add(r row) int {
	s.vertices.own[r.name] = len(s.graph.Names)
	s.graph.Names = append(s.graph.Names, r.name)
	s.added.Add(r.Line)
	return len(s.graph.Names) - 1
}

func (s *table) addedNames() []string { return s.graph.Names[len(s.graph.Names)-s.added.Count:] }

// fault returns any fault in the rows, or in the names that the graph did not have.
func (s *table) fault() error {
	return cmp.Or(s.Err(), s.CheckIDs(0, slices.Concat(s.Reading.Absent, s.addedNames())))
}

// finish notes what was tallied, and fixes the names now that a file has been matched to them.
func (s *table) finish() {
	s.NoteTally(s.unnamed, "a row whose vertex is missing is skipped")
	if added := s.addedNames(); len(added) > 0 {
		s.NoteTally(s.added, "a vertex that is not in the graph file, such as %s, is kept as an isolated vertex", rowio.Show(added[0]))
		s.warnOfShift()
	}
	s.graph.namesFixed = true
}

// someNames lists the first few for a message.
func someNames(names []string) string { return words.List(rowio.Map(names, rowio.Show), 5) }
