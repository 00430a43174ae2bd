package formats

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// entriesOf reads a text in a stated layout, which change may alter. It returns the entries with their ends counted from 0.
func entriesOf(t *testing.T, text string, stated layout.Stated, change func(*layout.Layout)) (string, error) {
	t.Helper()
	in, err := rowio.NewInput(strings.NewReader(text), "g", rowio.Sheet{})
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	l, table, err := layout.Graph(in, stated, nil)
	if err != nil {
		return "", err
	} else if change != nil {
		change(&l)
	}
	entries, _, err := Read(in, table, l, reduce.Rules{MaxOrder: 100, Excuse: stated.Excuse})
	return fmt.Sprint(rowio.Filter(entries.Edges, func(e graph.Edge) bool { return e.V >= 0 })), err
}

// paths has the entries 0-1 and 1-2 in each format, and then a text that the format must refuse.
var paths = map[string][2]string{
	"edgelist":  {"a,b\nb,c\n", "a,b\nb,c\nc,d,e\n"},
	"konect":    {"% asym unweighted\n1 2\n2 3\n", "% asym unweighted\n1 2\n2 3\n3"},
	"edgeindex": {"a b\nb c\n", "0 1 2\n1 2\n"},
	"neo4j":     {"_id,_labels,_start,_end,_type\n0,:P,,,\n1,:P,,,\n2,:P,,,\n,,0,1,K\n,,1,2,K\n", "_id,_labels,_start,_end,_type\n0,:P,,,\n,,0,7,K\n"},
	"sif":       {"a pp b\nb pp c\n", "a pp b\nb pp\n"},
	"adjlist":   {"a b\nb c\nc\n", "a \"b\n"},
	"matrix":    {"0 1 0\n0 0 1\n0 0 0\n", "0 1 0\n0 0\n0 0 0\n"},
	"mtx":       {"%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n"},
	"gml":       {"graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]", "graph [ node [ id 1 ]"},
	"pajek":     {"*Vertices 3\n*Arcs\n1 2\n2 3\n", "*Vertices 3\n*Arcs\n1 4\n"},
	"lgl":       {"# a\nb\n# b\nc\n", "b\n# a\n"},
	"mitab":     {"x:a\tx:b" + strings.Repeat("\t-", 13) + "\nx:b\tx:c" + strings.Repeat("\t-", 13) + "\n", "x:a\n"},
	"json":      {`{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 1, "target": 2}, {"source": 2, "target": 3}]}`, `{"nodes": [{"id": 1}`},
	"graphml": {
		`<graphml><graph><node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"/><edge source="b" target="c"/></graph></graphml>`,
		`<graphml><graph><node id="a"/>`,
	},
	"gexf": {
		`<gexf><graph><nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges><edge source="a" target="b"/><edge source="b" target="c"/></edges></graph></gexf>`,
		`<gexf><graph><nodes><node id="a"/>`,
	},
}

func TestEachFormatGivesItsEntriesOrAnError(t *testing.T) {
	// The format arrays has several files, and is tested with graphio.
	for _, name := range slices.DeleteFunc(layout.Names(), func(name string) bool { return name == "arrays" }) {
		t.Run(name, func(t *testing.T) {
			if got, err := entriesOf(t, paths[name][0], layout.Stated{Format: name}, nil); err != nil || got != "[{0 1} {1 2}]" {
				t.Errorf("got %s and the error %v", got, err)
			}
			if got, err := entriesOf(t, paths[name][1], layout.Stated{Format: name}, nil); err == nil {
				t.Errorf("got %s from a faulty file", got)
			}
		})
	}
}

func TestReaderObeysTheLayoutAgainstTheHeader(t *testing.T) {
	got, err := entriesOf(t, "source,target,note\na,b,x\nb,c,x\n", layout.Stated{}, func(l *layout.Layout) { l.To = 2 })
	if want := "[{0 1} {2 1}]"; err != nil || got != want {
		t.Errorf("got %s and the error %v, want %s", got, err, want)
	}
}
