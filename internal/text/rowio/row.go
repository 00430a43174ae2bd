package rowio

import "strings"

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
