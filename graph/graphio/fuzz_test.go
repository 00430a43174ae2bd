package graphio

import (
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// fuzzGraph starts from the bad test files, and the good ones that read as format.
func fuzzGraph(f *testing.F, format string) {
	for _, c := range goodGraphs {
		if _, err := Read(strings.NewReader(c.text), "g", Options{Format: format}); err == nil {
			f.Add(c.text)
		}
	}
	for _, c := range badGraphs {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkGraph(t, text, format) })
}

// checkGraph wants a sound network, or an error that names the file.
func checkGraph(t rapid.TB, text, format string) {
	const orderLimit = 1000 // or the fuzzer spends its time on huge empty graphs
	var n *Network
	in, err := rowio.NewInput(strings.NewReader(text), "file", rowio.Sheet{})
	if err == nil {
		n, err = read(in, Options{Format: format, Threshold: float64(len(text) % 3 / 2)}, orderLimit)
	}
	if err != nil {
		if !strings.HasPrefix(err.Error(), "file") {
			t.Fatalf("the error does not name the file: %v", err)
		}
		return
	}
	if order := n.Graph.Order(); len(n.Names) != order || rowio.CountDistinct(n.Names) != order {
		t.Fatalf("%s has the names %q", n.Summary(), n.Names)
	}
	if labels, err := n.Attribute(""); err == nil && len(labels) != len(n.Names) {
		t.Fatalf("%d labels for %s", len(labels), n.Summary())
	}
}

func FuzzDetect(f *testing.F)       { fuzzGraph(f, "") }
func FuzzEdgeList(f *testing.F)     { fuzzGraph(f, "edgelist") }
func FuzzMatrix(f *testing.F)       { fuzzGraph(f, "matrix") }
func FuzzMatrixMarket(f *testing.F) { fuzzGraph(f, "mtx") }
func FuzzGML(f *testing.F)          { fuzzGraph(f, "gml") }
func FuzzGraphML(f *testing.F)      { fuzzGraph(f, "graphml") }
func FuzzPajek(f *testing.F)        { fuzzGraph(f, "pajek") }

func FuzzKONECT(f *testing.F)    { fuzzGraph(f, "konect") }
func FuzzEdgeIndex(f *testing.F) { fuzzGraph(f, "edgeindex") }
func FuzzNeo4j(f *testing.F)     { fuzzGraph(f, "neo4j") }
func FuzzSIF(f *testing.F)       { fuzzGraph(f, "sif") }
func FuzzAdjList(f *testing.F)   { fuzzGraph(f, "adjlist") }
func FuzzGEXF(f *testing.F)      { fuzzGraph(f, "gexf") }
func FuzzLGL(f *testing.F)       { fuzzGraph(f, "lgl") }
func FuzzMITAB(f *testing.F)     { fuzzGraph(f, "mitab") }
func FuzzJSON(f *testing.F)      { fuzzGraph(f, "json") }

// FuzzSheet reads each input as labels and as seeds.
func FuzzSheet(f *testing.F) {
	for i, c := range labelCases {
		f.Add(c.text, uint8(i))
	}
	for i, c := range seedCases {
		f.Add(c.text, uint8(i))
	}
	path := save(f, "")
	f.Fuzz(func(t *testing.T, text string, pick uint8) { checkSheet(t, path, text, pick) })
}

func checkSheet(t rapid.TB, path, text string, pick uint8) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	n, err := Read(strings.NewReader([]string{people, numbers, matrix, renamed}[pick%4]), "g", Options{})
	if err != nil {
		t.Fatal(err)
	}
	var seeds []Seed
	if list, err := ReadList(path); err == nil {
		seeds, _, _ = n.Seeds(list, SeedOptions{Target: []string{"a", "", "1"}[pick/4%3]})
	}
	seen := make(map[int]bool)
	for _, s := range seeds {
		if seen[s.Vertex] || s.Vertex < 0 || s.Vertex >= len(n.Names) {
			t.Fatalf("bad seeds %v", seeds)
		}
		seen[s.Vertex] = true
	}
	labels, err := n.ReadLabels(path, LabelOptions{})
	if order := n.Graph.Order(); err == nil && len(labels) != order || rowio.CountDistinct(n.Names) != order {
		t.Fatalf("the labels %q and names %q for %s", labels, n.Names, n.Summary())
	}
}

var attributeTables = []string{
	"name,age,team\nZoë,31,red\nbob,,blue\n#go,1e3,red\n", "3\t1.5\n1\tNA\n2\t007\n",
	"%%MatrixMarket matrix coordinate real general\n3 2 2\n1 1 0.5\n3 2 NaN\n", "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n",
}

func FuzzAttributes(f *testing.F) {
	for i := range 4 * len(attributeTables) {
		f.Add(attributeTables[i/4], uint8(i))
	}
	path := save(f, "")
	f.Fuzz(func(t *testing.T, text string, pick uint8) { checkAttributes(t, path, text, pick) })
}

var hugeCount = regexp.MustCompile(`\d{5}`)

func checkAttributes(t rapid.TB, path, text string, pick uint8) {
	if hugeCount.MatchString(text) && strings.Contains(text, "%") {
		return // or the time goes on huge empty matrices
	}
	n, err := Read(strings.NewReader([]string{people, numbers, matrix, renamed}[pick%4]), "g", Options{})
	if err := errors.Join(err, os.WriteFile(path, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
	}
	err = n.ReadAttributes(path, [][]string{nil, {"2"}}[pick/4%2])
	if err != nil && !strings.HasPrefix(err.Error(), path) {
		t.Fatalf("the error does not name the file: %v", err)
	}
	if order := n.Graph.Order(); err == nil && n.Attributes.Order() != order || rowio.CountDistinct(n.Names) != order {
		t.Fatalf("the names %q or their attributes do not fit %s", n.Names, n.Summary())
	}
}

// damage replaces a few pieces of text by what means something to a parser.
func damage(t *rapid.T, text string) string {
	pieces := rapid.SampledFrom([]string{"", "", "\n", "\n", ",", ";", " ", "\t", `"`, "#", " # ", "0", "1", "a", "[", "]", "*", "{", "id", "label", "from,to\n"})
	for range rapid.IntRange(1, 5).Draw(t, "edits") {
		start := rapid.IntRange(0, len(text)).Draw(t, "start")
		end := rapid.IntRange(start, len(text)).Draw(t, "end")
		text = text[:start] + pieces.Draw(t, "piece") + text[end:]
	}
	return text
}

// This is a little fuzzing that every test run gets.
func TestDamagedFiles(t *testing.T) {
	path := save(t, "")
	rapid.Check(t, func(t *rapid.T) {
		text := damage(t, rapid.SampledFrom(goodGraphs).Draw(t, "graph").text)
		for _, format := range append(layout.Names(), "") {
			checkGraph(t, text, format)
		}
		pick := rapid.Uint8().Draw(t, "pick")
		checkSheet(t, path, damage(t, rapid.SampledFrom(labelCases).Draw(t, "labels").text), pick)
		checkSheet(t, path, damage(t, rapid.SampledFrom(seedCases).Draw(t, "seeds").text), pick)
		checkAttributes(t, path, damage(t, rapid.SampledFrom(attributeTables).Draw(t, "attributes")), pick)
	})
}
