package graphio

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio/internal/join"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// maxAttributeColumns bounds the columns that a Matrix Market file may declare.
const maxAttributeColumns = 1 << 24

// ReadAttributes sets n.Attributes from the file at path: a table with a column of
// vertices, or Matrix Market whose row i is the vertex named i. Columns names those
// to use, by header or by number from 1, and nil means all. If path is "", they are
// vertex attributes of the graph file.
//
// Words are taken as categories, and a column of ids is left out. A vertex that
// only this file names is added to n as an isolated vertex, which replaces n.Graph
// and n.Names. [Network.Notes] says what was taken as what.
func (n *Network) ReadAttributes(path string, columns []string) error {
	var attributes *graph.Attributes
	err := n.match(func(v *join.Vertices) (err error) {
		if path == "" {
			attributes, err = v.OwnAttributes(columns)
			return err
		}
		in, err := rowio.Open(path, rowio.Sheet{Usual: heading.Vertices.Within})
		if err != nil {
			return err
		}
		defer in.Close() //nolint:errcheck // only read
		attributes, err = readAttributes(in, v, columns)
		in.NoteEncoding(in.Text)
		n.file.Notes = append(n.file.Notes, in.Notes...)
		return err
	})
	if err == nil {
		n.Attributes = attributes
	}
	return err
}

func readAttributes(in *rowio.Input, v *join.Vertices, columns []string) (*graph.Attributes, error) {
	var t *rowio.Table
	var err error
	if in.Text == nil {
		t, err = in.Table()
	} else {
		text := bufio.NewReaderSize(in.Text, headSize)
		head, _ := text.Peek(headSize) // a failure comes again with the reading
		if formats["mtx"].signature.Match(head) {
			return readMarketAttributes(rowio.NewLines(text, in.File), v, columns)
		}
		t, err = rowio.ReadText(rowio.NewLines(text, in.File), 0, nil)
	}
	if err != nil {
		return nil, err
	}
	return v.ReadAttributes(t, columns)
}

func readMarketAttributes(in *rowio.Lines, v *join.Vertices, wanted []string) (*graph.Attributes, error) {
	var entries []graph.Arc // from a row to a column
	m := &marketReader{in: in, checkSize: func(rows, columns int) error {
		if rows > maxOrder || columns > maxAttributeColumns {
			return in.Failf("%d rows and %d columns are more than the limits of %d and %d", rows, columns, maxOrder, maxAttributeColumns)
		}
		return nil
	}}
	err := m.read(func(i, j int, value []byte) error {
		x, ok := rowio.ParseNumber(value)
		switch {
		case value == nil:
			x = 1
		case !ok && rowio.IsMissing(string(value)):
			x = math.NaN()
		case !ok || math.Abs(x) > math.MaxFloat32:
			return in.Failf("the value %s is no finite number", rowio.Show(value))
		}
		entries = append(entries, graph.Arc{From: int32(i), To: int32(j), Weight: float32(x)})
		if m.symmetry != "general" && i != j {
			entries = append(entries, graph.Arc{From: int32(j), To: int32(i), Weight: float32(x)})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	vertexOf, err := v.NumberedRows(in.File, m.rows)
	if err != nil {
		return nil, err
	}
	if wanted == nil {
		wanted = positions(m.columns)
	}
	columns, place := make([]graph.Column, len(wanted)), make([]int, m.columns) // from 1
	for k, name := range wanted {
		j, ok := rowio.ParseCount(name)
		if !ok || j < 1 || j > m.columns || place[j-1] > 0 {
			return nil, in.Errorf(0, "`attribute_columns`: %q is there twice, or is no column; they are numbered from 1 to %d", name, m.columns)
		}
		columns[k].Name, place[j-1] = name, k+1
	}
	in.Notef(0, "attributes taken as numbers: %s with %s", words.Count(len(columns), "column"), words.Plural(len(entries), "entry", "entries"))
	return graph.NewAttributes(len(v.Names), columns, func(set func(vertex, column int, value float32)) {
		for _, e := range entries {
			if place[e.To] > 0 {
				set(vertexOf[e.From], place[e.To]-1, e.Weight)
			}
		}
	})
}

// WriteAttributes writes n.Attributes as "csv", a table with a column for each
// attribute, or as "mtx", with a row for each vertex in order and a column for each
// number and category.
func WriteAttributes(w io.Writer, format string, n *Network) error {
	if n.Attributes == nil || n.Attributes.Order() != len(n.Names) || format != "csv" && format != "mtx" {
		return errors.New("attributes are written as csv or mtx, and there must be some for every vertex")
	}
	o := &output{w: bufio.NewWriterSize(w, 64<<10)}
	if format == "mtx" {
		writeMarketAttributes(o, n.Attributes)
		return o.w.Flush()
	}
	columns, place := n.Attributes.Columns(), map[string]int{}
	header, blank := []string{"vertex"}, []string{""}
	for _, c := range columns {
		if place[c.Name] == 0 {
			place[c.Name], header = len(header), append(header, csvCell(c.Name))
			blank = append(blank, map[bool]string{true: "0"}[c.Level == ""])
		}
	}
	o.line(strings.Join(header, ","))
	for v, name := range n.Names {
		row := slices.Clone(blank)
		row[0] = csvCell(name)
		index, values := n.Attributes.Of(v)
		for i, j := range index {
			row[place[columns[j].Name]] = cmp.Or(csvCell(columns[j].Level), strconv.FormatFloat(float64(values[i]), 'g', -1, 32))
		}
		o.line(strings.Join(row, ","))
	}
	return o.w.Flush()
}

func writeMarketAttributes(o *output, a *graph.Attributes) {
	o.line("%%MatrixMarket matrix coordinate real general")
	fmt.Fprintln(o.w, a.Order(), len(a.Columns()), a.Size())
	for v := range a.Order() {
		index, values := a.Of(v)
		for i, j := range index {
			o.line(strconv.Itoa(v+1), " ", strconv.Itoa(int(j)+1), " ", strconv.FormatFloat(float64(values[i]), 'g', -1, 32))
		}
	}
}
