package rowio

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// Row is a row of a table that has been set aside.
type Row struct {
	Line  int
	Cells []string
	Open  bool // as in lines
}

// Cell returns "" past the end of the row.
func (r Row) Cell(i int) string {
	if i < len(r.Cells) {
		return r.Cells[i]
	}
	return ""
}

// Width does not count empty cells at the end.
func (r Row) Width() int { return UsedWidth(r.Cells) }

// UsedWidth counts the cells up to the last that is not empty.
func UsedWidth[T string | []byte](cells []T) int {
	n := len(cells)
	for n > 0 && len(cells[n-1]) == 0 {
		n--
	}
	return n
}

func (r Row) String() string { return Show(strings.Join(r.Cells[:r.Width()], " ")) }

// CellsOf returns column i.
func CellsOf(rows []Row, i int) []string {
	cells := make([]string, len(rows))
	for k, r := range rows {
		cells[k] = r.Cell(i)
	}
	return cells
}

// UsualWidth returns the commonest width of the rows, and the later of equals.
func UsualWidth(rows []Row) int {
	counts, best := make(map[int]int), 0
	for _, r := range rows {
		if counts[r.Width()]++; counts[r.Width()] >= counts[best] {
			best = r.Width()
		}
	}
	return best
}

// CountsRows reports whether column i numbers the rows from 0 or 1.
func CountsRows(rows []Row, i int) bool { return IsCounting(CellsOf(rows, i)) }

// IsCounting reports whether the cells count up from 0 or 1.
func IsCounting(cells []string) bool {
	start := 0
	for k, cell := range cells {
		n, ok := ParseCount(cell)
		if k == 0 {
			start = n
		}
		if !ok || start > 1 || n != start+k {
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

// Record returns the row as a source would yield it.
func (r Row) Record() Record {
	record := Record{make([][]byte, len(r.Cells)), r.Line, r.Open}
	for i, cell := range r.Cells {
		record.Cells[i] = []byte(cell)
	}
	return record
}

// Columns returns the numbers from 0 to width-1.
func Columns(width int) []int {
	columns := make([]int, width)
	for i := range columns {
		columns[i] = i
	}
	return columns
}

// ColumnNames returns the headers of some columns, or their numbers from 1.
func ColumnNames(header Row, columns ...int) []string {
	names := make([]string, len(columns))
	for k, i := range columns {
		names[k] = cmp.Or(header.Cell(i), strconv.Itoa(i+1))
	}
	return names
}

// FindColumn finds one of width columns by its header, in that letter case or
// else in any, or by its number from 1.
func FindColumn(header Row, width int, name string) (int, error) {
	found := slices.DeleteFunc(Columns(width), func(i int) bool { return header.Cell(i) != name })
	if len(found) == 0 {
		found = slices.DeleteFunc(Columns(width), func(i int) bool { return !strings.EqualFold(header.Cell(i), name) })
	}
	if len(found) > 1 {
		return 0, fmt.Errorf("columns %d and %d are both called %q; give the number of the one that is meant", found[0]+1, found[1]+1, name)
	} else if len(found) == 1 {
		return found[0], nil
	}
	if i, ok := ParseCount(name); ok && i >= 1 && i <= width {
		return i - 1, nil
	}
	return 0, fmt.Errorf("no column %q; %s", name, suggest.Hint(name, ColumnNames(header, Columns(width)...)))
}
