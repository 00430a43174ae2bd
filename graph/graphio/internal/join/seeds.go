package join

import (
	"fmt"
	"slices"
	"strings"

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

// ReadSeeds reads the seeds of a target, each vertex once, in the file's order.
func (n *Vertices) ReadSeeds(path, target string) ([]Seed, error) {
	s, err := n.openSheet(path)
	if err != nil {
		return nil, err
	}
	target = strings.TrimSpace(target)
	s.target = target
	n.adoptNames(s)
	column, err := s.findSeedColumns(target)
	if err != nil {
		return nil, err
	}
	seeds, err := n.collectSeeds(s, column, target)
	if err != nil {
		return nil, err
	}
	var labels []string
	for _, seed := range seeds {
		if !seed.NotTarget {
			labels = append(labels, seed.Label)
		}
	}
	slices.Sort(labels)
	switch labels = slices.Compact(labels); {
	case len(seeds) == 0:
		return nil, s.Errorf(0, "the file has no seeds")
	case slices.Contains(labels, target):
		s.noteLabels(labels)
		n.File.Notes, n.namesFixed = append(n.File.Notes, s.Notes...), true
		return seeds, nil
	case target == "":
		return nil, s.Errorf(0, "the seeds have labels, so say which is sought; with `target`, %s", suggest.Hint("", labels))
	}
	return nil, s.Errorf(0, "no seed has the target label %q; %s", target, suggest.Hint(target, labels))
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
		return 1, nil // vertex,label, even where labels are also names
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
	if len(columns) > 1 {
		all := s.columnNames(columns...)
		columns = slices.DeleteFunc(columns, func(i int) bool {
			return !slices.ContainsFunc(s.rows, func(r rowio.Row) bool { return r.Cell(i) == target })
		})
		if len(columns) != 1 {
			return 0, s.Errorf(s.header.Line, "the labels could be in any of the columns %s; give rows of vertex,label, with quotes around a cell that holds the delimiter", rowio.Show(strings.Join(all, ", ")))
		}
		s.Notef(s.header.Line, "labels are from the column %q, which holds the target", s.columnNames(columns...)[0])
	}
	if len(columns) == 0 {
		return -1, nil
	}
	return columns[0], nil
}

func (n *Vertices) collectSeeds(s *sheet, column int, target string) ([]Seed, error) {
	type mention struct {
		index, line int
		label       string
	}
	var seeds []Seed
	var blank rowio.Tally
	seen, width := make(map[int]mention), s.width()
	for i, r := range s.rows {
		if err := s.check(r, width, column); err != nil {
			return nil, err
		}
		name, label := r.Cell(s.id), target
		v, ok := s.vertices.find(name)
		if !ok {
			return nil, s.Errorf(r.Line, "the seed %s is not in the graph%s", rowio.Show(name), n.unknownHint(name, i == 0 && s.header.Line == 0))
		}
		if column >= len(r.Cells) {
			return nil, s.Errorf(r.Line, "the seed %s has no label, though the other rows have one", rowio.Show(name))
		} else if column >= 0 {
			if label = r.Cell(column); label == "" {
				blank.Add(r.Line)
				continue
			}
		}
		seed := Seed{Vertex: v, Label: label}
		if denied, ok := negation(label); ok && label != target && target != "" {
			if denied == target {
				seed = Seed{Vertex: v, NotTarget: true}
			} else if label[0] == '!' {
				return nil, s.Errorf(r.Line, "the label %s rules out a class other than the target %q, which no scheme can use; remove the row", rowio.Show(label), target)
			}
		}
		earlier, repeated := seen[v]
		if !repeated {
			seen[v], seeds = mention{len(seeds), r.Line, label}, append(seeds, seed)
			continue
		}
		// "Not the target" agrees with any other class, and says less.
		switch old := &seeds[earlier.index]; {
		case *old == seed, seed.NotTarget && old.Label != target:
		case old.NotTarget && seed.Label != target:
			*old, seen[v] = seed, mention{earlier.index, r.Line, label}
		default:
			return nil, s.twoLabels(r.Line, name, label, earlier.label, earlier.line)
		}
	}
	s.NoteTally(blank, "a vertex with an empty label is not a seed")
	return seeds, nil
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
	const longest = 200 // edit distance is quadratic
	if why := n.offByOne(name); why != "" {
		return why
	}
	if len(name) <= longest {
		if near, ok := suggest.Nearest(name, n.Names); ok {
			return fmt.Sprintf("; did you mean %s?", rowio.Show(near))
		}
	}
	hint := ", whose vertices have names such as " + rowio.Show(n.Names[0])
	if mayBeHeader {
		hint += "; if this row is a header, write it as vertex,label, and start a title with #"
	}
	return hint
}
