package records

import (
	"fmt"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
)

func TestColumnsAreThoseOfTheRows(t *testing.T) {
	// Vertex 0 sent 1 and 3 to vertex 1, and 8 to vertex 2. Their mean is 4 and their variance 26/3.
	arcs := []graph.Arc{{From: 0, To: 1, Weight: 3}, {From: 0, To: 2, Weight: 8}}
	a, err := graph.NewRecordedArcs(3, arcs, []graph.Record{{Rows: 2, Mean: 2, SD: 1, Least: 1, Most: 3}, {Rows: 1, Mean: 8, Least: 8, Most: 8}}, true)
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]string{}
	for _, c := range append(Of(a, true), Of(a, false)...) {
		got[c.Name] = fmt.Sprintf("%.3g", c.Values)
	}
	for name, want := range map[string]string{
		"number of recipients": "[2 0 0]", "number of rows received": "[0 2 1]", "mean amount sent": "[4 NaN NaN]",
		"spread of the amounts sent": "[2.94 NaN NaN]", "least amount received": "[NaN 1 8]", "greatest amount": "[8 3 8]",
	} {
		if got[name] != want {
			t.Errorf("%s: got %s, want %s", name, got[name], want)
		}
	}
}
