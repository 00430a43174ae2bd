package graphio

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// edgeColumns says where the rows of an edge list keep what.
type edgeColumns struct {
	header rowio.Row // line 0 if there is none
	width  int       // of a full row
	// pairs are the columns that may hold the two ends, the likeliest first.
	pairs  []columnPair
	weight int // -1 if there is none
}

// columnPair is two columns from 0. They are the same if one cell holds both ends.
type columnPair struct {
	from, to int
	// usual marks a pair that is plainly headed as the ends, as source and target are.
	usual bool
}

// maxPairs bounds the pairs that are read side by side.
const maxPairs = 8

// name calls column i by its header, or else its number.
func (c *edgeColumns) name(i int) string {
	if cell := c.header.Cell(i); cell != "" {
		return rowio.Show(cell)
	}
	return strconv.Itoa(i + 1)
}

// findEdgeColumns takes the title and the header off the sample.
func (b *builder) findEdgeColumns(t *rowio.Table) (c *edgeColumns, err error) {
	c = new(edgeColumns)
	if c.header, err = b.takeHeader(t); err != nil {
		return nil, err
	}
	c.width = max(2, rowio.UsualWidth(t.Sample))
	// R's write.table gives the column of row numbers no header cell.
	if c.header.Line > 0 && c.width == len(c.header.Cells)+1 && rowio.CountsRows(t.Sample, 0) {
		c.header.Cells = slices.Insert(c.header.Cells, 0, "")
	}
	c.width = max(c.width, c.header.Width())
	if c.header.Line == 0 && b.opt.Format == "" && b.opt.EdgeColumns[0] == "" && isRagged(t.Sample) {
		return nil, b.Errorf(t.Sample[0].Line, "the rows have many lengths; give `format = adjlist` if this is an adjacency list, or `format = edgelist` if each row is one edge. A triangular matrix is not supported")
	}
	if b.opt.EdgeColumns[0] != "" {
		err = b.givenPair(c)
	} else {
		c.findPairs(t.Sample)
	}
	if err != nil {
		return nil, err
	}
	return c, b.findWeightColumn(c, t.Sample)
}

func (b *builder) givenPair(c *edgeColumns) error {
	var ends [2]int
	for i, name := range b.opt.EdgeColumns {
		var err error
		if ends[i], err = rowio.FindColumn(c.header, c.width, name); err != nil {
			return b.Errorf(c.header.Line, "`edge_columns`: %w", err)
		}
	}
	if ends[0] == ends[1] {
		return b.Errorf(c.header.Line, "`edge_columns` names the column %s twice; give two columns", c.name(ends[0]))
	}
	c.pairs = []columnPair{{from: ends[0], to: ends[1]}}
	return nil
}

// findPairs lists the pairs that the header names or, if it names none, those that
// the rows suggest.
func (c *edgeColumns) findPairs(rows []rowio.Row) {
	if c.pairs = headedPairs(c.header, rows); len(c.pairs) > 0 {
		return
	}
	if i := slices.IndexFunc(rowio.Columns(c.width), func(i int) bool { return holdsBothEnds(rows, i) }); i >= 0 {
		c.pairs = []columnPair{{from: i, to: i}}
		return
	}
	first := 0
	if h := c.header; h.Line > 0 && c.width > 2 &&
		(heading.IsIndex(h.Cell(0)) || heading.Other.Has(h.Cell(0)) && !heading.Weight.Has(h.Cell(2)) && rowio.CountsRows(rows, 0)) {
		first = 1
	}
	c.pairs = []columnPair{{from: first, to: first + 1, usual: true}}
	if c.width > first+2 && (heading.Relation.Has(c.header.Cell(first+1)) || isRelation(rows, first+1)) {
		c.pairs[0].to++
	}
	// Other columns of words are a pair if they share some, and the seeds may pick them.
	const widest = 50
	for i := range min(c.width, widest) {
		for j := i + 1; j < min(c.width, widest) && len(c.pairs) < maxPairs && isWordColumn(rows, i); j++ {
			if (i != c.pairs[0].from || j != c.pairs[0].to) && isWordColumn(rows, j) && shared(rows, i, j) > 0 {
				c.pairs = append(c.pairs, columnPair{from: i, to: j})
			}
		}
	}
}

// headedPairs returns the pairs of columns that a header calls the ends of an edge.
func headedPairs(header rowio.Row, below []rowio.Row) (pairs []columnPair) {
	add := func(p columnPair) {
		if len(pairs) < maxPairs && !slices.ContainsFunc(pairs, func(q columnPair) bool { return q.from == p.from && q.to == p.to }) {
			pairs = append(pairs, p)
		}
	}
	from, to := slices.IndexFunc(header.Cells, heading.Source.HasEnd), slices.IndexFunc(header.Cells, heading.Target.HasEnd)
	if isPeriod := from > 1 && to > 1 && heading.Fold(header.Cell(from)) == "start"; from >= 0 && to >= 0 && !isPeriod {
		add(columnPair{from, to, true})
	}
	if at := findNamePair(header, below); at >= 0 && (at < 2 || heading.Other.Has(header.Cell(1))) {
		add(columnPair{at, at + 1, len(pairs) == 0 && (len(header.Cell(at)) == 1 || heading.Entity.Within(header.Cell(at)))})
	}
	const widest = 200 // of a header; the work is quadratic
	for i, a := range header.Cells[:min(len(header.Cells), widest)] {
		for j, b := range header.Cells[:min(len(header.Cells), widest)] {
			stem, ok := heading.Pairs(a, b)
			if ok && stem != "" && !heading.Place.Within(stem) && !heading.Count.Within(stem) && !heading.Score.Within(stem) && isHeaderStem(a, stem, below, i, j) {
				add(columnPair{from: i, to: j})
			}
		}
	}
	return pairs
}

// holdsBothEnds reports whether column i is Cytoscape's name of an edge: A (pp) B.
func holdsBothEnds(rows []rowio.Row, i int) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(r rowio.Row) bool { return !bothEnds.MatchString(r.Cell(i)) })
}

var bothEnds = regexp.MustCompile(`^(.+) \([^()]*\) (.+)$`)

// isRelation reports whether column i says how its neighbours are related: it has
// few words, and none that names a vertex in the columns beside it.
func isRelation(rows []rowio.Row, i int) bool {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r rowio.Row) bool { return r.Width() <= i })
	if len(rows) == 0 || !isWordColumn(rows, i) || shared(rows, i-1, i) > 0 || shared(rows, i, i+1) > 0 ||
		slices.ContainsFunc(rows, func(r rowio.Row) bool { return r.Cell(i+1) == "" || r.Cell(i + 1)[0] == '{' }) {
		return false
	}
	kinds, subjects, objects := distinct(rows, i), distinct(rows, i-1), distinct(rows, i+1)
	switch {
	case !slices.ContainsFunc(rows, func(r rowio.Row) bool { return !heading.Relation.Has(r.Cell(i)) }):
		return true
	case isWordColumn(rows, i+1):
		return shared(rows, i-1, i+1) > 0 || kinds == 1 && objects > 1
	}
	// Small whole numbers can be weights and ids alike, so they must agree widely.
	return kinds < objects && 2*shared(rows, i-1, i+1) >= max(subjects, objects)
}

// isWordColumn reports whether most of the values in column i are no numbers.
func isWordColumn(rows []rowio.Row, i int) bool {
	return !isNumberColumn(rows, i) && slices.ContainsFunc(rows, func(r rowio.Row) bool { return !rowio.IsMissing(r.Cell(i)) })
}

func distinct(rows []rowio.Row, i int) int { return rowio.CountDistinct(rowio.CellsOf(rows, i)) }

// shared counts the values that columns i and j have in common.
func shared(rows []rowio.Row, i, j int) int {
	a, b := slices.DeleteFunc(rowio.CellsOf(rows, i), rowio.IsMissing), slices.DeleteFunc(rowio.CellsOf(rows, j), rowio.IsMissing)
	return rowio.CountDistinct(a) + rowio.CountDistinct(b) - rowio.CountDistinct(append(a, b...))
}

func isRagged(rows []rowio.Row) bool {
	widths := make(map[int]bool)
	for _, r := range rows {
		if !strings.HasPrefix(r.Cell(2), "{") {
			widths[r.Width()] = true
		}
	}
	return len(widths) > 3
}
