package graphio

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// randomEdgeList names its vertices by prefix and a number.
func randomEdgeList(prefix string, order, size int) []byte {
	rng := rand.New(rand.NewPCG(1, 2))
	var text []byte
	for range size {
		text = fmt.Appendf(text, "%s%d %s%d\n", prefix, rng.IntN(order), prefix, rng.IntN(order))
	}
	return text
}

// The names straddle the length that the interner keeps in a slot, and the
// file is far longer than the sample and a batch.
func TestLongEdgeList(t *testing.T) {
	text := string(randomEdgeList("a_vertex_", 9000, 30000))
	n := mustRead(t, text, Options{})
	var names []string
	position, edges := make(map[string]int), make(map[[2]int]bool)
	for ends := range slices.Chunk(strings.Fields(text), 2) {
		for _, name := range ends {
			if _, ok := position[name]; !ok {
				position[name], names = len(names), append(names, name)
			}
		}
		if u, v := position[ends[0]], position[ends[1]]; u != v {
			edges[[2]int{min(u, v), max(u, v)}] = true
		}
	}
	if !slices.Equal(n.Names, names) || n.Graph.Size() != len(edges) {
		t.Fatalf("%s, want %d vertices in order of appearance and %d edges", n.Summary(), len(names), len(edges))
	}
	for e := range edges {
		if !n.Graph.HasEdge(e[0], e[1]) {
			t.Fatalf("the edge %v is missing", e)
		}
	}
}

// A matrix with more rows than the sample is judged without seeing its end.
func TestLongMatrix(t *testing.T) {
	const order = rowio.SampleLines + 10
	rows := strings.Repeat("0"+strings.Repeat(",0", order-2)+",1\n", order)
	for _, header := range []string{"", strings.Join(vertices.Numbers(1, order), ",") + "\n"} {
		if n := mustRead(t, header+rows, Options{}); n.Graph.Order() != order || n.Graph.Degree(order-1) != order-1 {
			t.Errorf("%s, want a star of %d vertices", n.Summary(), order)
		}
	}
}

func BenchmarkReadEdgeList(b *testing.B) {
	for _, prefix := range []string{"v", "a_much_longer_name_"} {
		for _, size := range []int{1e6, 1e7} {
			b.Run(fmt.Sprintf("names=%s/edges=%d", prefix, size), func(b *testing.B) {
				text := randomEdgeList(prefix, size/10, size)
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Read(bytes.NewReader(text), "g", Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkReadFormats shows that time and memory grow in proportion to the edges.
func BenchmarkReadFormats(b *testing.B) {
	type edge struct{ Source, Target int64 }
	each := func(head, row, tail string) func([]edge) string {
		return func(edges []edge) string {
			text := []byte(head)
			for _, e := range edges {
				text = fmt.Appendf(text, row, e.Source, e.Target)
			}
			return string(text) + tail
		}
	}
	for name, write := range map[string]func([]edge) string{
		"sif":     each("", "v%d pp v%d\n", ""),
		"lgl":     each("", "# v%d\nv%d\n", ""),
		"pairs":   each("id1,id2,name1,name2,weight\n", "%d,%d,v%[1]d,v%[2]d,2\n", ""),
		"mitab":   each("", "a:%d\ta:%d\t-\t-\t-\t-"+mitabRest+"0.5\n", ""),
		"json":    each(`{"links": [`, `{"source": %d, "target": %d},`, `[0, 1]]}`),
		"gexf":    each("<gexf><graph>", `<node id="%[1]d-%[2]d"/><edge source="%[1]d-%[2]d" target="0"/>`, `<node id="0"/></graph></gexf>`),
		"parquet": func(edges []edge) string { return newParquet(b, edges...) },
		"workbook": func(edges []edge) string {
			s := sheet{name: "edges"}
			for _, e := range edges {
				s.rows = append(s.rows, []any{e.Source, e.Target})
			}
			return newWorkbook(b, s)
		},
	} {
		for _, size := range []int64{4e4, 4e5} {
			b.Run(fmt.Sprintf("%s/edges=%d", name, size), func(b *testing.B) {
				edges := make([]edge, size)
				for i := range edges {
					edges[i] = edge{int64(i / 10), int64(i) * 7919 % (size / 10)}
				}
				file := write(edges)
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Read(strings.NewReader(file), "g", Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
