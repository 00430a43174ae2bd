package graphio

import (
	"slices"
	"strings"
)

// countTitle returns how many leading rows are prose, not rows of the table:
// one cell that holds spaces, or more words than there are columns.
func countTitle(rows []row) int {
	width := usualWidth(rows)
	for i, r := range rows {
		prose := r.width() == 1 && strings.Contains(r.cell(0), " ")
		if r.width() > 2 && r.width() != width && !isNumber(r.cell(0)) {
			prose = r.width() > width && !isNumber(r.cell(2)) && !strings.HasPrefix(r.cell(2), "{")
		}
		if !prose || i == maxTitle || i == len(rows)-1 {
			return i
		}
	}
	return 0
}

// namedEdgeHeader returns the index of the row that gives an edge list's
// columns their usual names, or -1.
func namedEdgeHeader(rows []row) int {
	width := usualWidth(rows)
	for i, r := range rows[:min(len(rows), maxTitle+1)] {
		from, to := slices.IndexFunc(r.cells, sourceWords.hasEnd), slices.IndexFunc(r.cells, targetWords.hasEnd)
		named := from >= 0 && to >= 0 && r.width() <= max(width+1, len(rows[len(rows)-1].cells))
		if !named {
			from = findNamePair(r, rows[i+1:])
			to, named = from+1, from >= 0
		}
		if !named {
			if i > 2 && r.width() == width && rows[i-1].width() == width {
				break // this is the body
			}
			continue
		}
		// The words may be the names of vertices.
		reused := slices.ContainsFunc(rows, func(other row) bool {
			return !slices.Equal(other.cells, r.cells) && other.line > r.line &&
				(other.cell(from) == r.cell(from) || other.cell(to) == r.cell(to) || other.cell(from) == r.cell(to) || other.cell(to) == r.cell(from))
		})
		conventional := fold(r.cell(from)) == "source" && fold(r.cell(to)) == "target"
		if !reused || conventional {
			return i
		}
	}
	return -1
}

// findNamePair returns where among its first cells header has a pair, or -1.
func findNamePair(header row, below []row) int {
	for at := range min(3, header.width()-1) {
		if isNamePair(header.cell(at), header.cell(at+1), below, at) {
			return at
		}
		if isNumber(header.cell(at)) {
			break
		}
	}
	return -1
}

// isNamePair recognises headers such as node_1,node_2 or geneA,geneB or u,v,
// unless the vertices below, in columns at and at+1, are named in the same way.
func isNamePair(a, b string, below []row, at int) bool {
	a, b = fold(a), fold(b)
	if a == "" || len(a) != len(b) || isNumber(a) || len(below) == 0 {
		return false
	}
	n := len(a) - 1
	stem := a[:n]
	pairs := []string{"12", "01", "ab", "uv", "ij", "xy"}
	if b[:n] != stem || stem == "" && at > 1 || !slices.Contains(pairs, a[n:]+b[n:]) || strings.ContainsAny(stem, "0123456789") {
		return false
	}
	return !slices.ContainsFunc(below, func(r row) bool {
		return slices.ContainsFunc([]string{fold(r.cell(at)), fold(r.cell(at + 1))}, func(name string) bool {
			if stem == "" {
				return len(name) == 1 && !isNumber(name)
			}
			return strings.HasPrefix(name, stem)
		})
	})
}

// unlikeTheRest reports whether first has words where all the rest have numbers.
func unlikeTheRest(first row, rest []row) bool {
	wordOverNumbers := func(i int) bool {
		numbers := 0
		for _, r := range rest {
			if isNumber(r.cell(i)) {
				numbers++
			} else if !isMissing(r.cell(i)) {
				return false
			}
		}
		return numbers > 0 && !isNumber(first.cell(i)) && !isMissing(first.cell(i))
	}
	if first.cell(0) == "" && first.width() > 2 && countsRows(rest, 0) {
		return true // pandas numbers unnamed columns
	}
	if isNumber(first.cell(0)) || isNumber(first.cell(1)) {
		return false
	}
	reused := slices.ContainsFunc(rest, func(r row) bool {
		return slices.Contains([]string{r.cell(0), r.cell(1)}, first.cell(0)) || slices.Contains([]string{r.cell(0), r.cell(1)}, first.cell(1))
	})
	return first.cell(0) == "" || !reused && (wordOverNumbers(0) && wordOverNumbers(1) || wordOverNumbers(2) || weightWords.has(first.cell(2)))
}

// isIndexHeader reports whether cell heads the row numbers that R and pandas add.
func isIndexHeader(cell string) bool { return cell == "" || indexWords.has(cell) }

// countsRows reports whether column i numbers the rows from 0 or 1.
func countsRows(rows []row, i int) bool { return isCounting(cellsOf(rows, i)) }

func isCounting(cells []string) bool {
	start := 0
	for k, cell := range cells {
		n, ok := parseCount(cell)
		if k == 0 {
			start = n
		}
		if !ok || start > 1 || n != start+k {
			return false
		}
	}
	return len(cells) > 0
}
