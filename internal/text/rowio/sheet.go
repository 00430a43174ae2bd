package rowio

import (
	"bufio"
	"cmp"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	maxSheetColumns = 16384
	// maxGap is how many empty columns may lie between a table and a cell of it.
	maxGap = 256
)

// worksheet is the rows of one sheet. Numbers are read as stored and not as shown,
// so that none is rounded or grouped.
type worksheet struct {
	*workbook
	line            int
	cells           []string       // as many as the widest row so far has
	merges          map[[2]int]int // the last row of the merged cell at each row and column
	mergedUntil     map[int]int    // the same for the columns of the current row
	stray, formulas Tally
}

func (w *workbook) readSheet(part string, yield func(Row) bool) error {
	s := &worksheet{workbook: w, merges: map[[2]int]int{}, mergedUntil: map[int]int{}}
	s.findMerges(part)
	for e := range w.elements(part) {
		if e.Name == "row" && !yield(s.readRow(e)) {
			break
		}
	}
	s.NoteTally(s.stray, "skipped a cell that lies far to the right of the table")
	return nil
}

var mergeTag = regexp.MustCompile(`^(?:\w+:)?mergeCell\s+ref=.(\w+):(\w+)`)

// findMerges looks ahead, as merged cells are listed after the rows. Parsing the
// sheet twice would double the time.
func (s *worksheet) findMerges(part string) {
	r, err := findPart(s.archive, part).Open()
	if err != nil {
		return // reading the rows reports any fault
	}
	defer r.Close() //nolint:errcheck // only read
	for tags := bufio.NewReader(r); err == nil || errors.Is(err, bufio.ErrBufferFull); {
		var tag []byte
		if tag, err = tags.ReadSlice('<'); !strings.Contains(string(tag[:min(len(tag), 24)]), "mergeCell") {
			continue
		}
		if m := mergeTag.FindSubmatch(tag); m != nil {
			row, column := parseReference(string(m[1]))
			s.merges[[2]int{row, column}], _ = parseReference(string(m[2]))
		}
	}
}

// parseReference returns the row, from 1, and the column, from 0, of a cell such as B7.
func parseReference(reference string) (row, column int) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range reference[:len(reference)-len(digits)] {
		column = min(26*column+int(letter-'A'+1), maxSheetColumns+1)
	}
	row, _ = ParseCount(digits)
	return row, column - 1
}

func (s *worksheet) readRow(row Element) Row {
	number, _ := ParseCount(row.Attribute("r"))
	s.line = max(number, s.line+1)
	for i := range s.cells {
		if s.mergedUntil[i] < s.line {
			s.cells[i] = ""
		}
	}
	column := -1
	for e := range row.Children {
		_, stated := parseReference(e.Attribute("r"))
		column = max(stated, column+1)
		switch text := s.readCell(e); {
		case text == "" || s.mergedUntil[column] >= s.line:
		case column >= maxSheetColumns:
			s.Failf(s.line, "more columns than the %d of a sheet", maxSheetColumns)
		case len(s.cells) > 0 && column > len(s.cells)+maxGap:
			s.stray.Add(s.line)
		default:
			s.cells = append(s.cells, make([]string, max(0, column+1-len(s.cells)))...)
			s.cells[column] = text
			s.mergedUntil[column] = s.merges[[2]int{s.line, column}]
		}
	}
	return Row{Line: s.line, Cells: s.cells}
}

func (s *worksheet) readCell(e Element) (text string) {
	var isFormula, hasValue bool
	for child := range e.Children {
		switch child.Name {
		case "is":
			text = richText(child)
		case "f":
			isFormula = true
		case "v":
			text, hasValue = child.Text(), true
		}
	}
	style, _ := ParseCount(e.Attribute("s"))
	switch kind := cmp.Or(e.Attribute("t"), "n"); {
	case isFormula && text == "" && (kind == "n" || !hasValue), isFormula && text == "0" && s.unevaluated:
		if s.formulas.Add(s.line); s.formulas.Count == 1 {
			s.Warnf(s.line, "a formula has no stored value, and counts as missing, as do any others; open the workbook in a spreadsheet and save it")
		}
		return "#N/A"
	case text == "":
	case kind == "e":
		return "#N/A"
	case kind == "b":
		return strings.ToUpper(strconv.FormatBool(text != "0"))
	case kind == "s":
		if i, ok := ParseCount(text); ok && i < len(s.strings) {
			return s.strings[i]
		}
		s.Failf(s.line, "a cell's text is missing from the workbook; save it again")
	case kind == "n" && style < len(s.isDate) && s.isDate[style]:
		if days, ok := ParseNumber([]byte(text)); ok {
			return spellDate(time.Unix(s.epoch.Unix()+int64(math.Round(days*secondsPerDay)), 0))
		}
	}
	return text
}
