package join

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// feature gathers the values of one attribute.
type feature struct {
	name    string
	numeric bool
	// values has a number for each row: the value itself or that of its level, or NaN.
	values []float32
	levels map[string]int
	odd    rowio.Tally // cells of a numeric attribute that are no numbers
}

// newFeature tells numbers from categories by a sample of the cells.
func newFeature(name string, sample []string) *feature {
	sample = slices.DeleteFunc(sample, rowio.IsMissing)
	others := len(slices.DeleteFunc(slices.Clone(sample), rowio.IsNumber))
	return &feature{name: name, numeric: 20*others <= len(sample) && len(sample) > 0 && !slices.ContainsFunc(sample, isCode), levels: map[string]int{}}
}

// isCode reports whether a number has a leading zero, as postal codes do.
func isCode(cell string) bool {
	_, whole := rowio.ParseCount(cell)
	return whole && len(cell) > 1 && cell[0] == '0'
}

func (f *feature) add(line int, cell []byte) {
	value := math.NaN()
	if !f.numeric {
		if level, ok := f.levels[string(cell)]; ok {
			value = float64(level)
		} else if !rowio.IsMissing(string(cell)) {
			value = float64(len(f.levels))
			f.levels[string(cell)] = len(f.levels)
		}
	} else if x, ok := rowio.ParseNumber(cell); ok && math.Abs(x) <= math.MaxFloat32 {
		value = x
	} else if !rowio.IsMissing(string(cell)) {
		f.odd.Add(line)
	}
	f.values = append(f.values, float32(value))
}

// isID reports whether the attribute only tells the vertices apart. Many files
// number them class by class, so it would pass for evidence.
func (f *feature) isID() bool {
	if !f.numeric {
		return 10*len(f.levels) > 9*len(f.values) && len(f.values) > 4 || len(f.levels) >= 1<<24
	}
	if len(f.values) < 3 || slices.ContainsFunc(f.values, func(x float32) bool { return x != float32(int64(x)) }) {
		return false
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(f.values)))
	called := heading.IsID(f.name) || heading.IsIndex(f.name)
	// Long ids collide in single precision.
	return called && (2*len(sorted) > len(f.values) || sorted[len(sorted)-1] > 1<<24) ||
		len(sorted) == len(f.values) && int(sorted[len(sorted)-1]-sorted[0]) < len(sorted)
}

// assemble makes the attributes of all vertices from features whose row i is
// about vertexOf[i], and notes what was taken as what.
func assemble(file *rowio.File, order int, vertexOf []int32, features []*feature) (*graph.Attributes, error) {
	var (
		columns []graph.Column
		first   []int // the first column of each feature
		kinds   = map[string][]string{}
	)
	features = slices.DeleteFunc(features, func(f *feature) bool {
		isID := f.isID()
		if isID {
			kinds["ids, and so left out"] = append(kinds["ids, and so left out"], cmp.Or(f.name, `""`))
		}
		return isID
	})
	for _, f := range features {
		first = append(first, len(columns))
		file.NoteTally(f.odd, fmt.Sprintf("a value of %s that is no finite number counts as missing", rowio.Show(f.name)))
		if f.numeric {
			columns, kinds["numbers"] = append(columns, graph.Column{Name: f.name}), append(kinds["numbers"], f.name)
			continue
		}
		columns = append(columns, make([]graph.Column, len(f.levels))...)
		for level, i := range f.levels {
			columns[first[len(first)-1]+i] = graph.Column{Name: f.name, Level: level}
		}
		kinds["categories"] = append(kinds["categories"], fmt.Sprintf("%s (%d)", f.name, len(f.levels)))
	}
	if len(columns) == 0 {
		return nil, file.Errorf(0, "there is no attribute with values, other than the names and ids of the vertices")
	}
	file.Notef(0, "attributes taken %s", describeKinds(kinds))
	listed := make([]bool, order)
	for _, v := range vertexOf {
		listed[v] = true
	}
	return graph.NewAttributes(order, columns, func(set func(vertex, column int, value float32)) {
		for row, v := range vertexOf {
			for j, f := range features {
				if value := f.values[row]; f.numeric {
					set(int(v), first[j], value)
				} else if value >= 0 {
					set(int(v), first[j]+int(value), 1)
				}
			}
		}
		for v := range order {
			for j := 0; j < len(features) && !listed[v]; j++ {
				if features[j].numeric {
					set(v, first[j], float32(math.NaN()))
				}
			}
		}
	})
}

func describeKinds(kinds map[string][]string) string {
	const shown = 12
	var parts []string
	for _, kind := range []string{"numbers", "categories", "ids, and so left out"} {
		if names := kinds[kind]; len(names) > shown {
			parts = append(parts, fmt.Sprintf("as %s: %s and %d more", kind, strings.Join(names[:shown], ", "), len(names)-shown))
		} else if len(names) > 0 {
			parts = append(parts, fmt.Sprintf("as %s: %s", kind, strings.Join(names, ", ")))
		}
	}
	return strings.Join(parts, "; ")
}

// OwnAttributes returns the named attributes of the graph file.
func (n *Vertices) OwnAttributes(names []string) (*graph.Attributes, error) {
	var features []*feature
	for _, name := range names {
		a := n.Attributes.Find(name)
		if a == nil {
			return nil, n.File.Errorf(0, "no vertex attribute %q; give a table with `attributes`, or %s", name, suggest.Hint(name, attributeNames(n.Attributes.List)))
		}
		cells := a.Column(n.Attributes.order, len(n.Names))
		f := newFeature(a.Name, slices.Clone(cells))
		for _, cell := range cells {
			f.add(0, []byte(cell))
		}
		features = append(features, f)
	}
	vertexOf := make([]int32, len(n.Names))
	for v := range vertexOf {
		vertexOf[v] = int32(v)
	}
	return assemble(n.File, len(n.Names), vertexOf, features)
}

// ReadAttributes reads the named columns of a table, or all but the vertices'. It
// appends to n.Names the vertices that only the table names.
func (n *Vertices) ReadAttributes(t *rowio.Table, names []string) (*graph.Attributes, error) {
	s, columns, err := n.attributeColumns(t, names)
	if err != nil {
		return nil, err
	}
	features := make([]*feature, len(columns))
	for j, i := range columns {
		name := s.header.Cell(i)
		if s.header.Line == 0 {
			name = s.columnNames(i)[0]
		}
		features[j] = newFeature(name, rowio.CellsOf(s.rows, i))
	}
	var vertexOf []int32
	var added rowio.Tally
	order, lines, width := len(n.Names), make([]int, len(n.Names)), s.width()
	n.Names, t.Sample = slices.Clip(n.Names), s.rows
	for t.Scan() {
		if rowio.UsedWidth(t.Cells) > width || len(t.Cells) < width && t.Open || len(t.Cells) <= s.id || len(t.Cells[s.id]) == 0 {
			return nil, t.Errorf(t.Line, "the row %v is not a vertex and its values in the table's %d columns; the file may be cut off, or a value may need quotes", t.Row(), width)
		}
		name := string(t.Cells[s.id])
		v, ok := s.vertices.find(name)
		if !ok {
			if err := n.checkStranger(t.File, t.Line, name); err != nil {
				return nil, err
			}
			v = len(n.Names)
			s.vertices[name], n.Names, lines = v, append(n.Names, name), append(lines, 0)
			added.Add(t.Line)
		} else if lines[v] > 0 {
			return nil, t.Errorf(t.Line, "the vertex %s has a row already, on line %d; give each one row", rowio.Show(name), lines[v])
		}
		vertexOf, lines[v] = append(vertexOf, int32(v)), t.Line
		for j, i := range columns {
			var cell []byte
			if i < len(t.Cells) {
				cell = t.Cells[i]
			}
			features[j].add(t.Line, cell)
		}
	}
	if err := t.Err(); err != nil {
		return nil, err
	}
	if last := len(n.Names) - 1; last >= order && int(vertexOf[len(vertexOf)-1]) == last && heading.Sum.Has(n.Names[last]) {
		return nil, t.Errorf(lines[last], "%s looks like the sums of the table and no vertex; remove that row, or move it up if it is one", rowio.Show(n.Names[last]))
	}
	t.Notes = append(t.Notes, s.Notes...)
	t.NoteTally(added, "a vertex that is not in the graph file is kept as an isolated vertex")
	if lacking := len(n.Names) - len(vertexOf); lacking > 0 {
		t.Notef(0, "%s no row, and so no attributes", words.Plural(lacking, "vertex has", "vertices have"))
	}
	return assemble(t.File, len(n.Names), vertexOf, features)
}

// attributeColumns finds the header, the column of vertices and the wanted columns
// from the sample of a table.
func (n *Vertices) attributeColumns(t *rowio.Table, names []string) (s *sheet, columns []int, err error) {
	if len(t.Sample) == 0 {
		return nil, nil, t.Errorf(0, "the file is empty, or holds only comments")
	}
	s = &sheet{File: rowio.File{Name: t.Name}, names: n.Names, vertices: NewDirectory(n.Names), rows: t.Sample, headed: t.Headed, blanks: t.Delimiter == rowio.ByBlanks}
	s.adoptCommentHeader(t.Comments)
	n.adoptNames(s)
	s.acceptOtherCase()
	counts := Matches(s.rows, s.vertices)
	if !s.fits(slices.Max(counts), len(n.Names)) {
		return nil, nil, t.Errorf(0, "no column holds the graph's vertex names, such as %s; check that the files belong together", rowio.Show(n.Names[0]))
	}
	s.findHeader(counts, names...)
	if s.header.Line == 0 {
		s.guessHeader(slices.Index(counts, slices.Max(counts)))
	}
	if s.findID() != nil {
		return nil, nil, t.Errorf(s.header.Line, "several columns hold vertex names; head the right one vertex")
	}
	if names == nil {
		return s, s.columnsWhere(func(i int) bool { return i != s.id }), nil
	}
	for _, name := range names {
		i, err := s.column(name)
		if err != nil {
			return nil, nil, err
		} else if i == s.id || slices.Contains(columns, i) {
			return nil, nil, t.Errorf(s.header.Line, "`attribute_columns`: %q names the vertices, or is there twice; leave it out", name)
		}
		columns = append(columns, i)
	}
	return s, columns, nil
}
