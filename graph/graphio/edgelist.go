package graphio

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// edgeColumns says where the rows of an edge list keep what.
type edgeColumns struct {
	from, to int
	weight   int // -1 if there is none
	width    int // of a full row
	header   row
}

func (b *builder) readEdgeList(t *table) error {
	b.format = "edge list"
	c, err := b.findEdgeColumns(t)
	if err != nil {
		return err
	}
	var first row
	if len(t.sample) > 0 && c.header.line == 0 && b.opt.Header == "" {
		first = t.sample[0]
	}
	var (
		names = newInterner()
		lone  tally
		short bool // a row has had fewer cells than a full one
	)
	for t.scan() {
		cells := t.cells
		if len(cells) < c.width {
			if t.open && !short && b.entries > 0 {
				return b.errorf(t.line, "the last row has %s where the others have %d, and no line end; the file looks cut off", plural(len(cells), "column", "columns"), c.width)
			}
			short = true
		}
		u, v := cellAt(cells, c.from), cellAt(cells, c.to)
		switch {
		case c.header.line > 0 && string(u) == c.header.cell(c.from) && string(v) == c.header.cell(c.to):
			b.notef(t.line, "skipped a repeat of the header")
		case len(u) == 0 || len(v) == 0:
			if err := b.checkLone(t, c, lone.count); err != nil {
				return err
			}
			lone.add(t.line)
			names.add(u, u, false)
		case len(cells) > c.width && (c.weight < 0 || t.delimiter != byBlanks && c.header.line > 0) && usedWidth(cells) > c.width:
			return b.errorf(t.line, "%d columns where the other rows have %d; put a name that holds the delimiter in quotes", usedWidth(cells), c.width)
		default:
			ok, err := b.keep(t.line, c.weightOf(cells))
			if err != nil {
				return err
			}
			names.add(u, v, ok)
		}
		if names.full() {
			names.flush(b.link)
			if err := b.checkOrder(t.line, names.count()); err != nil {
				return err
			}
		}
	}
	names.flush(b.link)
	b.names = names.strings()
	b.noteTally(lone, "a name alone is read as a vertex, with no edge")
	b.doubtFirstRow(first)
	shortenFloats(b.names)
	b.doubtNames()
	return t.close()
}

func cellAt(cells [][]byte, i int) []byte {
	if uint(i) < uint(len(cells)) {
		return cells[i]
	}
	return nil
}

// checkLone refuses a row with one end unless it plainly names an isolated vertex.
func (b *builder) checkLone(t *table, c edgeColumns, earlier int) error {
	name := cellAt(t.cells, c.from)
	switch {
	case t.open && earlier == 0 && b.entries > 0:
		return b.errorf(t.line, "the last row has one vertex and no line end; the file looks cut off")
	case len(name) == 0 || usedWidth(t.cells) > c.from+1:
		return b.errorf(t.line, "the edge %v lacks one of its two vertices", t.row())
	case len(t.cells) == 1 && bytes.ContainsAny(name, " \t,;|"):
		return b.errorf(t.line, "%s is not two vertices parted by %q, as the other rows are", show(name), t.delimiter)
	}
	return nil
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

// findEdgeColumns takes the title and the header off the sample.
func (b *builder) findEdgeColumns(t *table) (edgeColumns, error) {
	c := edgeColumns{from: 0, to: 1, weight: -1}
	at := -1
	if b.opt.Header != "no" {
		at = namedEdgeHeader(t.sample)
	}
	if at < 0 {
		t.dropTitle(countTitle(t.sample))
		at = slices.IndexFunc(t.sample, func(r row) bool { return r.width() >= 2 })
		if at < 0 {
			return c, b.errorf(t.sample[0].line, "no row has two vertices parted by spaces, tabs, commas or semicolons, so this is not an edge list")
		}
		if b.opt.Header == "no" || b.opt.Header == "" && (at > maxTitle || !unlikeTheRest(t.sample[at], t.sample[at+1:])) {
			at = -1
		} else if b.opt.Header == "" {
			b.notef(t.sample[at].line, "took %v as a header; if it is an edge, give --header no", t.sample[at])
		}
	}
	if at >= 0 {
		t.dropTitle(at)
		c.header, t.sample = t.sample[0], t.sample[1:]
	}
	c.width = max(2, usualWidth(t.sample))
	if at < 0 {
		if b.opt.Format == "" && isRagged(t.sample) {
			return c, b.errorf(t.sample[0].line, "the rows have many lengths, as in an adjacency list or a triangular matrix, which are not supported; if each row is one edge, give --format edgelist")
		}
		if isWeightColumn(t.sample, 2) {
			c.weight = 2
		}
		if c.width > max(2, c.weight+1) && !strings.HasPrefix(t.sample[0].cell(2), "{") {
			b.notef(0, "with no header, columns 1 and 2 are taken as the vertices, and columns after %d are ignored", max(2, c.weight+1))
		}
		return c, nil
	}
	// R's write.table gives the column of row numbers no header cell.
	if c.width == len(c.header.cells)+1 && countsRows(t.sample, 0) {
		c.header.cells = slices.Insert(c.header.cells, 0, "")
	}
	c.width = max(c.width, c.header.width())
	from, to := slices.IndexFunc(c.header.cells, sourceWords.hasEnd), slices.IndexFunc(c.header.cells, targetWords.hasEnd)
	isPeriod := from > 1 && to > 1 && fold(c.header.cell(from)) == "start"
	if from >= 0 && to >= 0 && !isPeriod {
		c.from, c.to = min(from, to), max(from, to)
	} else if pair := findNamePair(c.header, t.sample); pair >= 0 && (pair < 2 || otherWords.has(c.header.cell(1))) {
		c.from, c.to = pair, pair+1
	} else if c.width > 2 {
		if isIndexHeader(c.header.cell(0)) || otherWords.has(c.header.cell(0)) && !weightWords.has(c.header.cell(2)) && countsRows(t.sample, 0) {
			c.from, c.to = 1, 2
		}
		b.notef(c.header.line, "took the columns %s and %s as the vertices; to choose others, head them source and target", show(c.header.cell(c.from)), show(c.header.cell(c.to)))
	}
	c.weight = b.findWeightColumn(c, t.sample)
	return c, nil
}

func (b *builder) findWeightColumn(c edgeColumns, rows []row) int {
	for _, word := range weightWords {
		if i := slices.IndexFunc(c.header.cells, func(cell string) bool { return fold(cell) == word }); i >= 0 && i != c.from && i != c.to {
			return i
		}
	}
	for i := c.to + 1; i < len(c.header.cells); i++ {
		if name := c.header.cells[i]; !otherWords.has(name) && isWeightColumn(rows, i) {
			b.notef(c.header.line, "took the column %s as the weights", show(name))
			return i
		}
	}
	return -1
}

func isRagged(rows []row) bool {
	widths := make(map[int]bool)
	for _, r := range rows {
		if !strings.HasPrefix(r.cell(2), "{") {
			widths[r.width()] = true
		}
	}
	return len(widths) > 3
}

// isWeightColumn reports whether most values in column i are numbers.
func isWeightColumn(rows []row, i int) bool {
	lead := 0
	for _, r := range rows {
		if cell := r.cell(i); isNumber(cell) || strings.HasPrefix(cell, "{") {
			lead += 2
		} else if !isMissing(cell) {
			lead--
		}
	}
	return lead > 0
}
