package rowio

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// quoted says which of the first cells of a row are certainly text.
type quoted []bool

// IsQuoted reports whether cell i stood in quotes, or has the type of text.
func (q quoted) IsQuoted(i int) bool { return uint(i) < uint(len(q)) && q[i] }

// Record is a row as a [Source] yields it.
type Record struct {
	Cells [][]byte // trimmed, and valid until the next row is read
	Line  int      // the row's line or number, from 1
	Open  bool     // the file ends within the row, so it may be cut off
	quoted
}

// Cell returns nil outside the row.
func (r *Record) Cell(i int) []byte {
	if uint(i) < uint(len(r.Cells)) {
		return r.Cells[i]
	}
	return nil
}

// Vertex returns the name in cell i, or nil if it is missing.
func (r *Record) Vertex(i int) []byte {
	if cell := r.Cell(i); len(cell) > 0 && (!IsMark(cell) || r.IsQuoted(i)) {
		return cell
	}
	return nil
}

// Row copies the record.
func (r *Record) Row() Row {
	return Row{r.Line, Map(r.Cells, func(cell []byte) string { return string(cell) }), r.Open, slices.Clone(r.quoted)}
}

// Row is a row of a table that has been set aside.
type Row struct {
	Line  int
	Cells []string
	Open  bool // as in a Record
	quoted
}

// Cell returns "" outside the row.
func (r Row) Cell(i int) string {
	if uint(i) < uint(len(r.Cells)) {
		return r.Cells[i]
	}
	return ""
}

// Lacks reports whether the name or label in cell i is missing.
func (r Row) Lacks(i int) bool { return r.Cell(i) == "" || IsMark(r.Cell(i)) && !r.IsQuoted(i) }

// After returns the row with a cell put in front, which is certainly text.
func (r Row) After(cell string) Row {
	r.Cells, r.quoted = slices.Concat([]string{cell}, r.Cells), slices.Concat(quoted{true}, r.quoted)
	return r
}

// HasWidth reports whether every row has that width.
func HasWidth(rows []Row, width int) bool {
	return All(rows, func(r Row) bool { return r.Width() == width })
}

// Index returns the first cell that is name in any letter case, or -1.
func (r Row) Index(name string) int {
	return slices.IndexFunc(r.Cells, func(cell string) bool { return strings.EqualFold(cell, name) })
}

// Width does not count empty cells at the end.
func (r Row) Width() int { return UsedWidth(r.Cells) }

func (r Row) String() string { return Show(strings.Join(r.Cells[:r.Width()], " ")) }

// Record returns the row as a source would yield it.
func (r Row) Record() Record {
	return Record{Map(r.Cells, func(cell string) []byte { return []byte(cell) }), r.Line, r.Open, slices.Clone(r.quoted)}
}

// UsedWidth counts the cells up to the last that is not empty.
func UsedWidth[T string | []byte](cells []T) int {
	n := len(cells)
	for n > 0 && len(cells[n-1]) == 0 {
		n--
	}
	return n
}

// CellsOf returns column i.
func CellsOf(rows []Row, i int) []string {
	return Map(rows, func(r Row) string { return r.Cell(i) })
}

// UsualWidth returns the commonest width of the rows, and the later of equals.
func UsualWidth(rows []Row) int {
	counts := make(map[int]int)
	best := 0
	for _, r := range rows[:min(len(rows), SampleLines)] {
		counts[r.Width()]++
		if counts[r.Width()] >= counts[best] {
			best = r.Width()
		}
	}
	return best
}

// CountsRows reports whether column i numbers the rows from 0 or 1.
func CountsRows(rows []Row, i int) bool { return IsCounting(CellsOf(rows, i)) }

// IsCounting reports whether the cells count up from 0 or 1.
func IsCounting(cells []string) bool {
	for k, cell := range cells {
		start, _ := ParseCount(cells[0])
		if n, ok := ParseCount(cell); !ok || start > 1 || n != start+k {
			return false
		}
	}
	return len(cells) > 0
}

// CountDistinct ignores empty values.
func CountDistinct(values []string) int {
	seen := make(map[string]struct{})
	for _, value := range values {
		seen[value] = struct{}{}
	}
	delete(seen, "")
	return len(seen)
}

// Columns returns the numbers from 0 to width-1.
func Columns(width int) []int {
	columns := make([]int, width)
	for i := range columns {
		columns[i] = i
	}
	return columns
}

// Names returns what the user can call some columns: by their headers where those
// tell them apart, and otherwise by their numbers from 1.
func (t *Table) Names(columns ...int) []string {
	uses := map[string]int{}
	for _, name := range t.Header.Cells {
		uses[name]++
	}
	return Map(columns, func(i int) string {
		if name := t.Header.Cell(i); uses[name] == 1 && name != "" && !strings.ContainsFunc(name, unicode.IsControl) {
			return name
		}
		return strconv.Itoa(i + 1)
	})
}

// Find finds the column that the setting with the given key names: by its header,
// in that letter case or else in any, or by its number from 1.
func (t *Table) Find(key, name string) (int, error) {
	found := t.Where(func(i int) bool { return strings.EqualFold(t.Header.Cell(i), name) })
	found = Prefer(found, func(i int) bool { return t.Header.Cell(i) == name })
	switch i, isCount := ParseCount(name); {
	case len(found) > 1:
		return 0, t.Errorf(t.Header.Line, "`%s`: columns %d and %d are both called %q; give the number of the one that is meant", key, found[0]+1, found[1]+1, name)
	case len(found) == 1:
		return found[0], nil
	case isCount && i >= 1 && (i <= max(2, t.Width()) || slices.ContainsFunc(t.Sample, func(r Row) bool { return i <= r.Width() })):
		return i - 1, nil
	}
	return 0, t.Errorf(t.Header.Line, "`%s`: no column %q; %s", key, name, suggest.Hint(name, t.Names(Columns(t.Width())...)))
}
