package graphio

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/vertices"
)

var hostileNames = []string{
	"=1+1", "'=1+1", "-3", "-x", "@x", "<b>", "<graphml>", "&amp;", "&#38;", `"`, `a "b"`, `a\`, "a,b", "a;b", "a|b", "a b", "a # b", "#a", "%a", "//a", "```",
	"NA", "0", "1", "2", "3", "1.0", "007", "source", "target", "vertex", "label", "id", "graph [", "*Vertices 2", "{x}", "sep=;", "V1", "V2", "Zoë", "Zoe\u0308", "中文", "😀",
}

func drawNetwork(t *rapid.T) *Network {
	name := rapid.OneOf(rapid.SampledFrom(hostileNames), rapid.StringN(1, 20, -1)).
		Filter(func(s string) bool { return checkNames([]string{s}) == nil })
	names := rapid.SliceOfNDistinct(name, 1, 12, rapid.ID).Draw(t, "names")
	end := rapid.Int32Range(0, int32(len(names)-1))
	edges := rapid.SliceOf(rapid.Custom(func(t *rapid.T) graph.Edge {
		return graph.Edge{U: end.Draw(t, "u"), V: end.Draw(t, "v")}
	})).Draw(t, "edges")
	g, err := graph.FromEdges(len(names), edges)
	if err != nil {
		t.Fatal(err)
	}
	return &Network{Graph: g, Names: names}
}

func TestWriteThenRead(t *testing.T) {
	for _, format := range Formats() {
		t.Run(format, rapid.MakeCheck(func(t *rapid.T) {
			want := drawNetwork(t)
			var file bytes.Buffer
			if err := Write(&file, format, want); err != nil {
				t.Fatal(err)
			}
			t.Log(file.String())
			if format == "edgelist" && want.Graph.Size() == 0 {
				t.Skip("an edge list cannot hold this graph")
			}
			got, err := Read(&file, "g", Options{})
			if err != nil {
				t.Fatal(err)
			}
			switch format {
			case "mtx":
				want.Names = vertices.Numbers(1, len(want.Names))
			case "edgelist":
				lost := slices.DeleteFunc(slices.Clone(want.Names), func(name string) bool {
					return want.Graph.Degree(slices.Index(want.Names, name)) > 0
				})
				if err := got.addIsolated(lost); err != nil {
					t.Fatal(err)
				}
			}
			if sketch(got) != sketch(want) || format != "edgelist" && !slices.Equal(got.Names, want.Names) {
				t.Fatalf("got %s, want %s", sketch(got), sketch(want))
			}
		}))
	}
}

func TestWriteThenReadLabels(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		n := drawNetwork(r)
		want := rapid.SliceOfN(rapid.SampledFrom(append(hostileNames, "")), len(n.Names), len(n.Names)).Draw(r, "labels")
		var file strings.Builder
		if err := WriteLabels(&file, n.Names, want); err != nil {
			r.Fatal(err)
		}
		got, err := n.ReadLabels(save(t, file.String()), LabelOptions{})
		if err != nil || !slices.Equal(got, want) {
			r.Fatalf("got %q and the error %v from\n%s", got, err, file.String())
		}
	})
}

func TestWriteRefusesNames(t *testing.T) {
	n := mustRead(t, "a b\n", Options{})
	for want, names := range map[string][]string{"same name": {"a", "a"}, "control": {"a", "b\nc"}, "1 names": {"a"}} {
		n.Names = names
		wantError(t, Write(io.Discard, "gml", n), want)
	}
}

// The spellings are those that igraph 0.10 and NetworkX 2.8 read back as the name.
func TestNamesAreWrittenAsOtherProgramsReadThem(t *testing.T) {
	n := mustRead(t, "a b\n", Options{})
	n.Names = []string{"O'Hara & 9", `x\y`}
	for format, want := range map[string][]string{"gml": {`"O'Hara &amp; 9"`, `"x\y"`}, "pajek": {`"O'Hara & 9"`, `"x\y"`}} {
		var file strings.Builder
		if err := Write(&file, format, n); err != nil {
			t.Fatal(err)
		}
		for v, spelling := range want {
			if !strings.Contains(file.String(), spelling) || !Portable(format, n.Names[v]) {
				t.Errorf("no %s in:\n%s", spelling, file.String())
			}
		}
	}
}

func TestPajekEscapes(t *testing.T) {
	n := mustRead(t, "*Vertices 4\n"+`1 "a \"b\" c" 0.1 0.2`+"\n"+`2 "x\\y"`+"\n"+`3 "C:\"`+"\n"+`4 "D:\" 0 0 ic "Red"`+"\n*Edges\n1 2\n", Options{})
	if want := []string{`a "b" c`, `x\y`, `C:\`, `D:\`}; !slices.Equal(n.Names, want) {
		t.Errorf("got %q, want %q", n.Names, want)
	}
}

func TestThresholdSeesTheMirrorOfASkewMatrix(t *testing.T) {
	for _, text := range []string{
		"%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 3\n2 1 -5\n3 1 -1\n3 2 4\n",
		"%%MatrixMarket matrix array real skew-symmetric\n3 3\n-5\n-1\n4\n",
	} {
		if g := mustRead(t, text, Options{Threshold: 2}).Graph; !g.HasEdge(0, 1) || g.HasEdge(0, 2) || !g.HasEdge(1, 2) {
			t.Errorf("%d edges from:\n%s", g.Size(), text)
		}
	}
}
