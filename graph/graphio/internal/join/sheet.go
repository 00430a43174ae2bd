package join

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Columns says how to take a table of seeds or labels. Each column is named by its
// header or its number, or is "" to be found.
type Columns struct {
	Column, IDColumn string
	Literal          bool // no label marks a vertex as unlabelled
}

// sheet is a table of seeds, labels, attributes or names, as it is matched to a graph.
type sheet struct {
	*rowio.Table
	*parsed
	graph    *Vertices
	vertices Directory
	opt      Columns
	classes  []string // labels that the user has named
	target   string   // the label sought, in a seeds file
	id       int      // the column of vertex names
	label    int      // that of the labels, or -1 for a plain list

	unnamed, added rowio.Tally
	placed         numbering // of the names that place has seen
}

func (n *Vertices) newSheet(t *rowio.Table) *sheet {
	return &sheet{Table: t, parsed: new(parsed), graph: n, vertices: n.directory(), label: -1}
}

func (n *Vertices) openList(l *List, opt Columns) (*sheet, error) {
	p, err := n.parse(l)
	if err != nil {
		return nil, err
	}
	s := n.newSheet(p.table.Below(0))
	s.parsed, s.opt, s.classes = p, opt, l.Classes
	if !s.Headless {
		return s, nil
	} else if c := s.Column(0); s.Width() > 1 && 2*c.Distinct() <= c.Present {
		return nil, s.Errorf(0, "the array has %d columns, and the first lists no vertices; save one label for each vertex, as argmax gives from one-hot rows", s.Width())
	} else if s.Width() > 1 || len(s.Sample) < len(n.Names) || c.Unique() {
		return s, nil
	}
	// An array that repeats its values lists no vertices, but a label for each.
	s.Header = rowio.Row{Line: 1, Cells: []string{"vertex", "label"}}
	return s, s.nameRows(s.Sample)
}

func (s *sheet) noVertices() error {
	return s.Errorf(0, "no column holds the graph's vertex names, such as %s; check that the files belong together", rowio.Show(s.graph.Names[0]))
}

// finish notes what was tallied, and fixes the names now that a file has been matched to them.
func (s *sheet) finish() {
	s.NoteTally(s.unnamed, "a row whose vertex is missing is skipped")
	if added := s.addedNames(); len(added) > 0 {
		s.NoteTally(s.added, "a vertex that is not in the graph file, such as "+rowio.Show(added[0])+", is kept as an isolated vertex")
		s.warnOfShift()
	}
	s.graph.namesFixed = true
}

func (s *sheet) isBlankSeparated() bool { return s.Delimiter == rowio.ByBlanks }

// takeHeader looks for the header above the first row that names a vertex in the
// best column. If the table is complete, any row there that has words of its own is
// taken for one; otherwise it may be a misspelt seed.
func (s *sheet) takeHeader(counts []int, complete bool, given ...string) {
	id, width := slices.Index(counts, slices.Max(counts)), s.Width()
	judge := func(r rowio.Row, below []rowio.Row) rowio.Belief {
		hasID := slices.ContainsFunc(r.Cells, heading.IsID)
		hasLabel := slices.ContainsFunc(r.Cells, heading.Label.Has)
		isFraction := func(cell string) bool { return rowio.KindOf(cell) == rowio.Number }
		switch {
		case s.isBlankSeparated() && r.Width() > width:
		case hasID && hasLabel:
			return rowio.Certain
		case hasLabel && (s.target == "" || !slices.Contains(r.Cells, s.target)), (hasID || r.Cell(0) == "") && r.Width() >= min(width, 2):
			return rowio.Likely
		case complete && len(below) > 1 && !rowio.IsNumber(r.Cell(id)) && !slices.ContainsFunc(r.Cells, isFraction):
			return rowio.Guessed
		}
		return rowio.Unlikely
	}
	s.TakeHeader(rowio.Clues{Given: given, Words: judge, IsVertex: func(r rowio.Row) bool {
		return s.vertices.has(r.Cell(id)) || s.target != "" && s.isSeedRow(r)
	}})
}

// isSeedRow reports whether a row has the target's label, under no header of vertices.
func (s *sheet) isSeedRow(r rowio.Row) bool {
	mayBeHeader := heading.Label.Has(s.target) || slices.ContainsFunc(r.Cells, heading.IsID) || r.Cell(0) == ""
	return r.Width() > 1 && slices.Contains(r.Cells, s.target) && !mayBeHeader
}

// findID sets s.id to the column that names the vertices. Where several hold vertex
// names, as a column of row numbers may, their repeats and headers must tell them apart.
func (s *sheet) findID(remedy string) (err error) {
	counts := append(s.vertices.Matches(s.Sample), make([]int, s.Width())...)
	best := slices.Max(counts)
	rivals := s.Where(func(i int) bool { return 2*counts[i] > best })
	switch all := s.Names(rivals...); {
	case s.opt.IDColumn != "":
		if s.id, err = s.Find("id_column", s.opt.IDColumn); err == nil && counts[s.id] == 0 {
			err = s.Errorf(0, "the column %q names no vertex of the graph", s.opt.IDColumn)
		}
	case len(rivals) == 0:
		s.id = max(0, slices.IndexFunc(s.Header.Cells, heading.IsID))
	case rowio.All(rivals, func(i int) bool { return s.Same(i, rivals[0]) }):
		s.id = rivals[0]
	default:
		for _, fits := range []func(i int) bool{
			func(i int) bool { return 10*s.Column(i).Distinct() >= 9*len(s.Sample) },
			func(i int) bool { return heading.IsID(s.Header.Cell(i)) },
			func(i int) bool { return !heading.Label.Has(s.Header.Cell(i)) },
			func(i int) bool { return s.Width() == 2 || !s.isIndex(i) },
			func(i int) bool { return 10*counts[i] >= 9*best },
			func(i int) bool { return i == 0 && s.Width() == 2 },
			func(i int) bool { return s.Column(i).Distinct() == len(s.Sample) },
		} {
			rivals = rowio.Prefer(rivals, fits)
		}
		if s.id = rivals[0]; !rowio.All(rivals, func(i int) bool { return s.Same(i, s.id) }) {
			return s.Errorf(s.Header.Line, "several columns hold vertex names; %s, %s", remedy, suggest.Hint("", s.Names(rivals...)))
		} else if s.Width() > 2 || s.id > 0 {
			s.Notef(s.Header.Line, "the columns %s hold vertex names; took column %s as the vertex", words.List(all, 10), s.Names(s.id)[0])
		}
	}
	s.Use(s.id, "vertex")
	return err
}

// isIndex reports whether column i only numbers the rows. An empty header is
// not enough, since pandas also writes vertex names under one.
func (s *sheet) isIndex(i int) bool {
	return heading.Index.Has(s.Header.Cell(i)) || s.Header.Line > 0 && s.Header.Cell(i) == "" && rowio.CountsRows(s.Sample, i)
}

// labelCandidates returns the columns that may hold the labels.
func (s *sheet) labelCandidates() ([]int, error) {
	if s.opt.Column != "" {
		i, err := s.Find("label_column", s.opt.Column)
		if err == nil && i == s.id {
			err = s.Errorf(s.Header.Line, "the column %q holds the vertex names, not labels", s.opt.Column)
		}
		return []int{i}, err
	}
	others := s.Where(func(i int) bool { return i != s.id })
	if len(others) > 1 && s.Header.Line > 0 {
		others = s.Where(func(i int) bool { return !s.Same(i, s.id) && !heading.IsIndex(s.Header.Cell(i)) })
	}
	if called := rowio.Prefer(others, func(i int) bool { return heading.Label.Has(s.Header.Cell(i)) }); len(called) == 1 && len(others) > 1 {
		s.Notef(s.Header.Line, "labels are from the column %q", s.Header.Cell(called[0]))
		return called, nil
	}
	return others, nil
}

// check refuses a row whose cells cannot be trusted to lie in their columns, and
// reports whether it has a vertex. No row has one after a fault.
func (s *sheet) check(r rowio.Row, width, label int) bool {
	switch name := r.Cell(s.id); {
	case r.Width() > width && s.Delimiter != 0 && (s.Header.Line > 0 || s.isBlankSeparated() || width == 2):
		s.Failf(r.Line, "%d columns where the table has %d; put a value that holds the delimiter in quotes", r.Width(), width)
	case r.Open && len(r.Cells) < width && (len(r.Cells) <= label || !s.isBlankSeparated()):
		s.Failf(r.Line, "the last row has %s where the table has %d, and no line end; the file looks cut off", words.Count(len(r.Cells), "column"), width)
	case s.vertices.has(name):
	case r.Lacks(s.id):
		s.unnamed.Add(r.Line)
		return false
	case len(r.Cells) == 1 && width > 1 && strings.ContainsAny(name, " \t,;|"):
		s.Failf(r.Line, "%v is not a vertex and its values, separated as in the other rows", r)
	case name == "0" && s.graph.Numbered:
		s.Failf(r.Line, "there is no vertex 0; the graph's vertices are numbered from 1, and this file seems to count from 0")
	}
	return s.Err() == nil
}

// place returns the vertex of a row, which it adds to the graph if it is new, or -1 if there is none.
func (s *sheet) place(r rowio.Row, width, label int) int {
	name := r.Cell(s.id)
	v, ok := s.vertices.find(name)
	if !s.check(r, width, label) || s.reportAmbiguous(r.Line, name) && !ok {
		return -1
	}
	if s.placed.add(name); ok {
		return v
	}
	s.vertices.own[name] = len(s.graph.Names)
	s.graph.Names = append(s.graph.Names, name)
	s.added.Add(r.Line)
	return len(s.graph.Names) - 1
}

// addedNames returns those that place has added.
func (s *sheet) addedNames() []string { return s.graph.Names[len(s.graph.Names)-s.added.Count:] }
