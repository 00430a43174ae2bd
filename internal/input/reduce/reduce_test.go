package reduce

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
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

// describeLog reads a log with layers, loops and missing weights, and returns all that is kept of it.
func describeLog(t *testing.T, rules Rules) (text string, held int) {
	t.Helper()
	rng := rand.New(rand.NewPCG(3, 3))
	e := newEntries(20, rules)
	e.layout.Layer, e.layers = layout.Column{Index: 0, Name: "kind"}, &layerColumn{numbers: map[string]uint16{}}
	for line := range 20000 {
		weight := []string{"0", "NA", "1.5", "-2", "4", "8"}[rng.IntN(6)]
		e.Cells(&rowio.Record{Cells: [][]byte{{"ab"[rng.IntN(2)]}}})
		e.AddNamed(line, []byte{byte('a' + rng.IntN(8))}, []byte{byte('a' + rng.IntN(8))}, []byte(weight))
	}
	e.CloseNames(false)
	held = e.held
	for _, l := range build(t, e).Layers {
		for v := range l.Arcs.Order() {
			heads, weights := l.Arcs.Out(v)
			for i := range heads {
				text += fmt.Sprintf("%d %d %v %.3f\n", v, heads[i], weights[i], l.Arcs.Record(v, i))
			}
		}
	}
	return text + fmt.Sprint(e.Notes), held
}

func TestCompactionBoundsWhatIsHeldAndChangesNothing(t *testing.T) {
	usual := leastHeld
	defer func() { leastHeld = usual }()
	for _, rules := range []Rules{{Directed: true}, {Undirected: true, Repeats: "sum"}, {Threshold: 8}} {
		leastHeld = usual
		want, _ := describeLog(t, rules)
		leastHeld = 100
		if got, held := describeLog(t, rules); got != want || held > 2000 {
			t.Errorf("%+v: %d entries were held, and gave\n%.300s\nwant\n%.300s", rules, held, got, want)
		}
	}
}

func TestRecordsSumUpTheRowsOfAPair(t *testing.T) {
	e := newEntries(3, Rules{Directed: true})
	for line, weight := range []string{"1.5", "4.5", "4.5", "1.5"} {
		e.Add(line, 0, 1, []byte(weight))
	}
	e.Add(4, 1, 2, []byte("7"))
	if got, want := build(t, e).Arcs.Record(0, 0), (graph.Record{Rows: 4, Mean: 3, SD: 1.5, Least: 1.5, Most: 4.5}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAListOfEachEdgeBothWaysIsNoLog(t *testing.T) {
	e := newEntries(3, Rules{})
	for line, ends := range [][2]int{{0, 1}, {1, 0}, {1, 2}, {2, 1}} {
		e.Add(line, ends[0], ends[1], nil)
	}
	if arcs := build(t, e).Arcs; arcs != nil {
		t.Errorf("got the arcs %+v", arcs)
	}
}
