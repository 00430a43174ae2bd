package graphio

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/iotest"
)

// tablesAsTheyCome are edge lists with the columns that databases give them.
var tablesAsTheyCome = []goodGraph{
	{name: "header behind a mark", text: "# made on Monday\n#bait\tprey\tyear\na\tb\t0\nb\tc\t1\n", want: pathABC, note: `columns "bait" and "prey"; no weights`},
	{name: "header behind a mark and a space", text: "# time source target\n5 a b\n6 b c\n", want: pathABC},
	{name: "title above a marked header", text: "My export\n#n,protein1,protein2\n1,a,b\n2,b,c\n", want: pathABC},
	{name: "ends far apart", text: "row,cellA,kindA,cellB,kindB\n1,a,p,b,p\n2,b,p,c,q\n", want: pathABC},
	{name: "post before pre", text: "region,post_id,pre_id\nL,b,a\nL,c,b\n", want: pathABC},
	{name: "positions are no ends", text: "pre_x,post_x,pre_cell,post_cell\n1,2,a,b\n3,4,b,c\n5,6,b,c\n", want: pathABC},
	{name: "genes like a header", text: "BRCA1,BRCA2\nTP53,ATM\n", want: "ATM~TP53 BRCA1~BRCA2"},
	{name: "triples", text: "head,relation,tail\na,likes,b\nb,knows,c\n", want: pathABC},
	{name: "triples under other words", text: "who,relation,whom\na,likes,b\nb,likes,c\n", want: pathABC},
	{name: "triples with a weight", text: "a binds b 0.5\nb binds c 0.7\nc blocks d 0.1\n", want: pathABC + " d", opt: Options{Threshold: 0.5}},
	{name: "N-Triples", text: "<a> <p> <b> .\n<b> <q> <c> .\n", want: "<a>~<b> <b>~<c>"},
	{name: "both ends in a cell", text: "SUID,name,width\n9,a (interacts with) b,0\n8,b (pd) c,2.5\n", want: pathABC},
	{name: "columns by name", text: "p,q,r\nz,b,a\nz,c,b\n", want: pathABC, opt: Options{EdgeColumns: [2]string{"R", "q"}}},
	{name: "columns by number", text: "z,b,a\nz,c,b\n", want: pathABC, opt: Options{EdgeColumns: [2]string{"3", "2"}}},
	{name: "all rows are hashtags", text: "#a,b\n#c,b\n", want: "#a~b #c~b"},
	{name: "a hashtag first", text: "#a b\nb c\n", want: "#a~b b~c"},
	{name: "a comment of two words first", text: "#my graph\na b\nb c\n", want: pathABC},

	{name: "ids like fractions", text: "paper,cites\n9301.10,9402.7\n9301.10,9403.1\n9302.5,9402.7\n", want: "9301.10~9402.7 9301.10~9403.1 9302.5~9402.7"},
	{name: "ids with an underscore", text: "1_1,2_1,0.5\n1_2,2_1,0\n1_2,2_2,1.5\n", want: "1_1~2_1 1_2~2_2"},
	{name: "a header that is also a type", text: "person,friend,type\na,b,friend\nb,c,kin\n", want: pathABC},
	{name: "missing ends", text: "from,to\na,b\nb,NA\n\\N,c\nb,c\n#N/A,(null)\nd,<NA>\n", want: pathABC + " d", note: "is missing gives no edge"},
	{name: "a name like a missing one", text: "\"from\",\"to\"\n\"ZA\",\"NA\"\n\"ZA\",NA\n", want: "NA~ZA", note: `"NA" is read as a vertex`},
	{name: "ids as floats", text: "from,to\n1,2.0\n3,\n2,3.0\n", want: path3},
	{name: "a name that became a date", text: "from,to\na,2-Sep\n", want: "2-Sep~a", note: "is a date"},
	{name: "ids that float32 rounded", text: "from,to\n720575936,720576064\n", want: "720575936~720576064", note: "float32"},

	{name: "flag", text: "from,to,reviewed\na,b,FALSE\nb,c,TRUE\n", want: pathABC, note: "no weights"},
	{name: "flag with no header", text: "a,b,false\nb,c,true\n", want: pathABC},
	{name: "sign with no header", text: "a b 0\nb c -1\na b 1\n", want: pathABC},
	{name: "a guess keeps its zeros", text: "from,to,calls\na,b,0\nb,c,7\n", want: pathABC, note: `weights from column "calls"`},
	{name: "thousands", text: "from;to;weight\na;b;1,234\nb;c;2,000\nc;d;987\n", want: pathABC + " d", opt: Options{Threshold: 1000}, note: "grouping thousands"},
	{name: "channels", text: "gene1 gene2 fusion textmining combined_score\na b 0 9 700\nb c 0 0 900\nc d 9 9 100\n", want: pathABC + " d", opt: Options{Threshold: 400}},
	{name: "coordinates", text: "pre,post,x,y,n_syn\na,b,0,1,5\nb,c,1,0,5\nc,d,9,9,1\n", want: pathABC + " d", opt: Options{Threshold: 5}},
	{name: "weight by name", text: "from,to,weight,p\na,b,0,1\nb,c,0,1\nc,d,1,0\n", want: pathABC + " d", opt: Options{WeightColumn: "p"}},
	{name: "no weight", text: "a b 0\nb c 2\n", want: pathABC, opt: Options{WeightColumn: "none"}},
	{name: "counts add up", text: "pre,post,roi,weight\na,b,L,2\nb,c,L,5\na,b,R,3\nc,d,L,4\n", want: pathABC + " d", opt: Options{Threshold: 5}},
	{name: "directions do not", text: "a b 5\nb c 5\nc d 3\nd c 3\n", want: pathABC + " d", opt: Options{Threshold: 5}},
	{name: "nor do scores", text: "from,to,score\na,b,5\nb,c,5\nc,d,3\nc,d,3\n", want: pathABC + " d", opt: Options{Threshold: 5}},
	{name: "sums when asked", text: "a b 0.1\nb a 0.7\nb c 0.8\nc d 0.7\n", want: pathABC + " d", opt: Options{Threshold: 0.8, Repeats: "sum"}},
	{name: "the greatest when asked", text: "a b 5\nb c 5\nc d 3\nc d 3\n", want: pathABC + " d", opt: Options{Threshold: 5, Repeats: "max"}},
	{name: "rows counted", text: "a b\nb a\nb c\nb c\nc d\n", want: pathABC + " d", opt: Options{Threshold: 2, Repeats: "sum"}},
	{name: "long ids", text: "720575940600000001,720575940600000002\n", want: "720575940600000001~720575940600000002"},

	{name: "a header typed with spaces", text: "pre post type n\na\tb\tx\t1\nb\tc\ty\t7\n", want: pathABC, opt: Options{WeightColumn: "n"}},
	{name: "dictionaries after commas", text: "a,b,{'weight': 5, 'k': 1}\nb,c,{}\nc,d,{'k': 2, 'weight': 0}\n", want: pathABC + " d"},
	{name: "weight between the ends", text: "a 0.5 b\nb 0.7 c\nc 0.1 d\n", want: pathABC + " d", opt: Options{Threshold: 0.3}},
	{name: "tags", text: "a\tb\t#x\nb\tc\t#x\t#y\t#z\nc\tb\n", want: pathABC, opt: Options{EdgeColumns: [2]string{"1", "2"}}},
	{name: "JSON records", text: `[{"kind": 0, "post": "b", "pre": "a", "at": [1]}, {"pre": "b", "post": "c", "kind": 1}]`, want: pathABC},
	{name: "JSON lines", text: `{"u": {"id": "a"}, "v": {"id": "b"}}` + "\n" + `{"u": {"id": "b"}, "v": {"id": "c"}}` + "\n", want: pathABC},
	{name: "headings of groups", text: ",,G,,H\n,,a,b,c\nG,a,0,1,0\n,b,1,0,1\nH,c,0,1,0\n", want: pathABC},
	{name: "stated names of rows", text: "G,1,0,1\nH,2,1,0\n", want: "1~2", opt: Options{Format: "matrix", RowNames: "2", Header: "no"}},

	{name: "size line", text: "4 3\n0 1\n1 2\n2 3\n", want: "0~1 " + path3, note: "size of the graph"},
	{name: "size line, from 1", text: "3 4\n1 2 5\n2 1 5\n2 3 1\n3 2 1\n", want: path3},
	{name: "size line of a matrix", text: "3 3 2\n1 2\n2 3\n2 1\n", want: path3},
	{name: "order line", text: "3\n0 1\n1 2\n", want: "0~1 1~2"},
}

const (
	mitabRest = "\tpsi-mi:\"MI:0018\"(two hybrid)\t-\t-\t-\t-\t-\t-\t-\tintact-miscore:"
	mitabRows = "uniprotkb:P1\tuniprotkb:P2\t-\t-\tpsi-mi:p_human(display_long)|uniprotkb:ABC(gene name)\tuniprotkb:DEF(gene name)" + mitabRest + "0.6\n" +
		"uniprotkb:P2\tuniprotkb:P3|intact:EBI-3\t-\tentrez gene/locuslink:GHI\t-\t-" + mitabRest + "0.2\n" +
		"uniprotkb:P3\t-\t-\t-\t-\t-" + mitabRest + "0.9\n"
)

var moreFormats = []goodGraph{
	{name: "SIF", text: "b pp a c\nd\nc pd b\n", want: pathABC + " d"},
	{name: "SIF with tabs", text: "a x\tinteracts with\tb\nb\tinteracts with\tc\n", want: "a x~b b~c"},
	{name: "SIF of numbers", text: "1 pp 2\n2 pp 3\n", want: path3},
	{name: "adjacency list", text: "# NetworkX\n1 2 3 4\n2 3\n3\n4\n", want: "1~2 1~3 1~4 2~3"},
	{name: "adjacency list with colons", text: "a: b\nb: a c\n", want: pathABC},
	{name: "adjacency list in a cell", text: "a\tb\nb\ta,c\nc\tb,d\nd\tc\n", want: pathABC + " c~d"},
	{name: "nearest neighbours", text: "a,b,c\nb,c,d\nc,a,b\nd,b,c\n", want: "a~b a~c b~c b~d c~d"},
	{name: "LGL", text: "# a\nb\n# b\nc\n# d\n", want: pathABC + " d"},
	{name: "LGL with weights", text: "# 1\n2 0.5\n# 2\n3 2\n", want: path3},
	{name: "no LGL", text: "# friends\n1 2\n# foes\n2 3\n", want: path3},
	{name: "edge index", text: "1 2 2 3 1\n2 1 3 2 2\n", want: path3},
	{name: "edge index from pandas", text: ",0,1,2,3,4\n0,1,2,2,3,1\n1,2,1,3,2,2\n", want: path3},
	{name: "KONECT", text: "% asym signed\n1 2 0\n2 3 -1\n", want: path3},
	{name: "KONECT bipartite", text: "% bip unweighted\n% 3 2 2\n1 1\n2 1\n2 2\n", want: "1~right:1 2~right:1 2~right:2", note: "bipartite"},
	{name: "KONECT with mixed blanks", text: "% sym unweighted\n1\t2\n2 3 \n3\t2\n", want: path3},
	{name: "KONECT dynamic", text: "% sym dynamic\n1 2 1 10\n3 1 -1 30\n1 3 +1 20\n2 3 1 5\n2 3 -1 6\n2 3 1 7\n", want: path3, note: "removed 1 of its 3"},
	{name: "SIF with signs", text: "a 1 b\nb -1 c\nb 1 a\n", want: pathABC},
	{name: "MITAB non-interaction", text: "x:a\tx:b\t-\t-\t-\t-" + mitabRest + "0.5" + strings.Repeat("\t-", 20) + "\ttrue\n", want: "x:a x:b", note: "column 36"},
	{name: "Neo4j", text: "_id,_labels,name,_start,_end,_type,weight\n7,:P,a,,,,\n8,:P,b,,,,\n9,:P,c,,,,\n,,,7,8,R,1\n,,,8,9,R,2\n,,,7,9,R,0\n", want: pathABC},
	{name: "Neo4j's import", text: ":START_ID,role,:END_ID,:TYPE\na,x,b,R\nb,x,c,R\n", want: pathABC},
	{name: "MITAB", text: mitabRows, want: "uniprotkb:P1~uniprotkb:P2 uniprotkb:P2~uniprotkb:P3"},
	{name: "MITAB by gene", text: "#ID(s) interactor A\tID(s) interactor B\n" + mitabRows, want: "ABC~DEF GHI", opt: Options{NameAttribute: "gene", Threshold: 0.5}},
	{name: "rows that are some of the columns", text: ",a,b,c,d\nb,1,0,1,0\n", want: pathABC + " d"},
	{name: "matrix with ids and no header", text: "7,0,1,0,0\n8,1,0,1,0\n9,0,1,0,0\n5,0,0,0,0\n", want: "7~8 8~9 5"},
	{name: "more rows than columns", text: ",x,y\na,1,0\nb,1,1\nc,0,0\n", want: "a~x b~x b~y c"},
	{name: "square and bipartite", text: "who,x,y,z\na,1,0,0\nb,1,1,0\nc,0,0,1\n", want: "a~x b~x b~y c~z"},
	{name: "matrix of long ids", text: "pre,501,502,503\n502,4,0,9\n777,0,0,2\n", want: "501~502 502~503 503~777"},
	{name: "matrix with its header in capitals", text: ",A,B,C\nb,1,0,1\na,0,1,0\nc,0,0,0\n", want: pathABC},
	{name: "edge index under a title", text: "My edges\n1,2,2,3,1\n2,1,3,2,2\n", want: path3},
	{name: "matrix that R respelt", text: ",X1.a,b,c\n1-a,0,1,0\nb,0,0,1\nc,0,0,0\n", want: "1-a~b b~c"},
	{name: "GEXF", text: `<?xml version="1.0"?><!-- c --><gexf><graph><attributes class="node"><attribute id="0" title="kind"/></attributes><nodes>
		<node id="1" label="a"><attvalues><attvalue for="0" value="p"/></attvalues><viz:size value="2"/></node><node id="2" label="b"><nodes><node id="3" label="c"/></nodes></node>
		</nodes><edges><edge source="1" target="2"/><edge source="2" target="3" weight="2.0"/><edge source="1" target="3" weight="0"/></edges></graph></gexf>`, want: pathABC},
	{name: "node-link", text: `{"graph": {"x": [[1]]}, "edges": [{"source": 9007199254740993, "target": 2, "weight": NaN}], "nodes": [{"id": 2}, {"id": 9007199254740993}]}`, want: "2~9007199254740993"},
	{name: "D3 by position", text: `{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 0, "target": 1}, {"source": 2, "target": "b"}]}`, want: pathABC},
	{name: "old NetworkX", text: `{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"source": 0, "target": 1}, {"source": 2, "target": 1}]}`, want: pathABC},
	{name: "Cytoscape", text: `{"data": {"name": "n"}, "elements": {"nodes": [{"data": {"id": "5", "name": "a"}, "position": {"x": 1}}, {"data": {"id": "6", "name": "b"}}],
		"edges": [{"data": {"id": "7", "source": "5", "target": "6"}}]}}`, want: "a~b"},
	{name: "Cytoscape.js", text: `[{"data": {"id": "a"}}, {"data": {"source": "a", "target": "b"}}, {"data": {"id": "b"}}]`, want: "a~b"},
	{name: "JSON pairs", text: `[["a", "b"], ["b", "c", 2]]`, want: pathABC},
}

var doubtfulGraphs = []badGraph{
	{text: "3 2\n1 2\n2 3\n", want: "could be an edge, or the size"},
	{text: "1 2 3\n2 3\n3 4 1\n4 5\n5 1\n", want: "`format = adjlist` or `format = edgelist`"},
	{text: "0 1 1 2\n1 0 2 1\n", want: "`format = edgeindex` or `format = edgelist`"},
	{text: "0 1 1 2 2\n1 0 2 1\n", want: "cut off"},
	{text: "from,to,calls,texts\na,b,1,2\n", want: `"calls" or "texts"; give`, opt: Options{Threshold: 2}},
	{text: "from,to,sign\na,b,1\n", want: "no weights to hold", opt: Options{Threshold: 1}},
	{text: "from,to\na,b\n", want: `did you mean "from"`, opt: Options{EdgeColumns: [2]string{"form", "to"}}},
	{text: "from,to\na,b\n", want: "twice", opt: Options{EdgeColumns: [2]string{"to", "2"}}},
	{text: "*Vertices 1\n", want: "no columns to choose", opt: Options{EdgeColumns: [2]string{"1", "2"}}},
	{text: `{"links": [["a", "b"]]}`, want: `no edge has a number under "w"`, opt: Options{WeightColumn: "w"}},
	{text: "a b\n", want: "no workbook", opt: Options{Sheet: "edges"}},
	{text: "pre,post\n7.20576E+17,7.20577E+17\n", want: "has been rounded"},
	{text: ",a,b,c\na,0,1,0\nb,1,0,1\n", want: "if it is whole, give `format = matrix`"},
	{text: ",a,b\na,0,1\nb,1,0\nTotal,1,1\n", want: "the sums of the matrix"},
	{text: "n,from,to\n1,a,b\n2,b,c\n3,c,d\nTotal,,\n", want: "the sums of the table"},
	{text: "gene,r\na,0.31\nb,0.52\nc,0.77\n", want: "no two columns hold names"},
	{text: "from,to\na,\nb,\nc,\n", want: `"to" has no vertex in any row`},
	{text: `[{"numberVerification": [{"longNumber": 281474976710655}]}]`, want: "Cytoscape CX"},
	{text: "a pp b\nb pp c\nc pp", want: "cut off"},
	{text: mitabRows + "uniprotkb:P4\tuniprotkb:P5\t-", want: "line 4: the row has 3 columns"},
	{text: "{\"nodes\": [\n{\"id\": 1},\n{\"id\": 1}]}", want: "line 3: the node id"},
	{text: `{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 2}]}`, want: "does not declare"},
	{text: `{"nodes": [{"id": 1}`, want: "cut off"},
	{text: `{"a": ` + strings.Repeat("[", 200), want: "nested deeper"},
	{text: "<gexf>" + strings.Repeat("<a>", 200), want: "nested deeper"},
	{text: "\x93NUMPY\x01\x00", want: "NumPy"},
	{text: "\x89HDF\r\n", want: "HDF5"},
}

func TestTheSeedsChooseTheColumns(t *testing.T) {
	// The seeds come long after the sample ends, and one row has no second symbol.
	var table strings.Builder
	table.WriteString("#Interaction\tEntrez A\tEntrez B\tSymbol A\tSymbol B\tTaxon A\tTaxon B\n0\t1\t5000\tg1\t-\t9\t9\n")
	for i := 1; i <= 2000; i++ {
		fmt.Fprintf(&table, "%d\t%[1]d\t%d\tg%[1]d\tg%d\t9\t9\n", i, i+1)
	}
	for seeds, want := range map[string]string{"G1999\nG2000\n": "g1 2000", "1999,x\n2000,y\n": "1 2001", "S\tna\tg1999\tg2000\n": "g1 2000"} {
		n := mustRead(t, table.String(), Options{Known: mustList(t, seeds)})
		if got := fmt.Sprint(n.Names[0], " ", n.Graph.Size()); got != want {
			t.Errorf("with the seeds %q, the first name and the size are %s, want %s", seeds, got, want)
		}
	}
	n := mustRead(t, "e1,a,b\ne2,b,c\n", Options{Known: mustList(t, "a\nc\n")})
	if got := sketch(n); got != pathABC {
		t.Errorf("with no header, got %s", got)
	}
	_, err := Read(strings.NewReader("old1,old2,new1,new2\na,b,a,c\nb,c,c,b\nc,d,b,a\nd,a,d,b\n"), "g", Options{Known: mustList(t, "a\n")})
	wantError(t, err, `columns "old1" and "old2" or the columns "new1" and "new2"; give `+"`edge_columns = 1,2` or `edge_columns = 3,4`")
	if parse, ok := errors.AsType[*ParseError](err); !ok || parse.File != "g" || parse.Line != 1 {
		t.Errorf("the error is %#v", err)
	}
}

// arcsOf lists each direction that a network has, with its weight.
func arcsOf(n *Network) (list []string) {
	for arc := range n.Arcs.All {
		list = append(list, fmt.Sprint(n.Names[arc.From], ">", n.Names[arc.To], "=", arc.Weight))
	}
	return list
}

func TestWeightsAndDirectionsFollowTheSpecifications(t *testing.T) {
	const gexf = `<gexf><graph defaultedgetype="directed">
		<attributes class="edge"><attribute id="0" title="weight"><default>4</default></attribute></attributes>
		<nodes><node id="a"/><node id="b"/><node id="c"/></nodes>
		<edges><edge source="a" target="b"/><edge source="b" target="c" type="mutual" weight="2"/></edges></graph></gexf>`
	compare(t, arcsOf(mustRead(t, gexf, Options{})), nil, "a>b=4 b>c=2 c>b=2")

	unscored := "x:a\tx:b\t-\t-\t-\t-" + strings.TrimSuffix(mitabRest, "intact-miscore:") + "-\n"
	scored := "x:b\tx:c\t-\t-\t-\t-" + mitabRest + "0.4\nx:c\tx:d\t-\t-\t-\t-" + mitabRest + "0.9\n"
	compare(t, arcsOf(mustRead(t, unscored+scored, Options{}))[:1], nil, "x:a>x:b=0.4")
}

// Python's words for numbers that are not finite may straddle any two reads.
func TestNaNInJSONAtEveryOffset(t *testing.T) {
	var nodes strings.Builder
	for v := range 9000 {
		fmt.Fprintf(&nodes, `{"id": %d, "x": NaN, "y": -Infinity},`, v)
	}
	text := `{"nodes": [` + nodes.String() + `{"id": "NaN"}], "links": []}`
	n, err := Read(iotest.OneByteReader(strings.NewReader(text)), "g", Options{})
	if err != nil || n.Graph.Order() != 9001 || n.Names[9000] != "NaN" {
		t.Errorf("got the error %v, or other vertices", err)
	}
}
