package graphio

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

func init() {
	register(format{
		name: "arrays", title: "graph object", rank: 79, hasColumns: true, hasWeightKeys: true,
		signature: regexp.MustCompile(`\A\s*\{\s*"vertexnom_arrays"\s*:`), read: (*builder).readArrays,
	})
}

// arrayGraph is how a program hands over a graph that it has in memory: JSON that lists the
// vertices, and names NumPy files beside it for the edges. Nothing in it is guessed.
type arrayGraph struct {
	Version  int      `json:"vertexnom_arrays"`
	Vertices []string `json:"vertices"`
	// Order takes the place of Vertices if they are the numbers from 0.
	Order int `json:"order"`
	// Source and Target hold positions from 0, or -1 for a missing end.
	Source string `json:"source"`
	Target string `json:"target"`
	// Directed is nil for a table of edges, and SourceHeader then heads the column of sources.
	Directed     *bool  `json:"directed"`
	SourceHeader string `json:"source_header"`
	// An edge attribute is nil if the program only says that it exists.
	EdgeAttributes   map[string]*edgeValues `json:"edge_attributes"`
	VertexAttributes map[string][]string    `json:"vertex_attributes"`
}

// edgeValues names a file with a number for each edge. With Levels, each is a position
// among them, or -1 for none.
type edgeValues struct {
	File   string   `json:"file"`
	Levels []string `json:"levels"`

	key     string
	numbers *rowio.Array
}

func (e *edgeValues) text(edge int) string {
	switch x := e.numbers.Number(edge, 0); {
	case e.Levels == nil && !math.IsNaN(x):
		return e.numbers.Cell(edge, 0)
	case x >= 0 && x < float64(len(e.Levels)):
		return e.Levels[int(x)]
	}
	return ""
}

func (b *builder) readArrays(text io.Reader) error {
	var a arrayGraph
	if err := json.NewDecoder(text).Decode(&a); err != nil {
		return fmt.Errorf("the JSON cannot be read: %w", err)
	} else if a.Version != 1 {
		return fmt.Errorf("vertexnom_arrays is %d, and this release reads only 1", a.Version)
	}
	switch {
	case a.Directed != nil && b.opt.EdgeColumns[0] != "": // the program has applied it to a table
		return b.misfit("edge_columns", "", b.Errorf(0, "the graph is no table, so it has no columns to choose; leave out `edge_columns`"))
	case a.Directed != nil:
		b.direction = stated(*a.Directed)
	case heading.Upstream.Within(a.SourceHeader):
		b.direction = directed
	}
	b.refusesGuess = true
	if err := b.takeVertices(a); err != nil {
		return err
	}
	sources, err := b.readVector(a.Source, -1)
	if err != nil {
		return err
	}
	targets, err := b.readVector(a.Target, sources.Rows)
	if err != nil {
		return err
	}
	attributes, weights, err := b.readEdgeValues(a.EdgeAttributes, sources.Rows)
	if err != nil {
		return err
	}
	b.scores = a.Directed == nil && weights != nil && heading.Score.Within(weights.key)
	return b.takeEdges(sources, targets, weights, attributes)
}

func (b *builder) takeVertices(a arrayGraph) error {
	if b.checkOrder(0, max(a.Order, len(a.Vertices))); b.Err() != nil {
		return b.Err()
	} else if a.Vertices == nil && a.Order > 0 {
		a.Vertices = rowio.Map(rowio.Columns(a.Order), strconv.Itoa)
	} else if rowio.CountDistinct(a.Vertices) < len(a.Vertices) {
		return b.Errorf(0, "a vertex has no name, or the name of another; give each its own")
	}
	// The order in which a table first mentions its vertices means nothing.
	b.names, b.ordered = a.Vertices, a.Directed != nil
	b.opt.NameAttribute = cmp.Or(b.opt.NameAttribute, "id")
	for _, key := range slices.Sorted(maps.Keys(a.VertexAttributes)) {
		values := a.VertexAttributes[key]
		if len(values) != len(b.names) {
			return b.Errorf(0, "the attribute %q has %d values for %d vertices; give one for each", key, len(values), len(b.names))
		}
		for v, value := range values {
			if value != "" {
				b.attributes.Named(key).Set(v, value)
			}
		}
	}
	return nil
}

// readVector reads a NumPy file that lies beside the JSON. A negative length allows any.
func (b *builder) readVector(name string, length int) (*rowio.Array, error) {
	if !filepath.IsLocal(name) {
		return nil, b.Errorf(0, "%q names no file in the same folder", name)
	}
	in, err := rowio.Open(filepath.Join(filepath.Dir(b.Name), name), rowio.Sheet{})
	if err != nil {
		return nil, err
	}
	defer in.Close()
	if a := in.Array; a == nil || a.Sparse || a.Entries == nil || a.Columns != 1 || length >= 0 && a.Rows != length {
		return nil, b.Errorf(0, "%q must be a NumPy vector with a number for each edge", name)
	}
	return in.Array, nil
}

// readEdgeValues returns the attributes that have values, and the one that is the weight, if any.
func (b *builder) readEdgeValues(all map[string]*edgeValues, edges int) (given []*edgeValues, weights *edgeValues, err error) {
	keys := slices.Sorted(maps.Keys(all))
	for _, key := range keys {
		e := all[key]
		if e == nil {
			continue
		}
		if e.numbers, err = b.readVector(e.File, edges); err != nil {
			return nil, nil, err
		}
		e.key, given = key, append(given, e)
		if b.isWeightKey(key, "weight") && (weights == nil || key == cmp.Or(b.opt.WeightColumn, "weight")) {
			weights = e
		}
	}
	switch wanted := b.opt.WeightColumn; {
	case weights != nil || b.ignoresWeights() || b.channels() != nil || edges == 0:
	case wanted != "":
		err = b.misfit("weight_column", "", b.Errorf(0, "`weight_column`: no edge attribute %q; %s", wanted, suggest.Hint(wanted, keys)))
	case len(keys) > len(given):
		b.Notef(0, "no edge attribute is called weight, so there are no weights; `weight_column` can name another, of %s", words.List(keys, 10))
	}
	return given, weights, err
}

func (b *builder) takeEdges(sources, targets *rowio.Array, weights *edgeValues, attributes []*edgeValues) error {
	isPosition := func(x float64) bool { return x >= -1 && x < float64(len(b.names)) && x == math.Trunc(x) }
	b.edges = make([]graph.Edge, 0, sources.Rows)
	var gaps rowio.Tally
	for i := 0; i < sources.Rows && b.Err() == nil; i++ {
		u, v := sources.Number(i, 0), targets.Number(i, 0)
		if !isPosition(u) || !isPosition(v) {
			return b.Errorf(i+1, "the edge joins the positions %v and %v, but the vertices are numbered from 0 to %d", u, v, len(b.names)-1)
		} else if u < 0 || v < 0 {
			gaps.Add(i + 1)
		}
		if b.splitter != nil {
			for _, e := range attributes {
				b.edgeAttribute(e.key, e.text(i))
			}
		}
		switch {
		case weights == nil || b.ignoresWeights():
			b.add(i+1, int(u), int(v), nil)
		case weights.Levels == nil && b.splitter == nil: // the usual case is spared the spelling and parsing
			b.add(i+1, int(u), int(v), nil)
			b.record(i+1, weights.numbers.Number(i, 0))
		default:
			b.add(i+1, int(u), int(v), append([]byte{}, weights.text(i)...))
		}
	}
	b.NoteTally(gaps, "a row with a missing vertex is no edge")
	return nil
}
