package graphio

import (
	"os"
	"path/filepath"
	"testing"
)

// The counts were made with other software, for the simple undirected graph.
func TestRealGraphs(t *testing.T) {
	root := os.Getenv("RUNEXP_DATA")
	if root == "" {
		t.Skip("RUNEXP_DATA is not set")
	}
	type counts = map[string]int
	for _, c := range []struct {
		graph, labels, column string
		order, size, classes  int
		sizes                 counts
	}{
		{"ndmg-ds01876/G1.gml", "ndmg-ds01876/learningData.csv", "", 1759, 34777, 0, counts{"1": 95}},
		{"larval-brain/G_edgelist.txt", "larval-brain/meta_data.csv", "hemisphere", 3591, 103654, 3, counts{"R": 1802, "L": 1787, "C": 2}},
		{"larval-brain/G_edgelist.txt", "larval-brain/meta_data.csv", "simple_group", 3591, 103654, 18, nil},
		{"lastfm-asia/lastfm_asia_edges.csv", "lastfm-asia/lastfm_asia_target.csv", "", 7624, 27806, 18, nil},
		{"cora/cora.cites", "cora/labels.csv", "", 2708, 5278, 7, nil},
		{"polblogs/polblogs.gml", "", "", 1490, 16715, 2, counts{"0": 758, "1": 732}},
		{"polbooks/polbooks.gml", "", "", 105, 441, 3, counts{"c": 49, "l": 43, "n": 13}},
		{"polbooks/polBooks.paj", "", "", 105, 441, 3, counts{"3": 49, "1": 43, "2": 13}},
		{"football/football.gml", "", "", 115, 613, 12, nil},
		{"karate/karate.gml", "karate/labels.csv", "club", 34, 78, 2, counts{"Mr. Hi": 17}},
		{"karate/karate.mtx", "karate/labels.csv", "club", 34, 78, 2, counts{"Mr. Hi": 17}},
		{"celegans/c.elegans.herm_pharynx_1.graphml", "", "role", 279, 2287, 3, counts{"S": 98, "NA": 92, "M": 89}},
		{"mushroom-body/left_adjacency.csv", "mushroom-body/left_cell_labels.csv", "", 209, 5559, 4, counts{"K": 101, "P": 58, "O": 29, "I": 21}},
	} {
		t.Run(c.graph, func(t *testing.T) {
			n, err := ReadFile(filepath.Join(root, c.graph), Options{})
			if err != nil {
				t.Fatal(err)
			}
			var labels []string
			if c.labels == "" {
				labels, err = n.Attribute(c.column)
			} else {
				labels, err = n.ReadLabels(filepath.Join(root, c.labels), LabelOptions{Column: c.column})
			}
			if err != nil {
				t.Fatal(err)
			}
			t.Log(n.Summary(), n.Notes())
			if n.Graph.Order() != c.order || n.Graph.Size() != c.size || len(labels) != c.order {
				t.Errorf("%s with %d labels, want %d vertices and %d edges", n.Summary(), len(labels), c.order, c.size)
			}
			got := counts{}
			for _, label := range labels {
				got[label]++
			}
			if got[""] > 0 || c.classes > 0 && len(got) != c.classes {
				t.Errorf("classes %v, want %d", got, c.classes)
			}
			for label, want := range c.sizes {
				if got[label] != want {
					t.Errorf("%d vertices of class %s, want %d", got[label], label, want)
				}
			}
		})
	}
}
