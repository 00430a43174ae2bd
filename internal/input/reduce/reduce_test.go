package reduce

import (
	"maps"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func newEntries(order int, rules Rules) *Entries {
	var l layout.Layout
	l.Weight.Index, l.Layer.Index, l.Relation.Index = 2, layout.None, layout.None
	rules.MaxOrder = order
	e := New(&rowio.File{Name: "g"}, l, rules)
	e.Names = make([]string, order)
	return e
}

func build(t *testing.T, e *Entries) Result {
	t.Helper()
	parts, err := e.Split()
	if err != nil {
		t.Fatal(err)
	}
	r, err := Build(e.File, parts, len(e.Names))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestArcsAgreeWithAMap(t *testing.T) {
	const order = 12
	for _, repeats := range []string{"sum", "max"} {
		rng := rand.New(rand.NewPCG(1, 1))
		e, want := newEntries(order, Rules{Directed: true, Repeats: repeats}), map[[2]int32]float32{}
		for line := range 300 {
			u, v, weight := rng.IntN(order), rng.IntN(order), rng.IntN(5)
			e.Add(line, u, v, []byte(strconv.Itoa(weight)))
			switch pair := [2]int32{int32(u), int32(v)}; {
			case u == v || weight == 0:
			case repeats == "sum":
				want[pair] += float32(weight)
			default:
				want[pair] = max(want[pair], float32(weight))
			}
		}
		got := map[[2]int32]float32{}
		for arc := range build(t, e).Arcs.All {
			got[[2]int32{arc.From, arc.To}] = arc.Weight
		}
		if !maps.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", repeats, got, want)
		}
	}
}

func TestNamesAreNumberedByFirstMention(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	in, numbers, want := newInterner(), map[string]int32{}, []int32{}
	for range 5000 {
		var ends [2][]byte
		for i := range ends {
			name := strconv.Itoa(rng.IntN(200)) + "abcdefghijklmnopqrst"[:rng.IntN(20)]
			if _, ok := numbers[name]; !ok {
				numbers[name] = int32(len(numbers))
			}
			ends[i], want = []byte(name), append(want, numbers[name])
		}
		in.add(ends[0], ends[1])
	}
	for v, name := range in.strings() {
		if numbers[name] != int32(v) {
			t.Fatalf("%q is vertex %d, want %d", name, v, numbers[name])
		}
	}
	for i, edge := range in.edges {
		if edge.U != want[2*i] || edge.V != want[2*i+1] {
			t.Fatalf("entry %d is %v, want %v", i, edge, want[2*i:2*i+2])
		}
	}
}
