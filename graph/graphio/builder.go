package graphio

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
)

// builder gathers what a parser finds and reduces it to a simple graph.
type builder struct {
	source
	opt        Options
	orderLimit int

	format     string // as the summary calls it
	names      []string
	attributes attributes
	ordered    bool // the file lists its vertices, so labels can go by position
	numbered   bool // the names are positions from 1

	edges                []graph.Edge
	entries, zero, light int
	directed, weighted   bool
	negative, unweighted tally
}

// keep counts an entry and reports whether its weight, as written, makes it an
// edge. A nil weight is 1.
func (b *builder) keep(line int, weight []byte) (bool, error) {
	if b.entries++; b.entries > maxEntries {
		return false, b.errorf(line, "more entries than the limit of %d", maxEntries)
	}
	w, limit := 1.0, b.opt.Threshold
	if weight != nil {
		x, ok := parseNumber(weight)
		switch {
		case ok:
			w, b.weighted = x, true
		case isMissing(string(weight)):
			b.unweighted.add(line)
		default:
			return false, b.errorf(line, "the weight %s is not a number", show(weight))
		}
	}
	switch {
	case w == 0:
		b.zero++
		return false, nil
	case limit == 0:
	case (w < limit) != (1000*w < limit) && bytes.IndexByte(weight, ',') >= 0 && eitherComma.Match(weight):
		return false, b.errorf(line, "the comma in the weight %s may mark decimals or thousands, and the threshold lies between the two; write weights with a decimal point and no grouping", show(weight))
	case w < limit:
		b.light++
		return false, nil
	}
	if w < 0 {
		b.negative.add(line)
	}
	return true, nil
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
	if x, ok := parseNumber(cell); ok && x == 0 || !ok && isMissing(string(cell)) {
		return nil
	}
	return b.add(line, u, v, cell)
}

func (b *builder) checkOrder(line, n int) error {
	if n > b.orderLimit {
		return b.errorf(line, "%d vertices are more than the limit of %d", n, b.orderLimit)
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
		return nil, b.errorf(0, "the %s has no vertices", b.format)
	case b.opt.Threshold != 0 && !b.weighted && b.entries > 0:
		return nil, b.errorf(0, "the %s has no weights to hold against the threshold; leave out --threshold", b.format)
	}
	if err := b.chooseNames(); err != nil {
		return nil, err
	}
	g, err := graph.FromEdges(len(b.names), b.edges)
	if err != nil {
		return nil, b.errorf(0, "%w", err)
	}
	b.noteTally(b.negative, "a negative weight counts as an edge; a positive --threshold drops it")
	b.noteTally(b.unweighted, "a missing weight counts as 1")
	return &Network{
		Graph: g, Names: b.names,
		file: b.source, reduction: b.reduction(g.Size()),
		attributes: b.attributes, ordered: b.ordered, numbered: b.numbered, namesFixed: b.opt.NameAttribute != "",
	}, nil
}

// reduction says what was read, and what was done to leave size edges.
func (b *builder) reduction(size int) string {
	parts := []string{fmt.Sprintf("%s with %s", b.format, plural(b.entries, "entry", "entries"))}
	count := func(n int, one, many, fate string) {
		if n > 0 {
			parts = append(parts, plural(n, one, many)+" "+fate)
		}
	}
	loops := 0
	for _, e := range b.edges {
		if e.U == e.V {
			loops++
		}
	}
	count(len(b.edges)-loops-size, "repeat or reversal", "repeats or reversals", "merged")
	count(loops, "loop", "loops", "dropped")
	count(b.zero, "zero weight", "zero weights", "dropped")
	count(b.light, "weight", "weights", fmt.Sprintf("below %g dropped", b.opt.Threshold))
	if b.directed {
		parts = append(parts, "direction ignored")
	}
	if b.weighted {
		parts = append(parts, "weights reduced to edge or no edge")
	}
	return strings.Join(parts, "; ")
}
