package rowio

import (
	"math"
	"slices"
)

// The layout of a table is judged from its start.
const (
	SampleLines = 1000
	sampleBytes = 1 << 20
	MaxTitle    = 10 // rows above the header

	// A sample that leaves a doubt can grow to these sizes.
	longSampleLines, longSampleBytes = 64 * SampleLines, 32 * sampleBytes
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
	// Header is set by From. Its line is 0 if there is none.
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
	repeats Tally
	margin  int
	ended   bool
}

// newTable reads the sample of a source, after the first skip rows.
func newTable(file *File, source Source, skip int) (*Table, error) {
	t := &Table{File: file, source: source}
	var rows []Row
	for size := 0; !enough(len(rows), size) && t.read(); {
		if t.Line > skip {
			rows = append(rows, t.Row())
			size += t.size()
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

// Copy returns a table that has just the sample, and notes of its own.
func (t *Table) Copy() *Table {
	c := *t
	c.File = &File{Name: t.Name, Notes: slices.Clone(t.Notes), Reading: t.Reading.clone()}
	c.ended = true
	c.SetSample(t.Sample)
	return &c
}

// From returns the rest of the table after the first skip lines and a header, whose line is 0 if there is none.
// The two share their source, so only one may be scanned.
func (t *Table) From(skip int, header Row) *Table {
	rest := *t
	rest.Header = header
	first, _ := slices.BinarySearchFunc(t.Sample, max(skip, header.Line)+1, func(r Row, line int) int { return r.Line - line })
	rest.SetSample(t.Sample[first:])
	return &rest
}

// SkipRepeats leaves out each row that is the header again, as files have that were joined end to end.
func (t *Table) SkipRepeats() {
	t.repeat = t.Header.Cells
	if t.Header.IsQuoted(0) && t.Header.Cell(0) == "" && len(t.Header.Cells) > 1 {
		t.repeat = t.repeat[1:] // the corner, which R leaves out
	}
	t.SetSample(slices.DeleteFunc(slices.Clone(t.Sample), func(r Row) bool { return isRepeat(t, r.Line, r.Cells) }))
}

func isRepeat[T string | []byte](t *Table, line int, cells []T) bool {
	if len(cells) == len(t.repeat)+1 && len(cells[0]) == 0 {
		cells = cells[1:]
	}
	repeats := slices.EqualFunc(cells, t.repeat, func(cell T, name string) bool { return string(cell) == name })
	if repeats {
		t.repeats.Add(line)
	}
	return repeats
}

// Grow makes the sample much longer.
func (t *Table) Grow() { t.extend(longSampleLines, longSampleBytes) }

// SampleAll makes the sample hold the whole table.
func (t *Table) SampleAll() error {
	t.extend(math.MaxInt, math.MaxInt)
	return t.failure
}

func (t *Table) extend(rows, bytes int) {
	sample := slices.Clip(t.Sample)
	for size := 0; len(sample) < rows && size < bytes && t.read(); size += t.size() {
		sample = append(sample, t.Row())
	}
	t.Complete = t.ended
	t.SetSample(sample)
}

func (r *Record) size() (bytes int) {
	for _, cell := range r.Cells {
		bytes += len(cell) + 1
	}
	return bytes
}

// Scan advances to the next row, and returns false at the end or after an error.
func (t *Table) Scan() bool {
	if len(t.Sample) == 0 || t.failure != nil {
		return t.read() || t.finish()
	}
	t.Record = t.Sample[0].Record()
	t.Sample = t.Sample[1:]
	return true
}

// finish notes the repeats of the header, once. It returns false.
func (t *Table) finish() bool {
	t.NoteTally(t.repeats, "skipped a repeat of the header")
	t.repeats = Tally{}
	return false
}

func (t *Table) read() bool {
	for !t.ended && t.failure == nil && t.source.Next(&t.Record) {
		switch {
		case len(t.Cells) > maxColumns:
			t.Failf(t.Line, "more columns than the limit of %d", maxColumns)
		case UsedWidth(t.Cells) == 0:
		case t.margin > 0 && UsedWidth(t.Cells[:min(t.margin, len(t.Cells))]) > 0:
			t.Failf(t.Line, "the row starts further left than the rows above it")
		case t.repeat != nil && isRepeat(t, t.Line, t.Cells[t.margin:]):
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
