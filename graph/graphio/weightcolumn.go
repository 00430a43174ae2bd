package graphio

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// findWeight sets e.weight, unless the user has. A column that the header does not
// call the weight is a guess, and its zeros then drop no edge.
func (e *edgeList) findWeight() (err error) {
	t := e.t
	free := t.Where(func(i int) bool {
		return !e.pairs[0].has(i) && !slices.ContainsFunc(e.pairs, func(p pair) bool { return p.headed > 0 && p.has(i) })
	})
	next := max(e.pairs[0].from, e.pairs[0].to) + 1
	switch c := t.Column(next); {
	case e.opt.WeightColumn != "":
	case t.Header.Line > 0:
		err = e.findHeadedWeight(free)
	case c.Kinds[rowio.Integer]+c.Kinds[rowio.Number] > c.Present/2 && !isSignOrTime(c), e.opt.Threshold != 0 && len(c.Numbers) > 0:
		e.weight = next // by convention
	}
	e.scores = heading.Score.Within(t.Header.Cell(e.weight))
	return err
}

// findHeadedWeight takes a column that is called the weight. Failing that, it narrows
// the numbers to those headed as an amount or a score, and then to one that sums up the others.
func (e *edgeList) findHeadedWeight(free []int) error {
	t := e.t
	for _, word := range heading.Weight {
		if k := slices.IndexFunc(free, func(i int) bool { return heading.Fold(t.Header.Cell(i)) == word }); k >= 0 {
			e.weight = free[k]
			return nil
		}
	}
	columns := slices.DeleteFunc(free, func(i int) bool {
		name, c := t.Header.Cell(i), t.Column(i)
		if !c.Numeric() || heading.IsIndex(name) || heading.NoWeight.Within(name) {
			return true
		}
		return !heading.IsMeasure(name) && (heading.Place.Within(name) || i < e.pairs[0].to || isSignOrTime(c))
	})
	columns = rowio.Prefer(columns, func(i int) bool { return heading.IsMeasure(t.Header.Cell(i)) })
	columns = rowio.Prefer(columns, func(i int) bool { return heading.Combined.Within(t.Header.Cell(i)) })
	switch {
	case len(columns) == 1:
		e.weight, e.guessed = columns[0], true
	case len(columns) > 1 && e.opt.Threshold != 0:
		return e.Errorf(t.Header.Line, "the weights for the threshold could be in the column %s or %s; give `weight_column`", e.name(columns[0]), e.name(columns[1]))
	case len(columns) > 1:
		e.Notef(t.Header.Line, "the weights could be in the column %s or %s, so none are used; `weight_column` chooses", e.name(columns[0]), e.name(columns[1]))
	}
	return nil
}

// isSignOrTime reports whether a column holds the signs -1, 0 and 1, or a time:
// seconds since 1970, or a count that only ever rises from 0.
func isSignOrTime(c *rowio.Column) bool {
	const recent = 5e8 // in 1985
	if c.Kind != rowio.Integer {
		return false
	}
	least, most := slices.Min(c.Numbers), slices.Max(c.Numbers)
	isSign := least == -1 && most <= 1 && slices.Contains(c.Numbers, 0)
	isClock := least == 0 && most > 2 && len(c.Numbers) > 4 && slices.IsSorted(c.Numbers)
	return isSign || isClock || least > recent
}

var dictionaryWeight = regexp.MustCompile(`[{,]\s*['"]weight['"]:\s*(np\.\w+\()?([^,})\s]+)`)

// weightCell also finds the weight in what NetworkX writes: a b {'weight': 2}.
func (e *edgeList) weightCell() []byte {
	cell := e.t.Cell(e.weight)
	if len(cell) == 0 || cell[0] != '{' {
		return cell
	}
	if m := dictionaryWeight.FindSubmatch(bytes.Join(e.t.Cells[e.weight:], nil)); m != nil {
		return m[2]
	}
	return nil
}

// isWeightKey reports whether an edge's attribute of that name is its weight, in
// a format that names them. Where the user names none, it is one of the usual.
func (b *builder) isWeightKey(name string, usual ...string) bool {
	if b.opt.WeightColumn != "" {
		usual = []string{b.opt.WeightColumn}
	}
	return slices.ContainsFunc(usual, func(key string) bool { return strings.EqualFold(key, name) })
}
