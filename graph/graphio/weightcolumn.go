package graphio

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// findWeight returns the column of weights that goes with a pair, or -1. Under a
// header it is the one that is called the weight. Failing that, the numbers are narrowed
// to those headed as an amount or a score, and then to one that sums up the others.
func (e *edgeList) findWeight(t *rowio.Table, ends pair) (int, error) {
	if t.Header.Line == 0 {
		next := max(ends.from, ends.to) + 1 // by convention
		if e.splitsBy(next) {
			next++
		}
		c := t.Column(next)
		if c.Kinds[rowio.Integer]+c.Kinds[rowio.Number] > c.Present/2 && !isSignOrTime(c) || e.opt.Threshold != 0 && len(c.Numbers) > 0 {
			return next, nil
		}
		return -1, nil
	}
	free := t.Where(func(i int) bool {
		return !ends.has(i) && !e.splitsBy(i) && !slices.ContainsFunc(e.pairs, func(p pair) bool { return p.headed > 0 && p.has(i) })
	})
	for _, word := range heading.Weight {
		if k := slices.IndexFunc(free, func(i int) bool { return heading.Fold(t.Header.Cell(i)) == word }); k >= 0 {
			return free[k], nil
		}
	}
	columns := slices.DeleteFunc(free, func(i int) bool {
		name, c := t.Header.Cell(i), t.Column(i)
		if !c.Numeric() || heading.IsIndex(name) || heading.NoWeight.Within(name) {
			return true
		}
		return !heading.IsMeasure(name) && (heading.Place.Within(name) || i < ends.to || isSignOrTime(c))
	})
	columns = rowio.Prefer(columns, func(i int) bool { return heading.IsMeasure(t.Header.Cell(i)) })
	columns = rowio.Prefer(columns, func(i int) bool { return heading.Combined.Within(t.Header.Cell(i)) })
	switch {
	case len(columns) == 1:
		return columns[0], nil
	case len(columns) > 1 && e.opt.Threshold != 0:
		return -1, t.Errorf(t.Header.Line, "the weights for the threshold could be in the column %s or %s; give `weight_column`", e.name(columns[0]), e.name(columns[1]))
	case len(columns) > 1:
		t.Notef(t.Header.Line, "the weights could be in the column %s or %s, so none are used; choose one with `weight_column`", e.name(columns[0]), e.name(columns[1]))
	}
	return -1, nil
}

func (e *edgeList) guessesWeight() bool { return e.opt.WeightColumn == "" && e.channelColumns == nil }

// checkWeight refuses a pair that the whole file has chosen, if the weights that were
// read belong to the one that the sample suggested.
func (e *edgeList) checkWeight(sample *rowio.Table, ends pair) error {
	if !e.guessesWeight() {
		return nil
	} else if weight, err := e.findWeight(sample, ends); err != nil || weight == e.weight {
		return err
	}
	return e.Errorf(e.t.Header.Line, "the vertices seem to be in the %s, though the first rows suggest others; give `edge_columns`", e.ends(ends))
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
