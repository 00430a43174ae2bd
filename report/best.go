package report

import (
	"cmp"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// standing is the sign of a line among those on the same graphs, or "" if it is behind or cannot be tested.
type standing string

const (
	bestRow  standing = "*"
	nearBest standing = "≈"
)

const whatSignsMean = "* marks the best of the rows that saw the same graphs, and ≈ each row that a paired t-test cannot tell from it " +
	"at the 5% level, with no correction for multiple comparisons."

// markBest sets the standings of the lines. It takes two independent replicates to test a line.
func (r *Report) markBest() {
	var tested []int
	for i, l := range r.leads {
		if hasOwnMAP(l) && l.units > 1 {
			tested = append(tested, i)
		}
	}
	for _, group := range groupBy(tested, func(i int) [2]string { return graphsOf(r.leads[i]) }) {
		best := &r.leads[slices.MaxFunc(group, func(i, j int) int { return cmp.Compare(r.leads[i].MAP, r.leads[j].MAP) })]
		for _, i := range group {
			switch l := &r.leads[i]; {
			case len(group) == 1:
			case l.MAP == best.MAP:
				l.standing = bestRow
			case !pair(best, l).isAhead():
				l.standing = nearBest
			}
			r.Lines[i].standing = r.leads[i].standing
		}
	}
}

// marking gives the cells of a column their signs, in the rows that are compared by its metric.
func (r *Report) marking(metric string, q quantity) quantity {
	plain := q.cell
	q.cell = func(t *tabular.Table, l Line) tabular.Cell {
		if l.Row.Metric == metric || l.Row.Metric == "" && r.matches && metric == ranking.PairsFound {
			return l.standing.on(plain(t, l))
		}
		return plain(t, l)
	}
	return q
}

func (s standing) on(c tabular.Cell) tabular.Cell {
	c.Sign = string(s)
	return c
}

// explainSigns adds the line that says what they mean, if the table has any.
func explainSigns(t *tabular.Table) {
	for _, row := range t.Rows {
		if slices.ContainsFunc(row.Cells, func(c tabular.Cell) bool { return c.Sign != "" }) {
			t.Remarks = append(t.Remarks, whatSignsMean)
			return
		}
	}
}
