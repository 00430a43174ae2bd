package graphio

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// column is one of a generated table.
type column struct {
	header string
	cells  []string
}

// vertexStyles spell the vertex with a number.
var vertexStyles = []func(v int) string{
	func(v int) string { return fmt.Sprint(v) },
	func(v int) string { return fmt.Sprint(1000 + 37*v) },
	func(v int) string { return fmt.Sprint(720575940600000000 + 7919*v) },
	func(v int) string { return fmt.Sprintf("ACC%04d", v) },
	func(v int) string { return fmt.Sprintf("%c%cn%c", 'A'+v%26, "aeiou"[v/26%5], 'a'+v/130) },
}

var endHeaders = [][2]string{
	{"source", "target"}, {"from", "to"}, {"gene1", "gene2"}, {"nameOrig", "nameDest"}, {"row", "column"},
	{"von", "nach"}, {"buyer", "seller"}, {"account", "account"}, {"pre_id", "post_id"},
}

// irrelevant are the kinds of columns that come with edges, each with its own headers.
var irrelevant = []struct {
	headers []string
	cell    func(rng *rand.Rand, row int) any
}{
	{[]string{"", "id", "n"}, func(_ *rand.Rand, row int) any { return row }},
	{[]string{"txn", "transfer_id"}, func(rng *rand.Rand, row int) any { return 50000 + 9*row + rng.IntN(9) }},
	{[]string{"hash", "ref"}, func(rng *rand.Rand, _ int) any { return fmt.Sprintf("x%x", rng.Uint64()) }},
	{[]string{"cor", "r"}, func(rng *rand.Rand, _ int) any { return fmt.Sprintf("%.2f", 0.3+0.6*rng.Float64()) }},
	{[]string{"amount", "usd"}, func(rng *rand.Rand, _ int) any { return fmt.Sprintf("$%.2f", 1+900*rng.Float64()) }},
	{[]string{"date", "when"}, func(rng *rand.Rand, _ int) any { return fmt.Sprintf("2024-03-%02d", 1+rng.IntN(28)) }},
	{[]string{"timestamp", "at"}, func(rng *rand.Rand, _ int) any { return 1700000000 + rng.IntN(1e7) }},
	{[]string{"year"}, func(rng *rand.Rand, _ int) any { return 2015 + rng.IntN(8) }},
	{[]string{"calls", "step"}, func(rng *rand.Rand, _ int) any { return 1 + rng.IntN(6) }},
	{[]string{"checked"}, func(rng *rand.Rand, _ int) any { return rng.IntN(2) == 0 }},
	{[]string{"channel", "db"}, func(rng *rand.Rand, _ int) any { return []string{"web", "card", "cash"}[rng.IntN(3)] }},
	{[]string{"species"}, func(*rand.Rand, int) any { return 9606 }},
}

// misleading are headers that any irrelevant column may get in place of its own.
var misleading = []string{"source", "target", "from", "to", "node1", "node2", "id", "name", "x", "V1"}

func pick[T any](rng *rand.Rand, choices []T) T { return choices[rng.IntN(len(choices))] }

// drawEdges returns the ends of a random graph, a tree or a bipartite graph.
// Without a header, nothing tells one side of a bipartite graph from a column of years,
// and nothing ever tells children numbered 1 to n from a count of the rows. Those are not drawn.
func drawEdges(rng *rand.Rand, headed bool) (from, to []string) {
	order := 10 + rng.IntN(1+rng.IntN(400))
	if !headed {
		order += 10 // nor a very small graph from two columns of years
	}
	spell := pick(rng, vertexStyles)
	kind := pick(rng, []string{"random", "random", "tree", "bipartite"})
	if !headed || kind == "tree" && spell(1) == "1" {
		kind = "random"
	}
	var edges [][2]int
	for i := range 4 * order {
		u, v := rng.IntN(order), rng.IntN(order)
		switch {
		case kind == "tree" && i < order:
			edges = append(edges, [2]int{i + 1, rng.IntN(i + 1)})
		case kind == "bipartite":
			edges = append(edges, [2]int{u, order + v})
		case kind == "random":
			edges = append(edges, [2]int{u, v})
		}
	}
	if rng.IntN(2) == 0 {
		slices.SortStableFunc(edges, func(a, b [2]int) int { return a[0] - b[0] })
	}
	for _, e := range edges {
		from = append(from, spell(e[0]))
		to = append(to, spell(e[1]))
	}
	return from, to
}

func drawIrrelevant(rng *rand.Rand, rows int) column {
	kind := pick(rng, irrelevant)
	c := column{header: pick(rng, kind.headers)}
	if rng.IntN(4) == 0 {
		c.header = pick(rng, misleading)
	}
	for row := range rows {
		c.cells = append(c.cells, fmt.Sprint(kind.cell(rng, row)))
	}
	return c
}

func writeColumns(columns []column, headed bool) string {
	var text strings.Builder
	for row := -1; row < len(columns[0].cells); row++ {
		var cells []string
		for _, c := range columns {
			if row >= 0 {
				cells = append(cells, c.cells[row])
			} else if headed {
				cells = append(cells, c.header)
			}
		}
		fmt.Fprintln(&text, strings.Join(cells, ","))
	}
	return text.String()
}

var tables = flag.Int("tables", 100, "how many tables with irrelevant columns to draw")

// However irrelevant columns are added, named and ordered, the graph is the same or is refused.
func TestIrrelevantColumnsNeverChangeTheGraph(t *testing.T) {
	refused := 0
	for seed := range *tables {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		headed := rng.IntN(4) > 0
		from, to := drawEdges(rng, headed)
		headers := pick(rng, endHeaders)
		columns := []column{{headers[0], from}, {headers[1], to}}
		want := mustRead(t, writeColumns(columns, false), Options{Format: "edgelist", Header: "no"})

		for range 1 + rng.IntN(5) {
			columns = append(columns, drawIrrelevant(rng, len(from)))
		}
		rng.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
		var opt Options
		if rng.IntN(4) > 0 {
			var seeds []string
			for _, v := range rng.Perm(len(want.Names))[:5] {
				seeds = append(seeds, want.Names[v])
			}
			opt.Known = mustList(t, strings.Join(seeds, "\n"))
		}
		text := writeColumns(columns, headed)
		got, err := Read(strings.NewReader(text), "g", opt)
		if err != nil {
			refused++
		} else if sketch(got) != sketch(want) {
			t.Errorf("table %d gives %s, want %s:\n%.300s\n%s", seed, got.Summary(), want.Summary(), text, got.Notes())
		}
	}
	t.Logf("%d of %d tables were refused", refused, *tables)
	if refused > *tables/10 {
		t.Error("too many were refused")
	}
}

// A few hubs with many leaves look like a column of categories beside the id of a row.
func TestHubsWithLeavesKeepTheirColumnsAndWeights(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, header := range []string{"", "bait,prey,count\n", "drug,disease,weight\n"} {
		var text strings.Builder
		for leaf := range 300 {
			fmt.Fprintf(&text, "hub%d,leaf%d,%d\n", rng.IntN(3), leaf, 1+rng.IntN(200))
		}
		n := mustRead(t, header+text.String(), Options{Known: mustList(t, "leaf3\nleaf7\n")})
		if n.Graph.Order() != 303 || n.Graph.Size() != 300 || !n.isWeighted() {
			t.Errorf("under the header %q, got %s", header, n.Summary())
		}
	}
}

// In a star or a tiny tree, a further column has more values than the hubs, or shares names by chance.
func TestFurtherColumnsDoNotOverruleStarsOrTinyTrees(t *testing.T) {
	star := func(header string, further func(leaf int) any) string {
		var text strings.Builder
		for leaf := 3; leaf < 100; leaf++ {
			fmt.Fprintf(&text, "%d,%d,%v\n", 1000+leaf%3, 1000+leaf, further(leaf))
		}
		return header + text.String()
	}
	for _, c := range []struct {
		name, text, seeds string
		order             int
	}{
		{"more values than hubs", star("Author,Paper,venue\n", func(leaf int) any { return fmt.Sprint("word", leaf%60) }), "1005\n1009\n", 100},
		{"remarks", "person,club,note\nann,chess,new\nann,golf,paid\nbob,chess,late\nbob,polo,left\ncy,golf,ill\ncy,polo,away\ndee,golf,paid\n", "ann\n", 7},
		{"a constant", star("Author,Paper,one\n", func(int) any { return 1 }), "1000\n1001\n1009\n", 100},
		{"a tiny star", "Author,Paper,rating\n0,1,5\n0,2,3\n0,3,3\n0,4,2\n0,5,1\n", "1\n0\n4\n", 6},
		{"a tiny tree", "a,b,rating\n1,2,3\n2,3,4\n2,6,5\n3,4,2\n3,5,3\n", "5\n3\n2\n", 6},
	} {
		t.Run(c.name, func(t *testing.T) {
			n := mustRead(t, c.text, Options{Known: mustList(t, c.seeds)})
			if n.Graph.Order() != c.order || n.Graph.Size() != strings.Count(c.text, "\n")-1 {
				t.Errorf("got %s, want %d vertices and an edge for each row", n.Summary(), c.order)
			}
		})
	}
}
