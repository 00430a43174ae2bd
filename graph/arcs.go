package graph

import (
	"fmt"
	"math"

	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// Arc leads from one vertex to another.
type Arc struct {
	From, To int32
	Weight   float32
}

// Arcs are the edges of a graph with their directions and weights. They are
// immutable and safe for concurrent use.
type Arcs struct {
	out                *sparse.Matrix
	records            *[]Record // for each entry of out, or nil; a pointer keeps Arcs comparable
	directed, weighted bool
}

// NewArcs returns the given arcs among n vertices, and does not keep the slice.
// Unless directed is set, each leads both ways and is to be listed once. It fails
// on an end outside [0, n), a loop, a repeat, or a weight that is not finite.
func NewArcs(n int, arcs []Arc, directed bool) (*Arcs, error) {
	if err := checkOrder(n); err != nil {
		return nil, err
	}
	a := &Arcs{directed: directed}
	for i, arc := range arcs {
		if uint32(arc.From) >= uint32(n) || uint32(arc.To) >= uint32(n) || arc.From == arc.To {
			return nil, fmt.Errorf("arc %d leads from %d to %d, but must join two of the %d vertices, numbered from 0", i, arc.From, arc.To, n)
		} else if w := float64(arc.Weight); math.IsNaN(w) || math.IsInf(w, 0) {
			return nil, fmt.Errorf("arc %d has the weight %v; give a finite one", i, w)
		}
		a.weighted = a.weighted || arc.Weight != arcs[0].Weight
	}
	a.out = sparse.FromEntries(n, n, func(add func(i, j int32, value float32)) {
		for _, arc := range arcs {
			add(arc.To, arc.From, arc.Weight)
			if !directed {
				add(arc.From, arc.To, arc.Weight)
			}
		}
	}).Transpose() // which sorts the rows
	for v := range n {
		heads, _ := a.Out(v)
		for i := 1; i < len(heads); i++ {
			if heads[i] == heads[i-1] {
				return nil, fmt.Errorf("there are two arcs from %d to %d; combine them", v, heads[i])
			}
		}
	}
	return a, nil
}

// Order returns the number of vertices.
func (a *Arcs) Order() int { return a.out.Rows() }

// Size returns the number of arcs, of which an undirected edge makes two. It is 0 for nil.
func (a *Arcs) Size() int {
	if a == nil {
		return 0
	}
	return len(a.out.Index)
}

// Directed reports whether an arc may lack its reverse, or weigh otherwise.
func (a *Arcs) Directed() bool { return a.directed }

// Weighted reports whether the weights differ.
func (a *Arcs) Weighted() bool { return a.weighted }

// Out returns the vertices that v leads to, in rising order, and the weights of
// those arcs. Neither may be modified.
func (a *Arcs) Out(v int) (heads []int32, weights []float32) { return a.out.Row(v) }

// All yields the arcs in rising order, and an undirected one once.
func (a *Arcs) All(yield func(Arc) bool) {
	for v := range a.Order() {
		heads, weights := a.Out(v)
		for i, head := range heads {
			if (a.directed || int(head) > v) && !yield(Arc{int32(v), head, weights[i]}) {
				return
			}
		}
	}
}

// WithOrder returns the same arcs among n vertices, which must be no fewer.
func (a *Arcs) WithOrder(n int) *Arcs {
	grown := *a
	grown.out = a.out.Grown(n)
	grown.out.Cols = n
	return &grown
}
