package rowio

import (
	"bytes"
	"regexp"
)

// delimited is the rows of a text whose cells are separated by a delimiter. It
// leaves out blank lines and comments.
type delimited struct {
	in        *Lines
	delimiter byte
	isName    func(string) bool // if set, tells names such as #go from comments

	cells  [][]byte
	quoted quoted
	line   int

	shape    shape
	rows     int   // read so far
	started  bool  // one of them had the width of the data
	comments []Row // near the top

	hidden, marked, remarks Tally
}

var excelDelimiter = regexp.MustCompile(`(?i)^"?sep=([\t;,|])"?\s*$`)

// Unsplit is a table in text whose delimiter is still open.
type Unsplit struct {
	// Sample is the first lines that hold data.
	Sample [][]byte
	// Declared is the delimiter of a line such as Excel's sep=; and otherwise 0.
	Declared byte

	rows *delimited
}

// NewText starts on a table after the first skip lines. If isName is set, a line that starts with a name is no comment.
func NewText(in *Lines, skip int, isName func(string) bool) *Unsplit {
	for in.Number < skip && in.Scan() {
		continue
	}
	d := &delimited{in: in, isName: isName}
	sample := d.peekSample()
	return &Unsplit{sample, d.delimiter, d}
}

// Split starts on the rows. It can be called once.
func (u *Unsplit) Split(delimiter byte) (*Table, error) {
	d := u.rows
	d.delimiter = delimiter
	d.shape = newShape(u.Sample, delimiter)
	t, err := newTable(d.in.File, d, 0)
	t.Delimiter, t.Comments = delimiter, d.comments
	return t, err
}

// peekSample returns the first lines that hold data, and heeds Excel's sep= line.
func (d *delimited) peekSample() (sample [][]byte) {
	var tight [][]byte
	for size := 0; !enough(len(sample)+len(tight), size); {
		line := d.in.peek()
		if line == nil {
			break
		}
		size += len(line) + 24 // what it costs to hold a line
		if m := excelDelimiter.FindSubmatch(line); m != nil && len(d.in.unread) == 1 {
			d.in.Scan()
			d.delimiter = m[1][0]
			continue
		}
		switch line = bytes.TrimSuffix(line, []byte("\n")); {
		case len(bytes.TrimSpace(line)) == 0:
		case mark(line) == 0 || d.isName != nil && d.startsWithName(line):
			sample = append(sample, line)
		case d.isName == nil && isTight(line):
			tight = append(tight, line)
		}
	}
	if len(sample) < 2 && len(tight) > 1 { // each row starts with a hashtag, but for a header
		return append(sample, tight...)
	}
	return sample
}

// Next implements [Source].
func (d *delimited) Next(r *Record) bool {
	for d.in.Scan() {
		text := d.in.Text
		d.line = d.in.Number
		if d.isComment(text) {
			d.skipComment(text)
			continue
		}
		var unclosed bool
		d.quoted = d.quoted[:0]
		d.cells, unclosed = split(d.cells[:0], &d.quoted, text, d.delimiter)
		if unclosed && !d.readQuoted() {
			return false
		}
		if !unclosed && bytes.IndexByte(text, '#') >= 0 && bytes.IndexByte(text, '"') < 0 {
			d.cutRemark(text)
		}
		if width := UsedWidth(d.cells); width > 0 {
			d.rows++
			d.started = d.started || width == d.shape.width
		}
		*r = Record{d.cells, d.line, d.in.open, d.quoted}
		return true
	}
	return false
}

// readQuoted completes a row whose last cell is quoted and runs over several lines.
func (d *delimited) readQuoted() bool {
	for i, cell := range d.cells {
		d.cells[i] = bytes.Clone(cell)
	}
	for size := 0; size <= MaxLine && d.in.Scan(); size += len(d.in.Text) + 1 {
		last := len(d.cells) - 1
		d.cells[last] = append(append(d.cells[last], '\n'), d.in.Text...)
		if closingQuote(d.in.Text) < 0 {
			continue
		}
		var unclosed bool
		if d.cells, unclosed = split(d.cells[:last], &d.quoted, d.cells[last], d.delimiter); !unclosed {
			return true
		}
	}
	d.in.Failf(d.line, "a quote opens here and is never closed; the file may be cut off")
	return false
}

// cutRemark drops a comment that follows the row after " # ". Where cells
// may hold spaces, it must lie in the last cell.
func (d *delimited) cutRemark(text []byte) {
	i := max(bytes.Index(text, []byte(" # ")), bytes.Index(text, []byte("\t# ")))
	if i < 0 || d.delimiter != ByBlanks && bytes.IndexByte(text[i+1:], d.delimiter) >= 0 {
		return
	}
	if d.isName != nil && d.isName(string(d.cells[len(d.cells)-1])) {
		return
	}
	d.cells, _ = Split(d.cells[:0], text[:i], d.delimiter)
	d.remarks.Add(d.line)
}

// Close implements [Source]. It notes the comments that might be data.
func (d *delimited) Close() {
	d.in.NoteTally(d.hidden, "skipped as a comment; put a name that starts with #, %% or // in quotes")
	d.in.NoteTally(d.marked, "a row that starts with #, %% or // has the shape of the others, and is read as data; a comment needs a space after its mark")
	if d.delimiter != ByBlanks {
		d.in.NoteTally(d.remarks, `skipped what follows " # " as a comment; put a name that holds it in quotes`)
	}
}
