package rowio

import (
	"bytes"
	"unicode/utf8"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Besides a delimiter of one byte, cells can be separated by these.
const (
	ByBlanks = ' '  // any run of spaces and tabs
	ByLine   = '\n' // nothing: the line is one cell
)

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// Split appends the cells of line to cells, trimmed and unquoted, up to one
// more than maxColumns. It reports whether the line ends inside quotes.
func Split(cells [][]byte, line []byte, delimiter byte) (_ [][]byte, unclosed bool) {
	return split(cells, new(quoted), line, delimiter)
}

// split also marks in q the cells that were quoted.
func split(cells [][]byte, q *quoted, line []byte, delimiter byte) (_ [][]byte, unclosed bool) {
	for len(cells) <= maxColumns {
		for len(line) > 0 && isBlank(line[0]) && (line[0] != delimiter || delimiter == ByBlanks) {
			line = line[1:]
		}
		if len(line) == 0 && delimiter == ByBlanks {
			break
		}
		start := 0 // where the delimiter may be
		if len(line) > 0 && line[0] == '"' {
			start = closingQuote(line[1:]) + 2
			if start == 1 {
				return append(cells, line), true
			}
		}
		end := start
		if isDictionary(line) && (delimiter == ',' || delimiter == ByBlanks) { // it has both inside
			end = bytes.LastIndexByte(line, '}') + 1
		}
		for end < len(line) && line[end] != delimiter && (line[end] != '\t' || delimiter != ByBlanks) {
			end++
		}
		cell := line[:end]
		if start > 0 && len(bytes.TrimSpace(cell[start:])) == 0 {
			*q = append(append(*q, make(quoted, len(cells)-len(*q))...), true)
			cell = cell[1 : start-1]
			if bytes.IndexByte(cell, '"') >= 0 {
				cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
			}
		}
		if n := len(cell); n > 0 && (mayBePadding(cell[0]) || mayBePadding(cell[n-1])) {
			cell = tidy(cell)
		}
		cells = append(cells, cell)
		if end == len(line) {
			break
		}
		line = line[end+1:]
	}
	return cells, false
}

func mayBePadding(c byte) bool { return c <= '\'' || c >= utf8.RuneSelf }

// tidy removes padding, and the apostrophe that keeps a formula as text.
func tidy(cell []byte) []byte {
	trimmed := bytes.Trim(bytes.TrimSpace(cell), "\u200b")
	if len(trimmed) == 0 {
		return cell[:0] // not nil, which would be a cell that is not there
	}
	if trimmed[0] == '\'' {
		return []byte(textio.Uncell(string(trimmed)))
	}
	return trimmed
}

// closingQuote returns the index of the first quote that is not doubled, or -1.
func closingQuote(text []byte) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if i+1 == len(text) || text[i+1] != '"' {
				return i
			}
			i++
		}
	}
	return -1
}
