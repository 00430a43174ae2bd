package graphio

import (
	"fmt"
	"math"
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
	// oneOfSeveral says that an option may be meant for another file, and unfit is one that seems so.
	oneOfSeveral bool
	unfit        *misfit

	splitter *splitter // nil if the file is one layer
	relation relation

	format     string // as the summary calls it
	names      []string
	interner   *interner // numbers the names, until closeNames
	attributes join.Attributes
	ordered    bool // the file lists its vertices, so labels can go by position
	numbered   bool // the names are positions from 1
	literal    bool // a name such as 12.0 stands in quotes, and so is no number
	// secondPrefix starts the names in the second column, to keep two sides apart.
	secondPrefix string

	edges   []graph.Edge // an entry each
	weights []float64    // of the first entries, NaN if missing; the others have weight 1
	twoWay  []int32      // the entries that the file says have no direction

	entries, zero, light int
	direction            direction
	refusesGuess         bool // of a direction that is not stated
	weighted             bool
	guessed              bool // the file does not say that these are weights
	scores               bool // they do not add up
	grouped              bool // their commas group thousands
	negative, unweighted rowio.Tally
}

func (b *builder) ignoresWeights() bool { return strings.EqualFold(b.opt.WeightColumn, "none") }

func (b *builder) weightAt(entry int) float64 {
	if entry < len(b.weights) {
		return b.weights[entry]
	}
	return 1
}

// setWeight gives a weight to the latest entry.
func (b *builder) setWeight(entry int, weight float64) {
	for len(b.weights) < entry {
		b.weights = append(b.weights, 1)
	}
	b.weights = append(b.weights, weight)
}

// weigh counts an entry, and records its weight as written. A nil weight is 1.
func (b *builder) weigh(line int, weight []byte) {
	if b.entries++; b.entries > maxEntries {
		b.Failf(line, "more entries than the limit of %d", maxEntries)
	}
	if b.splitter != nil {
		b.route(line, weight)
	}
	if weight == nil || b.ignoresWeights() || b.channels() != nil {
		return
	}
	w, ok := rowio.ParseNumber(weight)
	if b.grouped {
		w, ok = rowio.ParseGrouped(weight)
	}
	switch limit := b.opt.Threshold; {
	case !ok && (b.guessed && limit == 0 || rowio.IsMissing(string(weight))):
		w = math.NaN()
	case !ok:
		b.Failf(line, "the weight %s is not a number; mend it, or give `weight_column = none`", rowio.Show(weight))
	case limit != 0 && !b.grouped && (w < limit) != (1000*w < limit) && rowio.IsGroupedOnce(weight):
		b.Failf(line, "the comma in the weight %s may mark decimals or thousands, and the threshold lies between the two; write weights with a decimal point and no grouping", rowio.Show(weight))
	}
	b.record(line, w)
}

// record gives the latest entry its weight, which is NaN if it is missing.
func (b *builder) record(line int, weight float64) {
	b.setWeight(b.entries-1, weight)
	if math.IsNaN(weight) {
		b.unweighted.Add(line)
		return
	}
	b.weighted = true
	if weight < 0 && b.opt.Threshold <= 0 {
		b.negative.Add(line)
	}
}

// add records an entry between the vertices at positions u and v.
func (b *builder) add(line, u, v int, weight []byte) {
	if len(b.edges) == cap(b.edges) { // append alone would grow by a quarter, and copy four times as much
		b.edges = append(make([]graph.Edge, 0, max(64, 2*len(b.edges))), b.edges...)
	}
	b.edges = append(b.edges, graph.Edge{U: int32(u), V: int32(v)})
	b.weigh(line, weight)
}

// orient records whether the next entry has a direction, in a format that may mix both kinds.
func (b *builder) orient(d direction) {
	b.direction = max(b.direction, d)
	if d == undirected {
		b.twoWay = append(b.twoWay, int32(b.entries))
	}
}

// tidyEntries drops the entries that are no edge, gives those with a missing weight the
// least there is, and in a directed graph adds the way back for those with no direction.
func (b *builder) tidyEntries() {
	least := 1.0
	for _, w := range b.weights {
		if w < least && (w > 0 || b.scores && b.guessed) {
			least = w
		}
	}
	if b.weighted {
		b.NoteTally(b.unweighted, fmt.Sprintf("a missing weight counts as %g", least))
	}
	if b.direction == directed && !b.opt.Undirected {
		for _, i := range b.twoWay {
			b.edges = append(b.edges, graph.Edge{U: b.edges[i].V, V: b.edges[i].U})
			if b.weighted {
				b.setWeight(len(b.edges)-1, b.weightAt(int(i)))
			}
		}
	}
	edges, weights := b.edges[:0], b.weights[:0]
	for i, e := range b.edges {
		switch w := b.weightAt(i); {
		case e.U < 0 || e.V < 0:
			b.entries--
		case w == 0 && !b.guessed:
			b.zero++
		default:
			edges = append(edges, e)
			if math.IsNaN(w) {
				weights = append(weights, least)
			} else if i < len(b.weights) {
				weights = append(weights, w)
			}
		}
	}
	b.edges, b.weights = edges, weights
}

// addCell is add for a cell of a dense matrix, where a zero is not an entry.
func (b *builder) addCell(line, u, v int, cell []byte) {
	if (len(cell) != 1 || cell[0] != '0') && isEntry(cell) { // the usual zero is spared the parsing
		b.add(line, u, v, cell)
	}
}

// isEntry reports whether a cell is neither 0 nor missing.
func isEntry(cell []byte) bool {
	x, ok := rowio.ParseNumber(cell)
	return ok && x != 0 || !ok && !rowio.IsMissing(string(cell))
}

func (b *builder) checkOrder(line, n int) {
	if n > b.orderLimit {
		b.Failf(line, "%d vertices are more than the limit of %d", n, b.orderLimit)
	}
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

// finish names the vertices of a file that has been parsed, and divides its entries among layers.
func (b *builder) finish() (*source, error) {
	parts, err := b.split()
	switch {
	case err != nil:
		return nil, err
	case len(b.names) == 0:
		return nil, b.Errorf(0, "the %s has no vertices", b.format)
	case b.opt.WeightColumn != "" && !b.ignoresWeights() && !b.weighted && b.entries > 0:
		return nil, b.misfit("weight_column", "", b.Errorf(0, "no edge has a number under %q; check `weight_column`", b.opt.WeightColumn))
	case b.opt.Threshold != 0 && !b.weighted && b.opt.Repeats != "sum" && b.entries > 0:
		return nil, b.misfit("threshold", "", b.Errorf(0, "the %s has no weights to hold against the threshold; give `weight_column`, or `repeats = sum` to count the rows of a pair, or leave out `threshold`", b.format))
	}
	for _, p := range parts {
		if p.opt.Threshold != 0 && !p.weighted && p.opt.Repeats != "sum" && p.entries > 0 {
			p.opt.Threshold, p.weights = 0, nil
			b.Notef(0, "the layer %s has no weights, so `threshold` does not apply to it", rowio.Show(p.name))
		}
	}
	vertices := join.Vertices{File: b.File, Names: b.names, Attributes: b.attributes, Ordered: b.ordered, Numbered: b.numbered}
	if err := vertices.ChooseNames(b.opt.NameAttribute); err != nil && b.attributes.Find(b.opt.NameAttribute) == nil {
		return nil, b.misfit("name_attribute", "", err)
	} else if err != nil {
		return nil, err
	}
	b.suggestLayers()
	return &source{b, vertices, parts}, b.CheckIDs(0, vertices.Names)
}

// keptEdges returns the entries, or with a threshold the pairs that reach it.
func (b *builder) keptEdges() []graph.Edge {
	if b.opt.Threshold != 0 {
		return b.strongEdges()
	}
	return b.edges
}

// reduce returns the simple graph of the entries, and what they say beyond it.
func (b *builder) reduce() (*graph.Graph, *graph.Arcs, error) {
	g, err := graph.FromEdges(len(b.names), b.keptEdges())
	if err != nil {
		return nil, nil, err
	}
	b.NoteTally(b.negative, "an edge with a negative weight is kept as the weakest kind of edge; a positive `threshold` drops it")
	arcs, err := b.arcs(g)
	return g, arcs, err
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
	count(min(len(b.edges), b.entries-b.zero)-loops-size-b.light, "repeated or reversed edge", "repeated or reversed edges", "merged")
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
