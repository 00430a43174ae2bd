package graphio

import (
	"fmt"
	"strings"
	"testing"
)

func TestALastRowOfTotalsIsNoEdgeInAFileOfAnyLength(t *testing.T) {
	for _, rows := range []int{20, 3000} {
		for _, c := range []struct{ row, last string }{{"%d,%d,2\n", "Total,7,6000\n"}, {"v%d,v%d,2\n", "Total,,6000\n"}} {
			text := "from,to,weight\n"
			for i := range rows {
				text += fmt.Sprintf(c.row, i, i+1)
			}
			_, err := Read(strings.NewReader(text+c.last), "g", Options{})
			wantError(t, err, fmt.Sprintf(`line %d: "Total" looks like the sums`, rows+2))
			mustRead(t, text+c.last+fmt.Sprintf(c.row, 0, 2), Options{})
		}
	}
}

func hasNote(n *Network, part string) bool {
	return strings.Contains(strings.Join(n.Notes(), "\n"), part)
}

func TestATableThatIsNumberedFromElsewhereGetsAWarning(t *testing.T) {
	for _, c := range []struct {
		graph, table string
		warns        bool
	}{
		{numbers, "0,a\n1,a\n2,b\n3,b\n", true},
		{"0 1\n1 2\n2 3\n", "1,a\n2,a\n3,b\n4,b\n", true},
		{numbers, "0,a\n1,a\n2,b\n3,b\n4,a\n", false}, // vertex 0 is isolated
		{numbers, "1,a\n2,b\n3,b\n4,a\n5,a\n", false},
		{numbers, "1,a\n2,b\n3,b\n", false},
	} {
		labelled, attributed := mustRead(t, c.graph, Options{}), mustRead(t, c.graph, Options{})
		path := save(t, "vertex,kind\n"+c.table)
		if _, err := labelled.ReadLabels(path, LabelOptions{}); err != nil {
			t.Fatal(err)
		}
		if err := attributed.ReadAttributes(path, nil); err != nil {
			t.Fatal(err)
		}
		for _, n := range []*Network{labelled, attributed} {
			if hasNote(n, "wrong vertex") != c.warns {
				t.Errorf("%q on %q has the notes %q", c.table, c.graph, n.Notes())
			}
		}
	}
}

func TestALabelThatRulesOutAnotherClassGetsAWarning(t *testing.T) {
	for seeds, warns := range map[string]bool{"1,a\n2,b\n3,not b\n": true, "1,a\n2,b\n3,not a\n": false, "1,a\n2,not human\n": false} {
		n := mustRead(t, numbers, Options{})
		if _, err := n.ReadSeeds(save(t, seeds), "a"); err != nil || hasNote(n, "only rules out") != warns {
			t.Errorf("%q has the notes %q and the error %v", seeds, n.Notes(), err)
		}
	}
}

func TestAQuotedNAIsACategory(t *testing.T) {
	n := mustRead(t, numbers, Options{})
	if err := n.ReadAttributes(save(t, "vertex,country\n1,\"NA\"\n2,NA\n3,US\n4,US\n"), nil); err != nil || !hasNote(n, "country (2)") {
		t.Errorf("the notes are %q, and the error is %v", n.Notes(), err)
	}
}

func TestCategoriesThatDifferOnlyInCaseGetAWarning(t *testing.T) {
	for last, warns := range map[string]bool{"us": true, "US.": true, "US": false} {
		n := mustRead(t, numbers, Options{})
		err := n.ReadAttributes(save(t, "vertex,country\n1,DE\n2,DE\n3,US\n4,"+last+"\n"), nil)
		if err != nil || hasNote(n, "two categories") != warns {
			t.Errorf("%q has the notes %q and the error %v", last, n.Notes(), err)
		}
	}
}
