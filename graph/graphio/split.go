package graphio

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio/internal/join"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// maxLayers keeps a column of ids from being taken for layers.
const maxLayers = 1000

// unnamedLayer is the layer of the edges that have no value under the layer column.
const unnamedLayer = "(none)"

// splitter divides the entries of one file among layers: by the value of the layer
// column, by the weight columns in which they are not 0, or by both.
type splitter struct {
	value    []byte // of the layer column, for the next entry
	hasValue bool   // some entry has had one
	channels []channel

	parts   []*part
	byValue map[string][]*part // one for each channel, or just one
	entries int
}

// channel is one of several weight columns.
type channel struct {
	key, name       string // as the user gave it, and as its layer is called
	cell            []byte // for the next entry
	found           bool
	scores, grouped bool // as in builder
}

// part is the entries of a file that make one layer.
type part struct {
	*builder
	name string
	rows []int32 // their positions among the entries of the file
}

// newSplitter returns nil if the file is one layer.
func newSplitter(layerColumn string, weightColumns []string) *splitter {
	if layerColumn == "" && len(weightColumns) == 0 {
		return nil
	}
	s := &splitter{byValue: map[string][]*part{}}
	for _, key := range weightColumns {
		s.channels = append(s.channels, channel{key: key, name: key})
	}
	return s
}

func (b *builder) channels() []channel {
	if b.splitter == nil {
		return nil
	}
	return b.splitter.channels
}

// setLayer gives the next entry a value of the layer column.
func (b *builder) setLayer(value []byte) { b.splitter.value = append(b.splitter.value[:0], value...) }

// edgeAttribute takes note of an attribute of the next entry, in a format that names them.
func (b *builder) edgeAttribute(key, value string) {
	if b.opt.LayerColumn == "" {
		b.relation.watchAttribute(key, value)
	} else if strings.EqualFold(key, b.opt.LayerColumn) {
		b.setLayer([]byte(strings.TrimSpace(value)))
	}
	for k := range b.channels() {
		if c := &b.splitter.channels[k]; strings.EqualFold(key, c.key) {
			c.cell, c.found = []byte(strings.TrimSpace(value)), true
		}
	}
}

// route hands an entry to its layers, and forgets its values.
func (b *builder) route(line int, weight []byte) {
	s := b.splitter
	parts := s.byValue[string(s.value)]
	if parts == nil {
		parts = b.newParts(line, string(s.value))
	}
	for k, p := range parts {
		if s.channels != nil {
			weight, s.channels[k].cell = s.channels[k].cell, nil
			if !isEntry(weight) {
				continue
			}
		}
		p.rows = append(p.rows, int32(s.entries))
		p.weigh(line, weight)
	}
	s.entries++
	s.value = s.value[:0]
}

// newParts returns the layers of a value that is new, or is a new spelling of a number.
func (b *builder) newParts(line int, spelling string) []*part {
	s, value := b.splitter, rowio.ID(spelling)
	s.hasValue = s.hasValue || value != ""
	if s.byValue[value] == nil {
		name, channels := value, s.channels
		if b.opt.LayerColumn != "" {
			name = cmp.Or(value, unnamedLayer)
		}
		if channels == nil {
			channels = []channel{{scores: b.scores, grouped: b.grouped}}
		}
		for _, c := range channels {
			own := &builder{File: b.File, opt: b.opt, format: b.format, refusesGuess: b.refusesGuess, guessed: b.guessed, scores: c.scores, grouped: c.grouped}
			s.byValue[value] = append(s.byValue[value], &part{builder: own, name: layerName(name, c.name)})
		}
		if s.parts = append(s.parts, s.byValue[value]...); len(s.parts) > maxLayers {
			b.Failf(line, "%s makes more layers than the limit of %d; give `layer_column` a column with few values, such as the kind of edge, and no ids", rowio.Show(value), maxLayers)
		}
	}
	s.byValue[spelling] = s.byValue[value]
	return s.byValue[value]
}

// layerName joins those of a file, a value and a weight column that are not empty.
func layerName(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + ":" + inner
}

// split returns the layers of a file that has been parsed, with their entries tidied.
func (b *builder) split() ([]*part, error) {
	s := b.splitter
	if s == nil || s.entries == 0 {
		b.tidyEntries()
		return []*part{{builder: b}}, nil
	}
	if b.opt.LayerColumn != "" && !s.hasValue {
		return nil, b.misfit("layer_column", "", b.Errorf(0, "no edge has a value under %q; check `layer_column`", b.opt.LayerColumn))
	}
	for _, c := range s.channels {
		if !c.found {
			return nil, b.misfit("weight_columns", c.key, b.Errorf(0, "no edge has a number under %q; check `weight_columns`", c.key))
		}
	}
	skipped := int32(s.entries - len(b.edges)) // a first row that gave the size of the graph
	for _, p := range s.parts {
		p.edges = make([]graph.Edge, len(p.rows))
		for i, row := range p.rows {
			p.edges[i] = graph.Edge{U: -1, V: -1}
			if row >= skipped {
				p.edges[i] = b.edges[row-skipped]
			}
			if _, found := slices.BinarySearch(b.twoWay, row); found {
				p.twoWay = append(p.twoWay, int32(i))
			}
		}
		p.direction = b.direction
		if len(p.twoWay) == len(p.rows) {
			p.direction = undirected
		}
		p.rows = nil
		p.tidyEntries()
		b.weighted = b.weighted || p.weighted
	}
	b.edges, b.weights, b.splitter = nil, nil, nil
	// A row with one name has no value either, and makes no layer.
	parts := rowio.Prefer(s.parts, func(p *part) bool { return p.entries > 0 || !strings.HasPrefix(p.name, unnamedLayer) })
	if slices.ContainsFunc(s.byValue[""], func(p *part) bool { return p.entries > 0 }) && b.opt.LayerColumn != "" {
		b.Notef(0, "the edges with no value under %q make the layer %q", b.opt.LayerColumn, unnamedLayer)
	}
	if first, second, count := join.Twins(rowio.Map(parts, func(p *part) string { return p.name }), join.FoldLabel); count > 0 {
		b.Warnf(0, "%+.60q and %+.60q are read as two layers; if they are one, spell them alike", first, second)
	}
	return parts, nil
}
