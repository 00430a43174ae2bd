package graphio

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGraphObject(t *testing.T) {
	dir := t.TempDir()
	save := func(name, content string) string {
		t.Helper()
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(dir, name)
	}
	save("s", vector(0, 1, 1, -1))
	save("t", vector(1, 0, 2, 2))
	save("w", npy("<f8", "4,", []float64{2, math.NaN(), 3, 1}))
	save("short", vector(0))
	for fields, want := range map[string]string{
		`"order": 4, "directed": false`:                                               "4 vertices (1 isolated), 2 edges",
		`"vertices": ["a", "b", "c"], "directed": true`:                               "; directed",
		`"order": 3, "source_header": "pre"`:                                          "; directed",
		`"order": 3, "directed": false, "edge_attributes": {"weight": {"file": "w"}}`: "; weighted",
		`"order": 3`:                                      "give `directed` or `undirected`",
		`"order": 2`:                                      "numbered from 0 to 1",
		`"order": 1000000000`:                             "more than the limit",
		`"vertices": ["a", "b", "a"]`:                     "the name of another",
		`"order": 3, "target": "short"`:                   "a number for each edge",
		`"order": 3, "target": "graph"`:                   "a NumPy vector",
		`"order": 3, "target": "../t"`:                    "in the same folder",
		`"order": 3, "vertexnom_arrays": 2`:               "reads only 1",
		`"order": 3, "vertex_attributes": {"age": ["1"]}`: "1 values for 3 vertices",
	} {
		var got string
		if n, err := ReadFile(save("graph", `{"vertexnom_arrays": 1, "source": "s", "target": "t", `+fields+"}"), Options{}); err != nil {
			got = err.Error()
		} else {
			got = n.Summary()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q in it", fields, got, want)
		}
	}
}

func TestCloneLeavesTheOriginal(t *testing.T) {
	n, err := Read(strings.NewReader(`{"nodes": [{"id": "a", "code": "x"}, {"id": "b", "code": "y"}], "links": [["a", "b"]]}`), "g", Options{})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "seeds")
	if err := os.WriteFile(path, []byte("x\ny\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	clone := n.Clone()
	if _, err := clone.ReadSeeds(path, ""); err != nil {
		t.Fatal(err)
	}
	if clone.Names[0] != "x" || n.Names[0] != "a" || len(n.Notes()) >= len(clone.Notes()) {
		t.Errorf("the clone has %q and %q, and the original %q and %q", clone.Names, clone.Notes(), n.Names, n.Notes())
	}
}
