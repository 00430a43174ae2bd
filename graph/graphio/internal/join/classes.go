package join

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// The usual spellings of true and false.
var truths = map[string]bool{
	"true": true, "t": true, "yes": true, "y": true, "1": true,
	"false": false, "f": false, "no": false, "n": false, "0": false,
}

func truth(label string) (value, ok bool) {
	value, ok = truths[strings.ToLower(PlainSpelling(label))]
	return value, ok
}

// isTruthColumn reports whether all labels spell true or false. Two initials for
// one of them, as in T and Y, are more likely classes.
func isTruthColumn(labels []string) bool {
	initials := map[bool]string{}
	for _, label := range labels {
		value, ok := truth(label)
		if len(label) == 1 && !rowio.IsNumber(label) {
			ok = ok && strings.EqualFold(cmp.Or(initials[value], label), label)
			initials[value] = label
		}
		if !ok {
			return false
		}
	}
	return len(labels) > 0
}

// classesOf returns the distinct labels, sorted.
func classesOf(labels []string) []string {
	distinct := map[string]bool{}
	for _, label := range labels {
		distinct[label] = true
	}
	delete(distinct, "")
	return slices.Sorted(maps.Keys(distinct))
}

// readClasses returns the label of each row, or "" for none, with the spellings of
// one class made the same. It settles s.target where the labels leave one choice.
func (s *sheet) readClasses(column int) []string {
	labels := s.readLabels(column)
	for i, label := range labels {
		if number := rowio.ID(label); label != s.target && (number == s.target || number == "-1") {
			labels[i] = number // pandas makes floats of a column with gaps
		}
	}
	// Beside a single class, -1 is the other one, unless that leaves nothing to rank.
	isDoubtful := func(label string) bool { return label == "-1" || rowio.IsMissing(label) }
	all := classesOf(labels)
	everyVertex := slices.ContainsFunc(all, isDoubtful) && !slices.Contains(labels, "") && slices.Max(s.vertices.Matches(s.Sample)) == len(s.graph.Names)
	var unlabelled rowio.Tally
	for i, label := range labels {
		isMark := label == "-1" && len(all) > 2 || everyVertex && isDoubtful(label)
		if isMark && label != s.target && !s.opt.Literal && !slices.Contains(s.classes, label) {
			labels[i] = ""
			unlabelled.Add(s.Sample[i].Line)
		}
	}
	s.NoteTally(unlabelled, "a label such as -1 or NA marks a vertex as unlabelled, so it is ranked")

	sought, isTruth := truth(cmp.Or(s.target, "true"))
	switch all = classesOf(labels); {
	case s.target == "" && len(all) == 1:
		s.target = all[0]
	case isTruth && isTruthColumn(all):
		s.target = cmp.Or(s.target, "true")
		other := all[max(0, slices.IndexFunc(all, func(label string) bool { value, _ := truth(label); return value != sought }))]
		for i, label := range labels {
			if value, _ := truth(label); label != "" {
				labels[i] = map[bool]string{true: s.target, false: other}[value == sought]
			}
		}
	}
	return labels
}

// hasTarget reports whether a column of a seeds file has the target's label, in any spelling.
func (s *sheet) hasTarget(column int) bool {
	_, isTruth := truth(cmp.Or(s.target, "true"))
	values := slices.Collect(maps.Keys(s.Column(column).Counts))
	return isTruth && isTruthColumn(values) || s.target != "" && slices.ContainsFunc(s.Sample, func(r rowio.Row) bool {
		return r.Cell(column) == s.target || PlainSpelling(r.Cell(column)) == s.target
	})
}

// describesVertices reports whether a column of a seeds file holds scores or other
// names of the vertices, and so no labels.
func (s *sheet) describesVertices(column int) bool {
	name, c := s.Header.Cell(column), s.Column(column)
	switch {
	case s.hasTarget(column), heading.Label.Has(name) && !heading.Weight.Has(name):
		return false
	case c.Kinds[rowio.Text] > 0:
		_, misspelt := suggest.Nearest(s.target, slices.Sorted(maps.Keys(c.Counts)))
		areNames := c.Unique() && !misspelt && (c.Present > 4 || c.All(symbol.MatchString))
		return heading.IsID(name) || heading.Prose.Has(name) || areNames
	case c.Kinds[rowio.Number]+c.Kinds[rowio.Date] > 0, heading.IsMeasure(name), heading.NoWeight.Within(name) && !heading.Label.Within(name):
		return true
	}
	mayBeClasses := c.Present > 0 && c.Present <= 3 && c.All(func(value string) bool { return len(value) == 1 })
	return c.Unique() && !rowio.IsNumber(s.target) && !mayBeClasses
}

// symbol matches what looks more like a name of one thing than a class.
var symbol = regexp.MustCompile(`^[^a-z]{3,}$|\d.*[a-zA-Z]|[a-zA-Z]{2}.*\d|\w \w+ \w`)

// FoldLabel removes the differences between labels that are more often slips than
// meant: letter case, the width of characters, and a dot at the end.
func FoldLabel(label string) string {
	return strings.TrimRight(strings.ToLower(norm.NFKC.String(label)), ".。")
}
