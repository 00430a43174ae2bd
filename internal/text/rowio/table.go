package rowio

import (
	"cmp"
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

// Record is a row as a [Source] yields it.
type Record struct {
	Cells [][]byte // trimmed, and valid until the next row is read
	Line  int      // the row's line or number, from 1
	Open  bool     // the file ends within the row, so it may be cut off
}

// Row copies the record.
func (r *Record) Row() Row {
	row := Row{Line: r.Line, Cells: make([]string, len(r.Cells)), Open: r.Open}
	for i, cell := range r.Cells {
		row.Cells[i] = string(cell)
	}
	return row
}

// Source yields the rows of a table, however it is stored.
type Source interface {
	// Next reads a row into r, and returns false at the end or after an error.
	Next(r *Record) bool
	// Close returns the error that stopped Next, if any.
	Close() error
}

// Table reads the rows of a source, in the manner of bufio.Scanner. It leaves out
// empty rows, and empty columns at the left.
type Table struct {
	*File
	Record // the current row
	// Delimiter is what parts the cells of a text, and 0 in any other source.
	Delimiter byte
	// Sample is the first rows, which Scan yields unless they are taken off.
	Sample []Row
	// Complete says that the sample reaches the end.
	Complete bool
	// Headed says that the first row certainly names the columns.
	Headed bool
	// Comments are those above the first row of full width, without their marks.
	Comments []Row

	source Source
	margin int
	ended  bool
	err    error
}

// NewTable reads the sample of a source.
func NewTable(file *File, source Source) (*Table, error) {
	t := &Table{File: file, source: source}
	for size := 0; !enough(len(t.Sample), size) && t.read(); {
		t.Sample = append(t.Sample, t.Row())
		for _, cell := range t.Cells {
			size += len(cell) + 1
		}
	}
	t.Complete = t.ended
	for len(t.Sample) > 0 && !slices.ContainsFunc(t.Sample, func(r Row) bool { return r.Cell(t.margin) != "" }) {
		t.margin++
	}
	for i := range t.Sample {
		t.Sample[i].Cells = t.Sample[i].Cells[t.margin:]
	}
	return t, t.err
}

// DropTitle takes the first n rows off the sample.
func (t *Table) DropTitle(n int) {
	t.NoteTitle(t.Sample[:n])
	t.Sample = t.Sample[n:]
}

// Scan advances to the next row, and returns false at the end or after an error.
func (t *Table) Scan() bool {
	if len(t.Sample) == 0 {
		return t.read()
	}
	t.Sample, t.Record = t.Sample[1:], t.Sample[0].Record()
	return true
}

func (t *Table) read() bool {
	for !t.ended && t.err == nil && t.source.Next(&t.Record) {
		switch {
		case len(t.Cells) > maxColumns:
			t.err = t.Errorf(t.Line, "more columns than the limit of %d", maxColumns)
		case UsedWidth(t.Cells) == 0:
		case t.margin > 0 && UsedWidth(t.Cells[:min(t.margin, len(t.Cells))]) > 0:
			t.err = t.Errorf(t.Line, "the row starts further left than the rows above it")
		default:
			t.Cells = t.Cells[t.margin:]
			return true
		}
	}
	if !t.ended {
		t.ended, t.err = true, cmp.Or(t.err, t.source.Close())
	}
	return false
}

// Err returns the error that stopped Scan, if any.
func (t *Table) Err() error { return t.err }
