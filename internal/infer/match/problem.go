package match

import (
	"errors"
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/records"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// Pair is a vertex of the first graph and its counterpart in the second.
type Pair struct{ A, B int }

// Problem is all that a method may know. Its vertices are numbered from 0 in each graph.
type Problem struct {
	Orders    [2]int
	Relations []Relation
	// Attributes has a row for each vertex, and the same columns in both graphs. It may have none.
	Attributes [2]dense.Matrix
	Known      []Pair
	// Depth, unless it is 0, is how many candidates each vertex should get at least.
	Depth int
	// Workers bounds the cores in use, 0 being all. It never changes a result.
	Workers int
}

// Relation is one kind of edge in both graphs, as matrices of weights. They are symmetric unless it is Directed.
type Relation struct {
	Weights  [2]*sparse.Matrix
	Directed bool
	// Across says that the edges of each graph lead to the other, as those between two sides do.
	Across bool
}

// Side is a graph, or a part of one.
type Side struct {
	Layers     []graph.Layer
	Attributes *graph.Attributes // or nil
	// Vertices are those to match, in the order of their new numbers. That order must not depend on their counterparts.
	Vertices []int
}

// Between returns the problem of matching two graphs. Their layers are paired by name or, if no
// name is shared, by position. The attributes are those that both have.
func Between(a, b Side) (*Problem, error) {
	p := &Problem{Orders: [2]int{len(a.Vertices), len(b.Vertices)}, Attributes: sharedAttributes(a, b)}
	pairs, err := pairLayers(a.Layers, b.Layers)
	for _, l := range pairs {
		directed := isDirected(l[0]) && isDirected(l[1])
		p.add(Relation{Directed: directed}, block(l[0], a.Vertices, a.Vertices, directed), block(l[1], b.Vertices, b.Vertices, directed))
	}
	return p, err
}

// Within returns the problem of matching two sides of one graph, whose layers and attributes a has.
func Within(a Side, others []int) *Problem {
	b := Side{a.Layers, a.Attributes, others}
	p := &Problem{Orders: [2]int{len(a.Vertices), len(others)}, Attributes: sharedAttributes(a, b)}
	for _, l := range a.Layers {
		directed := isDirected(l)
		p.add(Relation{Directed: directed}, block(l, a.Vertices, a.Vertices, directed), block(l, others, others, directed))
		p.add(Relation{Directed: directed, Across: true}, block(l, a.Vertices, others, directed), block(l, others, a.Vertices, directed))
	}
	return p
}

// add leaves out a relation that one graph lacks, as it then says nothing.
func (p *Problem) add(r Relation, a, b *sparse.Matrix) {
	r.Weights = [2]*sparse.Matrix{a, b}
	if len(a.Index) > 0 && len(b.Index) > 0 {
		p.Relations = append(p.Relations, r)
	}
}

func isDirected(l graph.Layer) bool { return l.Arcs != nil && l.Arcs.Directed() }

func pairLayers(a, b []graph.Layer) (pairs [][2]graph.Layer, err error) {
	for _, l := range a {
		if i := slices.IndexFunc(b, func(other graph.Layer) bool { return other.Name == l.Name }); i >= 0 {
			pairs = append(pairs, [2]graph.Layer{l, b[i]})
		}
	}
	switch {
	case pairs != nil:
	case len(a) != len(b):
		return nil, fmt.Errorf("one graph has %d layers and the other %d, and none has the same name; give both the same layers", len(a), len(b))
	default:
		for i := range a {
			pairs = append(pairs, [2]graph.Layer{a[i], b[i]})
		}
	}
	return pairs, nil
}

// block returns the total weights from some vertices to others, by their positions in those lists.
func block(l graph.Layer, from, to []int, directed bool) *sparse.Matrix {
	n := l.Graph.Order()
	rows, columns := positions(from, n), positions(to, n)
	// Each is built as its transpose, since transposing sorts the rows.
	part := func(reversed bool) *sparse.Matrix {
		return sparse.FromEntries(len(to), len(from), func(add func(i, j int32, value float32)) {
			eachArc(l, func(u, v int32, weight float32) {
				if reversed {
					u, v = v, u
				}
				if rows[u] >= 0 && columns[v] >= 0 {
					add(columns[v], rows[u], weight)
				}
			})
		}).Transpose()
	}
	if isDirected(l) && !directed {
		return part(false).Plus(part(true))
	}
	return part(false)
}

func eachArc(l graph.Layer, visit func(u, v int32, weight float32)) {
	buf := make([]int32, 0, l.Graph.Order())
	weighted := records.Has(l.Arcs)
	for u := range l.Graph.Order() {
		heads := l.Graph.Neighbors(buf, u)
		if l.Arcs != nil {
			heads, _ = l.Arcs.Out(u)
		}
		for i, v := range heads {
			weight := float32(1)
			if weighted {
				weight = records.Total(l.Arcs.Record(u, i))
			}
			visit(int32(u), v, weight)
		}
	}
}

// positions returns that of each of n vertices in a list, or −1.
func positions(vertices []int, n int) []int32 {
	all := slices.Repeat([]int32{-1}, n)
	for i, v := range vertices {
		all[v] = int32(i)
	}
	return all
}

func (p *Problem) validate() error {
	if p.Orders[0] == len(p.Known) {
		return errors.New("every vertex is in a known pair, so there is nothing to match")
	}
	var taken [2]map[int]bool
	for side := range taken {
		taken[side] = map[int]bool{}
		for _, pair := range p.Known {
			v := [2]int{pair.A, pair.B}[side]
			if v < 0 || v >= p.Orders[side] || taken[side][v] {
				return fmt.Errorf("the known pair %v has a vertex that does not exist, or that is in another pair", pair)
			}
			taken[side][v] = true
		}
	}
	return nil
}
