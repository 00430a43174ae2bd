package graphio

import (
	"fmt"
	"strings"
	"testing"
)

func TestSeedsMayUseOtherNames(t *testing.T) {
	const (
		proteins = "P1 P2\nP2 P3\nP3 P4\n"
		table    = "#protein\tpreferred_name\tsynonyms\tsize\nP1\tABC\tX1|X2\t10\nP2\tDEF\tABC\t20\nP3\tDEF\tY\t30\nP9\tZ\t-\t40\n"
	)
	for _, c := range []struct{ graph, names, seeds, shown, want, note string }{
		{proteins, table, "X2\ny\nP4\n", "ABC DEF DEF ", "P1 P3 P4", `the name "DEF" fits several vertices, "P2", "P3"`},
		{proteins, table, "ABC\n", "ABC DEF DEF ", "P1", "whose first name it is"},
		{proteins, table, "DEF\nY\n", "ABC DEF DEF ", "P3", "and is left out"},
		{proteins, table, "DEF\n", "ABC DEF DEF ", "error: fits several vertices", ""},
		{proteins, "ABC,P1\nOLD,P1\nDEF,P2\n", "OLD\n", "ABC DEF  ", "P1", "2 of the 4 vertices"},
		{matrix, "ann\nbob\ncy\ndee\n", "cy\n", "ann bob cy dee", "3", "in the order of the graph file"},
	} {
		n := mustRead(t, c.graph, Options{})
		shown, err := n.ReadNames(save(t, c.names))
		compare(t, shown, err, c.shown)
		seeds, _, err := n.Seeds(mustList(t, c.seeds), SeedOptions{})
		var got []string
		for _, s := range seeds {
			got = append(got, n.Names[s.Vertex])
		}
		compare(t, got, err, c.want)
		wantNote(t, n, c.note)
	}
	_, err := mustRead(t, proteins, Options{}).ReadNames(save(t, "Q1,ABC\nQ2,DEF\n"))
	wantError(t, err, "no column holds the graph's vertex names")
}

func TestAttributesAreTyped(t *testing.T) {
	n := mustRead(t, genes, Options{})
	table := "gene,share,price,seen,level\nABC1,12.5%,\"$1,234.00\",1970-01-03,\\N\nDEF2,50%,$2.00,1970-02-01,2.5\nGHI3,1%,$3.00,1971-01-01,1.5\n"
	if err := n.ReadAttributes(save(t, table), nil); err != nil {
		t.Fatal(err)
	}
	_, values := n.Attributes.Of(0)
	compare(t, []string{fmt.Sprint(values)}, nil, "[0.125 1234 2 NaN]")
}

func TestEmptyColumnsOfAMatrixCostNothing(t *testing.T) {
	n := mustRead(t, matrix, Options{})
	if err := n.ReadAttributes(save(t, market+"coordinate real general\n4 4000000 2\n1 17 1\n2 3999999 2\n"), nil); err != nil {
		t.Fatal(err)
	}
	if columns := n.Attributes.Columns(); len(columns) != 2 || columns[1].Name != "3999999" {
		t.Errorf("got %d columns", len(columns))
	}
}

// Allocations stand in for time, as they do not depend on the machine.
func TestTheCostOfASetDoesNotDependOnTheOthers(t *testing.T) {
	cost := func(sets int) float64 {
		var text strings.Builder
		for i := range sets {
			fmt.Fprintf(&text, "set%d\tna\tABC1\tDEF2\n", i)
		}
		n, list := mustRead(t, genes, Options{}), mustList(t, text.String())
		return testing.AllocsPerRun(5, func() {
			if _, _, err := n.Seeds(list, SeedOptions{Target: "set1"}); err != nil {
				t.Fatal(err)
			}
		})
	}
	if few, many := cost(10), cost(1000); many > 2*few {
		t.Errorf("a set costs %v allocations among 10, and %v among 1000", few, many)
	}
}

func FuzzNames(f *testing.F) {
	f.Add("id,symbol,alias\n1,A,x|y\n2,B,A\n", uint8(1))
	f.Add("a\nb\nc\nd\n", uint8(2))
	f.Fuzz(func(t *testing.T, text string, pick uint8) {
		n := mustRead(t, []string{people, numbers, matrix, renamed}[pick%4], Options{})
		path := save(t, text)
		if shown, err := n.ReadNames(path); err == nil && len(shown) != n.Graph.Order() {
			t.Fatalf("%d names for %s", len(shown), n.Summary())
		}
		seeds, _ := n.ReadSeeds(path, "x")
		for _, s := range seeds {
			if s.Vertex >= n.Graph.Order() {
				t.Fatalf("the seed %v is not in %s", s, n.Summary())
			}
		}
	})
}
