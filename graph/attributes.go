package graph

import (
	"fmt"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// Column is one number that every vertex has.
type Column struct {
	// Name is that of the attribute.
	Name string
	// Level, unless it is "", makes this the indicator of one category of the
	// attribute: 1 for the vertices in it, and 0 for the others.
	Level string
}

// Attributes are numbers about the vertices, held as sparse rows. They are
// immutable and safe for concurrent use.
type Attributes struct {
	columns []Column
	rows    *sparse.Matrix
}

// NewAttributes returns the attributes of n vertices. Values must call set with
// each value that is not 0, at most once for a vertex and a column, and with NaN
// for one that is missing. It is called twice, and must do the same each time.
// NewAttributes fails on a vertex or a column out of range, or an infinite value.
func NewAttributes(n int, columns []Column, values func(set func(vertex, column int, value float32))) (*Attributes, error) {
	err := checkOrder(n)
	if err != nil {
		return nil, err
	}
	rows := sparse.FromEntries(n, len(columns), func(add func(i, j int32, value float32)) {
		values(func(v, column int, value float32) {
			switch {
			case uint(v) >= uint(n) || uint(column) >= uint(len(columns)):
				err = fmt.Errorf("there is no vertex %d or no column %d; both count from 0", v, column)
			case math.IsInf(float64(value), 0):
				err = fmt.Errorf("vertex %d has an infinite value in column %d; give a finite one, or NaN", v, column)
			case value != 0:
				add(int32(v), int32(column), value)
			}
		})
	})
	if err != nil {
		return nil, err
	}
	return &Attributes{slices.Clone(columns), rows}, nil
}

// Order returns the number of vertices.
func (a *Attributes) Order() int { return a.rows.Rows() }

// Size returns the number of values other than 0. It is 0 for nil.
func (a *Attributes) Size() int {
	if a == nil {
		return 0
	}
	return len(a.rows.Index)
}

// Columns describes the columns. The result must not be modified.
func (a *Attributes) Columns() []Column { return a.columns }

// Of returns the columns in which v has a value other than 0, in no set order, and
// those values. Neither may be modified.
func (a *Attributes) Of(v int) (columns []int32, values []float32) { return a.rows.Row(v) }

// WithOrder returns the same attributes for n vertices, which must be no fewer.
// The further vertices have 0 in every column.
func (a *Attributes) WithOrder(n int) *Attributes { return &Attributes{a.columns, a.rows.Grown(n)} }
