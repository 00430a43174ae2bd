// Package transport assigns many items to a few bins of given sizes for the
// greatest total profit.
package transport

import (
	"container/heap"
	"context"
	"errors"
	"math"
	"slices"
)

// Solver solves a series of problems with the same bins. It keeps the prices of
// the last solution, which make a similar problem quick.
//
// Each item starts in the bin where profit less price is greatest. Items then
// move along shortest paths from overfull bins to those with room, with prices
// adjusted so that every item stays content, which proves the result optimal.
type Solver struct {
	sizes  []int
	prices []float64
	excess []int
	bins   []int
	profit []float64
	moves  []queue // by pair of bins
}

// NewSolver returns a solver for bins of the given sizes.
func NewSolver(sizes []int) *Solver {
	k := len(sizes)
	return &Solver{sizes: sizes, prices: make([]float64, k), excess: make([]int, k), moves: make([]queue, k*k)}
}

// Solve returns the bin of each item, valid until the next call. The profit has
// a row for each item, as many as the sizes add up to, and a column for each
// bin; -Inf forbids a placement.
func (s *Solver) Solve(ctx context.Context, profit []float64) ([]int, error) {
	k := len(s.sizes)
	s.profit, s.bins = profit, s.bins[:0]
	for i, size := range s.sizes {
		s.excess[i] = -size
	}
	for i := range s.moves {
		s.moves[i] = s.moves[i][:0]
	}
	for row := range slices.Chunk(profit, k) {
		best := 0
		for j, p := range row {
			if p-s.prices[j] > row[best]-s.prices[best] {
				best = j
			}
		}
		for j, p := range row {
			if j != best {
				s.moves[best*k+j] = append(s.moves[best*k+j], move{row[best] - p, len(s.bins)})
			}
		}
		s.bins = append(s.bins, best)
		s.excess[best]++
	}
	for i := range s.moves {
		heap.Init(&s.moves[i])
	}
	path := paths{make([]float64, k), make([]int, k), make([]int, k), make([]bool, k)}
	for ctx.Err() == nil && slices.Max(s.excess) > 0 {
		if !s.augment(path) {
			return nil, errors.New("the forbidden placements leave no way to fill the bins")
		}
	}
	return s.bins, ctx.Err()
}

// paths is the state of Dijkstra's algorithm over the bins.
type paths struct {
	distance   []float64
	from, item []int
	settled    []bool
}

// augment shifts one item's worth of excess to a bin with room.
func (s *Solver) augment(p paths) bool {
	for i, excess := range s.excess {
		p.distance[i], p.from[i], p.settled[i] = math.Inf(1), -1, false
		if excess > 0 {
			p.distance[i] = 0
		}
	}
	var end int
	for {
		end = -1
		for i, d := range p.distance {
			if !p.settled[i] && !math.IsInf(d, 1) && (end < 0 || d < p.distance[end]) {
				end = i
			}
		}
		if end < 0 {
			return false
		}
		if s.excess[end] < 0 {
			break
		}
		p.settled[end] = true
		for j := range s.sizes {
			if m, ok := s.cheapest(end, j); ok && !p.settled[j] {
				if d := p.distance[end] + m.loss - s.prices[end] + s.prices[j]; d < p.distance[j] {
					p.distance[j], p.from[j], p.item[j] = d, end, m.item
				}
			}
		}
	}
	for i, d := range p.distance {
		s.prices[i] -= min(d, p.distance[end])
	}
	s.excess[end]++
	for ; p.from[end] >= 0; end = p.from[end] {
		s.place(p.item[end], end)
	}
	s.excess[end]--
	return true
}

// cheapest returns the move from bin i to bin j that loses least profit.
func (s *Solver) cheapest(i, j int) (move, bool) {
	q := &s.moves[i*len(s.sizes)+j]
	for len(*q) > 0 {
		if m := (*q)[0]; s.bins[m.item] == i {
			return m, true
		}
		heap.Pop(q) // the item has left the bin
	}
	return move{}, false
}

func (s *Solver) place(item, bin int) {
	k := len(s.sizes)
	s.bins[item] = bin
	row := s.profit[item*k:][:k]
	for j, p := range row {
		if q := &s.moves[bin*k+j]; j != bin {
			*q = append(*q, move{row[bin] - p, item})
			heap.Fix(q, len(*q)-1)
		}
	}
}

type move struct {
	loss float64
	item int
}

// queue is a heap of moves, least loss first.
type queue []move

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].loss < q[j].loss }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(m any)        { *q = append(*q, m.(move)) }

// Pop drops the last move without returning it, which would allocate.
func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}
