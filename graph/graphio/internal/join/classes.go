package join

import (
	"cmp"
	"math"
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

// readClasses returns the label of each row, or "" for none, with the spellings of
// one class made the same. It settles s.target where the labels leave one choice.
func (s *sheet) readClasses(column, order int) []string {
	labels := rowio.CellsOf(s.rows, column)
	for i, label := range labels {
		if number := strings.TrimSuffix(label, ".0"); label != s.target && (number == s.target || number == "-1") && rowio.IsNumber(number) {
			labels[i] = number // pandas makes floats of a column with gaps
		}
	}
	classes := func() []string {
		return slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(labels))), func(label string) bool { return label == "" })
	}
	// Beside a single class, -1 is the other one, unless that leaves nothing to rank.
	everyVertex := slices.Max(Matches(s.rows, s.vertices)) == order && !slices.Contains(labels, "")
	several := len(classes()) > 2
	var unlabelled rowio.Tally
	for i, label := range labels {
		if label != s.target && (label == "-1" && (several || everyVertex) || everyVertex && rowio.IsMissing(label)) {
			labels[i] = ""
			unlabelled.Add(s.rows[i].Line)
		}
	}
	s.NoteTally(unlabelled, "a label such as -1 or NA marks a vertex as unlabelled, so it is ranked")

	sought, isTruth := truth(cmp.Or(s.target, "true"))
	switch all := classes(); {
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

// describesVertices reports whether a column of a seeds file holds scores or other
// names of the vertices, and so no labels.
func (s *sheet) describesVertices(column int) bool {
	name, rows := s.header.Cell(column), slices.DeleteFunc(slices.Clone(s.rows), func(r rowio.Row) bool { return r.Cell(column) == "" })
	values := rowio.CellsOf(rows, column)
	all := func(is func(string) bool) bool {
		return !slices.ContainsFunc(values, func(v string) bool { return !is(v) })
	}
	_, isTruth := truth(s.target)
	switch unique := rowio.CountDistinct(values) == len(values); {
	case slices.ContainsFunc(values, func(v string) bool { return v == s.target || PlainSpelling(v) == s.target }),
		isTruthColumn(values) && (isTruth || s.target == ""), heading.Label.Has(name) && !heading.Weight.Has(name):
		return false
	case all(func(v string) bool { return rowio.IsNumber(v) || rowio.IsMissing(v) }):
		whole := all(func(v string) bool { x, _ := rowio.ParseNumber([]byte(v)); return x == math.Trunc(x) })
		return !whole || heading.Score.Within(name) || heading.Count.Within(name) || heading.NoWeight.Within(name) && !heading.Label.Within(name) ||
			unique && !rowio.IsNumber(s.target) && (len(values) > 3 || !all(func(v string) bool { return len(v) == 1 }))
	default:
		_, misspelt := suggest.Nearest(s.target, values)
		return heading.IsID(name) || heading.Fold(name) == "description" || unique && !misspelt && (len(values) > 4 || all(symbol.MatchString))
	}
}

// symbol matches what looks more like a name of one thing than a class.
var symbol = regexp.MustCompile(`^[^a-z]{3,}$|\d.*[a-zA-Z]|[a-zA-Z]{2}.*\d|\w \w+ \w`)

// foldLabel removes the differences between labels that are more often slips than
// meant: letter case, the width of characters, and a dot at the end.
func foldLabel(label string) string {
	return strings.TrimRight(strings.ToLower(norm.NFKC.String(label)), ".。")
}
