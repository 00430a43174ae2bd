package vertices

import (
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Matrix is attributes that are all numbers, with a row for each vertex.
type Matrix struct {
	*rowio.File
	Rows, Columns int
	Entries       []Entry
	IsArray       bool // its rows go by position, where those of Matrix Market are named from 1
}

// Entry is a value of a matrix.
type Entry struct {
	Row, Column int32
	Value       float64
}

// spareColumns is how many columns may be empty beyond those that are not, before
// they are left out. Each would cost the schemes memory.
const spareColumns = 4096

// MatrixAttributes returns the columns with the wanted numbers, or all. It appends to
// n.Names the vertices that only the matrix has.
func (n *Set) MatrixAttributes(m *Matrix, wanted []string) (*graph.Attributes, error) {
	vertexOf, err := n.matrixRows(m)
	if err != nil {
		return nil, err
	}
	if wanted == nil {
		wanted = m.usefulColumns()
	}
	columns := make([]graph.Column, len(wanted))
	place := map[int32]int{}
	for k, name := range wanted {
		j, ok := rowio.ParseCount(name)
		if _, twice := place[int32(j-1)]; !ok || j < 1 || j > m.Columns || twice {
			return nil, m.Errorf(0, "`attribute_columns`: %q is there twice, or is no column; they are numbered from 1 to %d", name, m.Columns)
		}
		columns[k].Name, place[int32(j-1)] = name, k
	}
	spans := make([]span, len(wanted))
	origins := make([]float64, len(wanted))
	for _, e := range m.Entries {
		if k, ok := place[e.Column]; ok {
			spans[k].add(e.Value)
		}
	}
	for k, s := range spans {
		if s.count == len(n.Names) { // or else it has zeros
			origins[k] = s.origin()
			columns[k].Name = shiftedName(columns[k].Name, origins[k])
		}
	}
	m.Notef(0, "attributes read as numbers: %s with %s", words.Count(len(columns), "column"), words.Plural(len(m.Entries), "entry", "entries"))
	return graph.NewAttributes(len(n.Names), columns, func(set func(vertex, column int, value float32)) {
		for _, e := range m.Entries {
			if k, ok := place[e.Column]; ok {
				set(vertexOf[e.Row], k, float32(e.Value-origins[k]))
			}
		}
	})
}

func (m *Matrix) usefulColumns() (names []string) {
	used := make([]bool, m.Columns)
	count := 0
	for _, e := range m.Entries {
		if !used[e.Column] {
			used[e.Column] = true
			count++
		}
	}
	keepAll := m.Columns <= 2*count+spareColumns
	for j := range used {
		if used[j] || keepAll {
			names = append(names, strconv.Itoa(j+1))
		}
	}
	if !keepAll {
		m.Notef(0, "%d of the %d columns are empty, and are left out", m.Columns-count, m.Columns)
	}
	return names
}

// matrixRows returns the vertex of each row.
func (n *Set) matrixRows(m *Matrix) (vertexOf []int, err error) {
	vertices := n.directory()
	order := len(n.Names)
	name := func(i int) string { return strconv.Itoa(i + 1) }
	if m.IsArray {
		names, err := n.byPosition(m.File, m.Rows, true)
		if err != nil {
			return nil, err
		}
		name = func(i int) string { return names[i] }
	} else if vertices.has("0") && !vertices.has(strconv.Itoa(m.Rows)) {
		return nil, m.Errorf(0, "row i is the vertex named i, counting from 1, but the graph's vertices count from 0; renumber them, or give the attributes as a table")
	}
	names := slices.Clip(n.Names)
	for i := range m.Rows {
		v, ok := vertices.Find(name(i))
		if !ok {
			v = len(names)
			names = append(names, name(i))
		}
		vertexOf = append(vertexOf, v)
	}
	if added := len(names) - order; 2*(m.Rows-added) < min(m.Rows, order) {
		return nil, m.Errorf(0, "row i is the vertex named i, but the graph has names such as %s; give the attributes as a table with a column of vertices", rowio.Show(n.Names[0]))
	} else if added > 0 {
		m.Notef(0, "%s not in the graph file, and kept as isolated", words.Plural(added, "vertex is", "vertices are"))
	}
	n.Names, n.namesFixed = names, true
	return vertexOf, nil
}
