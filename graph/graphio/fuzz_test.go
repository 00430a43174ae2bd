package graphio

import (
	"os"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/internal/textio"
)

// fuzzGraph checks that any input gives a sound network or an error that
// names the file. Its seeds are the test files that read as format.
func fuzzGraph(f *testing.F, format string) {
	for _, c := range goodGraphs {
		if _, err := Read(strings.NewReader(c.text), "g", Options{Format: format}); err == nil {
			f.Add(c.text)
		}
	}
	for _, c := range badGraphs {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		const orderLimit = 1000 // or the fuzzer spends its time on huge empty graphs
		n, err := read(textio.NewReader(strings.NewReader(text)), "file", Options{Format: format}, orderLimit)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "file") {
				t.Fatalf("the error does not name the file: %v", err)
			}
			return
		}
		if order := n.Graph.Order(); len(n.Names) != order || countDistinct(n.Names) != order {
			t.Fatalf("%s has the names %q", n.Summary(), n.Names)
		}
		if labels, err := n.Attribute(""); err == nil && len(labels) != len(n.Names) {
			t.Fatalf("%d labels for %s", len(labels), n.Summary())
		}
	})
}

func FuzzDetect(f *testing.F)       { fuzzGraph(f, "") }
func FuzzEdgeList(f *testing.F)     { fuzzGraph(f, "edgelist") }
func FuzzMatrix(f *testing.F)       { fuzzGraph(f, "matrix") }
func FuzzMatrixMarket(f *testing.F) { fuzzGraph(f, "mtx") }
func FuzzGML(f *testing.F)          { fuzzGraph(f, "gml") }
func FuzzGraphML(f *testing.F)      { fuzzGraph(f, "graphml") }
func FuzzPajek(f *testing.F)        { fuzzGraph(f, "pajek") }

// FuzzSheet reads each input as labels and as seeds.
func FuzzSheet(f *testing.F) {
	for i, c := range labelCases {
		f.Add(c.text, uint8(i))
	}
	for i, c := range seedCases {
		f.Add(c.text, uint8(i))
	}
	path := save(f, "")
	f.Fuzz(func(t *testing.T, text string, pick uint8) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		n := mustRead(t, []string{people, numbers, matrix, renamed}[pick%4], Options{})
		seeds, _ := n.ReadSeeds(path, "a")
		seen := make(map[int]bool)
		for _, s := range seeds {
			if seen[s.Vertex] || s.Vertex < 0 || s.Vertex >= len(n.Names) {
				t.Fatalf("bad seeds %v", seeds)
			}
			seen[s.Vertex] = true
		}
		labels, err := n.ReadLabels(path, LabelOptions{})
		if order := n.Graph.Order(); err == nil && len(labels) != order || countDistinct(n.Names) != order {
			t.Fatalf("the labels %q and names %q for %s", labels, n.Names, n.Summary())
		}
	})
}
