package vertices

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// classesOf returns the distinct labels, sorted.
func classesOf(labels []string) []string {
	distinct := map[string]bool{}
	for _, class := range labels {
		distinct[class] = true
	}
	delete(distinct, "")
	return slices.Sorted(maps.Keys(distinct))
}

// seedRows returns a row for each vertex and label, or for each vertex with a start score above the least.
func (s *seedTable) seedRows() (rows []row) {
	least := math.Inf(-1)
	if s.layout.Scores {
		least = slices.Min(append(s.Column(s.layout.Label).Numbers, math.Inf(1)))
		s.Notef(0, "the numbers are start scores, so the seeds are the vertices above the least of them, %g", least)
	}
	for r := range s.rows {
		if x, _ := rowio.ParseNumber([]byte(r.Cell(s.layout.Label))); x > least || !s.layout.Scores {
			rows = append(rows, r)
		}
		for i := s.layout.Label + 1; s.layout.SeveralLabels && i < r.Width(); i++ {
			further := r
			further.Cells = slices.Concat(r.Cells[:s.layout.Label], r.Cells[i:i+1])
			rows = append(rows, further)
		}
	}
	if s.layout.Scores {
		s.layout.Label = layout.None
	}
	return rows
}

// readClasses returns the label of each row, or "" for none, with the spellings of
// one class made the same. It settles the target where the labels leave one choice.
func (s *seedTable) readClasses(rows []row) []string {
	if s.layout.Label == layout.None {
		return slices.Repeat([]string{s.target}, len(rows))
	}
	opt := s.opt
	opt.Classes = append(slices.Clip(opt.Classes), s.target)
	labels := s.readLabels(rows, opt)
	for i, class := range labels {
		if number := rowio.ID(class); class != s.target && (number == s.target || number == "-1") {
			labels[i] = number // pandas makes floats of a column with gaps
		}
	}
	s.unifyTruths(labels)
	// Beside a single class, -1 or false is the other one, unless that leaves nothing to rank.
	all := classesOf(labels)
	sought, isTruth := label.Truth(s.target)
	isDoubtful := func(class string) bool {
		return class == "-1" || rowio.IsMissing(class) || sought && isTruth && label.AllTruths([]string{class}) && len(all) == 2
	}
	everyVertex := !slices.Contains(labels, "") && countVertices(rows) == len(s.graph.Names)
	var unlabelled rowio.Tally
	for i, class := range labels {
		if (class == "-1" && len(all) > 2 || everyVertex && isDoubtful(class)) && !opt.Literal && !slices.Contains(opt.Classes, class) && class != s.target {
			labels[i] = ""
			unlabelled.Add(rows[i].Line)
		}
	}
	s.NoteTally(unlabelled, "a label such as -1 or NA, or false in a table of every vertex, marks a vertex as unlabelled, so it is ranked")
	all = classesOf(labels)
	if s.target == "" && len(all) == 1 {
		s.target = all[0]
	}
	s.unifyTruths(labels)
	return labels
}

// unifyTruths gives true and false one spelling each, if the labels are those and the target is one of them.
func (s *seedTable) unifyTruths(labels []string) {
	all := classesOf(labels)
	sought, isTruth := label.Truth(cmp.Or(s.target, "true"))
	if !isTruth || !label.AllTruths(all) || s.target == "" && len(all) == 1 {
		return
	}
	s.target = cmp.Or(s.target, "true")
	isSought := func(class string) bool { value, _ := label.Truth(class); return value == sought }
	other := rowio.Prefer(all, func(class string) bool { return !isSought(class) })[0]
	for i, class := range labels {
		if class != "" {
			labels[i] = map[bool]string{true: s.target, false: other}[isSought(class)]
		}
	}
}

func countVertices(rows []row) int {
	seen := map[int]bool{-1: true}
	for _, r := range rows {
		seen[r.vertex] = true
	}
	return len(seen) - 1
}
