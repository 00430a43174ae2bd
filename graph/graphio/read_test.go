package graphio

import (
	"bytes"
	"compress/gzip"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// sketch lists the edges as a~b, then the isolated vertices, each sorted.
func sketch(n *Network) string {
	var edges, lone []string
	for u, v := range n.edges {
		edges = append(edges, min(n.Names[u], n.Names[v])+"~"+max(n.Names[u], n.Names[v]))
	}
	for v, name := range n.Names {
		if n.Graph.Degree(v) == 0 {
			lone = append(lone, name)
		}
	}
	slices.Sort(edges)
	slices.Sort(lone)
	return strings.Join(append(edges, lone...), " ")
}

func mustRead(t *testing.T, text string, opt Options) *Network {
	t.Helper()
	n, err := Read(strings.NewReader(text), "g", opt)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

func wantNote(t *testing.T, n *Network, want string) {
	t.Helper()
	if notes := strings.Join(n.Notes(), "\n"); !strings.Contains(notes, want) {
		t.Errorf("got the notes %q, want one with %q", notes, want)
	}
}

// savedForms returns text as various programs would save it.
func savedForms(text string) map[string]string {
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	forms := map[string]string{
		"plain": text, "BOM": "\uFEFF" + text, "CRLF": crlf, "CR": strings.ReplaceAll(text, "\n", "\r"),
		"blank rows": "\n" + strings.ReplaceAll(text, "\n", "\n \n"), "no last newline": strings.TrimSuffix(text, "\n"),
	}
	forms["UTF-16"], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	if legacy, err := charmap.Windows1252.NewEncoder().String(crlf); err == nil {
		forms["Windows-1252"] = legacy
	}
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	_, _ = io.WriteString(z, text)
	_ = z.Close()
	forms["gzip"] = packed.String()
	return forms
}

const (
	path3   = "1~2 2~3"
	pathABC = "a~b b~c"
	market  = "%%MatrixMarket matrix "
)

type goodGraph struct {
	name, text, want, note string
	opt                    Options
}

var goodGraphs = slices.Concat(cleanGraphs, tablesAsTheyCome, moreFormats)

var cleanGraphs = []goodGraph{
	{name: "spaces", text: "a b\n  b   c \n", want: pathABC},
	{name: "tabs", text: "Zoë A\tb\nb\tc\n", want: "Zoë A~b b~c"},
	{name: "tabs and spaces", text: "a\tb\nb c\nc\tb\n", want: pathABC},
	{name: "padding", text: " a , b \n\"b\" ,\u00a0c\n", want: pathABC},
	{name: "decimal commas", text: "a;b;0,5\nb;c;1,5\nc;d;0,0\n", want: pathABC + " d"},
	{name: "decimal commas and spaces", text: "a b 0,5\nb c 1,5\nc d 0,0\n", want: pathABC + " d"},
	{name: "Excel's sep line", text: "sep=;\na,x;b,y\nb,y;c,z\n", want: "a,x~b,y b,y~c,z"},
	{name: "quoted commas", text: "\"Smith, J\",\"say \"\"b\"\"\"\n", want: `Smith, J~say "b"`},
	{name: "quoted line break", text: "from,to,note\na,b,\"x\ny\"\nb,c,z\n", want: pathABC},
	{name: "comments", text: "# from to\n% x\na b # first\n// y\nb c\n", want: pathABC},
	{name: "hashtag", text: "a,b\n#c,d\nb,c\n", want: "#c~d " + pathABC, note: "read as data"},
	{name: "comment of another shape", text: "1,2\n#3,4\n#see above\n2,3\n", want: path3, note: "skipped as a comment"},
	{name: "header in capitals", text: "SOURCE,Target\na,b\nb,c\n", want: pathABC},
	{name: "header in another order", text: "Weight,Id,To,From\n1,7,a,b\n2,8,b,c\n0,9,c,a\n", want: pathABC},
	{name: "header pair", text: "protein1 protein2\na b\nb c\n", want: pathABC},
	{name: "edge ids", text: "id,node1,node2\n7,a,b\n9,b,c\n", want: pathABC},
	{name: "vertices like a header pair", text: "v1 v2\nv3 v4\n", want: "v1~v2 v3~v4"},
	{name: "header over numbers", text: "von;nach\n1;2\n2;3\n", want: path3, note: "as a header"},
	{name: "doubtful header", text: "von,nach\na,b\nb,c\n", want: pathABC + " nach~von", note: "`header = yes`"},
	{name: "forced header", text: "von,nach\na,b\nb,c\n", want: pathABC, opt: Options{Header: "yes"}},
	{name: "forbidden header", text: "from,to\na,b\n", want: "a~b from~to", opt: Options{Header: "no"}},
	{name: "repeated header", text: "from,to\na,b\nfrom,to\nb,c\n", want: pathABC, note: "repeat of the header"},
	{name: "title", text: "Friends, 2024\n\nsource,target\na,b\nb,c\n", want: pathABC, note: "title"},
	{name: "padded title", text: ",My graph,\n,,\n,source,target\n,a,b\n,b,c\n", want: pathABC},
	{name: "title and no header", text: "The edges of my graph\n1 2\n2 3\n2 1\n", want: path3, note: "title"},
	{name: "write.csv", text: "\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", want: pathABC},
	{name: "write.csv of numbers", text: "\"\",\"from\",\"to\"\n\"1\",1,2\n\"2\",2,3\n", want: path3},
	{name: "write.table", text: "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", want: pathABC},
	{name: "pandas defaults", text: ",0,1\n0,5,6\n1,6,7\n2,7,5\n", want: "5~6 5~7 6~7"},
	{name: "pandas without an index", text: "0,1\n5,6\n6,7\n7,5\n", want: "0~1 5~6 5~7 6~7", note: "`header = yes`"},
	{name: "NetworkX", text: "a b {'weight': 2, 'k': 1}\nb c {}\nc d {'k': 1, 'weight': 0}\n", want: pathABC + " d"},
	{name: "savetxt", text: "1.000000000000000000e+00 1.200000000000000000e+01\n", want: "1~12"},
	{name: "times are not weights", text: "source,target,time\na,b,0\nb,c,5\n", want: pathABC},
	{name: "extra columns", text: "1 2 1 900\n2 3 1 901\n3 1 0 902\n", want: path3},
	{name: "text column", text: "a,b,friend\nb,c,foe\n", want: pathABC},
	{name: "gaps in ids", text: "7 1000000\n007 7\n9 7\n", want: "007~7 1000000~7 7~9"},
	{name: "lone name", text: "a b\nz\nb c\n", want: pathABC + " z", note: "its other vertex is kept"},
	{name: "threshold", text: "a b 2\nb c 3\nc d 1.9\nd e -4\n", want: pathABC + " d e", opt: Options{Threshold: 2}},
	{name: "negative weight", text: "a b -1\nb c 1\n", want: pathABC, note: "negative"},
	{name: "missing weight", text: "a,b,NA\nb,c,1\n", want: pathABC, note: "missing weight"},
	{name: "a word among amounts", text: "payer,payee,amount\n" + strings.Repeat("a,b,1.5\nb,c,2.5\n", 50) + "a,b,about 3\n", want: pathABC, note: `"about 3" is not a number`},
	{name: "a stray NA", text: "1,2\n2,3\n3,NA\n", want: path3, note: "is missing gives no edge"},
	{name: "NA in quotes", text: "US,\"NA\"\nUS,DE\n", want: "DE~US NA~US"},
	{name: "a stray word", text: "1,2\n2,3\n3,4\n4,x\n", want: path3 + " 3~4 4~x", note: `"x" is read as a vertex`},
	{name: "two spellings", text: "1,2.0\n2,3.0\n4,5\n", want: path3 + " 4~5"},
	{name: "versions", text: "1.0,1.1\n1.1,2.0\n2.0,2\n", want: "1.0~1.1 1.1~2.0 2~2.0", note: "two vertices"},
	{name: "GUIDs in braces", text: "{A1},{B2}\n{B2},{C3}\n", want: "{A1}~{B2} {B2}~{C3}"},
	{name: "Markdown fence", text: "```csv\na,b\nb,c\n```\n", want: pathABC},
	{name: "formulas", text: "'=1+1,<b>\n", want: "<b>~=1+1"},
	{name: "weighted triangle", text: "1 2 5\n2 3 5\n1 3 5\n", want: "1~2 1~3 2~3", note: "`format = matrix`"},

	{name: "matrix", text: "0 1 0 0\n0 0 2.5 0\n0 0 1 0\n0 0 0 0\n", want: path3 + " 4", note: "1 to 4"},
	{name: "small matrix", text: "0 1 0\n1 0 1\n0 1 0\n", want: path3, opt: Options{Format: "matrix"}},
	{name: "named matrix", text: ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", want: pathABC},
	{name: "matrix with a title and blanks", text: "Who knows whom;;;\nname;a;b;c\na;;0,5;\nb;;;1\nc;NA;;\n", want: pathABC},
	{name: "matrix with no corner", text: "a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", want: pathABC},
	{name: "matrix with column names", text: "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", want: pathABC},
	{name: "matrix with row names", text: "a,0,1,0\nb,1,0,1\nc,0,1,0\n", want: pathABC},
	{name: "matrix from pandas", text: "0,1,2,3\n0,1,0,0\n1,0,0,0\n0,0,0,1\n0,0,1,0\n", want: "0~1 2~3"},
	{name: "matrix from R", text: "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", want: path3},
	{name: "matrix with columns in another order", text: ",c,a,b\na,0,0,1\nb,1,0,0\nc,0,0,0\n", want: pathABC},

	{name: "mtx pattern", text: market + "coordinate pattern symmetric\n% c\n4 4 2\n2 1\n3 2\n", want: path3 + " 4"},
	{name: "mtx with one %", text: "%MatrixMarket MATRIX coordinate real general \n3 3 3\n1 2 .5\n2 3 1e3\n1 3 0\n", want: path3},
	{name: "mtx array", text: market + "array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", want: path3},
	{name: "mtx skew array", text: market + "array integer skew-symmetric\n3 3\n1\n0\n1\n", want: path3},
	{name: "mtx complex", text: market + "coordinate complex hermitian\n3 3 3\n2 1 0 1\n3 2 1 0\n3 1 0 0\n", want: path3},
	{name: "mtx with no edges", text: market + "coordinate pattern general\n2 2 0\n", want: "1 2"},

	{name: "GML with repeats and no labels", text: "Creator \"x\" graph [ edge [ source 9 target 4 ]\nnode [ id 4 ] node [ id 9 ] node [id 1]\nedge [ source 4 target 9 ] ]\n", want: "4~9 1"},
	{name: "GML labels", text: "graph\n[\n# c\nnode [ id 0 label \"Zoë &amp; [x]\" graphics [ id 5 ] ]\nnode [ id 1 label \"a&copy=1\" ]\nedge [ source 0 target 1 ]\n]\n", want: "Zoë & [x]~a&copy=1"},
	{name: "GML labels that are classes", text: "graph [ node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] edge [ source 1 target 2 value 0 ] ]\n", want: "1 2"},
	{name: "GML by id", text: "graph [ node [ id 1 label \"x\" ] ]\n", want: "1", opt: Options{NameAttribute: "id"}},

	{name: "GraphML with no namespace", text: `<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>`, want: "a~b"},
	{name: "GraphML with a prefix", text: `<?xml version="1.0" encoding="UTF-16"?><g:graphml xmlns:g="urn:x"><g:graph><g:node id="é"/></g:graph></g:graphml>`, want: "é"},
	{name: "GraphML with a default weight", text: `<graphml><key id="w" for="edge" attr.name="weight"><default>0</default></key><graph>
		<node id="a"/><node id="b"><graph><node id="c"/></graph></node><edge source="a" target="b"/>
		<edge source="c" target="b"><data key="w"> 2 </data></edge></graph></graphml>`, want: "b~c a"},
	{name: "yEd", text: `<graphml><graph><node id="n0"><data key="d"><y:ShapeNode><y:NodeLabel>a<y:M/></y:NodeLabel></y:ShapeNode></data></node></graph></graphml>`, want: "a"},

	{name: "Pajek", text: "% c\n*network x\n*vertices 4\n1 \"é a\" 0.1 0.2\n2 b\n3 \"c\"\n*Arcs :1 \"r\"\n1 2 1 c Blue\n*edges\n2 3 c Red\n3 4 0\n", want: "b~c b~é a 4"},
	{name: "Pajek lists", text: "*Vertices 3\n*Edgeslist\n2 1 3\n", want: path3},
	{name: "Pajek matrix", text: "*Vertices 3\n*Matrix\n0 1 0\n0 0 1\n0 0 0\n", want: path3},
	{name: "Pajek two-mode matrix", text: "*Vertices 3 1\n*Matrix\n1 1\n", want: "1~2 1~3"},
}

func TestRead(t *testing.T) {
	for _, c := range goodGraphs {
		for form, text := range savedForms(c.text) {
			if form == "blank rows" && strings.HasPrefix(c.text, "sep=") {
				continue // Excel too heeds it only on the first line
			}
			t.Run(c.name+"/"+form, func(t *testing.T) {
				n := mustRead(t, text, c.opt)
				if got := sketch(n); got != c.want {
					t.Errorf("got %q, want %q", got, c.want)
				}
				wantNote(t, n, c.note)
			})
		}
	}
}

type badGraph struct {
	text, want string
	opt        Options
}

var badGraphs = slices.Concat(damagedGraphs, doubtfulGraphs)

var damagedGraphs = []badGraph{
	{text: "", want: "g: the file is empty"},
	{text: "source,target\n", want: "no vertices"},
	{text: "0\n1 0\n0 1 0\n1 1 0 0\n0 0 1 1 0\n", want: "the row has 1 value"},
	{text: "a\nb\n", want: "not an edge list"},
	{text: "a b\nb c\nc", want: "g, line 3: the last row has 1 column"},
	{text: "a,b\nb,c\nc,", want: "cut off"},
	{text: "a b 1\nb c 1\nc d", want: "cut off"},
	{text: "a,b\nb,c\nc d\nd,e\n", want: `line 3: "c d" is not two vertices`},
	{text: "a b\nNew York b\nb c\n", want: "line 2: 3 columns"},
	{text: "a,b,1\nb,c,heavy\nc,d,1\n", want: `line 2: the weight "heavy"`},
	{text: "a,b\n\"b,c\nc,d\n", want: "line 2: a quote opens"},
	{text: "a;b;1,200\n", want: "decimals or thousands", opt: Options{Threshold: 5}},
	{text: "a b\n", want: "no weights", opt: Options{Threshold: 5}},
	{text: "a b\n", want: "finite", opt: Options{Threshold: math.NaN()}},
	{text: "a b\n", want: "yes or no", opt: Options{Header: "maybe"}},
	{text: "a b\n", want: `did you mean "pajek"`, opt: Options{Format: "pajec"}},
	{text: "a b\n", want: "not GML", opt: Options{Format: "gml"}},
	{text: "0 1 1\n1 0 1\n1 1 0\n", want: "`format = matrix` or `format = edgelist`"},
	{text: "0 1 0 0 1\n1 0 1 0 0\n0 1 0 1 0\n", want: "line 3: the matrix ends after 3 rows"},
	{text: ",a,b,c\na,0,1,0\nb,1,0,1\nc,0\n", want: "line 4: the row has 1 value"},
	{text: ",a,b,c,note\na,0,1,0,x\nb,1,0,1,y\nc,0,1,0,z\n", want: "line 2"},
	{text: ",a,b,a\na,0,1,0\nb,1,0,1\na,0,1,0\n", want: "repeated"},
	{text: market + "coordinate pattern general\n3 3 2\n1 2\n", want: "line 3: the file ends after 1 of its 2"},
	{text: market + "coordinate pattern general\n3 3 1\n1 2\n2 3\n", want: "line 4: more entries"},
	{text: market + "coordinate pattern general\n3 3 1\n0 2\n", want: "from 1 to 3"},
	{text: market + "coordinate pattern general\n3 4 0\n", want: "square"},
	{text: market + "coordinate pattern general\n9999999999 9999999999 0\n", want: "limit"},
	{text: market + "array real general\n1000000 1000000\n", want: "limit"},
	{text: market + "sparse\n", want: "banner"},
	{text: "graph [\nnode [ id 1 ]\nnode [ id", want: "line 3: the file ends"},
	{text: "graph [\nnode [ id 1 ]\n", want: "cut off"},
	{text: "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", want: "line 3: the node id \"1\" is already used on line 2"},
	{text: "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", want: "line 2: the edge names the node \"2\""},
	{text: "graph [ node [ id 1 label \"a\" ] ]", want: `did you mean "label"`, opt: Options{NameAttribute: "lable"}},
	{text: "graph [ " + strings.Repeat("a [ ", 200), want: "nested deeper"},
	{text: "<graphml><graph>\n<node id=\"a\"/>", want: "line 2: the file ends"},
	{text: "<graphml>" + strings.Repeat("<a>", 200), want: "nested deeper"},
	{text: "<graphml><graph><hyperedge/></graph></graphml>", want: "hyperedges"},
	{text: `<!DOCTYPE g [<!ENTITY e "x">]><graphml><graph><node id="&e;"/></graph></graphml>`, want: "malformed"},
	{text: `<?xml version="1.0"?><svg/>`, want: "not GraphML"},
	{text: "*Vertices 99999999999\n", want: "limit"},
	{text: "*Vertices 3\n1 a\n2 b\n", want: "cut off"},
	{text: "*Vertices 2\n*Edges\n1 3\n", want: "line 3: \"3\" is not a vertex number"},
	{text: "*Vertices 2\n*Edges\n*Partition p\n*Vertices 2\n1\n", want: "1 of its 2 values"},
	{text: `{"cells": []}`, want: "the JSON has no list"},
	{text: "digraph G {\na -> b\n}\n", want: "DOT"},
	{text: "PK\x03\x04", want: "damaged or cut off"},
	{text: savedForms("a b\nb c\n")["gzip"][:20], want: "cut off"},
}

func TestReadErrors(t *testing.T) {
	for _, c := range badGraphs {
		t.Run(c.want, func(t *testing.T) {
			_, err := Read(strings.NewReader(c.text), "g", c.opt)
			wantError(t, err, c.want)
		})
	}
}

type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	for _, start := range []string{"", "a,\"", "graph [ label \"", "<graphml><graph id=\"", "*Vertices 1\n", `{"nodes": ["`, `{"a": "`, `<gexf><graph id="`} {
		_, err := Read(io.MultiReader(strings.NewReader(start), endless('x')), "g", Options{})
		wantError(t, err, "limit of 16 MiB")
	}
}

func TestSummary(t *testing.T) {
	got := mustRead(t, "a b 2\nb a 2\nc c 2\nb d 0\nb e 1\n", Options{Threshold: 2}).Summary()
	const want = "g: 5 vertices (3 isolated), 1 edge (edge list with 5 entries; 1 repeated or reversed edge merged; " +
		"1 loop dropped; 1 zero weight dropped; the weights of repeats added up; 1 weight below 2 dropped; directed)"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
