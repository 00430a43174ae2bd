package rowio

import (
	"math"
	"strings"
)

// Kind is the type of a column's values.
type Kind string

// A column is text if a third of its values are. Otherwise it has the kind of most,
// except that a few fractions among integers make it one of numbers.
const (
	Empty   Kind = "empty"
	Text    Kind = "text"
	Integer Kind = "integer"
	Number  Kind = "number"
	Flag    Kind = "flag" // true or false
	Date    Kind = "date"
)

// Column is the type of a column and a few statistics of its sample.
type Column struct {
	Kind    Kind
	Present int            // cells that are not missing
	Kinds   map[Kind]int   // how many of them are of each kind
	Counts  map[string]int // how often each value occurs, by its [ID]
	Numbers []float64      // the values that are numbers, in order
}

// KindOf returns the kind of one cell.
func KindOf(cell string) Kind {
	x, isNumber := ParseNumber([]byte(cell))
	switch {
	case IsMissing(cell):
		return Empty
	case strings.EqualFold(cell, "true"), strings.EqualFold(cell, "false"):
		return Flag
	case isNumber && x == math.Trunc(x) && strings.Trim(ID(cell), "0123456789+-eE") == "", isRounded(cell):
		return Integer
	case IsDate(cell):
		return Date
	case isNumber, isDictionary(cell):
		return Number
	}
	return Text
}

// isDictionary reports whether a cell starts as the one in which NetworkX writes a weight.
func isDictionary[T string | []byte](cell T) bool {
	return len(cell) > 1 && cell[0] == '{' && (cell[1] == '}' || cell[1] == '\'' || cell[1] == '"')
}

// IsMeasure reports whether the column holds fractions, dates or flags, and so no names.
func (c *Column) IsMeasure() bool { return c.Kind == Number || c.Kind == Date || c.Kind == Flag }

// NewColumn describes the cells of a column.
func NewColumn(cells []string) *Column {
	c := &Column{Kind: Empty, Kinds: map[Kind]int{}, Counts: map[string]int{}}
	for _, cell := range cells {
		kind := KindOf(cell)
		if kind == Empty {
			continue
		}
		c.Present++
		c.Kinds[kind]++
		c.Counts[ID(cell)]++
		if c.Kinds[kind] > c.Kinds[c.Kind] {
			c.Kind = kind
		}
		if x, ok := ParseNumber([]byte(cell)); ok {
			c.Numbers = append(c.Numbers, x)
		}
	}
	if c.Present > 0 && 3*c.Kinds[Text] >= c.Present {
		c.Kind = Text
	} else if c.Kind == Integer && 10*c.Kinds[Number] > c.Present {
		c.Kind = Number
	}
	return c
}

// Distinct counts the different values.
func (c *Column) Distinct() int { return len(c.Counts) }

// Unique reports whether no value repeats.
func (c *Column) Unique() bool { return c.Distinct() == c.Present }

// Numeric reports whether the column holds numbers, whole or not.
func (c *Column) Numeric() bool { return c.Kind == Integer || c.Kind == Number }

// GroupsThousands reports whether the commas of a column group digits, as in 987 and 1,234.
// One cell cannot tell: each comma must have three digits after it, and some value none.
func (c *Column) GroupsThousands() bool {
	isPlain := func(value string) bool { return !strings.Contains(value, ",") }
	isGrouped := func(value string) bool { return thousands.MatchString(value) || groupedByCommas.MatchString(value) }
	return !c.All(isPlain) && !c.All(thousands.MatchString) && c.All(func(value string) bool { return isPlain(value) || isGrouped(value) })
}

// NumberParser returns [ParseGrouped] or [ParseNumber], whichever suits the column.
func (c *Column) NumberParser() func([]byte) (float64, bool) {
	if c.GroupsThousands() {
		return ParseGrouped
	}
	return ParseNumber
}

// Shared counts the values that two columns have in common.
func (c *Column) Shared(other *Column) (shared int) {
	for value := range c.Counts {
		shared += min(other.Counts[value], 1)
	}
	return shared
}

// All reports whether every value passes a test.
func (c *Column) All(is func(value string) bool) bool {
	for value := range c.Counts {
		if !is(value) {
			return false
		}
	}
	return true
}

// Column describes column i of the sample below the header.
func (t *Table) Column(i int) *Column {
	if t.columns[i] == nil {
		t.columns[i] = NewColumn(CellsOf(t.Sample, i))
	}
	return t.columns[i]
}

// Width is the number of columns: those of the header, or of most rows.
func (t *Table) Width() int { return max(t.Header.Width(), UsualWidth(t.Sample)) }

// Where returns the columns that pass a test.
func (t *Table) Where(is func(i int) bool) []int { return Filter(Columns(t.Width()), is) }

// Same reports whether columns i and j agree in every row of the sample.
func (t *Table) Same(i, j int) bool {
	return All(t.Sample, func(r Row) bool { return r.Cell(i) == r.Cell(j) })
}
