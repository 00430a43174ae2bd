package reduce

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Part is the entries of a file that make one layer.
type Part struct {
	// Name is that of the layer, or "".
	Name string

	file  *Entries
	rules Rules
	layout.Weight
	direction Direction
	order     int

	edges   []graph.Edge
	weights []float64 // nil if there are none
	tallies []tally   // of the first edges, which stand for several entries
	twoWay  []int32   // the entries that have no direction
	// These count all the entries, those of weight 0, the other loops, and the pairs below the threshold.
	entries, zero, loops, light int
}

// Split divides the entries among layers: by the values of the layer column, by the columns of weights in which they are not 0, or by both.
func (e *Entries) Split() ([]*Part, error) {
	if len(e.Names) == 0 {
		return nil, e.Errorf(0, "the %s has no vertices", e.layout.Format.Title)
	}
	columns, err := e.columns()
	if err != nil {
		return nil, err
	}
	names, err := e.layerNames()
	if err != nil {
		return nil, err
	}
	parts := make([]*Part, len(names)*len(columns))
	for i := range parts {
		w := columns[i%len(columns)]
		parts[i] = &Part{Name: JoinNames(names[i/len(columns)], map[bool]string{true: w.Name}[w.isLayer]), file: e, rules: e.rules, Weight: w.Weight, direction: e.Direction}
	}
	if w := columns[0]; len(parts) == 1 && !w.isLayer { // the usual case needs no copy
		parts[0].edges, parts[0].weights, parts[0].tallies = e.Edges[:0], w.values[:0], e.tallies[:0]
	}
	for k, w := range columns {
		for i, x := range w.each(e.held) {
			layer := 0
			if e.layers != nil {
				layer = int(e.layers.of[i])
			}
			var repeats *tally
			if i < len(e.tallies) {
				repeats = &e.tallies[i]
			}
			parts[layer*len(columns)+k].add(e.Edges[i], x, repeats, w.values != nil, i < len(e.twoWay) && e.twoWay[i])
		}
	}
	e.Edges = nil
	e.tallies = nil
	e.own = nil
	e.named = nil
	for _, p := range parts {
		p.complete()
	}
	parts = e.checkLayers(parts)
	return parts, e.checkThreshold(parts)
}

// layerNames returns the values of the layer column, or just "".
func (e *Entries) layerNames() ([]string, error) {
	switch {
	case e.layers == nil:
		e.kinds.suggest(e.File)
	case slices.ContainsFunc(e.layers.names, func(name string) bool { return name != "" }):
		return rowio.Map(e.layers.names, func(name string) string { return cmp.Or(name, unnamedLayer) }), nil
	case e.count > 0:
		e.layers = nil
		return []string{""}, e.rules.Excuse("layer_column", "", e.Errorf(0, "no edge has a value under %q; check `layer_column`", e.layout.Layer.Name))
	}
	return []string{""}, nil
}

// JoinNames joins those of a file, a value and a column of weights that are not empty.
func JoinNames(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + ":" + inner
}

// add takes an entry or, if repeats is not nil, several.
func (p *Part) add(edge graph.Edge, weight float64, repeats *tally, hasWeights, twoWay bool) {
	rows := 1
	if repeats != nil {
		rows = repeats.rows
	}
	if edge.U < 0 || edge.V < 0 {
		return
	} else if p.entries += rows; weight == 0 && !p.Guessed {
		p.zero += rows
		return
	}
	if edge.U == edge.V {
		p.loops += rows
	}
	if repeats != nil {
		p.tallies = append(p.tallies, *repeats)
	}
	if twoWay {
		p.twoWay = append(p.twoWay, int32(len(p.edges)))
	}
	p.edges = append(p.edges, edge)
	if hasWeights {
		p.weights = append(p.weights, weight)
	}
}

// complete gives the entries with a missing weight the least there is, and in a
// directed graph adds the way back for those with no direction.
func (p *Part) complete() {
	if !hasNumbers(p.weights) && p.zero == 0 {
		p.weights = nil
	} else if p.weights == nil {
		p.weights = []float64{}
	}
	least := 1.0
	for i, w := range p.weights {
		if i < len(p.tallies) && p.tallies[i].least > 0 {
			w = p.tallies[i].least
		}
		if w < least && (w > 0 || p.Scores && p.Guessed) {
			least = w
		}
	}
	for i, w := range p.weights {
		if w == absent {
			p.weights[i] = 1
		} else if math.IsNaN(w) {
			p.weights[i] = least
		}
	}
	for i, t := range p.tallies {
		if !(t.most < absent) {
			p.tallies[i] = alike(t.rows, p.weightAt(i))
		}
	}
	if len(p.twoWay) == len(p.edges) && p.twoWay != nil {
		p.direction = Undirected
	}
	for i := 0; i < len(p.twoWay) && p.direction == Directed && !p.rules.Undirected; i++ {
		edge := p.edges[p.twoWay[i]]
		p.edges = append(p.edges, graph.Edge{U: edge.V, V: edge.U})
		if p.weights != nil {
			p.weights = append(p.weights, p.weights[p.twoWay[i]])
		}
	}
}

func (e *Entries) checkLayers(parts []*Part) []*Part {
	isUnnamed := func(p *Part) bool { return e.layers != nil && strings.HasPrefix(p.Name, unnamedLayer) }
	// A row with one name has no value either, and makes no layer.
	parts = rowio.Prefer(parts, func(p *Part) bool { return p.entries > 0 || !isUnnamed(p) })
	if slices.ContainsFunc(parts, isUnnamed) {
		e.Notef(0, "the edges with no value under %q make the layer %q", e.layout.Layer.Name, unnamedLayer)
	}
	if first, second, count := label.Twins(rowio.Map(parts, func(p *Part) string { return p.Name }), label.Fold); count > 0 {
		e.Warnf(0, "%+.60q and %+.60q are read as two layers; if they are one, spell them alike", first, second)
	}
	return parts
}

// checkThreshold takes it from the parts that have nothing to hold against it.
func (e *Entries) checkThreshold(parts []*Part) error {
	if e.rules.Threshold == 0 || e.rules.Repeats == "sum" {
		return nil
	}
	some := slices.ContainsFunc(parts, func(p *Part) bool { return p.weights != nil })
	for _, p := range parts {
		if p.weights == nil && p.entries > 0 {
			p.rules.Threshold = 0
			if some {
				e.Notef(0, "the layer %s has no weights, so `threshold` does not apply to it", rowio.Show(p.Name))
			}
		}
	}
	if some || e.count == 0 {
		return nil
	}
	return e.rules.Excuse("threshold", "", e.Errorf(0, "the %s has no weights to hold against the threshold; give `weight_column`, or `repeats = sum` to count the rows of a pair, or leave out `threshold`", e.layout.Format.Title))
}

// Renumber gives vertex v the number numbers[v].
func (p *Part) Renumber(numbers []int32) {
	for i, e := range p.edges {
		p.edges[i] = graph.Edge{U: numbers[e.U], V: numbers[e.V]}
	}
}

func (p *Part) weightAt(entry int) float64 {
	if p.weights == nil {
		return 1
	}
	return p.weights[entry]
}

// rows counts the entries between two different vertices.
func (p *Part) rows() int { return p.entries - p.zero - p.loops }

// keptEdges returns the entries, or with a threshold the pairs that reach it.
func (p *Part) keptEdges() []graph.Edge {
	if p.rules.Threshold != 0 {
		return p.strongEdges()
	}
	return p.edges
}

// summary says what was read, and what was done to leave size edges.
func (p *Part) summary(size int, arcs *graph.Arcs) string {
	parts := []string{fmt.Sprintf("%s with %s", p.file.layout.Format.Title, words.Plural(p.entries, "entry", "entries"))}
	count := func(n int, one, many, fate string) {
		if n > 0 {
			parts = append(parts, words.Plural(n, one, many)+" "+fate)
		}
	}
	pairs := size + p.light
	count(p.rows()-pairs, "repeated or reversed edge", "repeated or reversed edges", "merged")
	count(p.loops, "loop", "loops", "dropped")
	count(p.zero, "zero weight", "zero weights", "dropped")
	if p.rules.Threshold != 0 && p.rows() > pairs {
		parts = append(parts, map[bool]string{true: "the weights of repeats added up", false: "the greatest weight of repeats taken"}[p.addsUp()])
	}
	count(p.light, "weight", "weights", fmt.Sprintf("below %g dropped", p.rules.Threshold))
	switch {
	case arcs != nil && arcs.Directed():
		parts = append(parts, "directed")
	case p.direction == Unstated && !p.rules.Undirected && size > 0 && (p.rows() < 2*pairs || !p.isMirrored()):
		parts = append(parts, "undirected unless `directed` is given")
	}
	if arcs != nil && arcs.Weighted() {
		parts = append(parts, "weighted")
	}
	if arcs.Recorded() {
		parts = append(parts, "the repeats are counted")
	}
	return strings.Join(parts, "; ")
}
