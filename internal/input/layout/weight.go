package layout

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func newWeight(t *rowio.Table, i int) Weight {
	return Weight{Column: Column{i, t.Names(i)[0]}, Scores: heading.Score.Within(t.Header.Cell(i)), Grouped: t.Column(i).GroupsThousands()}
}

// findWeight settles the one column of weights, if there is to be one.
func (g *guess) findWeight(t *rowio.Table, ends pair) (err error) {
	i, isGuess := g.l.Weight.Index, false
	free := t.Where(func(i int) bool { return !ends.has(i) && !g.splitsBy(i) })
	switch {
	case i != None, g.l.NoWeights, g.l.Weights != nil:
	case t.Header.Line == 0:
		i = g.weightByPlace(t, ends, free)
		isGuess = i < max(ends.from, ends.to)
	default:
		i, err = g.weightByHeader(t, ends, free)
		isGuess = !heading.Weight.Has(t.Header.Cell(i))
	}
	if i == None {
		return err
	}
	g.l.Weight = newWeight(t, i)
	g.l.Weight.Guessed = isGuess || g.l.Format.Name == "konect" // where a rating or a sign of 0 is an edge too
	if g.l.Weight.Grouped {
		g.Notef(0, "the commas in the weights are read as grouping thousands")
	}
	return nil
}

// weightByPlace returns the numbers that follow the ends. Failing those, it returns the only
// other column of numbers, if that holds fractions, or is the middle one of three and repeats.
func (g *guess) weightByPlace(t *rowio.Table, ends pair, free []int) int {
	isWeight := func(i int) bool {
		c := t.Column(i)
		return c.Kinds[rowio.Integer]+c.Kinds[rowio.Number] > c.Present/2 && !isSignOrTime(c)
	}
	next := max(ends.from, ends.to) + 1
	if g.splitsBy(next) {
		next++
	}
	if isWeight(next) || g.Threshold && len(t.Column(next).Numbers) > 0 {
		return next
	}
	others := rowio.Filter(free, isWeight)
	if len(others) == 1 && (t.Width() == 3 && others[0] == 1 && !t.Column(1).Unique() || t.Column(others[0]).Kind == rowio.Number) {
		return others[0]
	}
	return None
}

// weightByHeader returns the column that is called the weight. Failing that, the numbers are narrowed
// to those headed as an amount or a score, and then to one that sums up the others.
func (g *guess) weightByHeader(t *rowio.Table, ends pair, free []int) (int, error) {
	for _, word := range heading.Weight {
		if k := slices.IndexFunc(free, func(i int) bool { return heading.Fold(t.Header.Cell(i)) == word }); k >= 0 {
			return free[k], nil
		}
	}
	isEnd := func(i int) bool { // of another pair, such as the ids beside the symbols
		return slices.ContainsFunc(free[:min(len(free), widest)], func(j int) bool {
			return j != i && !t.Column(i).IsMeasure() && max(headedPoints(t.Header, i, j), headedPoints(t.Header, j, i)) > 0
		})
	}
	columns := rowio.Filter(free, func(i int) bool {
		name := t.Header.Cell(i)
		c := t.Column(i)
		if !c.Numeric() || heading.IsIndex(name) || heading.NoWeight.Within(name) || isEnd(i) {
			return false
		}
		isBefore := i < ends.to && (i < ends.from || c.Kind != rowio.Number)
		return heading.IsMeasure(name) || !heading.Place.Within(name) && !isBefore && !isSignOrTime(c)
	})
	columns = rowio.Prefer(columns, func(i int) bool { return heading.IsMeasure(t.Header.Cell(i)) })
	columns = rowio.Prefer(columns, func(i int) bool { return heading.Combined.Within(t.Header.Cell(i)) })
	switch {
	case len(columns) == 1:
		return columns[0], nil
	case len(columns) > 1 && g.Threshold:
		return None, g.Errorf(t.Header.Line, "the weights for the threshold could be in the column %s or %s; give `weight_column`", ColumnName(t, columns[0]), ColumnName(t, columns[1]))
	case len(columns) > 1:
		g.Notef(t.Header.Line, "the weights could be in the column %s or %s, so none are used; choose one with `weight_column`", ColumnName(t, columns[0]), ColumnName(t, columns[1]))
	}
	return None, nil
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
