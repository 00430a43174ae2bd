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
func (n *Vertices) ReadSeeds(l *List, target string, strict bool) ([]Seed, string, error) {
	s, err := n.openSheet(l)
	if err != nil {
		return nil, "", err
	}
	s.target = strings.TrimSpace(target)
	sets, column := s.sets(l), -1
	if sets != nil {
		err = s.takeSet(sets)
	}
	if err == nil {
		n.adoptNames(s)
		s.acceptOtherCase()
	}
	if err == nil && sets == nil {
		column, err = s.findSeedColumns(s.target)
	}
	if err != nil {
		return nil, "", err
	}
	labels := slices.Repeat([]string{s.target}, len(s.rows))
	if column >= 0 {
		labels, n.LabelColumn = s.readClasses(column, len(n.Names)), s.columnNames(column)[0]
	}
	seeds, err := n.collectSeeds(s, column, labels, strict)
	if err != nil {
		return nil, "", err
	}
	n.File.Notes, n.namesFixed = append(n.File.Notes, s.Notes...), true
	return seeds, s.target, nil
}

// findSeedColumns sets s.id and returns the column of labels, or -1 for a plain list.
func (s *sheet) findSeedColumns(target string) (int, error) {
	for i, r := range s.rows {
		if s.blanks && len(r.Cells) == 3 && strings.EqualFold(r.Cells[1], "not") {
			s.rows[i].Cells = []string{r.Cells[0], "not " + r.Cells[2]}
		}
	}
	counts := Matches(s.rows, s.vertices)
	if whole := Matches(s.whole, s.vertices); whole[0] > 0 && whole[0] >= slices.Max(counts) {
		s.rows, counts, s.blanks = s.whole, whole, false
	} else if r := s.rows[0]; len(s.rows) == 1 && r.Width() > 1 && !slices.Contains(r.Cells[1:], target) &&
		!slices.ContainsFunc(r.Cells[:r.Width()], func(cell string) bool { return !s.vertices.has(cell) }) && (r.Width() > 2 || target == "") {
		s.rows = nil // names side by side on one line
		for _, name := range r.Cells[:r.Width()] {
			s.rows = append(s.rows, rowio.Row{Line: r.Line, Cells: []string{name}})
		}
	}
	s.findHeader(counts)
	// An unknown first row is a header only if it cannot be a misspelt seed.
	if id := slices.Index(counts, slices.Max(counts)); s.header.Line == 0 && len(s.rows) > 1 {
		first := s.rows[0]
		if first.Width() > 1 && !s.echoed(0, id) && !slices.Contains(first.Cells, target) &&
			!strings.ContainsAny(first.Cell(id), "0123456789") && !s.vertices.has(first.Cell(id)) &&
			!slices.ContainsFunc(s.rows[1:], func(r rowio.Row) bool { return !strings.ContainsAny(r.Cell(id), "0123456789") }) {
			s.Notef(first.Line, "took %v as a header", first)
			s.takeHeader(0)
		}
	}
	if s.header.Line == 0 && s.width() == 2 && counts[0] > 0 {
		return s.labelColumn([]int{1}) // vertex,label, even where labels are also names
	}
	if s.header.Line > 0 && s.width() == 2 && s.isIndex(0) && !heading.Label.Has(s.header.Cell(1)) && len(counts) > 1 && counts[1] >= len(s.rows) {
		s.id = 1 // a list that R or pandas saved with row numbers
		return -1, nil
	}
	if err := s.findID(); err != nil {
		return 0, s.Errorf(s.header.Line, "several columns hold vertex names; head the right one vertex")
	}
	columns := s.labelCandidates()
	if len(columns) == 1 && s.header.Line > 0 && columns[0] == 0 && heading.IsIndex(s.header.Cell(0)) {
		return -1, nil
	}
	return s.labelColumn(columns)
}

// labelColumn returns the one of the columns that holds the labels, or -1.
func (s *sheet) labelColumn(columns []int) (int, error) {
	all := s.columnNames(columns...)
	columns = slices.DeleteFunc(columns, s.describesVertices)
	if len(all) > 0 && len(columns) == 0 {
		s.Notef(s.header.Line, "column %s holds scores or other names and no labels, so every vertex listed is a seed of the target", strings.Join(all[:min(len(all), 10)], ", "))
	}
	if len(columns) > 1 {
		columns = slices.DeleteFunc(columns, func(i int) bool {
			values := slices.DeleteFunc(rowio.CellsOf(s.rows, i), func(cell string) bool { return cell == "" })
			_, isTruth := truth(cmp.Or(s.target, "true"))
			return !slices.Contains(values, s.target) && (!isTruth || !isTruthColumn(values))
		})
		if len(columns) != 1 {
			return 0, s.Errorf(s.header.Line, "the labels could be in any of the columns %s; give rows of vertex,label, with quotes around a cell that holds the delimiter", rowio.Show(strings.Join(all, ", ")))
		}
	}
	if len(columns) == 0 {
		return -1, nil
	} else if len(all) > 1 {
		s.Notef(s.header.Line, "labels are from the column %q", s.columnNames(columns...)[0])
	}
	return columns[0], nil
}

// mention is what the rows so far say of a seed.
type mention struct {
	index, line int
	label       string
	denied      bool // some row says that it is not in the target
}

func (n *Vertices) collectSeeds(s *sheet, column int, labels []string, strict bool) ([]Seed, error) {
	var (
		seeds          []Seed
		absent         []rowio.Row
		blank, several rowio.Tally
	)
	seen, width := make(map[int]*mention), s.width()
	for i, r := range s.rows {
		if err := s.check(r, width, column); err != nil {
			return nil, err
		}
		name, label := r.Cell(s.id), labels[i]
		v, ok := s.vertices.find(name)
		switch {
		case !ok && rowio.IsRounded(name):
			return nil, s.Errorf(r.Line, rowio.RoundedID, rowio.Show(name))
		case !ok && (strict || n.offByOne(name) != ""):
			return nil, s.Errorf(r.Line, "the seed %s is not in the graph%s", rowio.Show(name), n.unknownHint(name, i == 0 && s.header.Line == 0))
		case column >= len(r.Cells) && ok:
			return nil, s.Errorf(r.Line, "the seed %s has no label, though the other rows have one", rowio.Show(name))
		case column >= 0 && label == "" && (ok || column < len(r.Cells)):
			if r.Cell(column) == "" {
				blank.Add(r.Line)
			}
			continue
		case !ok:
			absent = append(absent, rowio.Row{Line: r.Line, Cells: []string{name, label}})
			continue
		}
		seed, err := s.newSeed(v, label, r.Line)
		if err != nil {
			return nil, err
		}
		m := seen[v]
		if m == nil {
			seen[v], seeds = &mention{len(seeds), r.Line, label, seed.NotTarget}, append(seeds, seed)
			continue
		}
		old := &seeds[m.index]
		m.denied = m.denied || seed.NotTarget
		inTarget := !seed.NotTarget && seed.Label == s.target || !old.NotTarget && old.Label == s.target
		switch {
		case *old == seed:
		case inTarget && (m.denied || isTruthColumn([]string{label, m.label})):
			return nil, s.twoLabels(r.Line, name, label, m.label, m.line)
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
	return seeds, n.checkSeeds(s, seeds, absent)
}

func (s *sheet) newSeed(v int, label string, line int) (Seed, error) {
	denied, ok := negation(label)
	switch {
	case !ok || label == s.target || s.target == "":
	case denied == s.target:
		return Seed{Vertex: v, NotTarget: true}, nil
	case label[0] == '!':
		return Seed{}, s.Errorf(line, "the label %s rules out a class other than the target %q, which no scheme can use; remove the row", rowio.Show(label), s.target)
	}
	return Seed{Vertex: v, Label: label}, nil
}

// checkSeeds wants a seed of the target, and warns of the names that the graph
// lacks. Each row of absent is such a name and its label.
func (n *Vertices) checkSeeds(s *sheet, seeds []Seed, absent []rowio.Row) error {
	var labels []string
	for _, seed := range seeds {
		if !seed.NotTarget {
			labels = append(labels, seed.Label)
		}
	}
	labels = slices.Compact(slices.Sorted(slices.Values(labels)))
	lost := slices.IndexFunc(absent, func(r rowio.Row) bool { return r.Cell(1) == s.target || len(seeds) == 0 })
	switch {
	case slices.Contains(labels, s.target):
	case lost >= 0:
		name := absent[lost].Cell(0)
		return s.Errorf(absent[lost].Line, "no seed of the target is left: the seed %s is not in the graph%s", rowio.Show(name), n.unknownHint(name, false))
	case len(seeds) == 0:
		return s.Errorf(0, "the file has no seeds")
	case s.target == "":
		return s.Errorf(0, "the seeds have labels, so say which is sought; with `target`, %s", suggest.Hint("", labels))
	default:
		return s.Errorf(0, "no seed has the target label %q; %s", s.target, suggest.Hint(s.target, labels))
	}
	if len(absent) > 0 {
		const shown = 5
		var names []string
		for _, r := range absent[:min(len(absent), shown)] {
			names = append(names, rowio.Show(r.Cell(0)))
		}
		if len(absent) > shown {
			names = append(names, "...")
		} else if near := n.nearMiss(absent[0].Cell(0)); near != "" {
			names[0] += " (" + near + ")"
		}
		s.Warnf(absent[0].Line, "%d of %d seeds are not in the graph, and are left out: %s; `strict_seeds` makes that an error",
			len(absent), len(absent)+len(seeds), strings.Join(names, ", "))
	}
	s.noteLabels(labels)
	return nil
}

// nearMiss offers the vertex that a name may be a slip for. Ids that are mostly
// digits lie close together by nature, so it offers none for them.
func (n *Vertices) nearMiss(name string) string {
	const longest = 200 // edit distance is quadratic
	letters := strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return -1
		}
		return r
	}, name)
	if len(name) <= longest && 2*len(letters) > len(name) && !rowio.IsNumber(name) {
		if near, ok := suggest.Nearest(name, n.Names); ok {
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

// unknownHint ends the message about a name that no vertex has.
func (n *Vertices) unknownHint(name string, mayBeHeader bool) string {
	if why := n.offByOne(name); why != "" {
		return why
	}
	if near := n.nearMiss(name); near != "" {
		return "; " + near
	}
	hint := ", whose vertices have names such as " + rowio.Show(n.Names[0])
	if mayBeHeader {
		hint += "; if this row is a header, write it as vertex,label, and start a title with #"
	}
	return hint
}
