package graphio

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{
		name: "edgelist", title: "edge list", rank: 0,
		readTable: (*builder).readEdgeList, write: writeEdgeList,
	})
}

// edgeColumns says where the rows of an edge list keep what.
type edgeColumns struct {
	from, to int
	weight   int // -1 if there is none
	width    int // of a full row
	header   rowio.Row
}

func (b *builder) readEdgeList(t *rowio.Table) error {
	c, err := b.findEdgeColumns(t)
	if err != nil {
		return err
	}
	var first rowio.Row
	if len(t.Sample) > 0 && c.header.Line == 0 && b.opt.Header == "" {
		first = t.Sample[0]
	}
	var (
		names = newInterner()
		lone  rowio.Tally
		short bool // a row has had fewer cells than a full one
	)
	for t.Scan() {
		cells := t.Cells
		if len(cells) < c.width {
			if t.Open && !short && b.entries > 0 {
				return b.Errorf(t.Line, "the last row has %s where the others have %d, and no line end; the file looks cut off", rowio.Plural(len(cells), "column", "columns"), c.width)
			}
			short = true
		}
		u, v := cellAt(cells, c.from), cellAt(cells, c.to)
		switch {
		case c.header.Line > 0 && string(u) == c.header.Cell(c.from) && string(v) == c.header.Cell(c.to):
			b.Notef(t.Line, "skipped a repeat of the header")
		case len(u) == 0 || len(v) == 0:
			if err := b.checkLone(t, c, lone.Count); err != nil {
				return err
			}
			lone.Add(t.Line)
			names.add(u, u, false)
		case len(cells) > c.width && (c.weight < 0 || t.Delimiter != rowio.ByBlanks && c.header.Line > 0) && rowio.UsedWidth(cells) > c.width:
			return b.Errorf(t.Line, "%d columns where the other rows have %d; put a name that holds the delimiter in quotes", rowio.UsedWidth(cells), c.width)
		default:
			ok, err := b.keep(t.Line, c.weightOf(cells))
			if err != nil {
				return err
			}
			names.add(u, v, ok)
		}
		if names.full() {
			names.flush(b.link)
			if err := b.checkOrder(t.Line, names.count()); err != nil {
				return err
			}
		}
	}
	names.flush(b.link)
	b.names = names.strings()
	b.NoteTally(lone, "a name alone is read as a vertex, with no edge")
	b.doubtFirstRow(first)
	shortenFloats(b.names)
	b.doubtNames()
	return t.Err()
}

func cellAt(cells [][]byte, i int) []byte {
	if uint(i) < uint(len(cells)) {
		return cells[i]
	}
	return nil
}

// checkLone refuses a row with one end unless it plainly names an isolated vertex.
func (b *builder) checkLone(t *rowio.Table, c edgeColumns, earlier int) error {
	name := cellAt(t.Cells, c.from)
	switch {
	case t.Open && earlier == 0 && b.entries > 0:
		return b.Errorf(t.Line, "the last row has one vertex and no line end; the file looks cut off")
	case len(name) == 0 || rowio.UsedWidth(t.Cells) > c.from+1:
		return b.Errorf(t.Line, "the edge %v lacks one of its two vertices", t.Row())
	case len(t.Cells) == 1 && bytes.ContainsAny(name, " \t,;|"):
		return b.Errorf(t.Line, "%s is not two vertices parted by %q, as the other rows are", rowio.Show(name), t.Delimiter)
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
func (b *builder) findEdgeColumns(t *rowio.Table) (edgeColumns, error) {
	c := edgeColumns{from: 0, to: 1, weight: -1}
	at := -1
	if b.opt.Header != "no" {
		at = namedEdgeHeader(t.Sample)
	}
	if at < 0 {
		t.DropTitle(countTitle(t.Sample))
		at = slices.IndexFunc(t.Sample, func(r rowio.Row) bool { return r.Width() >= 2 })
		if at < 0 {
			return c, b.Errorf(t.Sample[0].Line, "no row has two vertices parted by spaces, tabs, commas or semicolons, so this is not an edge list")
		}
		if b.opt.Header == "no" || b.opt.Header == "" && (at > rowio.MaxTitle || !unlikeTheRest(t.Sample[at], t.Sample[at+1:])) {
			at = -1
		} else if b.opt.Header == "" {
			b.Notef(t.Sample[at].Line, "took %v as a header; if it is an edge, give `header = no`", t.Sample[at])
		}
	}
	if at >= 0 {
		t.DropTitle(at)
		c.header, t.Sample = t.Sample[0], t.Sample[1:]
	}
	c.width = max(2, rowio.UsualWidth(t.Sample))
	if at < 0 {
		if b.opt.Format == "" && isRagged(t.Sample) {
			return c, b.Errorf(t.Sample[0].Line, "the rows have many lengths, as in an adjacency list or a triangular matrix, which are not supported; if each row is one edge, give `format = edgelist`")
		}
		if isWeightColumn(t.Sample, 2) {
			c.weight = 2
		}
		if c.width > max(2, c.weight+1) && !strings.HasPrefix(t.Sample[0].Cell(2), "{") {
			b.Notef(0, "with no header, columns 1 and 2 are taken as the vertices, and columns after %d are ignored", max(2, c.weight+1))
		}
		return c, nil
	}
	// R's write.table gives the column of row numbers no header cell.
	if c.width == len(c.header.Cells)+1 && rowio.CountsRows(t.Sample, 0) {
		c.header.Cells = slices.Insert(c.header.Cells, 0, "")
	}
	c.width = max(c.width, c.header.Width())
	from, to := slices.IndexFunc(c.header.Cells, heading.Source.HasEnd), slices.IndexFunc(c.header.Cells, heading.Target.HasEnd)
	isPeriod := from > 1 && to > 1 && heading.Fold(c.header.Cell(from)) == "start"
	if from >= 0 && to >= 0 && !isPeriod {
		c.from, c.to = min(from, to), max(from, to)
	} else if pair := findNamePair(c.header, t.Sample); pair >= 0 && (pair < 2 || heading.Other.Has(c.header.Cell(1))) {
		c.from, c.to = pair, pair+1
	} else if c.width > 2 {
		if heading.IsIndex(c.header.Cell(0)) || heading.Other.Has(c.header.Cell(0)) && !heading.Weight.Has(c.header.Cell(2)) && rowio.CountsRows(t.Sample, 0) {
			c.from, c.to = 1, 2
		}
		b.Notef(c.header.Line, "took the columns %s and %s as the vertices; to choose others, head them source and target", rowio.Show(c.header.Cell(c.from)), rowio.Show(c.header.Cell(c.to)))
	}
	c.weight = b.findWeightColumn(c, t.Sample)
	return c, nil
}

func (b *builder) findWeightColumn(c edgeColumns, rows []rowio.Row) int {
	for _, word := range heading.Weight {
		if i := slices.IndexFunc(c.header.Cells, func(cell string) bool { return heading.Fold(cell) == word }); i >= 0 && i != c.from && i != c.to {
			return i
		}
	}
	for i := c.to + 1; i < len(c.header.Cells); i++ {
		if name := c.header.Cells[i]; !heading.Other.Has(name) && isWeightColumn(rows, i) {
			b.Notef(c.header.Line, "took the column %s as the weights", rowio.Show(name))
			return i
		}
	}
	return -1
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

// isWeightColumn reports whether most values in column i are numbers.
func isWeightColumn(rows []rowio.Row, i int) bool {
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

func writeEdgeList(o *output, n *Network) {
	names := spell(n.Names, csvCell)
	o.line("source,target")
	for u, v := range n.edges {
		if names[v] == "target" { // or the row might repeat the header
			u, v = v, u
		}
		o.line(names[u], ",", names[v])
	}
}
