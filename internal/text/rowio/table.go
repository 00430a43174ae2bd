package rowio

import (
	"slices"
)

// The layout of a table is judged from its start.
const (
	SampleLines = 1000
	sampleBytes = 1 << 20
	MaxTitle    = 10 // rows above the header
)

// enough reports whether a sample of so many rows and bytes is complete.
func enough(rows, bytes int) bool {
	return rows >= SampleLines || bytes >= sampleBytes && (rows >= 3 || bytes >= 3*MaxLine)
}

// Source yields the rows of a table, however it is stored.
type Source interface {
	// Next reads a row into r, and returns false at the end or after an error.
	Next(r *Record) bool
	// Close releases the source. Its file keeps any fault.
	Close()
}

// Table reads the rows of a source, in the manner of bufio.Scanner. It leaves out
// empty rows, and empty columns at the left.
type Table struct {
	*File
	Record // the current row
	// Delimiter separates the cells of a text, and is 0 in any other source.
	Delimiter byte
	// Header is set by TakeHeader. Its line is 0 if there is none.
	Header Row
	// Sample is the first rows, which Scan yields unless they are taken off.
	Sample []Row
	// Complete says that the sample reaches the end.
	Complete bool
	// Headed says that the first row certainly names the columns, and Headless that no row does.
	Headed, Headless bool
	// Comments are those above the first row of full width, without their marks.
	Comments []Row

	source  Source
	columns map[int]*Column
	repeat  []string // a row that is to be skipped
	margin  int
	ended   bool
}

// newTable reads the sample of a source.
func newTable(file *File, source Source) (*Table, error) {
	t := &Table{File: file, source: source}
	var rows []Row
	for size := 0; !enough(len(rows), size) && t.read(); {
		rows = append(rows, t.Row())
		for _, cell := range t.Cells {
			size += len(cell) + 1
		}
	}
	t.Complete = t.ended
	for len(rows) > 0 && All(rows, func(r Row) bool { return r.Cell(t.margin) == "" }) {
		t.margin++
	}
	for i, r := range rows {
		rows[i].Cells = r.Cells[t.margin:]
		rows[i].quoted = r.quoted[min(t.margin, len(r.quoted)):]
	}
	t.SetSample(rows)
	if len(rows) == 0 {
		t.Failf(0, "the file is empty, or holds only comments")
	}
	return t, t.failure
}

// SetSample replaces the sample.
func (t *Table) SetSample(rows []Row) {
	t.Sample = rows
	t.columns = map[int]*Column{}
	t.Reading.File = t.Name
	t.Reading.header = t.Header
	t.Reading.rows = rows
}

// Below returns a copy of the table that has just the sample, without its first n rows.
func (t *Table) Below(n int) *Table {
	below := *t
	below.File, below.ended = &File{Name: t.Name, Notes: slices.Clone(t.Notes)}, true
	below.SetSample(t.Sample[n:])
	return &below
}

// SampleAll makes the sample hold the whole table.
func (t *Table) SampleAll() error {
	for t.read() {
		t.Sample = append(t.Sample, t.Row())
	}
	t.Complete = true
	t.SetSample(t.Sample)
	return t.failure
}

// DropTitle takes the first n rows off the sample.
func (t *Table) DropTitle(n int) {
	for _, r := range t.Sample[:n] {
		t.Notef(r.Line, "skipped %v as a title", r)
	}
	t.SetSample(t.Sample[n:])
}

// Scan advances to the next row, and returns false at the end or after an error.
func (t *Table) Scan() bool {
	if len(t.Sample) == 0 || t.failure != nil {
		return t.read()
	}
	t.Record = t.Sample[0].Record()
	t.Sample = t.Sample[1:]
	return true
}

func (t *Table) read() bool {
	for !t.ended && t.failure == nil && t.source.Next(&t.Record) {
		switch {
		case len(t.Cells) > maxColumns:
			t.Failf(t.Line, "more columns than the limit of %d", maxColumns)
		case UsedWidth(t.Cells) == 0:
		case t.margin > 0 && UsedWidth(t.Cells[:min(t.margin, len(t.Cells))]) > 0:
			t.Failf(t.Line, "the row starts further left than the rows above it")
		case t.repeat != nil && skipRepeat(t, t.Line, t.Cells[t.margin:]):
		default:
			t.Cells = t.Cells[t.margin:]
			t.quoted = t.quoted[min(t.margin, len(t.quoted)):]
			return true
		}
	}
	if !t.ended {
		t.ended = true
		t.source.Close()
	}
	return false
}
