package graphio

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// countTitle returns how many leading rows are prose, not rows of the table:
// one cell that holds spaces, or more words than there are columns.
func countTitle(rows []rowio.Row) int {
	width := rowio.UsualWidth(rows)
	for i, r := range rows {
		prose := r.Width() == 1 && strings.Contains(r.Cell(0), " ")
		if r.Width() > 2 && r.Width() != width && !rowio.IsNumber(r.Cell(0)) {
			prose = r.Width() > width && !rowio.IsNumber(r.Cell(2)) && !strings.HasPrefix(r.Cell(2), "{")
		}
		if !prose || i == rowio.MaxTitle || i == len(rows)-1 {
			return i
		}
	}
	return 0
}

// namedEdgeHeader returns the index of the row that gives an edge list's
// columns their usual names, or -1.
func namedEdgeHeader(rows []rowio.Row) int {
	width := rowio.UsualWidth(rows)
	for i, r := range rows[:min(len(rows), rowio.MaxTitle+1)] {
		from, to := slices.IndexFunc(r.Cells, heading.Source.HasEnd), slices.IndexFunc(r.Cells, heading.Target.HasEnd)
		named := from >= 0 && to >= 0 && r.Width() <= max(width+1, len(rows[len(rows)-1].Cells))
		if !named {
			from = findNamePair(r, rows[i+1:])
			to, named = from+1, from >= 0
		}
		if !named {
			if i > 2 && r.Width() == width && rows[i-1].Width() == width {
				break // this is the body
			}
			continue
		}
		// The words may be the names of vertices.
		reused := slices.ContainsFunc(rows, func(other rowio.Row) bool {
			return !slices.Equal(other.Cells, r.Cells) && other.Line > r.Line &&
				(other.Cell(from) == r.Cell(from) || other.Cell(to) == r.Cell(to) || other.Cell(from) == r.Cell(to) || other.Cell(to) == r.Cell(from))
		})
		conventional := heading.Fold(r.Cell(from)) == "source" && heading.Fold(r.Cell(to)) == "target"
		if !reused || conventional {
			return i
		}
	}
	return -1
}

// findNamePair returns where among its first cells header has a pair, or -1.
func findNamePair(header rowio.Row, below []rowio.Row) int {
	for at := range min(3, header.Width()-1) {
		if isNamePair(header.Cell(at), header.Cell(at+1), below, at) {
			return at
		}
		if rowio.IsNumber(header.Cell(at)) {
			break
		}
	}
	return -1
}

// isNamePair recognises headers such as node_1,node_2 or geneA,geneB or u,v,
// unless the vertices below, in columns at and at+1, are named in the same way.
func isNamePair(a, b string, below []rowio.Row, at int) bool {
	a, b = heading.Fold(a), heading.Fold(b)
	if a == "" || len(a) != len(b) || rowio.IsNumber(a) || len(below) == 0 {
		return false
	}
	n := len(a) - 1
	stem := a[:n]
	pairs := []string{"12", "01", "ab", "uv", "ij", "xy"}
	if b[:n] != stem || stem == "" && at > 1 || !slices.Contains(pairs, a[n:]+b[n:]) || strings.ContainsAny(stem, "0123456789") {
		return false
	}
	return !slices.ContainsFunc(below, func(r rowio.Row) bool {
		return slices.ContainsFunc([]string{heading.Fold(r.Cell(at)), heading.Fold(r.Cell(at + 1))}, func(name string) bool {
			if stem == "" {
				return len(name) == 1 && !rowio.IsNumber(name)
			}
			return strings.HasPrefix(name, stem)
		})
	})
}

// unlikeTheRest reports whether first has words where all the rest have numbers.
func unlikeTheRest(first rowio.Row, rest []rowio.Row) bool {
	wordOverNumbers := func(i int) bool {
		numbers := 0
		for _, r := range rest {
			if rowio.IsNumber(r.Cell(i)) {
				numbers++
			} else if !rowio.IsMissing(r.Cell(i)) {
				return false
			}
		}
		return numbers > 0 && !rowio.IsNumber(first.Cell(i)) && !rowio.IsMissing(first.Cell(i))
	}
	if first.Cell(0) == "" && first.Width() > 2 && rowio.CountsRows(rest, 0) {
		return true // pandas numbers unnamed columns
	}
	if rowio.IsNumber(first.Cell(0)) || rowio.IsNumber(first.Cell(1)) {
		return false
	}
	reused := slices.ContainsFunc(rest, func(r rowio.Row) bool {
		return slices.Contains([]string{r.Cell(0), r.Cell(1)}, first.Cell(0)) || slices.Contains([]string{r.Cell(0), r.Cell(1)}, first.Cell(1))
	})
	return first.Cell(0) == "" || !reused && (wordOverNumbers(0) && wordOverNumbers(1) || wordOverNumbers(2) || heading.Weight.Has(first.Cell(2)))
}
