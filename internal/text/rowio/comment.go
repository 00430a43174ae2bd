package rowio

import (
	"bytes"
	"slices"
)

// maxComments is how many of the comments above a table are kept.
const maxComments = 100

// mark returns the length of what starts a line as a comment, or 0.
func mark(line []byte) int {
	i := 0
	for i < len(line) && isBlank(line[i]) {
		i++
	}
	switch rest := line[i:]; {
	case len(rest) == 0:
	case rest[0] == '#' && startsWithError(rest):
	case rest[0] == '#', rest[0] == '%':
		return i + 1
	case rest[0] == '/' && bytes.HasPrefix(rest, []byte("//")):
		return i + 2
	case rest[0] == '`' && bytes.HasPrefix(rest, []byte("```")):
		return len(line)
	}
	return 0
}

// startsWithError reports whether a line's first cell is a spreadsheet's error, such as #N/A.
func startsWithError(line []byte) bool {
	end := bytes.IndexAny(line, " \t,;|")
	return end > 0 && IsMark(line[:end])
}

// isTight reports whether a mark runs into a word, as in a name such as #go.
func isTight(line []byte) bool {
	i := mark(line)
	return i < len(line) && bytes.IndexByte([]byte(" \t\n#%/-=*!,;"), line[i]) < 0
}

// shape is what the rows of a sample have in common.
type shape struct {
	width   int
	numeric []bool          // for each column, whether it holds only numbers
	names   map[string]bool // all cells but the first of a marked line
	// marked says that most rows start with a mark.
	marked bool
}

func newShape(lines [][]byte, delimiter byte) shape {
	s := shape{names: map[string]bool{}}
	rows := make([]Row, len(lines))
	marked := 0
	for i, line := range lines {
		rows[i] = splitRow(0, line, delimiter)
		skip := min(mark(line), 1, len(rows[i].Cells))
		marked += skip
		for _, cell := range rows[i].Cells[skip:] {
			s.names[cell] = true
		}
	}
	s.width = UsualWidth(rows)
	s.marked = 2*marked > len(rows)
	body := rows[len(rows)/2:] // below any title and header
	for i := range s.width {
		s.numeric = append(s.numeric, !slices.ContainsFunc(body, func(r Row) bool { return !IsNumber(r.Cell(i)) }))
	}
	return s
}

func splitRow(line int, text []byte, delimiter byte) Row {
	cells, _ := Split(nil, text, delimiter)
	return (&Record{Cells: cells, Line: line}).Row()
}

// fits reports whether a row has the width of the others, and numbers where they do.
func (s shape) fits(r Row) bool {
	for i, numeric := range s.numeric {
		if numeric && !IsNumber(r.Cell(i)) {
			return false
		}
	}
	return r.Width() == s.width
}

// isComment tells a comment from a row whose first name starts with a mark. If
// the names are known, they decide. Otherwise a row is data if it has the shape
// of the data; above the first row, it must also share a name with the others.
func (d *delimited) isComment(line []byte) bool {
	switch {
	case mark(line) == 0:
		return false
	case d.isName != nil:
		return !d.startsWithName(line)
	case !isTight(line):
		return true
	}
	r := splitRow(d.line, line, d.delimiter)
	shared := d.shape.marked || d.started || d.shape.names[r.Cell(0)] || d.shape.names[r.Cell(1)]
	if shared && d.shape.width > 1 && d.shape.fits(r) {
		d.marked.Add(d.line)
		return false
	}
	return true
}

func (d *delimited) startsWithName(line []byte) bool {
	for _, stops := range []string{"\t;,|\n", " \n"} {
		if end := bytes.IndexAny(line, stops); end >= 0 && d.isName(string(bytes.TrimSpace(line[:end]))) {
			return true
		}
	}
	return d.isName(string(bytes.TrimSpace(line)))
}

// skipComment keeps a comment that may head the table, and counts one that might be data.
func (d *delimited) skipComment(line []byte) {
	if !d.started && d.rows <= MaxTitle && len(d.comments) < maxComments {
		d.comments = append(d.comments, splitRow(d.line, bytes.TrimLeft(line[mark(line):], "#% "), d.delimiter))
	}
	if d.started && isTight(line) {
		d.hidden.Add(d.line)
	}
}
