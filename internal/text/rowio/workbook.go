package rowio

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// maxGap is how many empty columns may lie between a table and a cell of it.
const maxGap = 256

// raw asks for numbers as they are stored and not as they are shown, so that none is rounded or grouped.
var raw = excelize.Options{RawCellValue: true}

func openWorkbook(in *Input, data *io.SectionReader, sheet Sheet) error {
	const noLimit = 1 << 60 // the archive has been held to ours
	book, err := excelize.OpenReader(data, excelize.Options{UnzipSizeLimit: noLimit, UnzipXMLSizeLimit: noLimit})
	if err != nil {
		return fmt.Errorf("the workbook is damaged (%w); save it again", err)
	}
	names := book.GetSheetList()
	usable := Filter(names, func(name string) bool {
		visible, _ := book.GetSheetVisible(name) // the sheet is there
		return visible && (len(names) == 1 || sheet.Name != "" || hasRows(book, name))
	})
	name, err := sheet.choose(in, "sheet", names, usable)
	if err == nil {
		s := &worksheet{File: in.File, book: book, name: name, isDate: map[int]bool{}, merged: map[int]mergedCell{}}
		in.rows = pull(in.File, s.read)
	}
	return err
}

func hasRows(book *excelize.File, sheet string) bool {
	rows, err := book.Rows(sheet)
	for err == nil && rows.Next() {
		var cells []string
		cells, err = rows.Columns(raw)
		if len(cells) > 0 {
			return true
		}
	}
	return false
}

// worksheet is the rows of one sheet, as a person sees them.
type worksheet struct {
	*File
	book   *excelize.File
	name   string
	isDate map[int]bool // by style
	from1904,
	unevaluated bool // a program wrote the file, and no spreadsheet has opened it since

	ends            map[string]int     // the last row of each merged cell, by its first
	merged          map[int]mergedCell // the latest in each column
	width           int                // of the widest row so far
	stray, formulas Tally
}

type mergedCell struct {
	text string
	end  int
}

func (s *worksheet) read(yield func(Row) bool) error {
	rows, err := s.book.Rows(s.name)
	if err := cmp.Or(err, s.prepare()); err != nil {
		return fmt.Errorf("the sheet %s is damaged (%w); save the workbook again", Show(s.name), err)
	}
	for line := 1; rows.Next(); line++ {
		cells, err := rows.Columns(raw)
		if err != nil || !yield(s.row(line, cells)) {
			return err
		}
	}
	s.NoteTally(s.stray, "skipped a cell that lies far to the right of the table")
	return rows.Error()
}

func (s *worksheet) prepare() error {
	properties, err := s.book.GetWorkbookProps()
	calculation, other := s.book.GetCalcProps()
	merges, third := s.book.GetMergeCells(s.name, true)
	s.from1904 = *cmp.Or(properties.Date1904, new(false))
	s.unevaluated = *cmp.Or(calculation.FullCalcOnLoad, new(false))
	s.ends = map[string]int{}
	for _, m := range merges {
		_, s.ends[m.GetStartAxis()], _ = excelize.CellNameToCoordinates(m.GetEndAxis()) // a fault leaves it unmerged
	}
	return cmp.Or(err, other, third)
}

func (s *worksheet) row(line int, stored []string) Row {
	if limit := s.width + maxGap + 1; s.width > 0 && len(stored) > limit {
		s.stray.Add(line)
		stored = stored[:limit]
	}
	cells := slices.Concat(stored, make([]string, max(0, s.width-len(stored))))
	for i, text := range cells {
		if m := s.merged[i]; m.end >= line {
			cells[i] = m.text
		} else if i < len(stored) {
			name, _ := excelize.CoordinatesToCellName(i+1, line) // the sheet has that cell
			cells[i] = s.cell(line, name, text)
			if end := s.ends[name]; end > line {
				s.merged[i] = mergedCell{cells[i], end}
			}
		}
	}
	s.width = max(s.width, UsedWidth(cells))
	return Row{Line: line, Cells: cells[:s.width]}
}

// cell returns the text of a cell, given what is stored. The library's errors only say that it is plain.
func (s *worksheet) cell(line int, name, stored string) string {
	is := func(kinds ...excelize.CellType) bool {
		kind, _ := s.book.GetCellType(s.name, name)
		return slices.Contains(kinds, kind)
	}
	if stored == "" || stored == "0" && s.unevaluated {
		if formula, _ := s.book.GetCellFormula(s.name, name); formula != "" {
			s.formulas.Add(line)
			if s.formulas.Count == 1 {
				s.Warnf(line, "a formula has no stored value, and counts as missing, as do any others; if it should have one, open the workbook in a spreadsheet and save it")
			}
			return "#N/A"
		}
	}
	switch days, err := strconv.ParseFloat(stored, 64); {
	case err != nil:
	case (stored == "0" || stored == "1") && is(excelize.CellTypeBool):
		return strings.ToUpper(strconv.FormatBool(stored == "1"))
	case s.showsDate(name) && is(excelize.CellTypeUnset, excelize.CellTypeNumber):
		if date, err := excelize.ExcelDateToTime(days, s.from1904); err == nil {
			return spellDate(date.Round(time.Second))
		}
	}
	return stored
}

var (
	builtInDate = regexp.MustCompile(`^(1[4-9]|2[0-27-9]|3[0-6]|5[0-8])$`)
	// A format shows a date if it has a day, a year or an hour outside quotes and brackets.
	dateFormat = regexp.MustCompile(`(?i)^("[^"]*"|\[[^\]]*\]|[\\_*].|[^"\[\\_*])*([dyh]|mmm)`)
)

func (s *worksheet) showsDate(cell string) bool {
	id, _ := s.book.GetCellStyle(s.name, cell)
	if _, known := s.isDate[id]; !known {
		style, err := s.book.GetStyle(id)
		s.isDate[id] = err == nil && (builtInDate.MatchString(strconv.Itoa(style.NumFmt)) || dateFormat.MatchString(*cmp.Or(style.CustomNumFmt, new(""))))
	}
	return s.isDate[id]
}
