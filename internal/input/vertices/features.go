package vertices

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// feature gathers the values of one attribute.
type feature struct {
	name   string
	parse  func([]byte) (float64, bool) // nil for categories
	isDate bool
	// values has a number for each row: the value itself or that of its level, or NaN.
	values []float64
	origin float64 // of numbers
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
	} else if c.Present > 0 && 20*len(c.Numbers) >= 19*c.Present && c.All(func(cell string) bool { return !rowio.IsCode(cell) }) {
		f.parse = c.NumberParser()
	}
	return f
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
	f.values = append(f.values, value)
}

// isID reports whether the attribute only tells the vertices apart. Many files
// number them class by class, so it would pass for evidence.
func (f *feature) isID() bool {
	if f.parse == nil {
		return 10*len(f.levels) > 9*len(f.values) && len(f.values) > 4 || len(f.levels) >= 1<<24
	}
	if f.isDate || len(f.values) < 3 || slices.ContainsFunc(f.values, func(x float64) bool { return x != math.Trunc(x) }) {
		return false
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(f.values)))
	called := heading.IsID(f.name) || heading.IsIndex(f.name)
	return called && 2*len(sorted) > len(f.values) || len(sorted) == len(f.values) && int(sorted[len(sorted)-1]-sorted[0]) < len(sorted)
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
		file.NoteTally(f.odd, "a value of %s that is not a finite number counts as missing", rowio.Show(f.name))
		if f.parse != nil {
			var span span
			for _, x := range f.values {
				span.add(x)
			}
			f.origin = span.origin()
			name := shiftedName(f.name, f.origin)
			columns = append(columns, graph.Column{Name: name})
			kinds["numbers"] = append(kinds["numbers"], name)
			continue
		}
		columns = append(columns, make([]graph.Column, len(f.levels))...)
		for level, i := range f.levels {
			columns[first[len(first)-1]+i] = graph.Column{Name: f.name, Level: level}
		}
		if a, b, count := label.Twins(slices.Sorted(maps.Keys(f.levels)), label.Fold); count > 0 {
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
					set(v, first[j], float32(value-f.origin))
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

func (f *feature) role() string {
	switch {
	case f.isID():
		return "id, left out"
	case f.parse == nil:
		return "categories"
	}
	return "numbers"
}
