package join

import (
	"cmp"
	"fmt"
	"maps"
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
	name   string
	parse  func([]byte) (float64, bool) // nil for categories
	isDate bool
	// values has a number for each row: the value itself or that of its level, or NaN.
	values []float32
	levels map[string]int
	odd    rowio.Tally // cells of a numeric attribute that are no numbers
}

// newFeature tells numbers and dates from categories by a sample of the cells.
func newFeature(file *rowio.File, name string, c *rowio.Column) *feature {
	f := &feature{name: name, levels: map[string]int{}}
	isDate := func(dayFirst bool) bool {
		return c.Kind == rowio.Date && c.All(func(cell string) bool { _, ok := rowio.ParseDate(cell, dayFirst); return ok })
	}
	dotted := c.All(func(cell string) bool { return strings.Count(cell, ".") > 1 })
	if dayFirst := isDate(true) && (dotted || !isDate(false)); dayFirst || isDate(false) {
		f.isDate = true
		f.parse = func(cell []byte) (float64, bool) { return rowio.ParseDate(string(cell), dayFirst) }
		isPlain := func(cell string) bool {
			american, _ := rowio.ParseDate(cell, false)
			european, _ := rowio.ParseDate(cell, true)
			return american == european
		}
		if !dayFirst && isDate(true) && !c.All(isPlain) {
			file.Warnf(0, "the dates of %s could start with the day or the month, and are read with the month first; write them as 2024-12-31", rowio.Show(name))
		}
	} else if c.Present > 0 && 20*len(c.Numbers) >= 19*c.Present && c.All(func(cell string) bool { return !isCode(cell) }) {
		f.parse = c.NumberParser()
	}
	return f
}

// isCode reports whether a number has a leading zero, as postal codes do.
func isCode(cell string) bool {
	_, whole := rowio.ParseCount(cell)
	return whole && len(cell) > 1 && cell[0] == '0'
}

func (f *feature) add(line int, cell []byte, quoted bool) {
	value := math.NaN()
	if f.parse == nil {
		if text := string(cell); !rowio.IsMissing(text) || isQuotedClass(text, quoted) {
			if _, ok := f.levels[text]; !ok {
				f.levels[text] = len(f.levels)
			}
			value = float64(f.levels[text])
		}
	} else if x, ok := f.parse(cell); ok && math.Abs(x) <= math.MaxFloat32 {
		value = x
	} else if !rowio.IsMissing(string(cell)) {
		f.odd.Add(line)
	}
	f.values = append(f.values, float32(value))
}

// isID reports whether the attribute only tells the vertices apart. Many files
// number them class by class, so it would pass for evidence.
func (f *feature) isID() bool {
	if f.parse == nil {
		return 10*len(f.levels) > 9*len(f.values) && len(f.values) > 4 || len(f.levels) >= 1<<24
	}
	if f.isDate || len(f.values) < 3 || slices.ContainsFunc(f.values, func(x float32) bool { return x != float32(int64(x)) }) {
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
func assemble(file *rowio.File, order int, vertexOf []int, features []*feature) (*graph.Attributes, error) {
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
		file.NoteTally(f.odd, fmt.Sprintf("a value of %s that is not a finite number counts as missing", rowio.Show(f.name)))
		if f.parse != nil {
			columns, kinds["numbers"] = append(columns, graph.Column{Name: f.name}), append(kinds["numbers"], f.name)
			continue
		}
		columns = append(columns, make([]graph.Column, len(f.levels))...)
		for level, i := range f.levels {
			columns[first[len(first)-1]+i] = graph.Column{Name: f.name, Level: level}
		}
		if a, b, count := Twins(slices.Sorted(maps.Keys(f.levels)), FoldLabel); count > 0 {
			file.Warnf(0, "the values %s and %s of %s differ only in case, width or a last dot, and are kept as two categories; if they are one, spell them alike",
				rowio.Show(a), rowio.Show(b), rowio.Show(f.name))
		}
		kinds["categories"] = append(kinds["categories"], fmt.Sprintf("%s (%d)", f.name, len(f.levels)))
	}
	if len(columns) == 0 {
		return nil, file.Errorf(0, "there is no attribute with values, other than the names and ids of the vertices")
	}
	file.Notef(0, "attributes read %s", describeKinds(kinds))
	listed := make([]bool, order)
	for _, v := range vertexOf {
		listed[v] = true
	}
	return graph.NewAttributes(order, columns, func(set func(vertex, column int, value float32)) {
		for row, v := range vertexOf {
			for j, f := range features {
				if value := f.values[row]; f.parse != nil {
					set(v, first[j], value)
				} else if value >= 0 {
					set(v, first[j]+int(value), 1)
				}
			}
		}
		for v := range order {
			for j := 0; j < len(features) && !listed[v]; j++ {
				if features[j].parse != nil {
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
		if names := kinds[kind]; len(names) > 0 {
			parts = append(parts, fmt.Sprintf("as %s: %s", kind, words.List(names, shown)))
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
		f := newFeature(n.File, a.Name, rowio.NewColumn(cells))
		for _, cell := range cells {
			f.add(0, []byte(cell), false)
		}
		features = append(features, f)
	}
	return assemble(n.File, len(n.Names), rowio.Columns(len(n.Names)), features)
}

// ReadAttributes reads the named columns of a table, or all but the vertices'. It
// appends to n.Names the vertices that only the table names.
func (n *Vertices) ReadAttributes(t *rowio.Table, names []string) (*graph.Attributes, error) {
	s := n.newSheet(t)
	columns, err := s.findAttributeColumns(names)
	if err != nil {
		return nil, err
	}
	features := make([]*feature, len(columns))
	for j, name := range s.Names(columns...) {
		if s.Header.Line > 0 {
			name = s.Header.Cell(columns[j])
		}
		features[j] = newFeature(s.File, name, rowio.NewColumn(rowio.CellsOf(s.Sample[:min(len(s.Sample), rowio.SampleLines)], columns[j])))
	}
	var vertexOf []int
	lines, width := map[int]int{}, s.Width()
	for t.Scan() {
		v := s.place(t.Row(), width, width)
		if v < 0 {
			continue
		} else if lines[v] > 0 {
			return nil, t.Errorf(t.Line, "the vertex %s has a row already, on line %d; give each one row", rowio.Show(t.Cell(s.id)), lines[v])
		}
		vertexOf, lines[v] = append(vertexOf, v), t.Line
		for j, i := range columns {
			features[j].add(t.Line, t.Cell(i), t.IsQuoted(i))
		}
	}
	if err := cmp.Or(t.Err(), s.CheckIDs(0, s.addedNames())); err != nil {
		return nil, err
	}
	if last := len(n.Names) - 1; s.added.Count > 0 && vertexOf[len(vertexOf)-1] == last && heading.Sum.Has(n.Names[last]) {
		return nil, t.Errorf(lines[last], "%s looks like the sums of the table and no vertex; remove that row, or move it up if it is one", rowio.Show(n.Names[last]))
	}
	s.finish()
	if lacking := len(n.Names) - len(vertexOf); lacking > 0 {
		t.Notef(0, "%s no row, and so no attributes", words.Plural(lacking, "vertex has", "vertices have"))
	}
	for j, f := range features {
		s.Use(columns[j], f.role())
	}
	return assemble(t.File, len(n.Names), vertexOf, features)
}

func (f *feature) role() string {
	switch {
	case f.isID():
		return "id, left out"
	case f.parse == nil:
		return "categories"
	}
	return "numbers"
}

// findAttributeColumns finds the header, the column of vertices and the wanted columns.
func (s *sheet) findAttributeColumns(names []string) (columns []int, err error) {
	if counts := s.matchNames(); s.fits(slices.Max(counts)) && !s.Headless {
		s.takeHeader(counts, true, names...)
		err = s.findID("head the right one vertex")
	} else {
		err = s.numberAttributes(names)
	}
	if err != nil || names == nil {
		return s.Where(func(i int) bool { return i != s.id }), err
	}
	for _, name := range names {
		i, err := s.Find("attribute_columns", name)
		if err != nil {
			return nil, err
		} else if i == s.id || slices.Contains(columns, i) {
			return nil, s.Errorf(s.Header.Line, "`attribute_columns`: %q names the vertices, or is there twice; leave it out", name)
		}
		columns = append(columns, i)
	}
	return columns, nil
}

// numberAttributes adds a last column of vertices to a table that has only measurements.
func (s *sheet) numberAttributes(given []string) error {
	if err := s.SampleAll(); err != nil {
		return err
	}
	s.TakeHeader(rowio.Clues{Given: given, Words: func(r rowio.Row, below []rowio.Row) rowio.Belief {
		numbered := rowio.IsCounting(r.Cells) && len(below) == len(s.graph.Names) // as pandas heads its columns
		if numbered || rowio.All(r.Cells, func(cell string) bool { return rowio.KindOf(cell) == rowio.Text }) {
			return rowio.Certain
		}
		return rowio.Unlikely
	}})
	s.id = s.Width()
	for i := range s.id {
		// Names that match no vertex are a sign of another graph's file.
		c := rowio.NewColumn(rowio.CellsOf(s.Sample[:min(len(s.Sample), rowio.SampleLines)], i))
		isKey := i == 0 && c.Kind == rowio.Integer && c.Unique()
		if !s.Headless && (isKey || c.Kind == rowio.Text || heading.IsID(s.Header.Cell(i))) {
			return s.noVertices()
		}
	}
	withLast := func(cells []string, last string) []string {
		return append(rowio.Map(rowio.Columns(s.id), rowio.Row{Cells: cells}.Cell), last)
	}
	names, err := s.graph.byPosition(s.File, len(s.Sample), s.Headless)
	for i, name := range names {
		if r := &s.Sample[i]; r.Width() > s.id || len(r.Cells) < s.id && s.Delimiter != 0 {
			return s.Errorf(r.Line, "the row has %s where the table has %d; the file may be cut off", words.Count(len(r.Cells), "column"), s.id)
		}
		s.Sample[i].Cells = withLast(s.Sample[i].Cells, name)
	}
	if s.Header.Line > 0 {
		s.Header.Cells = withLast(s.Header.Cells, "(position)")
	}
	s.SetSample(s.Sample)
	s.Use(s.id, "vertex")
	return err
}
