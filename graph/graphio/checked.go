package graphio

import (
	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/input/vertices"
)

// Check is a row of a file that says what was found when nominees were checked.
type Check struct {
	// Line is the row's place in the file. Vertex is -1 if the graph has none of that name.
	Line, Vertex int
	// Name, Label and Target are the fields as written. Target is "" without such a column.
	Name, Label, Target string
}

// ReadChecks reads rows of vertex,label, or a table with those columns and perhaps one headed
// target. It returns the rows that have a label, in order. Names are matched as in
// [Network.Seeds], and strict makes one that no vertex has an error.
func (n *Network) ReadChecks(path string, strict bool) (checks []Check, err error) {
	l, err := layout.ReadList(path)
	if err != nil {
		return nil, err
	}
	err = n.match(func(v *vertices.Set) error {
		rows, err := v.ReadChecks(l, strict)
		for _, r := range rows {
			checks = append(checks, Check(r))
		}
		return err
	})
	return checks, err
}
