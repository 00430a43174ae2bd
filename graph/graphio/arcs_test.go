package graphio

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
)

func TestArcsSurviveWritingAndReading(t *testing.T) {
	want := []graph.Arc{{From: 0, To: 1, Weight: 2.5}, {From: 1, To: 0, Weight: 1}, {From: 1, To: 2, Weight: -3}, {From: 3, To: 2, Weight: 7}}
	arcs, err := graph.NewArcs(4, want, true)
	g, other := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}})
	if err := errors.Join(err, other); err != nil {
		t.Fatal(err)
	}
	for _, format := range Formats() {
		var text bytes.Buffer
		path := filepath.Join(t.TempDir(), "graph")
		err := WriteArcs(&text, format, &Network{Graph: g, Arcs: arcs, Names: []string{"1", "2", "3", "4"}})
		if err := errors.Join(err, os.WriteFile(path, text.Bytes(), 0o666)); err != nil {
			t.Fatal(err)
		}
		n, err := ReadFile(path, Options{Format: format})
		if err != nil || n.Arcs == nil {
			t.Fatalf("%s: no arcs: %v", format, err)
		}
		if got := slices.Collect(n.Arcs.All); !n.Arcs.Directed() || !slices.Equal(got, want) {
			t.Errorf("%s: got %v", format, got)
		}
	}
}

func TestALastRowOfTotalsIsNoVertex(t *testing.T) {
	for rows, refused := range map[string]bool{"bob,3\nZoë,5\nTotal,8\n": true, "bob,3\nTotal,8\nZoë,5\n": false} {
		n, err := Read(strings.NewReader(people), "g", Options{})
		if err != nil {
			t.Fatal(err)
		}
		err = n.ReadAttributes(save(t, "name,age\n"+rows), nil)
		if (err != nil) != refused || refused && !strings.Contains(err.Error(), `line 4: "Total" looks like the sums`) {
			t.Errorf("%q gives the error %v", rows, err)
		}
	}
}
