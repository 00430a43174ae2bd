package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// maxListed is the most differences that a table lists one by one.
const maxListed = 24

// differenceTable shows the paired differences, or a digest if they are many. It
// is nil if there are none.
func (r *Report) differenceTable(differences []difference, complete bool) *tabular.Table {
	if len(differences) == 0 {
		return nil
	}
	t := r.newPairTable("Paired differences")
	between := filter(differences, func(d difference) bool { return !d.ofOneScheme() })
	if len(differences) > maxListed && len(between) > 0 && len(between) < len(differences) {
		differences = between
		t.Remarks = append(t.Remarks, "The differences between two settings of one scheme are in differences.csv.")
	}
	switch {
	case len(differences) <= maxListed:
		r.listDifferences(t, differences)
	case len(r.keys) == 0 || len(between) == 0:
		r.listDifferences(t, neighbours(differences))
		t.Remarks = append(t.Remarks, "Each row is compared with the next best one; differences.csv has every pair.")
	default:
		digestDifferences(t, differences)
		t.Remarks = append(t.Remarks, "The columns ahead and behind count the points of the sweep at which the scheme is better or worse by a paired t-test at the 5% level; differences.csv has every point.")
	}
	if !complete {
		t.Remarks = append(t.Remarks, fmt.Sprintf("Only the first %d pairs were computed.", maxDifferences))
	}
	return t
}

// commandTable sets each line of a user's program against the best other scheme on the
// same graphs. It is nil if there are no such pairs.
func (r *Report) commandTable() *tabular.Table {
	var differences []difference
	for _, group := range groupBy(filter(r.leads, hasOwnMAP), graphsOf) {
		for _, own := range filter(group, func(l Line) bool { return l.Row.IsCommand() }) {
			others := filter(group, func(l Line) bool { return canPair(own.Row, l.Row) })
			if len(others) == 0 {
				continue
			}
			best := slices.MaxFunc(others, func(a, b Line) int { return cmp.Compare(a.MAP, b.MAP) })
			if d := pair(&own, &best); d.n > 0 {
				differences = append(differences, d)
			}
		}
	}
	if len(differences) == 0 {
		return nil
	}
	t := r.newPairTable("Against the best other scheme")
	r.listDifferences(t, differences)
	return t
}

func (r *Report) newPairTable(title string) *tabular.Table {
	measure := "score"
	if len(r.leading) == 1 {
		measure = r.mainName(r.leading[0])
	}
	return &tabular.Table{
		Title:   r.marked(title),
		Columns: []tabular.Column{{Heading: "scenario"}, {Heading: "scheme"}, {Heading: "versus"}},
		Remarks: []string{"A difference is the " + measure + " of the first scheme minus that of the second, on the same graphs and seeds."},
	}
}

func (d difference) interval() string { return formatSigned(d.estimate, 4) }

// addPair adds a row for the schemes of d.
func addPair(t *tabular.Table, d difference, texts ...string) {
	row := tabular.Row{Cells: []tabular.Cell{t.Cell(d.first.Row.Scenario), schemeCell(t, *d.first), schemeCell(t, *d.second)}}
	row.Ruled = len(t.Rows) > 0 && t.Rows[len(t.Rows)-1].Cells[0].Text != d.first.Row.Scenario
	for _, text := range texts {
		row.Cells = append(row.Cells, t.Cell(text))
	}
	t.Rows = append(t.Rows, row)
}

func (r *Report) listDifferences(t *tabular.Table, differences []difference) {
	if len(r.leading) > 1 {
		t.Columns = append(t.Columns, tabular.Column{Heading: "measure"})
	}
	for _, heading := range append(slices.Clone(r.keys), "nMC", "difference"+interval) {
		t.Columns = append(t.Columns, tabular.Column{Heading: heading, Numeric: true})
	}
	for _, d := range differences {
		var texts []string
		if len(r.leading) > 1 {
			texts = append(texts, metricName(d.first.metric))
		}
		for _, key := range r.keys {
			first := shown(sweptValue(d.first.Row, key))
			second := shown(sweptValue(d.second.Row, key))
			if first != "" && second != "" && first != second {
				first += " versus " + second
			}
			texts = append(texts, cmp.Or(first, second))
		}
		addPair(t, d, append(texts, strconv.Itoa(d.n), d.interval())...)
	}
}

// neighbours ranks the lines on the same graphs by MAP, and pairs each with the next.
func neighbours(differences []difference) (kept []difference) {
	for _, scenario := range groupBy(differences, func(d difference) [2]string { return graphsOf(*d.first) }) {
		var lines []*Line
		for _, d := range scenario {
			lines = appendNew(appendNew(lines, d.first), d.second)
		}
		slices.SortStableFunc(lines, func(a, b *Line) int { return cmp.Compare(b.MAP, a.MAP) })
		for i := 1; i < len(lines); i++ {
			if d := pair(lines[i-1], lines[i]); d.n > 0 {
				kept = append(kept, d)
			}
		}
	}
	return kept
}

// digestDifferences gives one row to each pair of schemes in a sweep.
func digestDifferences(t *tabular.Table, differences []difference) {
	t.Columns = append(t.Columns, []tabular.Column{
		{Heading: "points", Numeric: true}, {Heading: "ahead", Numeric: true}, {Heading: "behind", Numeric: true},
		{Heading: "smallest" + interval, Numeric: true}, {Heading: "at"}, {Heading: "largest" + interval, Numeric: true}, {Heading: "at"},
	}...)
	byMean := func(a, b difference) int { return cmp.Compare(a.mean, b.mean) }
	for _, points := range groupBy(differences, func(d difference) [3]string {
		return [3]string{d.first.Row.Scenario, d.first.Row.Scheme, d.second.Row.Scheme}
	}) {
		ahead := filter(points, difference.isAhead)
		behind := filter(points, difference.isBehind)
		least := slices.MinFunc(points, byMean)
		greatest := slices.MaxFunc(points, byMean)
		addPair(t, points[0], strconv.Itoa(len(points)), strconv.Itoa(len(ahead)), strconv.Itoa(len(behind)),
			least.interval(), describe("", least.point()), greatest.interval(), describe("", greatest.point()))
	}
}
