package formats

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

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

	weights *edgeValues // or nil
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

func (b *reader) readArrays(text io.Reader) error {
	var a arrayGraph
	if err := json.NewDecoder(text).Decode(&a); err != nil {
		return fmt.Errorf("the JSON cannot be read: %w", err)
	} else if a.Version != 1 {
		return fmt.Errorf("vertexnom_arrays is %d, and this release reads only 1", a.Version)
	}
	if err := b.chooseWeights(&a); err != nil {
		return err
	}
	switch {
	case a.Directed != nil:
		b.Direction = reduce.Stated(*a.Directed)
	case heading.ShowsDirection(a.SourceHeader):
		b.Direction = reduce.Directed
	}
	b.NeedsDirection = true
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
	var attributes []*edgeValues
	for key, e := range a.EdgeAttributes {
		if e == nil {
			continue
		} else if e.numbers, err = b.readVector(e.File, sources.Rows); err != nil {
			return err
		}
		e.key, attributes = key, append(attributes, e)
	}
	return b.takeEdges(sources, targets, a.weights, attributes)
}

// chooseWeights finds the attribute that has them, so that they can be taken as numbers and not as text.
func (b *reader) chooseWeights(a *arrayGraph) error {
	l := b.layout
	keys := slices.Sorted(maps.Keys(a.EdgeAttributes))
	given := rowio.Filter(keys, func(key string) bool { return a.EdgeAttributes[key] != nil })
	called := func(name string) []string {
		return rowio.Prefer(rowio.Filter(given, func(key string) bool { return strings.EqualFold(key, name) }), func(key string) bool { return key == name })
	}
	if l.StatesEnds && a.Directed != nil { // the program has applied them to a table
		if err := b.rules.Excuse("edge_columns", "", b.Errorf(0, "the graph is no table, so it has no columns to choose; leave out `edge_columns`")); err != nil {
			return err
		}
	}
	found := called(l.Weight.Name)
	if wanted := l.Weight.Name; wanted != "" && len(found) == 0 {
		if err := b.rules.Excuse("weight_column", "", b.Errorf(0, "`weight_column`: no edge attribute %q; %s", wanted, suggest.Hint(wanted, keys))); err != nil {
			return err
		}
	}
	switch found = append(found, called("weight")...); {
	case l.NoWeights, l.Weights != nil:
	case len(found) > 0:
		a.weights = a.EdgeAttributes[found[0]]
		l.Weight.Scores = a.Directed == nil && heading.Score.Within(found[0])
	case len(keys) > len(given):
		b.Notef(0, "no edge attribute is called weight, so there are no weights; `weight_column` can name another, of %s", words.List(keys, 10))
	}
	l.Weight.Name = ""
	b.Entries = reduce.New(b.File, l, b.rules)
	return nil
}

func (b *reader) takeVertices(a arrayGraph) error {
	b.CheckOrder(0, max(a.Order, len(a.Vertices)))
	if b.Err() != nil {
		return b.Err()
	}
	if a.Vertices == nil && a.Order > 0 {
		a.Vertices = vertices.Numbers(0, a.Order)
	} else if rowio.CountDistinct(a.Vertices) < len(a.Vertices) {
		return b.Errorf(0, "a vertex has no name, or the name of another; give each its own")
	}
	// The order in which a table first mentions its vertices means nothing.
	b.Names, b.vertices.Ordered = a.Vertices, a.Directed != nil
	b.vertices.HasOwnNames = true
	for _, key := range slices.Sorted(maps.Keys(a.VertexAttributes)) {
		values := a.VertexAttributes[key]
		if len(values) != len(b.Names) {
			return b.Errorf(0, "the attribute %q has %d values for %d vertices; give one for each", key, len(values), len(b.Names))
		}
		for v, value := range values {
			if value != "" {
				b.vertices.Attributes.Named(key).Set(v, value)
			}
		}
	}
	return nil
}

// readVector reads a NumPy file that lies beside the JSON. A negative length allows any.
func (b *reader) readVector(name string, length int) (*rowio.Array, error) {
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

func (b *reader) takeEdges(sources, targets *rowio.Array, weights *edgeValues, attributes []*edgeValues) error {
	isPosition := func(x float64) bool { return x >= -1 && x < float64(len(b.Names)) && x == math.Trunc(x) }
	b.Edges = make([]graph.Edge, 0, sources.Rows)
	var gaps rowio.Tally
	for i := 0; i < sources.Rows && b.Err() == nil; i++ {
		u := sources.Number(i, 0)
		v := targets.Number(i, 0)
		if !isPosition(u) || !isPosition(v) {
			return b.Errorf(i+1, "the edge joins the positions %v and %v, but the vertices are numbered from 0 to %d", u, v, len(b.Names)-1)
		} else if u < 0 || v < 0 {
			gaps.Add(i + 1)
		}
		for k := 0; k < len(attributes) && (b.layout.Layer.Name != "" || b.layout.Weights != nil); k++ {
			b.Attribute(attributes[k].key, attributes[k].text(i))
		}
		switch {
		case weights == nil:
			b.Add(i+1, int(u), int(v), nil)
		case weights.Levels == nil:
			b.AddNumber(i+1, int(u), int(v), weights.numbers.Number(i, 0))
		default:
			b.Add(i+1, int(u), int(v), append([]byte{}, weights.text(i)...))
		}
	}
	b.NoteTally(gaps, "a row with a missing vertex is no edge")
	return nil
}
