package join

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Seed is a vertex whose class is known, or known not to be the target.
type Seed struct {
	Vertex    int
	Label     string // "" if NotTarget is set
	NotTarget bool
}

// ReadSeeds reads the seeds of a target, each vertex once, in the file's order. It
// also returns the target, which the file may settle if none is given. A name that
// no vertex has is an error if strict is set, and otherwise a warning.
func (n *Vertices) ReadSeeds(l *List, target string, strict bool, opt Columns) ([]Seed, string, error) {
	s, err := n.openList(l, opt)
	if err != nil {
		return nil, "", err
	}
	s.target = strings.TrimSpace(target)
	if err := s.findSeeds(); err != nil {
		return nil, "", err
	}
	column := s.label
	s.Use(s.id, "vertex")
	labels := slices.Repeat([]string{s.target}, len(s.Sample))
	if column >= 0 {
		labels, n.LabelColumn = s.readClasses(column), s.Names(column)[0]
		s.Use(column, "label")
	}
	if s.Width() > 1 && s.sets == nil && !s.Headless {
		s.Pin("id_column", s.Names(s.id)[0])
		s.Pin("label_column", map[bool]string{true: "none", false: n.LabelColumn}[column < 0])
	}
	seeds, err := s.collectSeeds(column, labels, strict)
	if err != nil {
		return nil, "", err
	}
	s.finish()
	n.Record("seeds", s.File)
	return seeds, s.target, nil
}

// findSeeds leaves a row for each seed in the sample, and finds their columns.
func (s *sheet) findSeeds() (err error) {
	switch known := s.labelled; {
	case s.sets != nil:
		if err = s.takeSet(); err == nil {
			s.matchNames()
		}
	case known != nil && known.opt == s.opt && slices.Equal(known.vertices.names, s.graph.Names) && known.Column(known.label).Counts[s.target] > 0:
		s.Table, s.vertices = known.Below(0), known.vertices
		s.id, s.label = known.id, known.label
	default:
		s.label, err = s.findSeedColumns()
	}
	return err
}

// findSeedColumns sets s.id and returns the column of labels, or -1 for a plain list.
func (s *sheet) findSeedColumns() (int, error) {
	counts := s.matchNames()
	if s.opt.Column == "" && s.opt.IDColumn == "" && s.reshapeList(counts) {
		counts = s.vertices.Matches(s.Sample)
	} else if s.isBlankSeparated() {
		s.joinNegations()
	}
	isPlain := strings.EqualFold(s.opt.Column, "none")
	s.takeHeader(counts, false, s.opt.IDColumn, map[bool]string{false: s.opt.Column}[isPlain])
	switch isPair := s.Width() == 2 && s.opt.IDColumn == ""; {
	case isPair && s.Header.Line == 0 && counts[0] > 0: // vertex,label, even where labels are also names
	case isPair && s.isIndex(0) && !heading.Label.Has(s.Header.Cell(1)) && len(counts) > 1 && counts[1] >= len(s.Sample):
		s.id = 1 // a list that R or pandas saved with row numbers
	default:
		if err := s.findID("with `id_column`"); err != nil {
			return 0, err
		}
	}
	if isPlain {
		return -1, nil
	}
	columns, err := s.labelCandidates()
	switch {
	case err != nil || s.opt.Column != "":
		return columns[0], err
	case len(columns) == 1 && columns[0] == 0 && s.Header.Line > 0 && heading.IsIndex(s.Header.Cell(0)):
		return -1, nil
	}
	return s.labelColumn(columns)
}

// reshapeList gives each name a row if the file is a plain list whose names hold
// delimiters, or stand side by side on one line. It reports whether it did.
func (s *sheet) reshapeList(counts []int) bool {
	first := s.Sample[0]
	names := first.Cells[:first.Width()]
	if whole := s.vertices.Matches(s.lines)[0]; whole > 0 && whole >= slices.Max(counts) {
		s.Delimiter = rowio.ByLine
		s.SetSample(s.lines)
		return true
	}
	mayHaveLabel := slices.Contains(names[1:], s.target) || len(names) <= 2 && s.target != ""
	if len(s.Sample) > 1 || mayHaveLabel || !rowio.All(names, s.vertices.has) {
		return false
	}
	s.SetSample(rowio.Map(names, func(name string) rowio.Row { return rowio.Row{Line: first.Line, Cells: []string{name}} }))
	return true
}

// joinNegations makes one cell of a label such as "not a" that the blanks have split.
func (s *sheet) joinNegations() {
	rows := slices.Clone(s.Sample)
	for i, r := range rows {
		if len(r.Cells) == 3 && strings.EqualFold(r.Cells[1], "not") {
			rows[i].Cells = []string{r.Cells[0], "not " + r.Cells[2]}
		}
	}
	s.SetSample(rows)
}

// labelColumn returns the one of the columns that holds the labels, or -1.
func (s *sheet) labelColumn(columns []int) (int, error) {
	all := s.Names(columns...)
	columns = rowio.Prefer(slices.DeleteFunc(columns, s.describesVertices), s.hasTarget)
	switch {
	case len(columns) > 1:
		return 0, s.Errorf(s.Header.Line, "the labels could be in any of the columns %s; give `label_column`, or put a cell that holds the delimiter in quotes", words.List(all, 10))
	case len(columns) == 0 && len(all) > 0:
		s.Notef(s.Header.Line, "column %s holds scores or other names and no labels, so every vertex listed is a seed of the target", words.List(all, 10))
	case len(all) > 1:
		s.Notef(s.Header.Line, "labels are from the column %q", s.Names(columns...)[0])
	}
	return append(columns, -1)[0], nil
}

// mention is what the rows so far say of a seed.
type mention struct {
	index, line int
	label       string
	denied      bool // some row says that it is not in the target
}

func (s *sheet) collectSeeds(column int, labels []string, strict bool) ([]Seed, error) {
	var (
		seeds          []Seed
		absent         []rowio.Row
		blank, several rowio.Tally
	)
	seen, width := make(map[int]*mention), s.Width()
	for i, r := range s.Sample {
		name, label := r.Cell(s.id), labels[i]
		v, ok := s.vertices.find(name)
		switch {
		case !s.check(r, width, column):
			continue
		case column >= len(r.Cells) && ok && s.Delimiter != 0:
			return nil, s.Errorf(r.Line, "the seed %s has no label, though the other rows have one", rowio.Show(name))
		case column >= 0 && label == "" && (ok || column < len(r.Cells) && !strict):
			if r.Cell(column) == "" {
				blank.Add(r.Line)
			}
			continue
		case s.reportAmbiguous(r.Line, name) && !ok && !strict:
			s.Reading.Absent = append(s.Reading.Absent, name)
			continue
		case !ok:
			absent = append(absent, rowio.Row{Line: r.Line, Cells: []string{name, label}})
			s.Reading.Absent = append(s.Reading.Absent, name)
			continue
		}
		seed := s.newSeed(v, label, r.Line)
		m := seen[v]
		if m == nil {
			seen[v], seeds = &mention{len(seeds), r.Line, label, seed.NotTarget}, append(seeds, seed)
			s.Reading.Found = append(s.Reading.Found, name)
			continue
		}
		old := &seeds[m.index]
		m.denied = m.denied || seed.NotTarget
		inTarget := !seed.NotTarget && seed.Label == s.target || !old.NotTarget && old.Label == s.target
		switch {
		case *old == seed:
		case inTarget && (m.denied || isTruthColumn([]string{label, m.label})):
			s.Fail(0, s.twoLabels(r.Line, name, label, m.label, m.line))
		case inTarget:
			*old = Seed{Vertex: v, Label: s.target}
			several.Add(r.Line)
		case seed.NotTarget: // it agrees with any other class, and says less
		case old.NotTarget && m.label != "":
			*old, m.label, m.line = seed, label, r.Line
		default:
			*old, m.label = Seed{Vertex: v, NotTarget: true}, ""
			several.Add(r.Line)
		}
	}
	s.NoteTally(blank, "a vertex with an empty label is not a seed")
	s.NoteTally(several, "a vertex under several labels is a seed of the target if that is one of them, and otherwise only outside it")
	return seeds, s.checkSeeds(seeds, absent, strict)
}

func (s *sheet) newSeed(v int, label string, line int) Seed {
	denied, ok := negation(label)
	switch {
	case !ok || label == s.target || s.target == "":
	case denied == s.target:
		return Seed{Vertex: v, NotTarget: true}
	case label[0] == '!':
		s.Failf(line, "the label %s rules out a class other than the target %q, which no scheme can use; remove the row", rowio.Show(label), s.target)
	}
	return Seed{Vertex: v, Label: label}
}

// checkSeeds wants a seed of the target, and warns of the names that the graph
// lacks. Each row of absent is such a name and its label.
func (s *sheet) checkSeeds(seeds []Seed, absent []rowio.Row, strict bool) error {
	names := rowio.CellsOf(absent, 0)
	if err := cmp.Or(s.Err(), s.CheckIDs(0, names)); err != nil {
		return err
	}
	var labels []string
	for _, seed := range seeds {
		if !seed.NotTarget {
			labels = append(labels, seed.Label)
		}
	}
	lost := slices.IndexFunc(absent, func(r rowio.Row) bool { return r.Cell(1) == s.target || len(seeds) == 0 })
	switch classes := classesOf(labels); {
	case strict && len(absent) > 0:
		return s.absentError(absent[0], "")
	case slices.Contains(labels, s.target):
	case lost >= 0:
		return s.absentError(absent[lost], "no seed of the target is left: ")
	case len(seeds) == 0 && len(s.Reading.Absent) > 0:
		return s.absentError(rowio.Row{Cells: s.Reading.Absent}, "no seed is left: ")
	case len(seeds) == 0:
		return s.Errorf(0, "the file has no seeds")
	case s.target == "":
		return s.Errorf(0, "the seeds have labels, so say which class to find; with `target`, %s", suggest.Hint("", classes))
	default:
		return s.Errorf(0, "no seed has the target label %q; %s", s.target, suggest.Hint(s.target, classes))
	}
	if len(absent) > 0 {
		const shown = 5
		names = rowio.Map(names, rowio.Show)
		if len(absent) > shown {
			names = append(names[:shown], "...")
		} else if near := s.graph.nearMiss(absent[0].Cell(0)); near != "" {
			names[0] += " (" + near + ")"
		}
		// The list may be seeds or labels, so the remedy must be a setting that both have.
		remedy := ""
		if s.graph.aliases == nil {
			remedy = "; if the graph knows them by other names, give a table of those with `names`"
		}
		s.Warnf(absent[0].Line, "the graph lacks %d of the %d listed vertices, so these are left out: %s%s",
			len(absent), len(absent)+len(seeds), strings.Join(names, ", "), remedy)
	}
	s.noteLabels(classesOf(labels))
	s.warnOfNegations(classesOf(labels))
	return nil
}

// warnOfNegations warns of a label such as "not b" beside a class b that is not the target.
// It may be the name of a class, so it is not refused as "!b" is.
func (s *sheet) warnOfNegations(classes []string) {
	for _, label := range classes {
		if denied, ok := negation(label); ok && label != s.target && slices.Contains(classes, denied) {
			s.Warnf(0, "the label %s is read as a class outside the target %q; if it only rules out %s, remove its rows",
				rowio.Show(label), s.target, rowio.Show(denied))
		}
	}
}

// absentError says why the name that starts r is no vertex.
func (s *sheet) absentError(r rowio.Row, prefix string) error {
	n, name := s.graph, r.Cell(0)
	why := "is not in the graph, whose vertices have names such as " + rowio.Show(n.Names[0]) + "; `names` gives them others"
	if owners := n.owners(name); len(owners) > 1 {
		why = "fits several vertices, " + n.list(owners) + "; give the one that is meant"
	} else if near := n.nearMiss(name); near != "" {
		why = "is not in the graph; " + near
	} else if s.Header.Line == 0 && r.Line == s.Sample[0].Line && prefix == "" {
		why += "; if this row is a header, write it as vertex,label, and start a title with #"
	}
	return s.Errorf(r.Line, "%sthe seed %s %s", prefix, rowio.Show(name), why)
}

// nearMiss offers the vertex that a name may be a slip for. Ids that are mostly
// digits lie close together by nature, so it offers none for them.
func (n *Vertices) nearMiss(name string) string {
	const longest = 200 // edit distance is quadratic
	letters := strings.Join(strings.FieldsFunc(name, unicode.IsDigit), "")
	if len(name) <= longest && 2*len(letters) > len(name) && !rowio.IsNumber(name) {
		if near, ok := suggest.Nearest(name, slices.Concat(n.Names, n.shown)); ok {
			return fmt.Sprintf("did you mean %s?", rowio.Show(near))
		}
	}
	return ""
}

// negation returns the class that a label such as "!a" or "not a" rules out.
func negation(label string) (string, bool) {
	for _, prefix := range []string{"!", "not "} {
		if len(label) > len(prefix) && strings.EqualFold(label[:len(prefix)], prefix) {
			return strings.TrimSpace(label[len(prefix):]), true
		}
	}
	return "", false
}
