package vertices

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func newSet() *Set {
	return &Set{File: new(rowio.File), Names: []string{"ann", "bo li", "cy", "dee", "eve"}}
}

func listOf(t *testing.T, text string) *layout.List {
	t.Helper()
	path := filepath.Join(t.TempDir(), "list")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	l, err := layout.ReadList(path)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// readers return the vertices that each use finds in a table.
var readers = map[layout.Use]func(*Set, *layout.List) ([]int, error){
	layout.Seeds: func(n *Set, l *layout.List) ([]int, error) {
		seeds, _, err := n.ReadSeeds(l, "yes", true, Options{})
		return rowio.Map(seeds, func(s Seed) int { return s.Vertex }), err
	},
	layout.Labels: func(n *Set, l *layout.List) ([]int, error) {
		labels, err := n.ReadLabels(l, Options{})
		return rowio.Filter(rowio.Columns(len(labels)), func(v int) bool { return labels[v] != "" }), err
	},
	layout.Checked: func(n *Set, l *layout.List) ([]int, error) {
		checks, err := n.ReadChecks(l, true)
		return rowio.Map(checks, func(c Check) int { return c.Vertex }), err
	},
	layout.Candidates: (*Set).ReadCandidates,
}

func TestEveryUseReadsEveryFormOfATable(t *testing.T) {
	for _, text := range []string{
		"ann,yes\nbo li,no\ndee,yes\n",
		"\ufeffMy list of May\r\nlabel;vertex\r\nyes; ann\r\nno;\"bo li\"\r\n\r\nyes;dee",
		"\"\",\"vertex\",\"label\"\n\"1\",\"ann\",\"yes\"\n\"2\",\"bo li\",\"no\"\n\"3\",\"dee\",\"yes\"\n",
		`[{"vertex": "ann", "label": "yes"}, {"label": "no", "vertex": "bo li"}, {"vertex": "dee", "label": "yes"}]`,
	} {
		for use, read := range readers {
			if got, err := read(newSet(), listOf(t, text)); err != nil || !slices.Equal(got, []int{0, 1, 3}) {
				t.Errorf("%s from %q: got %v and the error %v", use, text, got, err)
			}
		}
	}
}

func TestEveryUseRefusesARowThatIsTooLong(t *testing.T) {
	for use, read := range readers {
		if _, err := read(newSet(), listOf(t, "vertex,label\nann,yes\nbo,li,no\ndee,yes\n")); err == nil || !strings.Contains(err.Error(), "line 3") {
			t.Errorf("%s: got the error %v", use, err)
		}
	}
}

func TestLabelsAddAnIsolatedVertexAndSeedsDoNot(t *testing.T) {
	l, n := listOf(t, "ann,x\ncy,y\ndee,x\nzed,y\n"), newSet()
	if _, _, err := n.ReadSeeds(l, "x", false, Options{}); err != nil || len(n.Names) != 5 {
		t.Errorf("the seeds left the names %q, and the error %v", n.Names, err)
	}
	if _, err := n.ReadLabels(l, Options{}); err != nil || !slices.Equal(n.Names[5:], []string{"zed"}) {
		t.Errorf("the labels left the names %q, and the error %v", n.Names, err)
	}
}

func TestTimestampsKeepTheirDifferences(t *testing.T) {
	text := "vertex,time\n"
	for v, name := range newSet().Names {
		text += fmt.Sprintf("%s,%d\n", name, 1_700_000_001+3*v)
	}
	rows, err := listOf(t, text).Split(newSet().directory())
	if err != nil {
		t.Fatal(err)
	}
	a, err := newSet().ReadAttributes(rows, nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, values := a.Of(4); !slices.Equal(values, []float32{12}) || a.Columns()[0] != (graph.Column{Name: "time minus 1700000001"}) {
		t.Errorf("got %v in the columns %v", values, a.Columns())
	}
}
