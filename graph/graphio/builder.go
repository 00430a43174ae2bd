package graphio

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio/internal/join"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// builder gathers what a parser finds and reduces it to a simple graph.
type builder struct {
	*rowio.File
	opt        Options
	orderLimit int

	format     string // as the summary calls it
	names      []string
	interner   *interner // numbers the names, until closeNames
	attributes join.Attributes
	ordered    bool // the file lists its vertices, so labels can go by position
	numbered   bool // the names are positions from 1
	// secondPrefix starts the names in the second column, to keep two sides apart.
	secondPrefix string

	edges   []graph.Edge // an entry each
	weights []float64    // of the first entries; the others have weight 1

	entries, kept, zero, light int
	direction                  direction
	weighted                   bool
	guessed                    bool // the file does not say that these are weights
	scores                     bool // they do not add up
	negative, unweighted       rowio.Tally
}

func (b *builder) ignoresWeights() bool { return strings.EqualFold(b.opt.WeightColumn, "none") }

func (b *builder) weightAt(entry int) float64 {
	if entry < len(b.weights) {
		return b.weights[entry]
	}
	return 1
}

// keep counts an entry and reports whether its weight, as written, makes it an
// edge, which the caller must then link. A nil weight is 1.
func (b *builder) keep(line int, weight []byte) (bool, error) {
	b.entries++
	if b.entries > maxEntries {
		return false, b.Errorf(line, "more entries than the limit of %d", maxEntries)
	}
	if weight == nil || b.ignoresWeights() {
		b.kept++
		return true, nil
	}
	w, ok := rowio.ParseNumber(weight)
	switch limit := b.opt.Threshold; {
	case !ok && (b.guessed && limit == 0 || rowio.IsMissing(string(weight))):
		b.unweighted.Add(line)
		b.kept++
		return true, nil
	case !ok:
		return false, b.Errorf(line, "the weight %s is not a number; mend it, or give `weight_column = none`", rowio.Show(weight))
	case w == 0 && !b.guessed:
		b.zero, b.weighted = b.zero+1, true
		return false, nil
	case limit != 0 && (w < limit) != (1000*w < limit) && bytes.IndexByte(weight, ',') >= 0 && rowio.EitherComma.Match(weight):
		return false, b.Errorf(line, "the comma in the weight %s may mark decimals or thousands, and the threshold lies between the two; write weights with a decimal point and no grouping", rowio.Show(weight))
	case w < 0 && limit <= 0:
		b.negative.Add(line)
	}
	for len(b.weights) < b.kept {
		b.weights = append(b.weights, 1)
	}
	b.weights, b.kept, b.weighted = append(b.weights, w), b.kept+1, true
	return true, nil
}

// addNamed records an entry between two names, which become vertices in any case.
func (b *builder) addNamed(line int, u, v, weight []byte) error {
	ok, err := b.keep(line, weight)
	if err != nil {
		return err
	}
	return b.queue(line, u, v, ok)
}

// addName records a vertex.
func (b *builder) addName(line int, name []byte) error { return b.queue(line, name, name, false) }

func (b *builder) queue(line int, u, v []byte, edge bool) error {
	if b.interner == nil {
		b.interner = newInterner()
	}
	b.interner.add(u, v, edge)
	if !b.interner.full() {
		return nil
	}
	b.interner.flush(b.link)
	return b.checkOrder(line, b.interner.count())
}

// closeNames ends what addNamed and addName began.
func (b *builder) closeNames() error {
	if b.interner != nil {
		b.interner.flush(b.link)
		b.names, b.interner = b.interner.strings(), nil
	}
	shortenFloats(b.names)
	return b.doubtNames()
}

func (b *builder) link(u, v int32) {
	if len(b.edges) == cap(b.edges) { // append alone would grow by a quarter, and copy four times as much
		b.edges = append(make([]graph.Edge, 0, max(64, 2*len(b.edges))), b.edges...)
	}
	b.edges = append(b.edges, graph.Edge{U: u, V: v})
}

// add records an entry between the vertices at positions u and v.
func (b *builder) add(line, u, v int, weight []byte) error {
	ok, err := b.keep(line, weight)
	if ok {
		b.link(int32(u), int32(v))
	}
	return err
}

// addCell is add for a cell of a dense matrix, where a zero is not an entry.
func (b *builder) addCell(line, u, v int, cell []byte) error {
	if len(cell) == 1 && cell[0] == '0' {
		return nil
	}
	if x, ok := rowio.ParseNumber(cell); ok && x == 0 || !ok && rowio.IsMissing(string(cell)) {
		return nil
	}
	return b.add(line, u, v, cell)
}

func (b *builder) checkOrder(line, n int) error {
	if n > b.orderLimit {
		return b.Errorf(line, "%d vertices are more than the limit of %d", n, b.orderLimit)
	}
	return nil
}

// number names n vertices by their positions from 1.
func (b *builder) number(n int) {
	b.names, b.ordered, b.numbered = positions(n), true, true
}

func positions(n int) []string {
	names := make([]string, n)
	for v := range names {
		names[v] = strconv.Itoa(v + 1)
	}
	return names
}

func (b *builder) finish() (*Network, error) {
	switch {
	case len(b.names) == 0:
		return nil, b.Errorf(0, "the %s has no vertices", b.format)
	case b.opt.WeightColumn != "" && !b.ignoresWeights() && !b.weighted && b.entries > 0:
		return nil, b.Errorf(0, "no edge has a number under %q; check `weight_column`", b.opt.WeightColumn)
	case b.opt.Threshold != 0 && !b.weighted && b.opt.Repeats != "sum" && b.entries > 0:
		return nil, b.Errorf(0, "the %s has no weights to hold against the threshold; give `weight_column`, or `repeats = sum` to count the rows of a pair, or leave out `threshold`", b.format)
	}
	vertices := join.Vertices{File: b.File, Names: b.names, Attributes: b.attributes, Ordered: b.ordered, Numbered: b.numbered}
	if err := vertices.ChooseNames(b.opt.NameAttribute); err != nil {
		return nil, err
	}
	b.warnOfTwins(vertices.Names)
	edges := b.edges
	if b.opt.Threshold != 0 {
		edges = b.strongEdges()
	}
	g, err := graph.FromEdges(len(b.names), edges)
	if err != nil {
		return nil, b.Errorf(0, "%w", err)
	}
	arcs, err := b.arcs(g)
	if err != nil {
		return nil, b.Errorf(0, "%w", err)
	}
	b.NoteTally(b.negative, "a negative weight counts as an edge, and the weakest; a positive `threshold` drops it")
	b.NoteTally(b.unweighted, "a missing weight counts as 1")
	return &Network{Graph: g, Arcs: arcs, Names: vertices.Names, file: *b.File, reduction: b.reduction(g.Size(), arcs), vertices: vertices}, nil
}

// reduction says what was read, and what was done to leave size edges.
func (b *builder) reduction(size int, arcs *graph.Arcs) string {
	parts := []string{fmt.Sprintf("%s with %s", b.format, words.Plural(b.entries, "entry", "entries"))}
	count := func(n int, one, many, fate string) {
		if n > 0 {
			parts = append(parts, words.Plural(n, one, many)+" "+fate)
		}
	}
	loops := 0
	for _, e := range b.edges {
		if e.U == e.V {
			loops++
		}
	}
	count(len(b.edges)-loops-size-b.light, "repeat or reversal", "repeats or reversals", "merged")
	count(loops, "loop", "loops", "dropped")
	count(b.zero, "zero weight", "zero weights", "dropped")
	if b.opt.Threshold != 0 && len(b.edges)-loops > size+b.light {
		parts = append(parts, map[bool]string{true: "the weights of repeats added up", false: "the greatest weight of repeats taken"}[b.addsUp()])
	}
	count(b.light, "weight", "weights", fmt.Sprintf("below %g dropped", b.opt.Threshold))
	switch {
	case arcs != nil && arcs.Directed():
		parts = append(parts, "directed")
	case b.direction == unstated && !b.opt.Undirected && len(b.edges)-loops == size+b.light && size > 0:
		parts = append(parts, "undirected unless `directed` is given")
	}
	if arcs != nil && arcs.Weighted() {
		parts = append(parts, "weighted")
	}
	return strings.Join(parts, "; ")
}
