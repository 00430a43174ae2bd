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

// takeHeader takes the title and the header, if any, off the sample of an edge list.
func (b *builder) takeHeader(t *rowio.Table) (header rowio.Row, err error) {
	at := -1
	switch {
	case b.opt.Header == "no":
	case t.Headed:
		at = 0
	default:
		at = b.headerIndex(t.Sample)
		if header = b.commentHeader(t); at < 0 && header.Line > 0 && b.opt.Header == "" {
			t.DropTitle(max(0, slices.IndexFunc(t.Sample, func(r rowio.Row) bool { return r.Line > header.Line })))
			return header, nil
		}
	}
	if at < 0 {
		t.DropTitle(countTitle(t.Sample))
		at = slices.IndexFunc(t.Sample, func(r rowio.Row) bool { return r.Width() >= 2 || holdsBothEnds([]rowio.Row{r}, 0) })
		switch {
		case at < 0:
			return header, b.Errorf(t.Sample[0].Line, "no row has two vertices parted by spaces, tabs, commas or semicolons, so this is not an edge list")
		case b.opt.Header == "no", b.opt.Header == "" && (at > rowio.MaxTitle || !unlikeTheRest(t.Sample[at], t.Sample[at+1:])):
			return rowio.Row{}, nil
		case b.opt.Header == "":
			b.Notef(t.Sample[at].Line, "took %v as a header; if it is an edge, give `header = no`", t.Sample[at])
		}
	}
	t.DropTitle(at)
	header, t.Sample = t.Sample[0], t.Sample[1:]
	return header, nil
}

// headerIndex returns the index of the row that has the names of the columns that
// the user gave, or else the usual names, or -1.
func (b *builder) headerIndex(rows []rowio.Row) int {
	for i, r := range rows[:min(len(rows), rowio.MaxTitle+1)] {
		if b.hasGivenName(r) {
			return i
		}
	}
	return namedEdgeHeader(rows)
}

func (b *builder) hasGivenName(r rowio.Row) bool {
	return slices.ContainsFunc([]string{b.opt.EdgeColumns[0], b.opt.EdgeColumns[1], b.opt.WeightColumn}, func(name string) bool {
		return name != "" && !rowio.IsNumber(name) && !strings.EqualFold(name, "none") && r.Width() > 1 && indexFold(r, name) >= 0
	})
}

// commentHeader returns the last comment above the table that is its header, as
// STRING, BioGRID and numpy.savetxt write one.
func (b *builder) commentHeader(t *rowio.Table) rowio.Row {
	width := rowio.UsualWidth(t.Sample)
	for _, r := range slices.Backward(t.Comments) {
		fits := r.Width() == width || r.Width() > width && len(r.Cells) == len(t.Sample[len(t.Sample)-1].Cells)
		if fits && b.headerIndex(append([]rowio.Row{r}, t.Sample...)) == 0 {
			return r
		}
	}
	return rowio.Row{}
}

// hasEdgeHeader reports whether a table is headed as an edge list is.
func (b *builder) hasEdgeHeader(t *rowio.Table) bool {
	return b.opt.Header != "no" && (t.Headed || b.headerIndex(t.Sample) >= 0 || b.commentHeader(t).Line > 0)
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
		if !named && r.Width() >= width-1 && r.Width() <= max(width+1, len(rows[len(rows)-1].Cells)) {
			if pairs := headedPairs(r, rows[i+1:]); len(pairs) > 0 {
				from, to, named = pairs[0].from, pairs[0].to, true
			} else if at := slices.IndexFunc(r.Cells, heading.Relation.Has); at >= 0 && at != 1 && r.Width() > 1 || at == 1 && len(r.Cell(1)) > 2 {
				// A row of data would repeat the word, or have no column that it heads.
				from, to, named = at, at, slices.ContainsFunc(rowio.Columns(min(r.Width(), 50)), func(j int) bool { return holdsBothEnds(rows[i+1:], j) }) || at == 1 && r.Width() > 2 && isRelation(rows[i+1:], 1)
			}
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
	first := a
	a, b = heading.Fold(a), heading.Fold(b)
	if a == "" || len(a) != len(b) || rowio.IsNumber(a) || len(below) == 0 {
		return false
	}
	n := len(a) - 1
	stem := a[:n]
	pairs := []string{"12", "01", "ab", "uv", "ij", "xy"}
	if b[:n] != stem || stem == "" && at > 1 || !slices.Contains(pairs, a[n:]+b[n:]) {
		return false
	}
	return isHeaderStem(first, stem, below, at, at+1)
}

// isHeaderStem reports whether what two cells share, of which first is one, marks
// them as headers and not as vertices like those below in columns i and j. So
// gene1 and gene2 are headers, and BRCA1 and BRCA2 above other symbols are not.
func isHeaderStem(first, stem string, below []rowio.Row, i, j int) bool {
	inCapitals := func(cell string) bool { return cell == strings.ToUpper(cell) && !rowio.IsNumber(cell) }
	if len(below) == 0 || strings.ContainsAny(stem, "0123456789") ||
		stem != "" && !heading.Entity.Within(stem) && inCapitals(first) && inCapitals(below[len(below)-1].Cell(i)) {
		return false
	}
	stem = heading.Fold(stem)
	return !slices.ContainsFunc(below, func(r rowio.Row) bool {
		return slices.ContainsFunc([]string{heading.Fold(r.Cell(i)), heading.Fold(r.Cell(j))}, func(name string) bool {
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
