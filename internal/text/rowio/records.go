package rowio

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
)

var startOfRecords = regexp.MustCompile(`\A\s*(\[\s*\{|\{.*\}\s*\n\s*\{\s*")`)

// HoldsRecords reports whether the text is JSON with a list of objects, or with one on each line.
func (in *Input) HoldsRecords() bool { return startOfRecords.Match(in.Head) }

// UseRecords makes the input a table with a row for each JSON object. The keys
// of the first objects are its header, and count as row 1.
func (in *Input) UseRecords() {
	r := &records{JSON: NewJSON(in.Text, in.File), columns: map[string]int{}}
	isList := startOfRecords.FindSubmatch(in.Head)[1][0] == '['
	in.Text, in.headed = nil, true
	in.rows = pull(in.File, func(yield func(Row) bool) error {
		if isList {
			r.Token()
		}
		if r.read(yield) && isList {
			r.Token()
			r.RefuseMore()
		}
		return nil
	})
}

type records struct {
	*JSON
	columns map[string]int
	header  []string
}

// read reports whether all the rows were wanted.
func (r *records) read(yield func(Row) bool) bool {
	var first []Row
	for len(first) < SampleLines && r.More() {
		first = append(first, r.row(len(first)+2))
	}
	width := len(r.header)
	for _, row := range slices.Insert(first, 0, Row{Line: 1, Cells: r.header}) {
		if !yield(row) {
			return false
		}
	}
	for line := len(first) + 2; r.More(); line++ {
		row := r.row(line)
		row.Cells = row.Cells[:width]
		if !yield(row) {
			return false
		}
	}
	if len(r.header) > width {
		r.Warnf(0, "the key %s is in none of the first %d records, so it is not read; give it to one of them", Show(r.header[width]), SampleLines)
	}
	return true
}

func (r *records) row(line int) Row {
	row := Row{Line: line}
	if r.Token() != json.Delim('{') {
		r.Failf(r.Line(), "the list has a value that is no object, unlike its first")
	}
	for r.More() {
		key := fmt.Sprint(r.Token())
		r.set(&row, key, r.Value())
	}
	r.Token()
	row.Cells = append(row.Cells, make([]string, len(r.header)-len(row.Cells))...)
	return row
}

// set gives each field of an object a column of its own, and leaves out lists.
func (r *records) set(row *Row, key string, value any) {
	switch value := value.(type) {
	case []any:
	case map[string]any:
		for _, inner := range slices.Sorted(maps.Keys(value)) {
			r.set(row, key+"."+inner, value[inner])
		}
	default:
		i, known := r.columns[key]
		if !known {
			i = len(r.header)
			r.columns[key], r.header = i, append(r.header, key)
		}
		for len(row.Cells) <= i {
			row.Cells, row.quoted = append(row.Cells, ""), append(row.quoted, false)
		}
		_, row.quoted[i] = value.(string)
		if value != nil {
			row.Cells[i] = fmt.Sprint(value)
		}
	}
}
