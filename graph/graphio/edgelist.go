package graphio

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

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

// edgeList reads all the columns that may hold vertices in one pass, so that the
// choice between them rests on the whole file.
type edgeList struct {
	*builder
	t              *rowio.Table
	width          int
	pairs          []pair // the best first; the columns are the same if one cell holds both ends
	columns        []int  // those of the pairs, in order
	weight         int    // -1 if there is none
	layer          int    // likewise
	channelColumns []int  // of several weights
	first          rowio.Row
	gaps           []rowio.Tally // for each of the columns
}

func (b *builder) readEdgeList(t *rowio.Table) error {
	t.TakeHeader(b.edgeClues())
	if len(t.Sample) == 0 {
		return nil
	}
	e := &edgeList{builder: b, t: t, width: max(2, t.Width()), weight: -1, layer: -1}
	if t.Header.Line == 0 && b.opt.Header == "" && !t.Headless {
		e.first = t.Sample[0]
	}
	if order, _ := declaredSize(e.first); order >= 0 && e.first.Width() > e.width { // it can be no edge
		b.Notef(e.first.Line, "took %v as the size of the graph", e.first)
		t.SetSample(t.Sample[1:])
		e.first = rowio.Row{}
	} else if order < 0 || t.Header.Line > 0 {
		b.Pin("header", map[bool]string{true: "yes", false: "no"}[t.Header.Line > 0])
	}
	if err := e.findColumns(); err != nil {
		return err
	}
	sample := t.Below(0)
	if err := e.scan(); err != nil {
		return err
	}
	p, err := e.choose()
	if err != nil {
		return err
	} else if err := e.checkWeight(sample, p); err != nil {
		return err
	}
	if slices.Contains(t.Names(p.from, p.to), e.relation.key) {
		e.relation = relation{}
	}
	e.describe(p)
	if b.direction == unstated && heading.Upstream.Within(t.Header.Cell(p.from)) {
		b.direction = directed
	}
	return e.take(p)
}

// findColumns sets the pairs and the weight from the options and the sample.
func (e *edgeList) findColumns() (err error) {
	t := e.t
	if name := e.opt.WeightColumn; name != "" && !e.ignoresWeights() {
		if e.weight, err = t.Find("weight_column", name); err != nil {
			return e.misfit("weight_column", "", err)
		}
	}
	if err := e.findLayerColumns(); err != nil {
		return err
	}
	both, line := bothEndsColumn(t.Sample), cmp.Or(t.Header.Line, t.Sample[0].Line)
	switch {
	case e.opt.EdgeColumns[0] != "":
		from, err := t.Find("edge_columns", e.opt.EdgeColumns[0])
		to, other := t.Find("edge_columns", e.opt.EdgeColumns[1])
		if err := cmp.Or(err, other); err != nil {
			return e.misfit("edge_columns", "", err)
		} else if from == to {
			return e.Errorf(line, "`edge_columns` names the column %s twice; give two columns", e.name(from))
		}
		e.pairs = []pair{{from: from, to: to}}
	case both < 0 && rowio.All(t.Sample, func(r rowio.Row) bool { return r.Width() < 2 }) && t.Header.Width() < 2:
		return e.Errorf(line, "no row has two vertices separated by spaces, tabs, commas or semicolons, so this is not an edge list")
	case t.Header.Line == 0 && e.opt.Format == "" && isRagged(t.Sample):
		return e.Errorf(line, "the rows have many lengths; give `format = adjlist` if this is an adjacency list, or `format = edgelist` if each row is one edge. A triangular matrix is not supported")
	default:
		e.pairs = findPairs(t, func(i int) bool { return i == e.weight || e.splitsBy(i) }, e.opt.Known)
		if both >= 0 && (len(e.pairs) == 0 || e.pairs[0].headed == 0) {
			e.pairs = []pair{{from: both, to: both}}
		}
	}
	if len(e.pairs) == 0 {
		return e.Errorf(line, "no two columns hold names, as fractions, dates and flags are none; if two are the vertices all the same, give `edge_columns`")
	}
	for _, p := range e.pairs {
		e.columns = append(e.columns, p.from, p.to)
	}
	if len(e.pairs) > 1 {
		e.columns = slices.Compact(slices.Sorted(slices.Values(e.columns)))
	}
	if i := slices.IndexFunc(e.columns, e.splitsBy); i >= 0 {
		return e.Errorf(line, "the column %s cannot hold both vertices and layers; check `edge_columns`", e.name(e.columns[i]))
	}
	if e.guessesWeight() {
		e.weight, err = e.findWeight(t, e.pairs[0])
		e.guessed = e.guessed || t.Header.Line > 0 && !heading.Weight.Has(t.Header.Cell(e.weight))
	}
	if e.grouped = t.Column(e.weight).GroupsThousands(); e.grouped {
		e.Notef(0, "the commas in the weights are read as grouping thousands")
	}
	e.scores = heading.Score.Within(t.Header.Cell(e.weight))
	return err
}

// lastRow keeps as much of the latest row as is needed to recognise a row of totals.
type lastRow struct {
	line   int
	first  []byte
	hasGap bool // the second cell is missing, and a later one is not
}

func (l *lastRow) set(r *rowio.Record) {
	l.line, l.first = r.Line, append(l.first[:0], r.Cell(0)...)
	l.hasGap = rowio.UsedWidth(r.Cells) > 2 && rowio.IsMark(r.Cell(1)) && !r.IsQuoted(1)
}

// isTotals reports whether the row starts with a word such as Total, where no edge has one.
func (l *lastRow) isTotals(firstColumn rowio.Kind) bool {
	return heading.Sum.Has(string(l.first)) && (firstColumn != rowio.Text || l.hasGap)
}

var bothEnds = regexp.MustCompile(`^(.+) \([^()]*\) (.+)$`)

// bothEndsColumn returns the column of Cytoscape's names for edges, A (pp) B, or -1.
func bothEndsColumn(rows []rowio.Row) int {
	return slices.IndexFunc(rowio.Columns(rowio.UsualWidth(rows)), func(i int) bool {
		return rowio.All(rows, func(r rowio.Row) bool { return bothEnds.MatchString(r.Cell(i)) })
	})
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

func (e *edgeList) scan() error {
	t, names := e.t, make([][]byte, len(e.columns))
	e.gaps = make([]rowio.Tally, len(e.columns))
	short := false // a row has had fewer cells than a full one
	relation, firstColumn := e.findRelation(), t.Column(0).Kind
	var last lastRow
	for t.Scan() {
		last.set(&t.Record)
		if len(t.Cells) != e.width || t.Open {
			e.checkRow(short)
			short = short || len(t.Cells) < e.width
		}
		for k, i := range e.columns {
			if names[k] = t.Vertex(i); names[k] == nil {
				e.gaps[k].Add(t.Line)
			}
			e.literal = e.literal || t.IsQuoted(i) && rowio.ID(string(names[k])) != string(names[k])
		}
		if e.columns[0] == e.columns[1] {
			m := bothEnds.FindSubmatch(names[0])
			if m == nil {
				return e.Errorf(t.Line, `%s is not of the form "A (relation) B", as in the other rows`, rowio.Show(names[0]))
			}
			copy(names, m[1:])
		}
		if e.secondPrefix != "" && names[1] != nil {
			names[1] = append([]byte(e.secondPrefix), names[1]...)
		}
		if relation >= 0 {
			e.relation.watch(t.Cell(relation))
		}
		if e.splitter != nil {
			e.readLayerCells()
		}
		e.addNamed(t.Line, e.weightCell(), names...)
	}
	if last.isTotals(firstColumn) {
		return e.Errorf(last.line, "%s looks like the sums of the table and no edge; remove that row, or move it up if it is one", rowio.Show(last.first))
	}
	return t.Err()
}

// checkRow refuses a row whose cells cannot be trusted to lie in their columns.
func (e *edgeList) checkRow(mayBeShort bool) {
	t, p := e.t, e.pairs[0]
	lacksEnd := len(t.Cell(max(p.from, p.to))) == 0 && rowio.UsedWidth(t.Cells) <= min(p.from, p.to)+1 && e.gaps[1].Count == 0
	hasSpare := e.weight >= 0 && (t.Delimiter == rowio.ByBlanks || t.Header.Line == 0) // further numbers may follow a weight
	switch width := rowio.UsedWidth(t.Cells); {
	case t.Delimiter == 0:
	case t.Open && e.entries > 0 && !mayBeShort && (len(t.Cells) < e.width || lacksEnd):
		e.Failf(t.Line, "the last row has %s where the others have %d, and no line end; the file looks cut off", words.Count(width, "column"), e.width)
	case width > e.width && !hasSpare:
		e.Failf(t.Line, "%d columns where the other rows have %d; put a name that holds the delimiter in quotes, or for an adjacency list give `format = adjlist`", width, e.width)
	case len(t.Cells) == 1 && p.from != p.to && bytes.ContainsAny(t.Cells[0], " \t,;|"):
		e.Failf(t.Line, "%s is not two vertices separated by %q, as the other rows are", rowio.Show(t.Cells[0]), t.Delimiter)
	}
}

// choose ranks the pairs again by the whole file, and refuses if none has a clear lead.
func (e *edgeList) choose() (pair, error) {
	if len(e.pairs) == 1 {
		return e.pairs[0], nil
	}
	count := e.interner.census(e.opt.Known)
	for k, p := range e.pairs {
		i, j := e.places(p)
		e.pairs[k].present = [2]int{e.entries - e.gaps[i].Count, e.entries - e.gaps[j].Count}
		e.pairs[k].distinct, e.pairs[k].shared, e.pairs[k].known = count(i, j)
	}
	rank(e.pairs)
	best := e.pairs[0]
	for _, p := range e.pairs[1:] {
		// Ids and symbols of the same vertices are as good as each other, until seeds need one.
		alternative := best.known == 0 && min(best.headed, p.headed) > 0 && p.disjoint(best)
		if p.contradicts(best) || best.score-p.score < leastLead && !alternative && !e.sameGraph(best, p) {
			return best, e.Errorf(e.t.Header.Line, "the vertices could be in the %s or the %s; give `edge_columns`", e.ends(best), e.ends(p))
		}
	}
	return best, nil
}

// places returns where a pair's columns are among those that were read.
func (e *edgeList) places(p pair) (from, to int) {
	if p.from == p.to {
		return 0, 1
	}
	return slices.Index(e.columns, p.from), slices.Index(e.columns, p.to)
}

func (e *edgeList) sameGraph(p, q pair) bool {
	_, first := e.interner.graph(e.places(p))
	_, second := e.interner.graph(e.places(q))
	return slices.Equal(first, second)
}

// take makes the vertices and edges from a pair of columns.
func (e *edgeList) take(p pair) error {
	from, to := e.places(p)
	if isSize, err := e.takeSizeLine(from, to); err != nil {
		return err
	} else if isSize && e.first.Width() == 1 && e.gaps[to].Count == 1 {
		e.gaps[to] = rowio.Tally{}
	}
	for _, k := range []int{from, to} {
		if e.gaps[k].Count >= e.entries && e.entries > 1 {
			return e.Errorf(0, "the column %s has no vertex in any row; give `edge_columns`", e.name(e.columns[k]))
		}
		e.NoteTally(e.gaps[k], fmt.Sprintf("a row whose vertex in column %s is missing gives no edge, but its other vertex is kept; if NA or the like is a name, put it in quotes", e.name(e.columns[k])))
	}
	if e.t.Header.Line == 0 && !e.guessed && slices.Contains(e.weights, 0) {
		e.Notef(0, "rows with a weight of 0 are not edges; if column %d does not hold weights, give `weight_column = none`", e.weight+1)
	}
	e.closeNames(from, to)
	e.doubtFirstRow()
	return nil
}

// name calls column i by its header, or else its number.
func (e *edgeList) name(i int) string {
	name := e.t.Names(i)[0]
	if name == e.t.Header.Cell(i) {
		return rowio.Show(name)
	}
	return name
}

func (e *edgeList) ends(p pair) string {
	if p.from == p.to {
		return "column " + e.name(p.from)
	}
	return "columns " + e.name(p.from) + " and " + e.name(p.to)
}

// describe says which columns were used, and how to choose others if there are any.
func (e *edgeList) describe(p pair) {
	e.Use(p.to, "to")
	e.Use(p.from, map[bool]string{true: "both ends", false: "from"}[p.from == p.to])
	if p.from != p.to {
		names := e.t.Names(p.from, p.to)
		e.Pin("edge_columns", []any{names[0], names[1]})
	}
	used, weights := 2, "no weights"
	if e.weight >= 0 {
		used, weights = 3, "weights from column "+e.name(e.weight)
		e.Use(e.weight, "weight")
	}
	if e.channelColumns != nil {
		used, weights = 2+len(e.channelColumns), "a layer for the weights in each of the columns "+strings.Join(rowio.Map(e.channelColumns, e.name), ", ")
	}
	if e.layer >= 0 {
		used, weights = used+1, weights+"; layers from column "+e.name(e.layer)
	}
	// To name a guessed column would make its zeros drop their edges.
	if e.weight < 0 && e.width > 2 && e.channelColumns == nil {
		e.Pin("weight_column", "none")
	} else if e.weighted && (!e.guessed || !slices.Contains(e.weights, 0)) {
		e.Pin("weight_column", e.t.Names(e.weight)[0])
	}
	if e.width > used || e.guessed && e.weight >= 0 {
		weights += " (`edge_columns` and `weight_column` choose others)"
	}
	e.Notef(0, "vertices from the %s; %s", e.ends(p), weights)
}

func writeEdgeList(o *output, n *Network) {
	names := rowio.Map(n.Names, csvCell)
	o.line("source,target", map[bool]string{true: ",weight"}[n.isWeighted()])
	for ends, weight := range n.entries {
		u, v := ends[0], ends[1]
		if names[v] == "target" && !n.isDirected() { // or the row might repeat the header
			u, v = v, u
		}
		o.line(names[u], ",", names[v], optional(",", weight, ""))
	}
}
