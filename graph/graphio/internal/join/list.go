package join

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// List is a file of seeds or labels, held whole so that it can be matched to a
// graph in several ways, and before that help in reading the graph.
type List struct {
	file   rowio.File
	text   []byte      // of a text file
	rows   []rowio.Row // of a container
	headed bool
	isGMT  bool // by its name
}

// ReadList reads the file at path, or standard input if path is "-".
func ReadList(path string) (*List, error) {
	in, err := rowio.Open(path, rowio.Sheet{Usual: heading.Vertices.Within})
	if err != nil {
		return nil, err
	}
	defer in.Close() //nolint:errcheck // only read
	l := &List{headed: in.Headed, isGMT: strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".gmt")}
	if in.Text == nil {
		_, l.rows, err = allRows(in.Table())
	} else if l.text, err = io.ReadAll(in.Text); err != nil {
		err = in.Errorf(0, "%w", err)
	}
	in.NoteEncoding(in.Text)
	l.file = *in.File
	return l, err
}

func allRows(t *rowio.Table, err error) (*rowio.Table, []rowio.Row, error) {
	if err != nil {
		return nil, nil, err
	}
	var rows []rowio.Row
	for t.Scan() {
		rows = append(rows, t.Row())
	}
	return t, rows, t.Err()
}

// table returns the rows as parted by a delimiter, or by the one that is found if
// that is 0. Its notes go to messages.
func (l *List) table(messages *rowio.File, delimiter byte, isName func(string) bool) (*rowio.Table, []rowio.Row, error) {
	if l.rows != nil {
		return new(rowio.Table), slices.Clone(l.rows), nil
	}
	return allRows(rowio.ReadText(rowio.NewLines(bytes.NewReader(l.text), messages), delimiter, isName))
}

// Count returns how many of the names the list has, in any letter case. Of a
// table with a width of its own, it is the count of the best column.
func (l *List) Count(names []string) int {
	vertices, best := make(Directory, len(names)), 0
	for v, name := range names {
		vertices[strings.ToLower(name)] = v
	}
	for _, delimiter := range []byte{0, '\t', rowio.ByLine} {
		_, rows, _ := l.table(new(rowio.File), delimiter, vertices.has) // joining reports any fault
		for i := range rows {
			rows[i].Cells = slices.Clone(rows[i].Cells)
			for j, cell := range rows[i].Cells {
				rows[i].Cells[j] = strings.ToLower(cell)
			}
		}
		best = max(best, slices.Max(Matches(rows, vertices)))
		for _, r := range rows { // a set may lie in a row
			best = max(best, len(slices.DeleteFunc(r.Cells[min(2, len(r.Cells)):], func(cell string) bool { return !vertices.has(cell) })))
		}
	}
	return best
}

// Twins counts the names that equal an earlier one once both are folded, and
// returns the first such pair.
func Twins(names []string, fold func(string) string) (first, second string, count int) {
	earlier := make(map[string]int, len(names))
	for i, name := range names {
		key := fold(name)
		j, seen := earlier[key]
		switch {
		case !seen:
			earlier[key] = i
		case names[j] != name && count == 0:
			first, second, count = names[j], name, 1
		case names[j] != name:
			count++
		}
	}
	return first, second, count
}
