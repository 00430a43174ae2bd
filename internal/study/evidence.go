package study

import (
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio"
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
	if network.Attributes == nil || !sameFile(path, e.Attributes) || !slices.Contains(attributeNames(network.Attributes), own) {
		return nil
	}
	return fmt.Errorf("the column %q holds the labels, so as an attribute it would give the answer away; name the others with `attribute_columns`", own)
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return a == b || errA == nil && errB == nil && os.SameFile(first, second)
}

func attributeNames(a *graph.Attributes) (names []string) {
	for _, c := range a.Columns() {
		names = append(names, c.Name)
	}
	return slices.Compact(names)
}

// copies returns the attributes that all but give the labels away: the labelled
// vertices with one of their values are a class, but for one in twenty.
func copies(a *graph.Attributes, labels []string, sizes map[string]int) (names []string) {
	type value struct {
		column int32
		x      float32
	}
	mostValues := 2*len(sizes) + 2 // a column with more is no copy
	tallies, distinct := map[value]map[string]int{}, make([]int, len(a.Columns()))
	for v, label := range labels {
		columns, xs := a.Of(v)
		for i, j := range columns {
			if key := (value{j, xs[i]}); label != "" && distinct[j] <= mostValues && !math.IsNaN(float64(key.x)) {
				if tallies[key] == nil {
					tallies[key] = map[string]int{}
					distinct[j]++
				}
				tallies[key][label]++
			}
		}
	}
	for key, tally := range tallies {
		total := 0
		for _, count := range tally {
			total += count
		}
		for label, both := range tally {
			if distinct[key.column] <= mostValues && both > 2 && 20*both >= 19*(total+sizes[label]-both) {
				names = append(names, a.Columns()[key.column].Name)
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}
