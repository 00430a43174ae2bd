package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/infer/match"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study/datasets"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Matching says where two graphs are, or one graph and its sides, and which pairs are known.
type Matching struct {
	Graph
	Other []string `toml:"other" path:"true" list:"true" help:"match with the graph in FILE, which is read in the same way; repeat it for layers"`
	Sides string   `toml:"sides" path:"true" help:"match the two sides of the graph, which FILE gives as rows of vertex,side"`
	graphio.LabelOptions
	Pairs string `toml:"pairs" path:"true" help:"read the pairs that are known from FILE, as rows of vertex,match"`
	Evidence
	OtherAttributes string `toml:"other_attributes" path:"true" help:"use the attributes in FILE for the other graph"`
}

// TwoGraphs is what a [Matching] describes. The two networks are the same if it has sides.
type TwoGraphs struct {
	Networks [2]*graphio.Network
	// Vertices are those of each network that are to be matched, and Pairs are by the networks' numbers too.
	Vertices [2][]int
	Pairs    [][2]int
	// Candidates is nil if a counterpart is wanted for every vertex of the first.
	Candidates []int
}

// Read reads the files, and tells log what was read and guessed.
func (m Matching) Read(log io.Writer) (t *TwoGraphs, err error) {
	m.Layers, m.Other = slices.Clone(m.Layers), slices.Clone(m.Other) // locate changes them
	switch err = locate(&m); {
	case err != nil:
		return nil, err
	case (m.Other == nil) == (m.Sides == ""):
		return nil, errors.New("give one of `other` and `sides`")
	case m.Sides != "" && m.OtherAttributes != "", m.Sides == "" && (m.Attributes == "") != (m.OtherAttributes == ""):
		return nil, errors.New("give `attributes` alone with `sides`, and together with `other_attributes` for two graphs")
	case m.Sides != "":
		t, err = m.readSides(log)
	default:
		t, err = m.readBoth()
	}
	if err != nil {
		return nil, err
	}
	if m.Pairs != "" {
		if t.Pairs, err = t.readPairs(m.Pairs); err != nil {
			return nil, err
		}
	}
	if t.Candidates, err = m.readCandidates(t.Networks[0]); err != nil {
		return nil, err
	}
	for _, n := range slices.Compact(slices.Clone(t.Networks[:])) {
		message.Tell(log, n.SummaryMessage())
		message.Tell(log, n.Messages()...)
	}
	return t, nil
}

func (m Matching) readBoth() (t *TwoGraphs, err error) {
	t = new(TwoGraphs)
	if t.Networks[0], _, err = m.open(m.read); err != nil {
		return nil, err
	}
	m.Path, m.Layers, m.NameTable, m.Attributes = "", m.Other, "", m.OtherAttributes
	if t.Networks[1], _, err = m.open(m.read); err != nil {
		return nil, err
	}
	for side, n := range t.Networks {
		t.Vertices[side] = rowio.Columns(len(n.Names))
	}
	return t, nil
}

func (m Matching) readSides(log io.Writer) (_ *TwoGraphs, err error) {
	if m.Known, err = graphio.ReadList(m.Sides); err != nil {
		return nil, err
	}
	var labels []string
	network, _, err := m.open(func(n *graphio.Network) (err error) {
		if labels, err = n.Labels(m.Known, m.LabelOptions); err != nil {
			return err
		}
		return m.read(n)
	})
	if err != nil {
		return nil, err
	}
	t, err := divide(network, labels, log)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", rowio.SplitPath(m.Sides).Name(), err)
	}
	return t, nil
}

// divide takes the two largest classes as the sides, in alphabetical order.
func divide(network *graphio.Network, labels []string, log io.Writer) (*TwoGraphs, error) {
	members := map[string][]int{}
	for v, label := range labels {
		if label != "" {
			members[label] = append(members[label], v)
		}
	}
	sides := slices.SortedFunc(maps.Keys(members), func(a, b string) int { return cmp.Or(len(members[b])-len(members[a]), cmp.Compare(a, b)) })
	if len(sides) < 2 || len(sides) > 2 && 2*len(members[sides[2]]) > len(members[sides[1]]) {
		return nil, fmt.Errorf("two sides are needed, but the labels are %s; give rows of vertex,side, or check `label_column`", words.List(rowio.Map(sides, rowio.Show), 5))
	}
	slices.Sort(sides[:2])
	t := &TwoGraphs{Networks: [2]*graphio.Network{network, network}, Vertices: [2][]int{members[sides[0]], members[sides[1]]}}
	message.Tell(log, message.Input.Notef("the %d vertices of the side %s are matched with the %d of %s", len(t.Vertices[0]), rowio.Show(sides[0]), len(t.Vertices[1]), rowio.Show(sides[1])))
	if rest := len(network.Names) - len(t.Vertices[0]) - len(t.Vertices[1]); rest > 0 {
		message.Tell(log, message.Input.Warnf("%s on neither side, and left out", words.Plural(rest, "vertex is", "vertices are")))
	}
	return t, nil
}

// readPairs turns a pair of two sides so that it starts on the first.
func (t *TwoGraphs) readPairs(path string) ([][2]int, error) {
	pairs, err := t.Networks[0].ReadPairs(path, t.Networks[1])
	has := func(side, v int) bool { _, ok := slices.BinarySearch(t.Vertices[side], v); return ok }
	for i, pair := range pairs {
		switch {
		case has(0, pair[0]) && has(1, pair[1]):
		case has(0, pair[1]) && has(1, pair[0]):
			pairs[i] = [2]int{pair[1], pair[0]}
		default:
			names := t.Networks[0].Names
			return nil, fmt.Errorf("%s: %s and %s are not on opposite sides; correct the pair or `sides`", rowio.SplitPath(path).Name(), rowio.Show(names[pair[0]]), rowio.Show(names[pair[1]]))
		}
	}
	return pairs, err
}

// ReadPairedDataset returns the sides of a data set, with all their true pairs.
func ReadPairedDataset(ctx context.Context, name string, log io.Writer) (*TwoGraphs, error) {
	c, pairs, err := datasets.LoadPairs(ctx, name, log)
	if err != nil {
		return nil, err
	}
	t, err := divide(c.Network, c.Labels, io.Discard)
	if err != nil {
		return nil, err
	}
	second := map[string]int{}
	for _, v := range t.Vertices[1] {
		second[pairs[v]] = v
	}
	for _, v := range t.Vertices[0] {
		if w, ok := second[pairs[v]]; ok {
			t.Pairs = append(t.Pairs, [2]int{v, w})
		}
	}
	return t, nil
}

// Problem returns that of matching the graphs, with all the Pairs known, and the vertex behind each of its numbers.
//
// The vertices are put in the order of a hash of the seed, their side and their name. So the order of the rows
// changes nothing, and a name that both graphs have says nothing.
func (t *TwoGraphs) Problem(seed uint64) (p *match.Problem, vertices [2][]int, err error) {
	var sides [2]match.Side
	var numbers [2][]int
	for side, n := range t.Networks {
		keys := make([]uint64, len(n.Names))
		for _, v := range t.Vertices[side] {
			keys[v] = stream.New(seed, "order", strconv.Itoa(side), n.Names[v]).Uint64()
		}
		vertices[side] = slices.SortedFunc(slices.Values(t.Vertices[side]), func(u, v int) int { return cmp.Compare(keys[u], keys[v]) })
		numbers[side] = make([]int, len(n.Names))
		for i, v := range vertices[side] {
			numbers[side][v] = i
		}
		sides[side] = (match.Side{Layers: n.Layers, Attributes: n.Attributes, Vertices: vertices[side]})
		if n.Layers == nil {
			sides[side].Layers = []graph.Layer{{Graph: n.Graph, Arcs: n.Arcs}}
		}
	}
	if t.Networks[0] == t.Networks[1] {
		p = match.Within(sides[0], vertices[1])
	} else if p, err = match.Between(sides[0], sides[1]); err != nil {
		return nil, vertices, err
	}
	for _, pair := range t.Pairs {
		p.Known = append(p.Known, match.Pair{A: numbers[0][pair[0]], B: numbers[1][pair[1]]})
	}
	slices.SortFunc(p.Known, func(x, y match.Pair) int { return x.A - y.A })
	return p, vertices, nil
}

// Digest changes with the graphs, their sides and their pairs, wherever the files lie.
func (t *TwoGraphs) Digest() string {
	text := fmt.Append(nil, t.Vertices, t.Pairs)
	for _, n := range t.Networks {
		text = fmt.Appendln(text, digest(n, n.Names), evidenceDigest(n), layersDigest(n.Layers))
	}
	return shortSum(text)
}
