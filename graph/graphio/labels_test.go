package graphio

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func save(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

const (
	people  = "source,target\nZoë,bob\nbob,\"Lee, A\"\n\"Lee, A\",#go\n"
	genes   = "ABC1 DEF2\nDEF2 GHI3\n"
	numbers = "3 1\n1 2\n2 4\n"
	matrix  = market + "coordinate pattern general\n4 4 0\n"
	renamed = `graph [ node [ id 0 name "3" code "p" ] node [ id 1 name "1" code "q" ] node [ id 2 name "2" code "r" ] ]`
)

// In these cases want is the result, or after "error: " a part of the error.
var labelCases = []struct {
	name, graph, text, want string
	opt                     LabelOptions
}{
	{name: "header", graph: people, text: "Vertex,LABEL\nZoë,x\nbob,\"NA\"\n\"Lee, A\",x\n#go,y\n", want: "Zoë=x bob=NA Lee, A=x #go=y"},
	{name: "marks", graph: numbers, text: "1,a\n2,NULL\n3,Unknown\n4,b\n", want: "3= 1=a 2= 4=b"},
	{name: "marks as classes", graph: numbers, text: "1,a\n2,NA\n3,unknown\n4,b\n", want: "3=unknown 1=a 2=NA 4=b", opt: LabelOptions{Literal: true}},
	{name: "plus and minus", graph: numbers, text: "1,+\n2,-\n3,?\n4,-\n", want: "3= 1=+ 2=- 4=-"},
	{name: "no header", graph: people, text: "Zoë ; x\nbob ; y\nLee, A;\n", want: "Zoë=x bob=y Lee, A= #go="},
	{name: "title", graph: people, text: "Staff, May\n\nwho,dept\nZoë,x\nbob,x\n\"Lee, A\",y\n", want: "Zoë=x bob=x Lee, A=y #go="},
	{name: "unknown header", graph: numbers, text: "nr gruppe\n1 x\n2 x\n3 y\n4 y\n", want: "3=y 1=x 2=x 4=y"},
	{name: "isolated first", graph: numbers, text: "9,x\n1,x\n2,y\n3,y\n", want: "3=y 1=x 2=y 4= 9=x"},
	{name: "label first", graph: people, text: "class,name\nx,Zoë\ny,bob\n", want: "Zoë=x bob=y Lee, A= #go="},
	{name: "labels that are names", graph: numbers, text: "1,2\n2,1\n3,4\n4,3\n", want: "3=4 1=2 2=1 4=3"},
	{name: "pandas floats", graph: numbers, text: "id,y\n1.0,a\n2.0,b\n3.0,a\n", want: "3=a 1=a 2=b 4="},
	{name: "empty first header", graph: numbers, text: ",pair,side\n2,1,L\n1,2,R\n4,-1,L\n3,-1,R\n", want: "3=R 1=R 2=L 4=L", opt: LabelOptions{Column: "SIDE"}},
	{name: "row numbers", graph: renamed, text: "d3mIndex,G1.nodeID,classLabel\n1,3,a\n2,1,b\n3,2,c\n", want: "3=a 1=b 2=c"},
	{name: "write.csv", graph: numbers, text: "\"\",\"who\",\"side\"\n\"1\",4,a\n\"2\",3,a\n\"3\",2,b\n\"4\",1,b\n", want: "3=a 1=b 2=b 4=a"},
	{name: "write.table", graph: people, text: "\"side\"\n\"Zoë\" \"x\"\n\"bob\" \"y\"\n\"Lee, A\" \"y\"\n", want: "Zoë=x bob=y Lee, A=y #go="},
	{name: "names twice", graph: people, text: "name side\nZoë Zoë x\nbob bob y\n", want: "Zoë=x bob=y Lee, A= #go="},
	{name: "other attribute", graph: renamed, text: "p,a\nq,b\nr,a\n", want: "p=a q=b r=a"},
	{name: "columns by number", graph: numbers, text: "1,4,a\n2,3,a\n3,2,b\n4,1,b\n", want: "3=a 1=b 2=b 4=a", opt: LabelOptions{IDColumn: "2", Column: "3"}},
	{name: "by position", graph: matrix, text: "K\nNA\nK\nP\n", want: "1=K 2= 3=K 4=P"},
	{name: "by position with a header", graph: matrix, text: "club\nMr. Hi\nOfficer\nMr. Hi\nMr. Hi\n", want: "1=Mr. Hi 2=Officer 3=Mr. Hi 4=Mr. Hi"},
	{name: "by position from pandas", graph: matrix, text: "0\na\nb\na\nb\n", want: "1=a 2=b 3=a 4=b"},
	{name: "by number", graph: numbers, text: "1\n1\n2\n2\n", want: "3=2 1=1 2=1 4=2"},

	{name: "no order", graph: people, text: "x\nx\ny\ny\n", want: "error: have no order"},
	{name: "too few", graph: matrix, text: "x\nx\ny\n", want: "error: each of the 4 vertices"},
	{name: "too many", graph: matrix, text: "x\nx\ny\ny\ny\n", want: "error: each of the 4 vertices"},
	{name: "from 0", graph: matrix, text: "0,a\n1,a\n2,b\n3,b\n", want: "error: count from 0"},
	{name: "two labels", graph: numbers, text: "1,a\n2,a\n1,b\n", want: `error: the vertex "1" has two labels: "b" here and "a" on line`},
	{name: "which labels", graph: numbers, text: "id,club,side\n1,a,b\n2,a,b\n", want: "error: `label_column`, choose from club, side"},
	{name: "no such column", graph: numbers, text: "id,club\n1,a\n2,a\n", want: `error: did you mean "club"`, opt: LabelOptions{Column: "clubs"}},
	{name: "which names", graph: numbers, text: "a,b,class\n1,2,x\n2,1,y\n3,4,x\n4,3,y\n", want: "error: `id_column`, choose from a, b"},
	{name: "another graph's", graph: numbers, text: "id,class\np,1\nq,1\nr,1\ns,1\nt,1\n", want: "error: no column holds"},
	{name: "unquoted space", graph: numbers, text: "1 a\n2 Mr. Hi\n3 a\n", want: "error: in quotes"},
}

func compare(t *testing.T, got []string, err error, want string) {
	t.Helper()
	if part, ok := strings.CutPrefix(want, "error: "); ok {
		wantError(t, err, part)
	} else if err != nil || strings.Join(got, " ") != want {
		t.Errorf("got %q and the error %v, want %q", got, err, want)
	}
}

func TestReadLabels(t *testing.T) {
	for _, c := range labelCases {
		for form, text := range savedForms(c.text) {
			t.Run(c.name+"/"+form, func(t *testing.T) {
				n := mustRead(t, c.graph, Options{})
				size := n.Graph.Size()
				labels, err := n.ReadLabels(save(t, text), c.opt)
				for v, label := range labels {
					labels[v] = n.Names[v] + "=" + label
				}
				compare(t, labels, err, c.want)
				if n.Graph.Order() != len(n.Names) || n.Graph.Size() != size {
					t.Errorf("the graph became %s, with %d names", n.Summary(), len(n.Names))
				}
			})
		}
	}
}

var seedCases = []struct{ name, graph, text, target, want string }{
	{"header", people, "VERTEX;Label\nZoë;x\nLee, A;NA\n", "NA", "Zoë=x Lee, A=NA"},
	{"one seed", people, "bob,x\n", "x", "bob=x"},
	{"title", people, "Known cases\nname\tgroup\nbob\tx\n#go\ty\n", "x", "bob=x #go=y"},
	{"list", people, "Zoë\nLee, A\n#go\nZoë\n", "", "Zoë= Lee, A= #go="},
	{"list with a header", numbers, "seeds\n4\n2\n", "x", "4=x 2=x"},
	{"list from R", numbers, "\"\",\"x\"\n\"1\",4\n\"2\",3\n", "a", "4=a 3=a"},
	{"list on one line", numbers, "4, 2, 3\n", "", "4= 2= 3="},
	{"numbers for labels", numbers, "4 1\n3 2\n", "1", "4=1 3=2"},
	{"unknown header", numbers, "nr,gruppe\n4,a\n3,b\n", "a", "4=a 3=b"},
	{"not the target", numbers, "1,a\n2,!a\n3,Not a\n4,!a\n4,b\n", "a", "1=a 2! 3! 4=b"},
	{"not the target, with spaces", numbers, "1 a\n2 not a\n3 a\n", "a", "1=a 2! 3=a"},
	{"more columns", numbers, "id,age,side\n1,30,L\n2,41,R\n", "L", "1=L 2=R"},
	{"R's exponents", "100000 7\n", "1e+05\n", "x", "100000=x"},
	{"decomposed accent", people, "Zoe\u0308\n", "x", "Zoë=x"},

	{"several labels", numbers, "1,b\n1,a\n2,b\n2,c\n2,d\n3,b\n", "a", "1=a 2! 3=b"},
	{"header on a list", genes, "Gene symbol\nABC1\n", "", "ABC1="},
	{"other case", genes, "abc1,x\nDef2,y\n", "x", "ABC1=x DEF2=y"},
	{"scores", genes, "ABC1\t0.9\nDEF2\t1\n", "", "ABC1= DEF2="},
	{"scores and a target", genes, "gene,logFC,padj\nABC1,2.5,0.01\nDEF2,-1.5,0\n", "up", "ABC1=up DEF2=up"},
	{"whole scores", genes, "ABC1 17\nDEF2 4\n", "", "ABC1= DEF2="},
	{"symbols", numbers, "3,ABC1\n4,DEF2\n", "", "3= 4="},
	{"symbols first", numbers, "symbol,entrez\nAbc,3\nDef,4\n", "x", "3=x 4=x"},
	{"one label", genes, "ABC1,case\nDEF2,case\n", "", "ABC1=case DEF2=case"},
	{"GMT", genes, "ONE\ta set, the first\tABC1\tdef2\nTWO\tanother, shorter\tGHI3\n", "ONE", "ABC1=ONE DEF2=ONE"},
	{"GMT of one set", genes, "ONE\t\tABC1\tGHI3\t\n", "", "ABC1=ONE GHI3=ONE"},
	{"GMT with weights", genes, "ONE\tna\tABC1,0.5\tDEF2,1.0\n", "ONE", "ABC1=ONE DEF2=ONE"},
	{"numbers that are no GMT", numbers, "node\tside\tdegree\tage\n1\ta\t2\t3\n4\tb\t1\t2\n", "a", "1=a 4=b"},
	{"marks", numbers, "1,a\n2,NA\n3,unknown\n4,b\n", "a", "1=a 4=b"},
	{"a mark as the target", numbers, "1,a\n2,NA\n3,unknown\n", "NA", "1=a 2=NA"},
	{"leftover row numbers", numbers, ",account,label\n1,3,a\n2,4,b\n", "a", "3=a 4=b"},
	{"minus one", numbers, "1,0\n2,-1\n3,1\n", "1", "1=0 3=1"},
	{"minus one for all the rest", numbers, "1,1.0\n2,-1.0\n3,-1.0\n4,-1.0\n", "1", "1=1"},
	{"minus one as a class", numbers, "1,1\n2,-1\n", "1", "1=1 2=-1"},
	{"true", numbers + "4 5\n", "1,TRUE\n2,yes\n3,0\n4,False\n", "1", "1=1 2=1 3=0 4=0"},
	{"false for all the rest", numbers, "1,TRUE\n2,no\n3,0\n4,False\n", "", "1=true"},
	{"start scores", numbers, "1 0.01\n2 1\n3 0.01\n4 0.01\n", "", "2="},
	{"indicator", numbers, "0\n1\n0\n0\n", "", "2=true"},
	{"restart vector", numbers + "4 5\n", "0\n0.5\n0\n0\n0.5\n", "", "2= 5="},
	{"all its labels in a row", genes, "ABC1 4\nDEF2 9 4\nGHI3 2 9 7\n", "4", "ABC1=4 DEF2=4 GHI3!"},
	{"row numbers and a repeat", numbers + "4 0\n", ",who,label\n0,4,a\n1,3,a\n2,2,b\n3,4,a\n", "a", "4=a 3=a 2=b"},
	{"captions", numbers, "Id,Label,side\n1,Ash,L\n2,Elm,R\n3,Oak,L\n", "L", "1=L 2=R 3=L"},
	{"JSON records", genes, `[{"gene": "ABC1", "class": "x"}, {"class": "y", "gene": "GHI3"}]`, "x", "ABC1=x GHI3=y"},
	{"true unasked", genes, "ABC1,True\nDEF2,False\n", "", "ABC1=true DEF2=False"},
	{"initials", numbers, "1,T\n2,Y\n3,N\n", "T", "1=T 2=Y 3=N"},
	{"header behind a mark", numbers, "#node,age,side\n1,30,L\n2,41,R\n", "L", "1=L 2=R"},
	{"another name, which some lack", `{"nodes": [{"id": 1, "sym": "p"}, {"id": 2}, {"id": 3, "sym": "q"}, {"id": 4, "sym": "r"}]}`, "p\nr\n", "", "p= r="},

	{"true and false", numbers, "1,true\n1,0\n", "true", "error: two labels"},
	{"no such set", genes, "ONE\tna\tABC1\tDEF2\nTWO\tna\tGHI3\n", "ONES", `error: did you mean "ONE"`},
	{"case that settles nothing", "Ned NED\nNED Jon\n", "ned\n", "", `error: the seed "ned" is not in the graph`},
	{"rounded id", numbers, "7.20576E+17\n1\n", "", "error: has been rounded"},
	{"misspelt", people, "Zoë,x\nbop,y\n", "x", `error: the seed "bop" is not in the graph; did you mean "bob"?`},
	{"misspelt first", people, "bop,y\nZoë,x\n", "x", `error: the seed "bop" is not in the graph`},
	{"unknown first", numbers, "nobody,a\n1,a\n2,b\n", "a", `error: the seed "nobody" is not in the graph`},
	{"unknown, with a label like a header", people, "bop,target\nZoë,x\n", "target", `error: the seed "bop" is not in the graph`},
	{"unknown in a list", people, "nobody\nbob\n", "", `error: the seed "nobody"`},
	{"all unknown", people, "p,x\nq,y\n", "x", `error: the seed "p"`},
	{"contradiction", numbers, "1,a\n1,!a\n", "a", "error: two labels"},
	{"not another class", numbers, "1,a\n2,!b\n", "a", "error: other than the target"},
	{"no such target", numbers, "1,a\n2,b\n", "zzz", `error: no seed has the target label "zzz"; choose from a, b`},
	{"no target", numbers, "1,a\n2,b\n", "", "error: `target`, choose from a, b"},
	{"only a header", numbers, "vertex,label\n", "a", "error: no seeds"},
}

func TestReadSeeds(t *testing.T) {
	for _, c := range seedCases {
		for form, text := range savedForms(c.text) {
			t.Run(c.name+"/"+form, func(t *testing.T) {
				n := mustRead(t, c.graph, Options{})
				seeds, err := n.ReadSeeds(save(t, text), c.target)
				var got []string
				for _, s := range seeds {
					mark := "="
					if s.NotTarget {
						mark = "!"
					}
					got = append(got, n.Names[s.Vertex]+mark+s.Label)
				}
				compare(t, got, err, c.want)
			})
		}
	}
}

func TestCutOffSheet(t *testing.T) {
	for _, text := range []string{"id,label\n1,a\n2,b\n3", "1,a\n2,b\n3"} {
		_, err := mustRead(t, numbers, Options{}).ReadLabels(save(t, text), LabelOptions{})
		wantError(t, err, "cut off")
		_, err = mustRead(t, numbers, Options{}).ReadSeeds(save(t, text), "a")
		wantError(t, err, fmt.Sprintf("line %d: the last row", strings.Count(text, "\n")+1))
	}
}

func TestAttribute(t *testing.T) {
	const (
		defaults = `<graphml><key id="d0" for="node" attr.name="role"><default>NA</default></key><graph>
			<node id="a"/><node id="b"><data key="d0">S</data></node><node id="c"/></graph></graphml>`
		two = `graph [ node [ id 1 p 1 q "x" ] node [ id 2 p 2 q "y" ] node [ id 3 p 1 ] ]`
	)
	for _, c := range []struct{ graph, name, want string }{
		{defaults, "", "NA S NA"},
		{defaults, "ROLE", "NA S NA"},
		{"*Vertices 3\n*Edges\n*Partition side\n*Vertices 3\n1\n2\n1\n", "", "1 2 1"},
		{two, "q", "x y "},
		{two, "", "error: choose from p, q"},
		{two, "r", `error: no vertex attribute "r"`},
		{numbers, "", "error: `labels`"},
	} {
		got, err := mustRead(t, c.graph, Options{}).Attribute(c.name)
		compare(t, got, err, c.want)
	}
}

func mustList(t testing.TB, text string) *List {
	t.Helper()
	l, err := ReadList(save(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestAbsentSeedsAreLeftOutWithAWarning(t *testing.T) {
	for _, c := range []struct{ graph, text, want, note string }{
		{genes, "XYZ9,x\nABC1,x\nABD1,y\nGHI3,y\n", "ABC1 GHI3", `the graph lacks 2 of the 4 listed vertices, so these are left out: "XYZ9", "ABD1";`},
		{genes, "ABC1\nA\nB\nC\nD\nE\nF\n", "ABC1", `the graph lacks 6 of the 7 listed vertices, so these are left out: "A", "B", "C", "D", "E", ...`},
		{genes, "ABC1\nDEG2\n", "ABC1", `"DEG2" (did you mean "DEF2"?)`},
		{"10001 10002\n", "10001\n10003\n", "10001", `left out: "10003";`},
		{"ENSG00000000001 ENSG00000000002\n", "ENSG00000000001\nENSG00000000003\n", "ENSG00000000001", `left out: "ENSG00000000003";`},
		{genes, "XYZ9,x\nGHI3,y\n", "error: no seed of the target is left", ""},
	} {
		n := mustRead(t, c.graph, Options{})
		seeds, _, err := n.Seeds(mustList(t, c.text), SeedOptions{Target: "x"})
		var got []string
		for _, s := range seeds {
			got = append(got, n.Names[s.Vertex])
		}
		compare(t, got, err, c.want)
		wantNote(t, n, c.note)
	}
}

func TestNearTwinsAreWarnedOf(t *testing.T) {
	wantNote(t, mustRead(t, "Ned Jon\nNED Jon\n", Options{}), `warning: g: "Ned" and "NED" differ only in case`)
	for _, twin := range []string{"Left", "left.", "ｌｅｆｔ"} {
		n := mustRead(t, numbers, Options{})
		if _, err := n.ReadSeeds(save(t, "1,left\n2,"+twin+"\n"), "left"); err != nil {
			t.Fatal(err)
		}
		wantNote(t, n, "differ only in case, width or a last dot")
	}
}
