package graphio_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio"
)

// inFolder writes pairs of a name and a text to a new working folder, and returns the names.
func inFolder(t *testing.T, files ...string) (paths []string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for pair := range slices.Chunk(files, 2) {
		if folder, _, ok := strings.Cut(pair[0], "/"); ok {
			if err := os.MkdirAll(folder, 0o777); err != nil {
				t.Fatal(err)
			}
		}
		if err := os.WriteFile(pair[0], []byte(pair[1]), 0o666); err != nil {
			t.Fatal(err)
		}
		paths = append(paths, pair[0])
	}
	return paths
}

// spellLayer lists the edges as a-b, or a>b if they are directed, with any weight after a colon.
func spellLayer(l graph.Layer, names []string) string {
	var edges []string
	for u := range l.Graph.Order() {
		heads, weights, link := l.Graph.Neighbors(nil, u), []float32(nil), "-"
		if l.Arcs != nil {
			if heads, weights = l.Arcs.Out(u); l.Arcs.Directed() {
				link = ">"
			}
		}
		for i, v := range heads {
			edge := names[u] + link + names[v]
			if l.Arcs != nil && l.Arcs.Weighted() {
				edge += fmt.Sprint(":", weights[i])
			}
			if link == ">" || names[u] < names[v] {
				edges = append(edges, edge)
			}
		}
	}
	slices.Sort(edges)
	return strings.Join(edges, " ")
}

func spellLayers(n *graphio.Network) string {
	if n.Layers == nil {
		return spellLayer(graph.Layer{Graph: n.Graph, Arcs: n.Arcs}, n.Names)
	}
	var layers []string
	for _, l := range n.Layers {
		layers = append(layers, l.Name+" = "+spellLayer(l, n.Names))
	}
	return strings.Join(layers, "; ")
}

// These hold the edges a-b and b-c of the type x, and a-c of the type y.
var typedEdges = map[string]string{
	"table":   "type,source,target\nx,a,b\ny,a,c\nx,b,c\n",
	"sif":     "a x b\na y c\nb x c\n",
	"gml":     `graph [ node [id "a"] node [id "b"] node [id "c"] edge [source "a" target "b" type "x"] edge [type "y" source "a" target "c"] edge [source "b" target "c" type "x"] ]`,
	"graphml": `<graphml><key id="k" for="edge" attr.name="type"><default>x</default></key><graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"/><edge source="a" target="c"><data key="k">y</data></edge><edge source="b" target="c"/></graph></graphml>`,
	"gexf":    `<gexf><graph><attributes class="edge"><attribute id="0" title="type"><default>x</default></attribute></attributes><nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges><edge source="a" target="b"/><edge source="a" target="c"><attvalues><attvalue for="0" value="y"/></attvalues></edge><edge source="b" target="c"/></edges></graph></gexf>`,
	"json":    `{"links": [{"source": "a", "target": "b", "type": "x"}, {"source": "a", "target": "c", "type": "y"}, {"source": "b", "target": "c", "type": "x"}]}`,
	"neo4j":   "_id,_start,_end,_type\na,,,\nb,,,\nc,,,\n,a,b,x\n,a,c,y\n,b,c,x\n",
	"pajek":   "*Vertices 3\n1 a\n2 b\n3 c\n*Edges :1 \"x\"\n1 2\n2 3\n*Edges :2 \"y\"\n1 3\n",
}

func TestTheSuggestedLayerColumnGivesTheSameLayersInEveryFormat(t *testing.T) {
	for format, text := range typedEdges {
		path := inFolder(t, "g", text)[0]
		merged, err := graphio.ReadFile(path, graphio.Options{})
		if err != nil {
			t.Fatal(format, err)
		}
		_, column, _ := strings.Cut(strings.Join(merged.Notes(), "\n"), "`layer_column = ")
		column, _, _ = strings.Cut(column, "`")
		n, err := graphio.ReadFile(path, graphio.Options{LayerColumn: column, Undirected: true})
		if err != nil {
			t.Fatal(format, err)
		}
		if got := spellLayers(n); got != "x = a-b b-c; y = a-c" || merged.Layers != nil || n.Graph.Size() != 3 || n.Arcs != nil {
			t.Errorf("%s by %q: %s", format, column, got)
		}
	}
}

func TestLayersOfFilesAndColumns(t *testing.T) {
	const (
		channels = "protein1 protein2 fusion text combined_score\na b 0 5 9\nb c 3 7 9\na c 4 0 9\n"
		plain    = "a b\nb d\nd a\n"
		matrix   = ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n"
		mixed    = "*Vertices 3\n1 a\n2 b\n3 c\n*Arcs :1\n1 2\n*Edges :2\n1 3\n"
	)
	type options = graphio.Options
	for name, c := range map[string]struct {
		files      []string
		opt        options
		weights    []string
		want, says string // says is in the notes or, if want is "", in the error
	}{
		"each file has its own format, direction and weights": {
			files: []string{"p.v2.txt", plain, "m.csv", matrix, "s.csv", "pre,post,weight\nd,c,2\nc,e,3\n"},
			want:  "p.v2 = a-b a-d b-d; m = a-b b-c; s = c>e:3 d>c:2",
		},
		"stems collide":   {files: []string{"g.txt", plain, "g.csv", matrix}, want: "g.txt = a-b a-d b-d; g.csv = a-b b-c"},
		"names collide":   {files: []string{"x/g.txt", plain, "y/g.txt", matrix}, want: "x/g = a-b a-d b-d; y/g = a-b b-c"},
		"other ids":       {files: []string{"p", plain, "q", "1 2\n2 3\n"}, want: "p = a-b a-d b-d; q = 1-2 2-3", says: "warning: q: only 0 of its 3 vertices"},
		"weight columns":  {files: []string{"g", channels}, weights: []string{"fusion", "4"}, want: "fusion = a-c:4 b-c:3; text = a-b:5 b-c:7"},
		"threshold":       {files: []string{"g", channels}, opt: options{Threshold: 6}, weights: []string{"fusion", "text"}, want: "b-c", says: `left out 1 layer that has no edge: "fusion"`},
		"weights in JSON": {files: []string{"g", `[{"source": "a", "target": "b", "p": 1, "q": 0}, {"source": "b", "target": "c", "q": 2}]`}, weights: []string{"p", "q"}, want: "p = a-b; q = b-c"},
		"both": {
			files: []string{"g", "from,to,kind,p,q\na,b,x,1,\nb,c,y,0,1\na,c,x,2,1\n"}, opt: options{LayerColumn: "kind"}, weights: []string{"p", "q"},
			want: "x:p = a-b:1 a-c:2; x:q = a-c; y:q = b-c",
		},
		"direction and weights for each layer": {
			files: []string{"g", "source,target,layer,weight\na,b,x,\nb,a,x,\na,b,y,1\nb,a,y,2\nb,c,y,4\nb,c,y,4\n"}, opt: options{LayerColumn: "layer"},
			want: "x = a-b; y = a>b:1 b>a:2 b>c:8", says: "some layers look directed",
		},
		"mixed directions":             {files: []string{"g", mixed}, opt: options{LayerColumn: "relation"}, want: "1 = a>b; 2 = a-c"},
		"numbered layers":              {files: []string{"g", "1 10 11 0.5\n1.0 11 12 0.25\n2 10 12 1\n"}, opt: options{LayerColumn: "1"}, want: "1 = 10-11:0.5 11-12:0.25; 2 = 10-12"},
		"layer before weight":          {files: []string{"g", "a b 1 5\nb c 1 6\na c 2 7\n"}, opt: options{LayerColumn: "3"}, want: "1 = a-b:5 b-c:6; 2 = a-c"},
		"a size line":                  {files: []string{"g", "30 3\n1 2 x\n2 3 y\n1 3 x\n"}, opt: options{LayerColumn: "3"}, want: "x = 1-2 1-3; y = 2-3"},
		"no value":                     {files: []string{"g", "from,to,kind\na,b,x\nb,c,\nd,,\n"}, opt: options{LayerColumn: "kind"}, want: "x = a-b; (none) = b-c", says: "no value"},
		"two spellings":                {files: []string{"g", "from,to,kind\na,b,x\nb,c,X.\n"}, opt: options{LayerColumn: "kind"}, want: "x = a-b; X. = b-c", says: "read as two layers"},
		"one layer":                    {files: []string{"g", "from,to,kind,w\na,b,x,1\nb,c,x,2\nd,,,\n"}, opt: options{LayerColumn: "kind"}, want: "a-b:1 b-c:2", says: "single graph"},
		"columns of one file":          {files: []string{"g", channels, "p", plain}, weights: []string{"fusion", "text"}, want: "g:fusion = a-c:4 b-c:3; g:text = a-b:5 b-c:7; p = a-b a-d b-d", says: "p: `weight_columns` text does not fit"},
		"threshold of one file":        {files: []string{"g", channels, "p", plain}, opt: options{WeightColumn: "text", Threshold: 6}, want: "g = b-c; p = a-b a-d b-d", says: "p: `threshold` does not fit"},
		"a matrix has no edge columns": {files: []string{"m", matrix, "p", plain}, opt: options{EdgeColumns: [2]string{"1", "2"}}, want: "m = a-b b-c; p = a-b a-d b-d", says: "m: `edge_columns` does not fit"},

		"fits no file":       {files: []string{"g", channels, "p", plain}, weights: []string{"fusion", "txet"}, says: "`weight_columns` fits none of the 2 files"},
		"no such column":     {files: []string{"g", channels}, opt: options{LayerColumn: "kind"}, says: `no column "kind"`},
		"no such attribute":  {files: []string{"g", typedEdges["gml"]}, opt: options{LayerColumn: "kind"}, says: `no edge has a value under "kind"`},
		"no such weights":    {files: []string{"g", typedEdges["gml"]}, weights: []string{"p", "q"}, says: `no edge has a number under "p"`},
		"no layers in it":    {files: []string{"g", matrix}, opt: options{LayerColumn: "2"}, says: "leave out `layer_column`"},
		"a column twice":     {files: []string{"g", channels}, weights: []string{"fusion", "3"}, says: "give each column once"},
		"none among them":    {files: []string{"g", channels}, weights: []string{"fusion", "none"}, says: "leave it out"},
		"words as weights":   {files: []string{"g", "from,to,p,q\na,b,1,2\nb,c,high,1\n"}, weights: []string{"p", "q"}, says: `line 3: the weight "high"`},
		"vertices as layers": {files: []string{"g", channels}, opt: options{LayerColumn: "1", EdgeColumns: [2]string{"1", "2"}}, says: "both vertices and layers"},
		"a file twice":       {files: []string{"g", plain, "./g", plain}, says: "the same file twice"},
	} {
		t.Run(name, func(t *testing.T) {
			n, err := graphio.ReadLayers(inFolder(t, c.files...), c.opt, c.weights...)
			got, said := "", fmt.Sprint(err)
			if err == nil {
				got, said = spellLayers(n), strings.Join(n.Notes(), "\n")
			}
			if got != c.want || !strings.Contains(said, c.says) {
				t.Errorf("got %q and\n%s\nwant %q and %q", got, said, c.want, c.says)
			}
		})
	}
}

func TestALayerColumnGivesWhatEachLayersRowsGiveAlone(t *testing.T) {
	const header = "source,target,weight,layer\n"
	rng, whole, alone := rand.New(rand.NewPCG(1, 1)), header, map[string]string{}
	for range 3000 {
		k := rng.IntN(4)
		row := fmt.Sprintf("v%d,v%d,%g,L%d\n", rng.IntN(20+300*k), rng.IntN(20+300*k), float64(rng.IntN(5))/float64(1+k%2), k)
		whole += row
		alone[fmt.Sprint("L", k)] += row
	}
	n, err := graphio.Read(strings.NewReader(whole), "g", graphio.Options{LayerColumn: "layer"})
	if err != nil || len(n.Layers) != len(alone) {
		t.Fatal(err, n)
	}
	for _, l := range n.Layers {
		want, err := graphio.Read(strings.NewReader(header+alone[l.Name]), "g", graphio.Options{})
		if err != nil || spellLayer(l, n.Names) != spellLayers(want) {
			t.Errorf("layer %s differs from its rows alone (%v)", l.Name, err)
		}
	}
}

func TestManyLayersArePooledOnALargeGraphAndIDsAreRefused(t *testing.T) {
	const order = 50_000
	read := func(layers int) (*graphio.Network, error) {
		text := []byte("source,target,layer\n")
		for v := range order - 1 {
			text = fmt.Appendf(text, "%d,%d,L%d\n", v, v+1, v%layers)
		}
		return graphio.Read(strings.NewReader(string(text)), "g", graphio.Options{LayerColumn: "layer"})
	}
	if _, err := read(order); err == nil || !strings.Contains(err.Error(), "line 1002") {
		t.Errorf("a column of ids: %v", err)
	}
	if testing.Short() {
		return
	}
	n, err := read(700)
	if err != nil {
		t.Fatal(err)
	}
	if len(n.Layers) != 1<<25/order || n.Graph.Size() != order-1 || !strings.Contains(strings.Join(n.Notes(), ""), "30 smallest of the 700") {
		t.Errorf("%d layers and %d edges", len(n.Layers), n.Graph.Size())
	}
}

func TestOtherFilesAreMatchedToTheVerticesOfAllLayers(t *testing.T) {
	paths := inFolder(t,
		"p.gml", `graph [ node [id 1 label "a" side "L"] node [id 2 label "b" side "R"] edge [source 1 target 2] ]`,
		"q.gml", `graph [ directed 1 node [id 1 label "c" side "L"] node [id 2 label "b"] edge [source 1 target 2] ]`,
		"labels", "vertex,label\na,x\nd,y\n", "names", "vertex,symbol\na,ALPHA\nc,GAMMA\n",
		"candidates", "gene\nGAMMA\nd\nzeta\nc\n", "strangers", "y\nz\n")
	n, err := graphio.ReadLayers(paths[:2], graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if sides, err := n.Attribute("side"); !slices.Equal(sides, []string{"L", "R", "L"}) {
		t.Errorf("sides %q, %v", sides, err)
	}
	if _, err := n.ReadLabels("labels", graphio.LabelOptions{}); err != nil {
		t.Fatal(err)
	}
	if l := n.Layers[1]; l.Graph.Order() != 4 || l.Arcs.Order() != 4 || spellLayers(n) != "p = a-b; q = c>b" {
		t.Errorf("with an isolated vertex: %s", spellLayers(n))
	}
	if _, err := n.ReadNames("names"); err != nil {
		t.Fatal(err)
	}
	candidates, err := n.ReadCandidates("candidates")
	if !slices.Equal(candidates, []int{2, 3}) || !strings.Contains(strings.Join(n.Notes(), ""), `1 of 3 candidates are not in the graph, and are left out: "zeta"`) {
		t.Errorf("candidates %v, %v, %q", candidates, err, n.Notes())
	}
	if _, err := n.ReadCandidates("strangers"); err == nil {
		t.Error("no candidate is in the graph, and yet there is no error")
	}
}
