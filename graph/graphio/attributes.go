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
)

// maxAttributeColumns bounds the columns that a Matrix Market file may declare.
const maxAttributeColumns = 1 << 24

// ReadAttributes sets n.Attributes from the file at path: a table with a column of
// vertices, Matrix Market whose row i is the vertex named i, or a table of numbers or
// a NumPy array with a row for each vertex in order. Columns names those to use, by
// header or by number from 1, and nil means all. If path is "", they are vertex
// attributes of the graph file.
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
		return withInput(v, "attributes", path, heading.Attributes, func(in *rowio.Input) (err error) {
			attributes, err = readAttributes(in, v, columns)
			return err
		})
	})
	if err == nil {
		n.Attributes = attributes
	}
	return err
}

// ReadNames reads a table of other names for the vertices, such as gene symbols for
// database ids. Files that are read later may use any of them. It returns the name
// by which to show each vertex, or "" where the table has none.
func (n *Network) ReadNames(path string) (names []string, err error) {
	err = n.match(func(v *join.Vertices) error {
		return withInput(v, "names", path, heading.Symbol, func(in *rowio.Input) error {
			t, err := in.Table()
			if err == nil {
				names, err = v.ReadAliases(t)
			}
			return err
		})
	})
	return slices.Clone(names), err
}

// withInput lets read use the file at path, and keeps the notes about it.
func withInput(v *join.Vertices, role, path string, sheet heading.Vocabulary, read func(*rowio.Input) error) error {
	in, err := rowio.Open(path, rowio.Sheet{Usual: []heading.Vocabulary{sheet, heading.Vertices}})
	if err != nil {
		return err
	}
	err = read(in)
	in.Close()
	v.Record(role, in.File)
	return err
}

func readAttributes(in *rowio.Input, v *join.Vertices, columns []string) (*graph.Attributes, error) {
	m := &join.Matrix{File: in.File}
	add := func(line, i, j int, x float64) {
		if math.Abs(x) > math.MaxFloat32 {
			in.Failf(line, "the value %g is no finite number", x)
		}
		m.Entries = append(m.Entries, graph.Arc{From: int32(i), To: int32(j), Weight: float32(x)})
	}
	checkSize := func(rows, columns int) {
		if m.Rows, m.Columns = rows, columns; rows > maxOrder || columns > maxAttributeColumns {
			in.Failf(0, "%d rows and %d columns are more than the limits of %d and %d", rows, columns, maxOrder, maxAttributeColumns)
		}
	}
	switch a := in.Array; {
	case a != nil && a.Entries != nil:
		m.IsArray = true
		checkSize(a.Rows, a.Columns)
		in.Fail(0, a.Entries(func(i, j int, x float64) error {
			add(0, i, j, x)
			return in.Err()
		}))
	case formats["mtx"].signature.Match(in.Head):
		market := &marketReader{in: rowio.NewLines(in.Text, in.File), checkSize: checkSize}
		market.readNumbers(add)
	default:
		t, err := in.Table()
		if err != nil {
			return nil, err
		}
		return v.ReadAttributes(t, columns)
	}
	if err := in.Err(); err != nil {
		return nil, err
	}
	return v.MatrixAttributes(m, columns)
}

// readNumbers calls visit with each value of the matrix, also those that its symmetry implies.
func (m *marketReader) readNumbers(visit func(line, i, j int, x float64)) {
	m.read(func(i, j int, value []byte) {
		x, ok := rowio.ParseNumber(value)
		switch {
		case value == nil:
			x = 1
		case !ok && rowio.IsMissing(string(value)):
			x = math.NaN()
		case !ok:
			m.in.Rejectf("the value %s is no finite number", rowio.Show(value))
		}
		visit(m.in.Number, i, j, x)
		if m.symmetry != "general" && i != j {
			visit(m.in.Number, j, i, x)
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
