package graphio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// Seed is a vertex whose class is known, or known not to be the target.
type Seed struct {
	Vertex int
	// Label is the class. It is "" if NotTarget is set.
	Label string
	// NotTarget says that the vertex is in some class other than the target.
	NotTarget bool
}

// ReadSeeds reads rows of vertex,label, with or without a header, in which the
// label "!TARGET" or "not TARGET" marks a vertex as not in the target class.
// The file may also be a plain list of names; these all get the label target,
// which may then be "". Each vertex is returned once, in the file's order.
//
// It fails if a seed is not in the graph or has two labels, or if no seed has
// the label target. If the file knows the vertices by another of their
// attributes, n.Names changes to that, and [Network.Notes] says so.
func (n *Network) ReadSeeds(path, target string) ([]Seed, error) {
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
		return nil, s.errorf(0, "the file has no seeds")
	case slices.Contains(labels, target):
		s.noteLabels(labels)
		n.file.notes, n.namesFixed = append(n.file.notes, s.notes...), true
		return seeds, nil
	case target == "":
		return nil, s.errorf(0, "the seeds have labels, so say which is sought; with --target, %s", suggest.Hint("", labels))
	}
	return nil, s.errorf(0, "no seed has the target label %q; %s", target, suggest.Hint(target, labels))
}

// findSeedColumns sets s.id and returns the column of labels, or -1 for a plain list.
func (s *sheet) findSeedColumns(target string) (int, error) {
	for i, r := range s.rows {
		if s.blanks && len(r.cells) == 3 && strings.EqualFold(r.cells[1], "not") {
			s.rows[i].cells = []string{r.cells[0], "not " + r.cells[2]}
		}
	}
	counts := matches(s.rows, s.vertices)
	if whole := matches(s.whole, s.vertices); whole[0] > 0 && whole[0] >= slices.Max(counts) {
		s.rows, counts, s.blanks = s.whole, whole, false
	} else if r := s.rows[0]; len(s.rows) == 1 && r.width() > 1 && !slices.Contains(r.cells[1:], target) &&
		!slices.ContainsFunc(r.cells[:r.width()], func(cell string) bool { return !s.vertices.has(cell) }) && (r.width() > 2 || target == "") {
		s.rows = nil // names side by side on one line
		for _, name := range r.cells[:r.width()] {
			s.rows = append(s.rows, row{line: r.line, cells: []string{name}})
		}
	}
	s.findHeader(counts)
	// An unknown first row is a header only if it cannot be a misspelt seed.
	if id := slices.Index(counts, slices.Max(counts)); s.header.line == 0 && len(s.rows) > 1 {
		first := s.rows[0]
		if first.width() > 1 && !s.echoed(0, id) && !slices.Contains(first.cells, target) &&
			!strings.ContainsAny(first.cell(id), "0123456789") && !s.vertices.has(first.cell(id)) &&
			!slices.ContainsFunc(s.rows[1:], func(r row) bool { return !strings.ContainsAny(r.cell(id), "0123456789") }) {
			s.notef(first.line, "took %v as a header", first)
			s.takeHeader(0)
		}
	}
	if s.header.line == 0 && s.width() == 2 && counts[0] > 0 {
		return 1, nil // vertex,label, even where labels are also names
	}
	if s.header.line > 0 && s.width() == 2 && s.isIndex(0) && !labelWords.has(s.header.cell(1)) && len(counts) > 1 && counts[1] >= len(s.rows) {
		s.id = 1 // a list that R or pandas saved with row numbers
		return -1, nil
	}
	if err := s.findID(); err != nil {
		return 0, s.errorf(s.header.line, "several columns hold vertex names; head the right one vertex")
	}
	columns := s.labelCandidates()
	if len(columns) == 1 && s.header.line > 0 && columns[0] == 0 && isIndexHeader(s.header.cell(0)) {
		return -1, nil
	}
	if len(columns) > 1 {
		all := s.columnNames(columns...)
		columns = slices.DeleteFunc(columns, func(i int) bool {
			return !slices.ContainsFunc(s.rows, func(r row) bool { return r.cell(i) == target })
		})
		if len(columns) != 1 {
			return 0, s.errorf(s.header.line, "the labels could be in any of the columns %s; give rows of vertex,label, with quotes around a cell that holds the delimiter", show(strings.Join(all, ", ")))
		}
		s.notef(s.header.line, "labels are from the column %q, which holds the target", s.columnNames(columns...)[0])
	}
	if len(columns) == 0 {
		return -1, nil
	}
	return columns[0], nil
}

func (n *Network) collectSeeds(s *sheet, column int, target string) ([]Seed, error) {
	type mention struct {
		index, line int
		label       string
	}
	var seeds []Seed
	var blank tally
	seen, width := make(map[int]mention), s.width()
	for i, r := range s.rows {
		if err := s.check(r, width, column); err != nil {
			return nil, err
		}
		name, label := r.cell(s.id), target
		v, ok := s.vertices.find(name)
		if !ok {
			return nil, s.errorf(r.line, "the seed %s is not in the graph%s", show(name), n.unknownHint(name, i == 0 && s.header.line == 0))
		}
		if column >= len(r.cells) {
			return nil, s.errorf(r.line, "the seed %s has no label, though the other rows have one", show(name))
		} else if column >= 0 {
			if label = r.cell(column); label == "" {
				blank.add(r.line)
				continue
			}
		}
		seed := Seed{Vertex: v, Label: label}
		if denied, ok := negation(label); ok && label != target && target != "" {
			if denied == target {
				seed = Seed{Vertex: v, NotTarget: true}
			} else if label[0] == '!' {
				return nil, s.errorf(r.line, "the label %s rules out a class other than the target %q, which no scheme can use; remove the row", show(label), target)
			}
		}
		earlier, repeated := seen[v]
		if !repeated {
			seen[v], seeds = mention{len(seeds), r.line, label}, append(seeds, seed)
			continue
		}
		// "Not the target" agrees with any other class, and says less.
		switch old := &seeds[earlier.index]; {
		case *old == seed, seed.NotTarget && old.Label != target:
		case old.NotTarget && seed.Label != target:
			*old, seen[v] = seed, mention{earlier.index, r.line, label}
		default:
			return nil, s.twoLabels(r.line, name, label, earlier.label, earlier.line)
		}
	}
	s.noteTally(blank, "a vertex with an empty label is not a seed")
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
func (n *Network) unknownHint(name string, mayBeHeader bool) string {
	const longest = 200 // edit distance is quadratic
	if why := n.offByOne(name); why != "" {
		return why
	}
	if len(name) <= longest {
		if near, ok := suggest.Nearest(name, n.Names); ok {
			return fmt.Sprintf("; did you mean %s?", show(near))
		}
	}
	hint := ", whose vertices have names such as " + show(n.Names[0])
	if mayBeHeader {
		hint += "; if this row is a header, write it as vertex,label, and start a title with #"
	}
	return hint
}
