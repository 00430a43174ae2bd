package layout

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func guessGraph(t *testing.T, text string, stated Stated, known *List) (Layout, error) {
	t.Helper()
	in, err := rowio.NewInput(strings.NewReader(text), "g", rowio.Sheet{})
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	l, _, err := Graph(in, stated, known)
	return l, err
}

func readList(t *testing.T, text, suffix string) *List {
	t.Helper()
	path := filepath.Join(t.TempDir(), "list")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	l, err := ReadList(path + suffix)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// ring returns rows in which %[1]d and %[2]d are neighbours on a ring of 15, and %[3]d numbers the rows.
func ring(format string) string {
	var text strings.Builder
	for i := range 30 {
		fmt.Fprintf(&text, format+"\n", i%15, (i+1+i/15)%15, 100+i)
	}
	return text.String()
}

func TestLayoutOfATableOfEdges(t *testing.T) {
	for _, c := range []struct {
		name, text       string
		stated           Stated
		want             string
		from, to, weight int
	}{
		{"plain", "a b\nb c\n", Stated{}, `edge list; delimiter "space"; no header`, 0, 1, None},
		{"title", "Our calls, by month\nfrom;to;weight\na;b;1,5\nb;c;2\n", Stated{}, `edge list; delimiter ";"; 1 line skipped; header on line 2`, 0, 1, 2},
		{"target first", "target,source\na,b\nb,c\n", Stated{}, `edge list; delimiter ","; header on line 1`, 1, 0, None},
		{"ids of rows", ring("r%[3]d,v%[1]d,v%[2]d"), Stated{}, `edge list; delimiter ","; no header`, 1, 2, None},
		{"contents over headers", "source,target,x,y\n" + ring("db,lab,v%[1]d,v%[2]d"), Stated{}, "", None, None, None},
		{"records", `[{"from": "a", "to": "b", "weight": 2}, {"to": "c", "from": "b"}]`, Stated{}, "edge list; header on line 1", 0, 1, 2},
		{
			"all stated", "x:y\nfrom:to:weight\n1:2:3\n",
			Stated{Delimiter: ":", Skip: new(1), Header: "no", Ends: [2]string{"3", "1"}, Weight: "none"},
			`edge list; delimiter ":"; 1 line skipped; no header`, 2, 0, None,
		},
	} {
		l, err := guessGraph(t, c.text, c.stated, nil)
		if c.want == "" { // either a refusal or the columns that have the names will do
			if err == nil && l.From != 2 {
				t.Errorf("%s: took column %d for vertices", c.name, l.From)
			}
		} else if err != nil || l.String() != c.want || l.From != c.from || l.To != c.to || l.Weight.Index != c.weight {
			t.Errorf("%s: got %v with the columns %d, %d and %d, and the error %v", c.name, l, l.From, l.To, l.Weight.Index, err)
		}
	}
}

func TestFormatIsKnownByContent(t *testing.T) {
	for want, text := range map[string]string{
		"matrix":    ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
		"edgeindex": "0 1 2 3 4\n1 2 3 4 0\n",
		"sif":       "a pp b c\nb pp c\nc pd d e f\n",
		"mtx":       "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n",
		"gml":       "graph [ node [ id 1 ] ]",
		"pajek":     "*Vertices 2\n*Edges\n1 2\n",
		"json":      `{"nodes": [], "links": []}`,
	} {
		if l, err := guessGraph(t, text, Stated{}, nil); err != nil || l.Format.Name != want {
			t.Errorf("got %q and the error %v, want %s", l.Format.Name, err, want)
		}
	}
}

func TestEquallyLikelyEndsAreSettledBySeedsOrRefused(t *testing.T) {
	text := "id_a,id_b,gene_a,gene_b\n" + ring("x%[1]d,x%[2]d,g%[2]d,g%[1]d0")
	if l, err := guessGraph(t, text, Stated{}, readList(t, "g10\ng3\ng40\n", "")); err != nil || l.From != 2 {
		t.Errorf("with seeds, got column %d and the error %v", l.From, err)
	}
	text = "gene1,gene2,gene_a,gene_b\n"
	for i := range 60 {
		text += fmt.Sprintf("v%d,v%d,v%d,v%d\n", i%20, (i+1+i/20)%20, i/3, (i/3+5+i%3)%20)
	}
	_, err := guessGraph(t, text, Stated{}, readList(t, "v1\nv2\n", ""))
	if err == nil || strings.Count(err.Error(), "`edge_columns") < 2 {
		t.Errorf("got %v, want a setting for each layout", err)
	}
}

// names is a [Directory].
type names []string

func (n names) Order() int                   { return len(n) }
func (n names) Find(name string) (int, bool) { return slices.Index(n, name), slices.Contains(n, name) }
func (n names) Resembles(name string) bool   { return slices.Contains(n, name) }

func TestLayoutOfATableOfVertices(t *testing.T) {
	graph := names{"a", "b", "c", "d", "1", "2"}
	for _, c := range []struct {
		text, suffix          string
		use                   Use
		header, vertex, label int
	}{
		{"a\nb\n", "", Seeds, 0, 0, None},
		{"a\na\na\na\na\nb\n", "", Seeds, 0, 0, None},
		{"class,gene\nx,a\ny,b\n", "", Seeds, 1, 1, 0},
		{"a,0.5\nb,0.3\n", "", Seeds, 0, 0, None},
		{"x\ny\nx\ny\nx\ny\n", "", Labels, 0, None, 0},
		{"rank,vertex,score,label\n1,a,0.5,yes\n2,b,0.4,no\n", "", Checked, 1, 1, 3},
		{"a,1\nb,2\n", "#header=yes#vertex=2#label=1", Seeds, 1, 1, 0},
		{"vertex,label\n", "#header=no#label=none", Seeds, 0, 0, None},
	} {
		rows, err := readList(t, c.text, c.suffix).Split(graph)
		if err != nil {
			t.Fatal(err)
		}
		l, err := rows.Guess(graph, Want{Use: c.use})
		if err != nil || l.Header.Line != c.header || l.Vertex != c.vertex || l.Label != c.label {
			t.Errorf("%q%s: got %v with the columns %d and %d, and the error %v", c.text, c.suffix, l, l.Vertex, l.Label, err)
		}
	}
}
