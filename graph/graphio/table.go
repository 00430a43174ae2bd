package graphio

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// The layout of a table is judged from its start.
const (
	sampleLines = 1000
	sampleBytes = 1 << 20
	maxTitle    = 10 // rows above the header
)

// row is a row of a table that has been set aside.
type row struct {
	line  int
	cells []string
	open  bool // as in lines
}

// cell returns "" past the end of the row.
func (r row) cell(i int) string {
	if i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

// width does not count empty cells at the end.
func (r row) width() int { return usedWidth(r.cells) }

func usedWidth[T string | []byte](cells []T) int {
	n := len(cells)
	for n > 0 && len(cells[n-1]) == 0 {
		n--
	}
	return n
}

func (r row) String() string { return show(strings.Join(r.cells[:r.width()], " ")) }

// cellsOf returns column i.
func cellsOf(rows []row, i int) []string {
	cells := make([]string, len(rows))
	for k, r := range rows {
		cells[k] = r.cell(i)
	}
	return cells
}

// usualWidth returns the commonest width of the rows, and the later of equals.
func usualWidth(rows []row) int {
	counts, best := make(map[int]int), 0
	for _, r := range rows {
		if counts[r.width()]++; counts[r.width()] >= counts[best] {
			best = r.width()
		}
	}
	return best
}

// table reads delimited text row by row, without blank rows and comments.
type table struct {
	in        *lines
	delimiter byte
	margin    int               // empty columns at the left
	isName    func(string) bool // if set, tells names such as #go from comments

	sample   []row // the first rows, which scan yields unless they are taken off
	complete bool  // the sample reaches the end of the file

	cells [][]byte // the current row, valid until the next scan
	line  int
	open  bool
	buf   [][]byte

	hidden, remarks tally
}

var excelDelimiter = regexp.MustCompile(`(?i)^"?sep=([\t;,|])"?\s*$`)

// newTable finds the delimiter and reads the sample.
func newTable(in *lines) (*table, error) {
	t := &table{in: in}
	return t, t.start()
}

func (t *table) start() error {
	var sample [][]byte
	ended := false
	for size := 0; len(sample) < sampleLines && (size < sampleBytes || len(sample) < 3 && size < 3*maxLine); {
		line := t.in.peek()
		if ended = line == nil; ended {
			break
		}
		size += len(line) + 24 // what it costs to hold a line
		if m := excelDelimiter.FindSubmatch(line); m != nil && len(t.in.unread) == 1 {
			t.in.scan()
			if t.delimiter == 0 {
				t.delimiter = m[1][0]
			}
		} else if len(bytes.TrimSpace(line)) > 0 && !t.isComment(line) {
			sample = append(sample, bytes.TrimSuffix(line, []byte("\n")))
		}
	}
	if t.delimiter == 0 {
		t.delimiter = chooseDelimiter(sample)
	}
	for (ended || len(t.sample) < max(len(sample), 3)) && !t.complete {
		if t.complete = !t.read(); !t.complete {
			t.sample = append(t.sample, t.row())
		}
	}
	for len(t.sample) > 0 && !slices.ContainsFunc(t.sample, func(r row) bool { return r.cell(t.margin) != "" }) {
		t.margin++
	}
	for i := range t.sample {
		t.sample[i].cells = t.sample[i].cells[t.margin:]
	}
	return t.in.err
}

// row copies the current row.
func (t *table) row() row {
	r := row{line: t.line, cells: make([]string, len(t.cells)), open: t.open}
	for i, cell := range t.cells {
		r.cells[i] = string(cell)
	}
	return r
}

// dropTitle takes the first n rows off the sample.
func (t *table) dropTitle(n int) {
	t.in.noteTitle(t.sample[:n])
	t.sample = t.sample[n:]
}

func (s *source) noteTitle(rows []row) {
	for _, r := range rows {
		s.notef(r.line, "skipped %v as a title", r)
	}
}

func (t *table) scan() bool {
	if len(t.sample) == 0 {
		return t.read()
	}
	r := t.sample[0]
	t.sample, t.line, t.open, t.cells = t.sample[1:], r.line, r.open, make([][]byte, len(r.cells))
	for i, cell := range r.cells {
		t.cells[i] = []byte(cell)
	}
	return true
}

func (t *table) read() bool {
	for t.in.scan() {
		text := t.in.text
		t.line = t.in.number
		if t.isComment(text) {
			if mark := bytes.TrimSpace(text); len(mark) > 1 && !bytes.ContainsAny(mark[1:2], " \t#%/-=`") {
				t.hidden.add(t.line)
			}
			continue
		}
		var unclosed bool
		if t.buf, unclosed = split(t.buf[:0], text, t.delimiter); unclosed && !t.readQuoted() {
			return false
		}
		if len(t.buf) > maxColumns {
			t.in.err = t.in.errorf(t.line, "more columns than the limit of %d", maxColumns)
			return false
		}
		if bytes.IndexByte(text, '#') >= 0 && bytes.IndexByte(text, '"') < 0 && !unclosed {
			t.cutRemark(text)
		}
		if usedWidth(t.buf) == 0 {
			continue
		}
		if t.margin > 0 && usedWidth(t.buf[:min(t.margin, len(t.buf))]) > 0 {
			t.in.err = t.in.errorf(t.line, "the row starts further left than the rows above it")
			return false
		}
		t.cells, t.open = t.buf[t.margin:], t.in.open
		return true
	}
	return false
}

// readQuoted completes a row whose last cell is quoted and runs over several lines.
func (t *table) readQuoted() bool {
	for i, cell := range t.buf {
		t.buf[i] = bytes.Clone(cell)
	}
	for size := 0; size <= maxLine && t.in.scan(); size += len(t.in.text) + 1 {
		last := len(t.buf) - 1
		t.buf[last] = append(append(t.buf[last], '\n'), t.in.text...)
		if closingQuote(t.in.text) < 0 {
			continue
		}
		var unclosed bool
		if t.buf, unclosed = split(t.buf[:last], t.buf[last], t.delimiter); !unclosed {
			return true
		}
	}
	if t.in.err == nil {
		t.in.err = t.in.errorf(t.line, "a quote opens here and is never closed; the file may be cut off")
	}
	return false
}

func (t *table) isComment(line []byte) bool {
	for len(line) > 0 && isBlank(line[0]) {
		line = line[1:]
	}
	if len(line) == 0 || line[0] != '#' && line[0] != '%' && !bytes.HasPrefix(line, []byte("//")) && !bytes.HasPrefix(line, []byte("```")) {
		return false
	}
	if t.isName == nil {
		return true
	}
	for _, stops := range []string{"\t;,|\n", " \n"} {
		if end := bytes.IndexAny(line, stops); end >= 0 && t.isName(string(bytes.TrimSpace(line[:end]))) {
			return false
		}
	}
	return !t.isName(string(line))
}

// cutRemark drops a comment that follows the row after " # ". Where cells
// may hold spaces, it must lie in the last cell.
func (t *table) cutRemark(text []byte) {
	i := max(bytes.Index(text, []byte(" # ")), bytes.Index(text, []byte("\t# ")))
	if i < 0 || t.delimiter != byBlanks && bytes.IndexByte(text[i+1:], t.delimiter) >= 0 {
		return
	}
	if t.isName != nil && t.isName(string(t.buf[len(t.buf)-1])) {
		return
	}
	t.buf, _ = split(t.buf[:0], text[:i], t.delimiter)
	t.remarks.add(t.line)
}

// close returns what stopped scan, and notes the comments that might be data.
func (t *table) close() error {
	t.in.noteTally(t.hidden, "skipped as a comment; put a name that starts with #, % or // in quotes")
	if t.delimiter != byBlanks {
		t.in.noteTally(t.remarks, `skipped what follows " # " as a comment; put a name that holds it in quotes`)
	}
	return t.in.err
}
