package join

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// columnNames returns the headers of the columns, or their numbers from 1.
func (s *sheet) columnNames(columns ...int) []string {
	return rowio.ColumnNames(s.header, columns...)
}

func (s *sheet) columnsWhere(is func(i int) bool) []int {
	return slices.DeleteFunc(rowio.Columns(s.width()), func(i int) bool { return !is(i) })
}

// column finds a column by its header or its number from 1.
func (s *sheet) column(name string) (int, error) {
	i, err := rowio.FindColumn(s.header, s.width(), name)
	if err != nil {
		return 0, s.Errorf(s.header.Line, "%w", err)
	}
	return i, nil
}

// findID sets s.id to the column that names the vertices. Where several hold
// vertex names, as a column of row numbers may, the header must tell them apart.
func (s *sheet) findID() error {
	counts := Matches(s.rows, s.vertices)
	best := slices.Max(counts)
	rivals := s.columnsWhere(func(i int) bool { return i < len(counts) && counts[i] > 0 && 2*counts[i] > best })
	if len(rivals) == 0 {
		s.id = max(0, slices.IndexFunc(s.header.Cells, heading.IsID))
		return nil
	}
	s.id = rivals[0]
	differs := func(i int) bool { return !s.same(i, s.id) }
	if !slices.ContainsFunc(rivals, differs) {
		return nil
	}
	all := s.columnNames(rivals...)
	for _, unfit := range []func(i int) bool{
		func(i int) bool { return 10*rowio.CountDistinct(rowio.CellsOf(s.rows, i)) < 9*len(s.rows) },
		func(i int) bool { return !heading.IsID(s.header.Cell(i)) },
		func(i int) bool { return s.header.Line > 0 && heading.Label.Has(s.header.Cell(i)) },
		func(i int) bool { return s.header.Line > 0 && s.width() > 2 && s.isIndex(i) },
		func(i int) bool { return 10*counts[i] < 9*best },
		func(i int) bool { return i > 0 && (s.width() == 2 || s.header.Line > 0 && s.header.Cell(0) == "") },
	} {
		if left := slices.DeleteFunc(slices.Clone(rivals), unfit); len(left) > 0 {
			rivals = left
		}
	}
	if s.id = rivals[0]; slices.ContainsFunc(rivals, differs) {
		return s.Errorf(s.header.Line, "several columns hold vertex names; with `id_column`, %s", suggest.Hint("", s.columnNames(rivals...)))
	}
	if s.width() > 2 || s.id > 0 {
		s.Notef(s.header.Line, "the columns %s hold vertex names; took column %s as the vertex", strings.Join(all[:min(len(all), 10)], ", "), s.columnNames(s.id)[0])
	}
	return nil
}

// isIndex reports whether column i only numbers the rows. An empty header is
// not enough, since pandas also writes vertex names under one.
func (s *sheet) isIndex(i int) bool {
	return heading.Index.Has(s.header.Cell(i)) || s.header.Cell(i) == "" && rowio.CountsRows(s.rows, i)
}

// labelCandidates returns the columns that may hold the labels.
func (s *sheet) labelCandidates() []int {
	others := s.columnsWhere(func(i int) bool { return i != s.id })
	if len(others) > 1 && s.header.Line > 0 {
		others = s.columnsWhere(func(i int) bool { return !s.same(i, s.id) && !heading.IsIndex(s.header.Cell(i)) })
	}
	called := s.columnsWhere(func(i int) bool { return i != s.id && heading.Label.Has(s.header.Cell(i)) })
	if len(others) > 1 && len(called) == 1 {
		s.Notef(s.header.Line, "labels are from the column %q", s.header.Cell(called[0]))
		return called
	}
	return others
}
