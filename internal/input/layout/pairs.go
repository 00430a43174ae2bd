package layout

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// findEnds returns the pair of columns that holds the ends of the edges, among those that are
// not taken. If the sample leaves rivals, it is made longer, and the seeds or labels count too.
func (g *guess) findEnds(t *rowio.Table, isTaken func(column int) bool, known *List) (pair, error) {
	pairs := findPairs(t, isTaken, known)
	if both := bothEndsColumn(t.Sample); both >= 0 && (len(pairs) == 0 || pairs[0].headed == 0) {
		return pair{from: both, to: both}, nil
	}
	switch len(pairs) {
	case 0:
		return pair{}, g.Errorf(firstLine(t), "no two columns hold names, as fractions, dates and flags are none; if two are the vertices all the same, give `edge_columns`")
	case 1:
		return pairs[0], nil
	}
	g.table.Grow()
	rows := g.l.Body(g.table).Sample
	count(pairs, rows, known, g.table.Complete)
	rank(pairs)
	best := pairs[0]
	for _, p := range pairs[1:] {
		// Ids and symbols of the same vertices are as good as each other, until seeds need one.
		alternative := best.known == 0 && min(best.headed, p.headed) > 0 && p.disjoint(best)
		if p.contradicts(best) || best.score-p.score < leastLead && !alternative && !sameGraph(rows, best, p) {
			return best, g.Errorf(t.Header.Line, "the vertices could be in the %s or the %s; give `edge_columns = %s` or `edge_columns = %s`",
				best.describe(t), p.describe(t), best.setting(), p.setting())
		}
	}
	return best, nil
}

func firstLine(t *rowio.Table) int { return cmp.Or(t.Header.Line, t.Sample[0].Line) }

func (p pair) describe(t *rowio.Table) string {
	if p.from == p.to {
		return "column " + ColumnName(t, p.from)
	}
	return "columns " + ColumnName(t, p.from) + " and " + ColumnName(t, p.to)
}

func (p pair) setting() string { return fmt.Sprintf("%d,%d", p.from+1, p.to+1) }

var bothEnds = regexp.MustCompile(`^(.+) \([^()]*\) (.+)$`)

// CutEnds splits one of Cytoscape's names for edges, A (relation) B.
func CutEnds(cell []byte) (from, to []byte, ok bool) {
	m := bothEnds.FindSubmatch(cell)
	if m == nil {
		return nil, nil, false
	}
	return m[1], m[2], true
}

// bothEndsColumn returns the column of such names, or None.
func bothEndsColumn(rows []rowio.Row) int {
	return slices.IndexFunc(rowio.Columns(rowio.UsualWidth(rows)), func(i int) bool {
		return rowio.All(rows, func(r rowio.Row) bool { return bothEnds.MatchString(r.Cell(i)) })
	})
}

// findPairs returns the pairs of columns that the sample leaves in doubt, the best first.
func findPairs(t *rowio.Table, isTaken func(column int) bool, list *List) (pairs []pair) {
	columns := slices.DeleteFunc(rowio.Columns(min(2*widest, max(2, t.Width()))), isTaken)
	first := rowio.Prefer(columns, func(i int) bool { return objections(t, i) == 0 && (i != 1 || !isRelation(t)) })
	if len(first) < 2 {
		first = columns
	}
	// Which seeds are in the start of a file is chance, so they count only if the sample is all of it.
	seeds := map[int]*rowio.Column{}
	for _, i := range columns {
		seeds[i] = rowio.NewColumn(slices.DeleteFunc(rowio.CellsOf(t.Sample, i), func(name string) bool {
			return list == nil || !t.Complete || len(columns) == 2 || list.columnsWith(name) == 0
		}))
	}
	for k, i := range columns {
		for _, j := range columns[k+1:] {
			if p, ok := newPair(t, i, j, i == first[0] && j == first[1]); ok {
				p.known = seeds[i].Distinct() + seeds[j].Distinct() - seeds[i].Shared(seeds[j])
				pairs = append(pairs, p)
			}
		}
	}
	if len(pairs) == 0 {
		return nil
	}
	rank(pairs)
	// Counting a column costs time, so a pair that is plainly headed leaves few rivals.
	best := pairs[0]
	used := map[int]bool{}
	isPlain := best.headed > 0 && best.against == 0
	isSound := best.shares() && best.fewer() > fewNames
	return slices.DeleteFunc(pairs, func(p pair) bool {
		isWeak := p.headed == 0 && !p.shares()
		isRead := used[p.from] && used[p.to]
		if isPlain && isWeak && (isSound || p.against > 0) {
			return true
		} else if !isRead && len(used)+2 > maxCandidates {
			return true
		}
		used[p.from], used[p.to] = true, true
		return false
	})
}

// count sets the facts about the names of each pair from some rows, which may be the whole table.
func count(pairs []pair, rows []rowio.Row, known *List, complete bool) {
	c := newCensus(pairs, rows)
	seeds := known.among(c.names, strings.ToLower)
	// The seeds may come further down. Ids and symbols still differ in what is left without their digits.
	byShape := len(seeds) == 0 && !complete
	if byShape {
		seeds = known.among(c.names, withoutDigits)
	}
	for k := range pairs {
		p := &pairs[k]
		i, j := c.bits[p.from], c.bits[p.to]
		p.present = [2]int{c.present[p.from], c.present[p.to]}
		p.distinct = [2]int{c.with(i), c.with(j)}
		p.shared = c.with(i | j)
		if !byShape || p.headed > 0 {
			p.known = mostListed(seeds, i|j)
		}
	}
}

func withoutDigits(name string) string {
	return strings.ToLower(strings.Join(strings.FieldsFunc(name, unicode.IsDigit), ""))
}

// census says in which of some columns each name occurs. Sets of columns are sets of bits.
type census struct {
	bits    map[int]uint32
	present map[int]int
	names   map[string]uint32
	sizes   map[uint32]int // how many names are in exactly each set
}

func newCensus(pairs []pair, rows []rowio.Row) census {
	c := census{map[int]uint32{}, map[int]int{}, map[string]uint32{}, map[uint32]int{}}
	for _, p := range pairs {
		for _, i := range []int{p.from, p.to} {
			c.bits[i] = cmp.Or(c.bits[i], 1<<len(c.bits))
		}
	}
	for i, bit := range c.bits {
		present := 0
		for _, r := range rows {
			if !r.Lacks(i) {
				present++
				c.names[rowio.ID(r.Cell(i))] |= bit
			}
		}
		c.present[i] = present
	}
	for _, columns := range c.names {
		c.sizes[columns]++
	}
	return c
}

// with counts the names that are in all of some columns.
func (c census) with(columns uint32) (count int) {
	for set, size := range c.sizes {
		if set&columns == columns {
			count += size
		}
	}
	return count
}

// sameGraph reports whether two pairs give the same edges, if perhaps under other names.
func sameGraph(rows []rowio.Row, p, q pair) bool {
	forth, back := map[string]string{}, map[string]string{}
	agree := func(a, b string) bool {
		if _, seen := forth[a]; !seen && back[b] == "" {
			forth[a], back[b] = b, a
		}
		return forth[a] == b && back[b] == a
	}
	return rowio.All(rows, func(r rowio.Row) bool {
		return agree(r.Cell(p.from), r.Cell(q.from)) && agree(r.Cell(p.to), r.Cell(q.to))
	})
}
