package graphio

import (
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/formats"
	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/input/vertices"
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
	err := n.match(func(v *vertices.Set) (err error) {
		if path == "" {
			attributes, err = v.OwnAttributes(columns)
			return err
		}
		return withInput(v, layout.Attributes, path, heading.Attributes, func(in *rowio.Input) (err error) {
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
	err = n.match(func(v *vertices.Set) error {
		return withInput(v, layout.Aliases, path, heading.Symbol, func(in *rowio.Input) error {
			t, err := layout.Open(in)
			if err == nil {
				names, err = v.ReadAliases(t)
			}
			return err
		})
	})
	return slices.Clone(names), err
}

// withInput lets read use the file at path, and keeps the notes about it.
func withInput(v *vertices.Set, use layout.Use, path string, sheet heading.Vocabulary, read func(*rowio.Input) error) error {
	in, err := rowio.Open(path, rowio.Sheet{Usual: []heading.Vocabulary{sheet, heading.Vertices}})
	if err != nil {
		return err
	}
	err = read(in)
	in.Close()
	v.Record(use, in.File)
	return err
}

func readAttributes(in *rowio.Input, v *vertices.Set, columns []string) (*graph.Attributes, error) {
	m := &vertices.Matrix{File: in.File}
	add := func(line, i, j int, x float64) {
		if math.Abs(x) > math.MaxFloat32 {
			in.Failf(line, "the value %g is no finite number", x)
		}
		m.Entries = append(m.Entries, vertices.Entry{Row: int32(i), Column: int32(j), Value: x})
	}
	checkSize := func(rows, columns int) {
		m.Rows, m.Columns = rows, columns
		if rows > maxOrder || columns > maxAttributeColumns {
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
	case layout.IsMatrixMarket(in.Head):
		formats.ReadNumbers(rowio.NewLines(in.Text, in.File), checkSize, add)
	default:
		t, err := layout.Open(in)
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
