// Package graph provides an immutable simple undirected graph on the vertices
// 0 to n-1, and products with its adjacency matrix.
//
// A graph is stored as a bit matrix when at least one in 32 of the entries of
// its adjacency matrix is set, and as compressed sparse rows otherwise. It is
// safe for concurrent use.
package graph

import (
	"math"
	"slices"
	"sync"

	"github.com/vertexnom/vertexnom/internal/numeric/bitmat"
)

// MaxOrder is the most vertices that a graph can have.
const MaxOrder = math.MaxInt32

// Edge joins the vertices U and V.
type Edge struct{ U, V int32 }

// Graph is an undirected graph with no loops, repeated edges or weights.
type Graph struct {
	offsets   []int          // offsets[v] is the sum of the degrees before v
	neighbors []int32        // the sparse form, cut into rows by offsets
	bits      *bitmat.Matrix // the dense form, or nil

	tiled sync.Once
	tiles *tiles // made by the first MulVec of a large sparse graph
}

// Order returns the number of vertices.
func (g *Graph) Order() int { return len(g.offsets) - 1 }

// Size returns the number of edges.
func (g *Graph) Size() int { return g.offsets[g.Order()] / 2 }

// Degree returns the number of neighbours of v.
func (g *Graph) Degree(v int) int { return g.offsets[v+1] - g.offsets[v] }

// Dense reports whether the graph is stored as a bit matrix.
func (g *Graph) Dense() bool { return g.bits != nil }

// Bytes returns about how much memory the graph takes.
func (g *Graph) Bytes() float64 {
	n := float64(g.Order())
	if g.Dense() {
		return 8*n + n*n/8
	}
	return 8*n + 8*float64(g.Size())
}

// HasEdge reports whether u and v are adjacent.
func (g *Graph) HasEdge(u, v int) bool {
	if g.Dense() {
		return g.bits.Has(u, v)
	}
	_, found := slices.BinarySearch(g.Neighbors(nil, u), int32(v))
	return found
}

// Neighbors returns the neighbours of v in rising order. The result must not
// be modified. A dense graph appends them to buf[:0], which never grows if it
// has capacity Order; a sparse one ignores buf and returns its own storage.
func (g *Graph) Neighbors(buf []int32, v int) []int32 {
	if g.Dense() {
		return g.bits.AppendOnes(buf[:0], v)
	}
	lo, hi := g.offsets[v], g.offsets[v+1]
	return g.neighbors[lo:hi:hi]
}

// Row returns row v of the adjacency matrix of a dense graph, and nil for a
// sparse one. Vertex u is bit u%64 of word u/64, and zeros pad the row to a
// multiple of eight words. The result must not be modified.
func (g *Graph) Row(v int) []uint64 {
	if !g.Dense() {
		return nil
	}
	return g.bits.Row(v)
}
