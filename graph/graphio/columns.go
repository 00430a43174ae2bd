package graphio

import (
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// columnNames returns the headers of the columns, or their numbers from 1.
func (s *sheet) columnNames(columns ...int) []string {
	names := make([]string, len(columns))
	for k, i := range columns {
		if names[k] = s.header.cell(i); names[k] == "" {
			names[k] = strconv.Itoa(i + 1)
		}
	}
	return names
}

func (s *sheet) columnsWhere(is func(i int) bool) []int {
	var columns []int
	for i := range s.width() {
		if is(i) {
			columns = append(columns, i)
		}
	}
	return columns
}

// column finds a column by its header or its number from 1.
func (s *sheet) column(name string) (int, error) {
	exact := s.columnsWhere(func(i int) bool { return s.header.cell(i) == name })
	if len(exact) == 0 {
		exact = s.columnsWhere(func(i int) bool { return strings.EqualFold(s.header.cell(i), name) })
	}
	if len(exact) > 1 {
		return 0, s.errorf(s.header.line, "columns %d and %d are both called %q; give the number of the one that is meant", exact[0]+1, exact[1]+1, name)
	} else if len(exact) == 1 {
		return exact[0], nil
	}
	if i, ok := parseCount(name); ok && i >= 1 && i <= s.width() {
		return i - 1, nil
	}
	all := s.columnsWhere(func(int) bool { return true })
	return 0, s.errorf(s.header.line, "no column %q; %s", name, suggest.Hint(name, s.columnNames(all...)))
}

// findID sets s.id to the column that names the vertices. Where several hold
// vertex names, as a column of row numbers may, the header must tell them apart.
func (s *sheet) findID() error {
	counts := matches(s.rows, s.vertices)
	best := slices.Max(counts)
	rivals := s.columnsWhere(func(i int) bool { return i < len(counts) && counts[i] > 0 && 2*counts[i] > best })
	if len(rivals) == 0 {
		s.id = max(0, slices.IndexFunc(s.header.cells, isIDHeader))
		return nil
	}
	s.id = rivals[0]
	differs := func(i int) bool { return !s.same(i, s.id) }
	if !slices.ContainsFunc(rivals, differs) {
		return nil
	}
	all := s.columnNames(rivals...)
	for _, unfit := range []func(i int) bool{
		func(i int) bool { return 10*countDistinct(cellsOf(s.rows, i)) < 9*len(s.rows) },
		func(i int) bool { return !isIDHeader(s.header.cell(i)) },
		func(i int) bool { return s.header.line > 0 && labelWords.has(s.header.cell(i)) },
		func(i int) bool { return s.header.line > 0 && s.width() > 2 && s.isIndex(i) },
		func(i int) bool { return 10*counts[i] < 9*best },
		func(i int) bool { return i > 0 && (s.width() == 2 || s.header.line > 0 && s.header.cell(0) == "") },
	} {
		if left := slices.DeleteFunc(slices.Clone(rivals), unfit); len(left) > 0 {
			rivals = left
		}
	}
	if s.id = rivals[0]; slices.ContainsFunc(rivals, differs) {
		return s.errorf(s.header.line, "several columns hold vertex names; with --id-column, %s", suggest.Hint("", s.columnNames(rivals...)))
	}
	if s.width() > 2 || s.id > 0 {
		s.notef(s.header.line, "the columns %s hold vertex names; took column %s as the vertex", strings.Join(all[:min(len(all), 10)], ", "), s.columnNames(s.id)[0])
	}
	return nil
}

// isIndex reports whether column i only numbers the rows. An empty header is
// not enough, since pandas also writes vertex names under one.
func (s *sheet) isIndex(i int) bool {
	return indexWords.has(s.header.cell(i)) || s.header.cell(i) == "" && countsRows(s.rows, i)
}

// labelCandidates returns the columns that may hold the labels.
func (s *sheet) labelCandidates() []int {
	others := s.columnsWhere(func(i int) bool { return i != s.id })
	if len(others) > 1 && s.header.line > 0 {
		others = s.columnsWhere(func(i int) bool { return !s.same(i, s.id) && !isIndexHeader(s.header.cell(i)) })
	}
	called := s.columnsWhere(func(i int) bool { return i != s.id && labelWords.has(s.header.cell(i)) })
	if len(others) > 1 && len(called) == 1 {
		s.notef(s.header.line, "labels are from the column %q", s.header.cell(called[0]))
		return called
	}
	return others
}
