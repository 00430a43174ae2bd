package graphio

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

func init() {
	register(format{
		name: "edgelist", title: "edge list", rank: 0, hasColumns: true,
		readTable: (*builder).readEdgeList, write: writeEdgeList,
	})
}

// reading is an edge list as one pair of its columns gives it.
type reading struct {
	*builder
	columnPair
	columns *edgeColumns
	// rivalled says that other pairs are read too, so this one may have gaps.
	rivalled   bool
	lone, gaps rowio.Tally
	prefixed   []byte
	err        error
}

// readEdgeList reads all the likely pairs of columns in one pass, and keeps one.
func (b *builder) readEdgeList(t *rowio.Table) error {
	c, err := b.findEdgeColumns(t)
	if err != nil {
		return err
	}
	var first firstRow
	if len(t.Sample) > 0 && c.header.Line == 0 && b.opt.Header == "" {
		first = newFirstRow(t.Sample[0])
	}
	if first.Line > 0 && first.order >= 0 && first.Width() > c.width { // it can be no edge
		b.Notef(first.Line, "took %v as the size of the graph", first.Row)
		t.Sample, first = t.Sample[1:], firstRow{}
	}
	readings := make([]*reading, len(c.pairs))
	for i, pair := range c.pairs {
		own := *b
		own.File = &rowio.File{Name: b.Name}
		readings[i] = &reading{builder: &own, columnPair: pair, columns: c, rivalled: len(c.pairs) > 1}
	}
	if err := b.scanEdges(t, c, readings); err != nil {
		return err
	}
	r, err := b.chooseReading(readings)
	if err != nil {
		return err
	}
	b.Notef(0, "%s", r.describe())
	b.Notes, r.File = append(b.Notes, r.Notes...), b.File
	*b = *r.builder
	if b.direction == unstated && heading.Upstream.Within(c.header.Cell(r.from)) {
		b.direction = directed
	}
	b.NoteTally(r.lone, "a name alone is read as a vertex, with no edge")
	b.NoteTally(r.gaps, "a row that lacks one of its vertices in these columns is skipped")
	if c.header.Line == 0 && b.zero > 0 {
		b.Notef(0, "a weight of 0 is no edge; if column %d is no weight, give `weight_column = none`", c.weight+1)
	}
	if first.Line > 0 {
		return b.settleFirstRow(first)
	}
	return nil
}

func (b *builder) scanEdges(t *rowio.Table, c *edgeColumns, readings []*reading) error {
	short, rows := false, 0 // short: a row has had fewer cells than a full one
	for ; t.Scan(); rows++ {
		cells, pair := t.Cells, c.pairs[0]
		if len(cells) < c.width {
			if t.Open && !short && rows > 0 {
				return b.Errorf(t.Line, "the last row has %s where the others have %d, and no line end; the file looks cut off", words.Count(len(cells), "column"), c.width)
			}
			short = true
		}
		if c.header.Line > 0 && string(cellAt(cells, pair.from)) == c.header.Cell(pair.from) && string(cellAt(cells, pair.to)) == c.header.Cell(pair.to) && !rowio.IsNumber(string(cellAt(cells, c.weight))) {
			b.Notef(t.Line, "skipped a repeat of the header")
			continue
		}
		if len(cells) > c.width && (c.weight < 0 || t.Delimiter != rowio.ByBlanks && c.header.Line > 0) && rowio.UsedWidth(cells) > c.width && t.Delimiter != 0 {
			return b.Errorf(t.Line, "%d columns where the other rows have %d; put a name that holds the delimiter in quotes, or for an adjacency list give `format = adjlist`", rowio.UsedWidth(cells), c.width)
		}
		for _, r := range readings {
			if r.err == nil {
				r.err = r.addRow(t)
			}
		}
		if len(readings) == 1 && readings[0].err != nil {
			return readings[0].err
		}
	}
	for _, r := range readings {
		r.err = cmp.Or(r.err, r.closeNames())
	}
	return t.Err()
}

func (r *reading) addRow(t *rowio.Table) error {
	u, v := cellAt(t.Cells, r.from), cellAt(t.Cells, r.to)
	if r.from == r.to {
		m := bothEnds.FindSubmatch(u)
		if m == nil {
			return r.Errorf(t.Line, `%s is not of the form "A (relation) B", as in the other rows`, rowio.Show(u))
		}
		u, v = m[1], m[2]
	}
	switch isGap := func(cell []byte) bool { return len(cell) == 0 || string(cell) == "-" }; {
	case r.rivalled && !r.usual && (isGap(u) || isGap(v)):
		r.gaps.Add(t.Line)
		return nil
	case len(u) == 0 || len(v) == 0:
		return r.addLone(t)
	case r.secondPrefix != "":
		r.prefixed = append(append(r.prefixed[:0], r.secondPrefix...), v...)
		v = r.prefixed
	}
	return r.addNamed(t.Line, u, v, r.columns.weightOf(t.Cells))
}

// addLone refuses a row with one end unless it plainly names an isolated vertex.
func (r *reading) addLone(t *rowio.Table) error {
	first := min(r.from, r.to)
	name := cellAt(t.Cells, first)
	switch {
	case t.Open && r.lone.Count == 0 && r.entries > 0:
		return r.Errorf(t.Line, "the last row has one vertex and no line end; the file looks cut off")
	case len(name) == 0 || rowio.UsedWidth(t.Cells) > first+1:
		return r.Errorf(t.Line, "the edge %v lacks one of its two vertices", t.Row())
	case len(t.Cells) == 1 && t.Delimiter != 0 && bytes.ContainsAny(name, " \t,;|"):
		return r.Errorf(t.Line, "%s is not two vertices parted by %q, as the other rows are", rowio.Show(name), t.Delimiter)
	}
	r.lone.Add(t.Line)
	return r.addName(t.Line, name)
}

// chooseReading keeps the reading that has the most of the known vertices, then
// the usual one, then the one with the most vertices. It fails if the known
// vertices occur alike in two that give different graphs.
func (b *builder) chooseReading(readings []*reading) (*reading, error) {
	found := map[*reading]int{}
	for _, r := range readings {
		if b.opt.Known != nil && len(readings) > 1 {
			found[r] = b.opt.Known.list.Count(r.names)
		}
	}
	readings = slices.DeleteFunc(slices.Clone(readings), func(r *reading) bool { return r.err != nil && !r.usual && r != readings[0] })
	slices.SortStableFunc(readings, func(x, y *reading) int {
		rank := map[bool]int{true: 1}
		return cmp.Or(found[y]-found[x], rank[y.usual]-rank[x.usual], len(y.names)-len(x.names))
	})
	best := readings[0]
	for _, r := range readings[1:] {
		if !best.usual && found[best] > 0 && found[r] == found[best] && !slices.Equal(r.edges, best.edges) {
			return nil, b.Errorf(best.columns.header.Line, "the vertices could be in the %s or the %s; give `edge_columns`", best.ends(), r.ends())
		}
	}
	return best, best.err
}

func (r *reading) ends() string {
	if r.from == r.to {
		return "column " + r.columns.name(r.from)
	}
	return "columns " + r.columns.name(r.from) + " and " + r.columns.name(r.to)
}

// describe says which columns were used, and how to choose others if there are any.
func (r *reading) describe() string {
	c, used, weights := r.columns, 2, "no weights"
	if c.weight >= 0 {
		used, weights = 3, "weights from column "+c.name(c.weight)
	}
	text := fmt.Sprintf("vertices from the %s; %s", r.ends(), weights)
	if c.width > used || r.guessed && c.weight >= 0 {
		text += " (`edge_columns` and `weight_column` choose others)"
	}
	return text
}

func cellAt(cells [][]byte, i int) []byte {
	if uint(i) < uint(len(cells)) {
		return cells[i]
	}
	return nil
}

func writeEdgeList(o *output, n *Network) {
	names := spell(n.Names, csvCell)
	o.line("source,target", map[bool]string{true: ",weight"}[n.isWeighted()])
	for ends, weight := range n.entries {
		u, v := ends[0], ends[1]
		if names[v] == "target" && !n.isDirected() { // or the row might repeat the header
			u, v = v, u
		}
		o.line(names[u], ",", names[v], optional(",", weight, ""))
	}
}
