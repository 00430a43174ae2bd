// Package reduce turns the entries of graph files into a simple graph, with its directions, weights and layers.
package reduce

import (
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// Rules say how entries become edges.
type Rules struct {
	// Threshold, unless it is 0, drops the pairs whose combined weight is smaller.
	Threshold float64
	// Repeats is "sum" or "max". By default counts add up, and otherwise the greatest is taken.
	Repeats string
	// Directed and Undirected overrule the file.
	Directed, Undirected bool
	// MaxOrder is the most vertices that a file may have.
	MaxOrder int
	// Excuse is as [layout.Stated.Excuse].
	Excuse func(key, column string, err error) error
}

// MaxEntries is the most that a file may have.
const MaxEntries = 2_000_000_000

// Entries is what a reader finds in one file. An entry is two ends, and perhaps a layer and some weights.
type Entries struct {
	*rowio.File
	// Names are those of the vertices. A reader that gives ends by position sets them.
	Names []string
	// Edges has the ends of each entry, with -1 for a missing one. A reader may renumber them.
	Edges     []graph.Edge
	Direction Direction
	// NeedsDirection refuses entries that only look directed.
	NeedsDirection bool

	rules    Rules
	layout   layout.Layout
	count    int
	interner *interner // numbers the names, until CloseNames
	twoWay   []bool    // for each entry, whether the file says that it has no direction

	// held is the number of entries that are kept. The first of them stand for several, and have tallies.
	held, nextCompaction int
	tallies              []tally

	// own has the weights that the format gives. Named has those that the user has chosen, which take their place.
	own    *weights
	named  []*weights
	layers *layerColumn // nil unless the user has chosen one
	kinds  kinds
}

// New starts on the entries of a file.
func New(file *rowio.File, l layout.Layout, rules Rules) *Entries {
	e := &Entries{File: file, rules: rules, layout: l, own: &weights{Weight: l.Weight}, nextCompaction: leastHeld}
	if l.Directed {
		e.Direction = Directed
	}
	if l.Weight.Index == layout.None && l.Weight.Name != "" {
		e.named = []*weights{{Weight: l.Weight}}
		e.own.Guessed = true // so that they cannot fail the file
	}
	for _, w := range l.Weights {
		e.named = append(e.named, &weights{Weight: w, isLayer: true})
	}
	if l.Layer.Name != "" {
		e.layers = &layerColumn{numbers: map[string]uint16{}}
	}
	e.kinds.key = l.Relation.Name
	return e
}

// Count returns the number of entries so far.
func (e *Entries) Count() int { return e.count }

// CheckOrder fails the file if n vertices are too many.
func (e *Entries) CheckOrder(line, n int) {
	if n > e.rules.MaxOrder {
		e.Failf(line, "%d vertices are more than the limit of %d", n, e.rules.MaxOrder)
	}
}

// Attribute gives the next entry a value, in a format that names them.
func (e *Entries) Attribute(key, value string) {
	if e.layers == nil {
		e.kinds.watchAttribute(key, value)
	} else if strings.EqualFold(key, e.layout.Layer.Name) {
		e.layers.set([]byte(strings.TrimSpace(value)))
	}
	for _, w := range e.named {
		if strings.EqualFold(key, w.Name) {
			w.cell = append([]byte{}, strings.TrimSpace(value)...)
			w.found = true
		}
	}
}

// Cells gives the next entry the layer and the weights that the layout finds in a row, other than a single weight.
func (e *Entries) Cells(r *rowio.Record) {
	if l := &e.layout; l.Layer.Index != layout.None {
		e.layers.set(r.Cell(l.Layer.Index))
	} else if l.Relation.Index != layout.None {
		e.kinds.watch(r.Cell(l.Relation.Index))
	}
	for _, w := range e.named {
		w.cell = r.Cell(w.Index)
		w.found = true
	}
}

// Orient says whether the next entry has a direction, in a format that may mix both kinds.
func (e *Entries) Orient(d Direction) {
	e.Direction = max(e.Direction, d)
	e.twoWay = append(append(e.twoWay, make([]bool, e.held-len(e.twoWay))...), d == Undirected)
}

// Add records an entry between the vertices at positions u and v. A nil weight is 1, and an empty one is missing.
func (e *Entries) Add(line, u, v int, weight []byte) {
	e.Edges = append(grown(e.Edges), graph.Edge{U: int32(u), V: int32(v)})
	e.finishEntry(line, weight)
}

// AddNumber is Add for a weight that has been parsed. It is NaN if it is missing.
func (e *Entries) AddNumber(line, u, v int, weight float64) {
	if !e.layout.NoWeights {
		e.own.set(e.held, line, weight)
	}
	e.Add(line, u, v, nil)
}

// AddCell is Add for a cell of a dense matrix, where a zero is not an entry.
func (e *Entries) AddCell(line, u, v int, cell []byte) {
	if (len(cell) != 1 || cell[0] != '0') && isEntry(cell) { // the usual zero is spared the parsing
		e.Add(line, u, v, cell)
	}
}

// AddNamed is Add for ends that have names, which become vertices in any case. A nil name makes it no edge.
func (e *Entries) AddNamed(line int, from, to, weight []byte) {
	if e.interner == nil {
		e.interner = newInterner()
	}
	e.interner.add(from, to)
	e.CheckOrder(line, e.interner.count())
	e.finishEntry(line, weight)
	if e.held >= e.nextCompaction {
		e.compact()
		e.nextCompaction = max(leastHeld, 4*e.held)
	}
}

// grown makes room for one more. Append alone would grow by a quarter, and copy four times as much.
func grown[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(make([]T, 0, max(64, 2*len(s))), s...)
}

func (e *Entries) finishEntry(line int, weight []byte) {
	if weight != nil && !e.layout.NoWeights {
		e.own.cell = weight
		e.own.take(e, line)
	}
	for _, w := range e.named {
		w.take(e, line)
	}
	if e.layers != nil {
		e.layers.take(e, line)
	}
	e.held++
	e.count++
	if e.count > MaxEntries {
		e.Failf(line, "more entries than the limit of %d", MaxEntries)
	}
}
