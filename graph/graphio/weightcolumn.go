package graphio

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// findWeightColumn sets c.weight. A column that the user or the header does not
// call the weight is a guess, and its zeros then drop no edge.
func (b *builder) findWeightColumn(c *edgeColumns, rows []rowio.Row) (err error) {
	c.weight = -1
	free := slices.DeleteFunc(rowio.Columns(c.width), func(i int) bool {
		return slices.ContainsFunc(c.pairs, func(p columnPair) bool { return i == p.from || i == p.to })
	})
	switch name := b.opt.WeightColumn; {
	case strings.EqualFold(name, "none"):
	case name != "":
		if c.weight, err = rowio.FindColumn(c.header, c.width, name); err != nil {
			return b.Errorf(c.header.Line, "`weight_column`: %w", err)
		}
	case c.header.Line == 0:
		// By convention the weight follows the vertices.
		next := c.pairs[0].to + 1
		if isNumberColumn(rows, next) && (b.opt.Threshold != 0 || !isFlagOrTime(rows, next)) {
			c.weight = next
		}
	default:
		c.weight = calledWeight(c.header, free)
		if c.weight < 0 {
			err = b.guessWeightColumn(c, rows, free)
		}
	}
	b.scores = c.weight >= 0 && heading.Score.Within(c.header.Cell(c.weight))
	return err
}

// calledWeight returns the column among free whose header is a plain word for weight, or -1.
func calledWeight(header rowio.Row, free []int) int {
	for _, word := range heading.Weight {
		if at := slices.IndexFunc(free, func(i int) bool { return heading.Fold(header.Cell(i)) == word }); at >= 0 {
			return free[at]
		}
	}
	return -1
}

// guessWeightColumn narrows the columns of numbers to those headed as an amount
// or a score, and then to one that sums up the others.
func (b *builder) guessWeightColumn(c *edgeColumns, rows []rowio.Row, free []int) error {
	measures := func(name string) bool { return heading.Count.Within(name) || heading.Score.Within(name) }
	columns := slices.DeleteFunc(free, func(i int) bool {
		name := c.header.Cell(i)
		return !isNumberColumn(rows, i) || isBoolean(rows, i) || heading.IsIndex(name) || heading.NoWeight.Within(name) ||
			!measures(name) && (heading.Place.Within(name) || i < c.pairs[0].to || isFlagOrTime(rows, i))
	})
	for _, is := range []func(string) bool{measures, heading.Combined.Within} {
		if left := slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return !is(c.header.Cell(i)) }); len(left) > 0 {
			columns = left
		}
	}
	switch {
	case len(columns) == 1:
		c.weight, b.guessed = columns[0], true
	case len(columns) > 1 && b.opt.Threshold != 0:
		return b.Errorf(c.header.Line, "the weights for the threshold could be in the column %s or %s; give `weight_column`", c.name(columns[0]), c.name(columns[1]))
	case len(columns) > 1:
		b.Notef(c.header.Line, "the weights could be in the column %s or %s, so none are used; `weight_column` chooses", c.name(columns[0]), c.name(columns[1]))
	}
	return nil
}

// isNumberColumn reports whether most values in column i are numbers.
func isNumberColumn(rows []rowio.Row, i int) bool {
	lead := 0
	for _, r := range rows {
		if cell := r.Cell(i); rowio.IsNumber(cell) || strings.HasPrefix(cell, "{") {
			lead += 2
		} else if !rowio.IsMissing(cell) {
			lead--
		}
	}
	return lead > 0
}

func isBoolean(rows []rowio.Row, i int) bool {
	return slices.ContainsFunc(rows, func(r rowio.Row) bool {
		return strings.EqualFold(r.Cell(i), "true") || strings.EqualFold(r.Cell(i), "false")
	})
}

// isFlagOrTime reports whether column i holds true and false, the signs -1, 0 and
// 1, or a time: seconds since 1970, or a count that only ever rises from 0.
func isFlagOrTime(rows []rowio.Row, i int) bool {
	const recent = 5e8 // in 1985
	var values []float64
	for _, r := range rows {
		if x, ok := rowio.ParseNumber([]byte(r.Cell(i))); ok {
			values = append(values, x)
		}
	}
	if len(values) == 0 || slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) }) {
		return false
	}
	least, most := slices.Min(values), slices.Max(values)
	return isBoolean(rows, i) || least == -1 && most <= 1 && slices.Contains(values, 0) ||
		least > recent || least == 0 && most > 2 && len(values) > 4 && slices.IsSorted(values)
}

// weightOf also finds the weight in what NetworkX writes: a b {'weight': 2}.
func (c *edgeColumns) weightOf(cells [][]byte) []byte {
	cell := cellAt(cells, c.weight)
	if len(cell) == 0 || cell[0] != '{' {
		return cell
	}
	if m := dictionaryWeight.FindSubmatch(bytes.Join(cells[c.weight:], nil)); m != nil {
		return m[2]
	}
	return nil
}

var dictionaryWeight = regexp.MustCompile(`[{,]\s*['"]weight['"]:\s*(np\.\w+\()?([^,})\s]+)`)

// isWeightKey reports whether an edge's attribute of that name is its weight, in
// a format that names them. Where the user names none, it is one of the usual.
func (b *builder) isWeightKey(name string, usual ...string) bool {
	if b.opt.WeightColumn != "" {
		usual = []string{b.opt.WeightColumn}
	}
	return slices.ContainsFunc(usual, func(key string) bool { return strings.EqualFold(key, name) })
}
