package reduce

import (
	"iter"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// weights is one column of them.
type weights struct {
	layout.Weight
	// values are those of the first entries. In a column that is a layer, they are those of the entries in rows.
	values  []float64
	rows    []int32
	isLayer bool

	cell              []byte // for the next entry
	found             bool   // some entry has had a cell
	negative, missing rowio.Tally

	// unread counts the cells of a guessed column that are neither numbers nor missing, of which firstUnread is one.
	unread      rowio.Tally
	firstUnread string
}

// absent is the value of an entry that has no weight at all, and NaN that of one whose weight is missing.
// No weight that is read is infinite.
var absent = math.Inf(1)

// isEntry reports whether a cell is neither 0 nor missing.
func isEntry(cell []byte) bool {
	x, ok := rowio.ParseNumber(cell)
	return ok && x != 0 || !ok && !rowio.IsMissing(string(cell))
}

// take parses the cell as the weight of the latest entry.
func (w *weights) take(e *Entries, line int) {
	cell := w.cell
	w.cell = nil
	if cell == nil || w.isLayer && !isEntry(cell) {
		return
	}
	x, ok := rowio.ParseNumber(cell)
	if w.Grouped {
		x, ok = rowio.ParseGrouped(cell)
	}
	switch limit := e.rules.Threshold; {
	case !ok && rowio.IsMissing(string(cell)):
		x = math.NaN()
	case !ok && w.Guessed && (limit == 0 || e.named != nil):
		x = math.NaN()
		w.unread.Add(line)
		if w.unread.Count == 1 {
			w.firstUnread = rowio.Show(cell)
		}
	case !ok:
		e.Failf(line, "the weight %s is not a number; mend it, or give `weight_column = none`", rowio.Show(cell))
	case limit != 0 && !w.Grouped && (x < limit) != (1000*x < limit) && rowio.IsGroupedOnce(cell):
		e.Failf(line, "the comma in the weight %s may mark decimals or thousands, and the threshold lies between the two; write weights with a decimal point and no grouping", rowio.Show(cell))
	}
	w.set(e.held, line, x)
}

func (w *weights) set(entry, line int, x float64) {
	if w.isLayer {
		w.rows = append(grown(w.rows), int32(entry))
	}
	for !w.isLayer && len(w.values) < entry {
		w.values = append(w.values, absent)
	}
	w.values = append(grown(w.values), min(x, math.MaxFloat64))
	if math.IsNaN(x) {
		w.missing.Add(line)
	} else if x < 0 {
		w.negative.Add(line)
	}
}

// hasNumbers reports whether some entry has a weight that is not missing.
func hasNumbers(values []float64) bool {
	return slices.ContainsFunc(values, func(x float64) bool { return x < absent })
}

// each yields the entries of the column, out of so many, and their values.
func (w *weights) each(entries int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for k, row := range w.rows {
			if !yield(int(row), w.values[k]) {
				return
			}
		}
		for i := 0; i < entries && !w.isLayer; i++ {
			x := absent
			if i < len(w.values) {
				x = w.values[i]
			}
			if !yield(i, x) {
				return
			}
		}
	}
}

// columns returns the weights that count, and notes what is odd about them.
func (e *Entries) columns() (columns []*weights, err error) {
	for _, w := range e.named {
		key := "weight_column"
		if w.isLayer {
			key = "weight_columns"
		}
		if w.found && (w.isLayer || hasNumbers(w.values)) || e.count == 0 {
			columns = append(columns, w)
		} else if err := e.rules.Excuse(key, map[bool]string{true: w.Name}[w.isLayer], e.Errorf(0, "no edge has a number under %q; check `%s`", w.Name, key)); err != nil {
			return nil, err
		}
	}
	if columns == nil || e.count == 0 {
		e.own.Weight, columns = e.layout.Weight, []*weights{e.own}
		e.describeOwn()
	}
	for _, w := range columns {
		if hasNumbers(w.values) {
			e.WarnTally(w.unread, "the weight %s is not a number, and counts as missing; mend it, or give `weight_column = none`", w.firstUnread)
			e.NoteTally(w.missing, "a missing weight counts as the least that there is, and as 1 at most")
		}
		if e.rules.Threshold <= 0 {
			e.NoteTally(w.negative, "an edge with a negative weight is kept, and auto takes it as another kind of edge; a positive `threshold` drops it")
		}
	}
	return columns, nil
}

// describeOwn pins a table's column of weights, unless to name it would make its zeros drop their edges.
func (e *Entries) describeOwn() {
	w := e.own
	hasZero := slices.Contains(w.values, 0)
	if w.Index == layout.None || !hasNumbers(w.values) || w.Guessed && hasZero {
		return
	}
	e.Pin("weight_column", w.Name)
	if hasZero && e.layout.Header.Line == 0 {
		e.Notef(0, "rows with a weight of 0 are not edges; if column %d does not hold weights, give `weight_column = none`", w.Index+1)
	}
}
