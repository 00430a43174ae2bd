package vertices

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// Seed is a vertex whose class is known, or known not to be the target.
type Seed struct {
	Vertex    int
	Label     string // "" if NotTarget is set
	NotTarget bool
}

// seedTable is a table of seeds as it is read for one target.
type seedTable struct {
	*table
	opt       Options
	target    string
	strict    bool
	firstLine int
}

// ReadSeeds reads the seeds of a target, each vertex once, in the file's order. It
// also returns the target, which the file may settle if none is given. A name that
// no vertex has is an error if strict is set, and otherwise a warning.
func (n *Set) ReadSeeds(l *layout.List, target string, strict bool, opt Options) ([]Seed, string, error) {
	s := &seedTable{opt: opt, target: strings.TrimSpace(target), strict: strict}
	if err := s.open(n, l); err != nil {
		return nil, "", err
	}
	s.pin()
	rows := s.seedRows()
	if len(rows) > 0 {
		s.firstLine = rows[0].Line
	}
	n.LabelColumn = s.labelColumn()
	seeds, err := s.collect(rows, s.readClasses(rows))
	if err != nil {
		return nil, "", err
	}
	s.finish()
	n.Record(layout.Seeds, s.File)
	return seeds, s.target, nil
}

func (s *seedTable) open(n *Set, l *layout.List) error {
	split, rows, err := n.split(l)
	if err != nil {
		return err
	}
	switch known := split.labelled; {
	case rows.IsSets:
		s.table, s.target, err = n.openSet(split, rows, s.target)
	case known != nil && split.want.Vertex == s.opt.Vertex && split.want.Label == s.opt.Label && slices.Equal(known.vertices.names, n.Names) && known.Column(known.layout.Label).Counts[s.target] > 0:
		s.table = known.copy()
		s.graph = n
	default:
		s.table, err = n.open(rows, layout.Want{Use: layout.Seeds, Target: s.target, Vertex: s.opt.Vertex, Label: s.opt.Label})
	}
	return err
}

// pin records the settings that name the columns, where there is a choice.
func (s *seedTable) pin() {
	if s.layout.Width < 2 || s.Headless || s.layout.Scores || s.layout.SeveralLabels || s.layout.Vertex == layout.None {
		return
	}
	s.Pin("id_column", s.Names(s.layout.Vertex)[0])
	s.Pin("label_column", "none")
	if s.layout.Label != layout.None {
		s.Pin("label_column", s.Names(s.layout.Label)[0])
	}
}

// mention is what the rows so far say of a seed.
type mention struct {
	index, line int
	class       string
	denied      bool // some row says that it is not in the target
}

// collect returns the seeds of some rows with their labels.
func (s *seedTable) collect(rows []row, labels []string) ([]Seed, error) {
	var (
		seeds          []Seed
		absent         []absentSeed
		blank, several rowio.Tally
	)
	seen := make(map[int]*mention)
	asSets := s.opt.Overlapping && s.target != "" && slices.Contains(labels, s.target) // or else the error lists the labels
	for i, r := range rows {
		class, found, hasCell := labels[i], r.vertex >= 0, s.layout.Label < len(r.Cells)
		switch m := seen[r.vertex]; {
		case !hasCell && found && s.Delimiter != 0 && !s.layout.SeveralLabels:
			return nil, s.Errorf(r.Line, "the seed %s has no label, though the other rows have one", rowio.Show(r.name))
		case s.layout.Label != layout.None && class == "" && (found || hasCell && !s.strict):
			if r.Cell(s.layout.Label) == "" {
				blank.Add(r.Line)
			}
		case asSets && !s.concernsTarget(class):
		case !found:
			s.Reading.Absent = append(s.Reading.Absent, r.name)
			if !r.ambiguous || s.strict {
				absent = append(absent, absentSeed{r.Line, r.name, class})
			}
		case m == nil:
			seed := s.newSeed(r.vertex, class, r.Line)
			seen[r.vertex] = &mention{len(seeds), r.Line, class, seed.NotTarget}
			seeds = append(seeds, seed)
			s.Reading.Found = append(s.Reading.Found, r.name)
		case s.merge(&seeds[m.index], m, r, class):
			several.Add(r.Line)
		}
	}
	s.NoteTally(blank, "a vertex with an empty label is not a seed")
	if hidden := rowio.Filter(seeds, func(seed Seed) bool { return seed.Label != s.target }); several.Count > 0 {
		s.Warnf(0, "some vertices have several labels. The %d that have only other labels than the target count as outside it, and cannot be listed; "+
			"if the labels are sets that overlap, give `overlapping`", len(hidden))
	}
	return seeds, s.checkSeeds(seeds, absent)
}

// concernsTarget reports whether a label puts a vertex in the target or outside it.
func (s *seedTable) concernsTarget(class string) bool {
	denied, ok := label.Negation(class)
	return class == s.target || ok && denied == s.target
}

// merge adds what a further row says of a seed, and reports whether it gives it a second class.
func (s *seedTable) merge(old *Seed, m *mention, r row, class string) bool {
	seed := s.newSeed(r.vertex, class, r.Line)
	m.denied = m.denied || seed.NotTarget
	inTarget := !seed.NotTarget && seed.Label == s.target || !old.NotTarget && old.Label == s.target
	switch {
	case *old == seed:
	case inTarget && (m.denied || !s.layout.SeveralLabels && label.AllTruths([]string{class, m.class})):
		s.Fail(0, s.twoLabels(r, class, m.class, m.line))
	case inTarget:
		*old = Seed{Vertex: r.vertex, Label: s.target}
		return true
	case seed.NotTarget: // it agrees with any other class, and says less
	case old.NotTarget && m.class != "":
		*old, m.class, m.line = seed, class, r.Line
	default:
		*old = Seed{Vertex: r.vertex, NotTarget: true}
		m.class = ""
		return true
	}
	return false
}

func (s *seedTable) newSeed(v int, class string, line int) Seed {
	denied, ok := label.Negation(class)
	switch {
	case !ok || class == s.target || s.target == "":
	case denied == s.target:
		return Seed{Vertex: v, NotTarget: true}
	case class[0] == '!':
		s.Failf(line, "the label %s rules out a class other than the target %q, which no scheme can use; remove the row", rowio.Show(class), s.target)
	}
	return Seed{Vertex: v, Label: class}
}
