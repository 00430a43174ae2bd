package study

import (
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Evidence says which attributes of the vertices to use. Without it, none are.
type Evidence struct {
	Attributes string   `toml:"attributes" path:"true" help:"use the vertex attributes in FILE, which is a table, a Matrix Market file or a NumPy array"`
	Columns    []string `toml:"attribute_columns" help:"use only the attributes A,B; without a file of attributes, they are read from the graph file"`
}

func (e Evidence) read(network *graphio.Network) error {
	if e.Attributes == "" && e.Columns == nil {
		return nil
	}
	return network.ReadAttributes(e.Attributes, e.Columns)
}

// refuseLabels fails if the column from which the labels or seeds came, in the
// file at path or else in the graph, is among the attributes.
func (e Evidence) refuseLabels(network *graphio.Network, path string) error {
	own := network.LabelColumn()
	if network.Attributes == nil || !rowio.SameTable(path, e.Attributes) || !slices.Contains(attributeNames(network.Attributes), own) {
		return nil
	}
	return leakError([]string{own})
}

// checkCopies fails if the values of an attribute show that it holds the labels. If they only
// make that likely for a class that is sought, it returns a warning.
func checkCopies(network *graphio.Network, l labelling, isSought func(class string) bool) (warnings []message.Message, err error) {
	if network.Attributes == nil {
		return nil, nil
	}
	l.heading = network.LabelColumn()
	certain, likely := l.copies(network.Attributes, isSought)
	if certain != nil {
		return nil, leakError(certain)
	} else if likely == nil {
		return nil, nil
	}
	return []message.Message{message.Input.Warnf("an attribute may give the answer away: the known members of a class are singled out by one value of %s; "+
		"if they were chosen by such a column, the results only repeat it, so %s", message.Names{Some: rowio.Map(likely[:min(len(likely), 10)], rowio.Show), More: len(likely) > 10}, leakRemedy)}, nil
}

const leakRemedy = "remove the column, or name the other attributes with `attribute_columns`"

func leakError(columns []string) error {
	return fmt.Errorf("the labels are among the attributes, as %s, which would give the answer away; %s", listColumns(columns), leakRemedy)
}

func listColumns(names []string) string { return words.List(rowio.Map(names, rowio.Show), 10) }

func attributeNames(a *graph.Attributes) (names []string) {
	for _, c := range a.Columns() {
		names = append(names, c.Name)
	}
	return slices.Compact(names)
}
