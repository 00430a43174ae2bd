package match

import (
	"context"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// candidate is a possible counterpart.
type candidate struct {
	vertex    int32
	agreement float32
	key       float64
}

// shortlist has the candidates with the highest keys, in falling order, as many as its capacity.
type shortlist []candidate

func (s *shortlist) offer(c candidate) {
	list := *s
	if len(list) < cap(list) {
		list = append(list, c)
	} else if c.key <= list[len(list)-1].key {
		return
	}
	i := len(list) - 1
	for ; i > 0 && list[i-1].key < c.key; i-- {
		list[i] = list[i-1]
	}
	list[i], *s = c, list
}

// hopeful leaves out the candidates after the second that are far below the best.
func (s shortlist) hopeful() shortlist {
	for len(s) > 2 && s[len(s)-1].key < s[0].key-hopelessGap {
		s = s[:len(s)-1]
	}
	return s
}

// state is a soft matching.
type state struct {
	// pairs has the probabilities of each vertex's candidates, and none that of having no counterpart.
	pairs *sparse.Matrix
	none  []float64
	// held is the agreement that each vertex of the second graph has with its likely counterparts.
	held []float64
	// fit is the mean agreement of the pairs, as a share of their strength.
	fit      float64
	likeness likeness
}

// refine takes at most some steps like those of [model.anneal], at a low temperature and among a few candidates
// for each vertex. Those are found along the edges from the likely pairs, so the matching can grow outwards from a few.
func (m *model) refine(ctx context.Context, s state, products []product, beta float64, steps, workers int) (state, error) {
	for range steps {
		lists := m.shortlists(s, products, beta, candidates, workers)
		for i, list := range lists {
			lists[i] = list.hopeful()
		}
		next := m.weigh(lists, beta, s)
		next.likeness = learnLikeness(m.Attributes, next.pairs)
		moved, size := change(s.pairs, next.pairs)
		if moved >= tolerance*size && steps > drawSteps { // two neighbours could otherwise swap places for ever
			next.pairs = average([]state{{pairs: likely(s.pairs), none: next.none}, next}).pairs
		}
		s = next
		if moved < tolerance*size || ctx.Err() != nil {
			break
		}
	}
	return s, ctx.Err()
}

// change returns the sum of the squared changes in the probabilities, and that of the squares of the later ones.
func change(before, after *sparse.Matrix) (moved, size float64) {
	for i := range after.Rows() {
		earlier, was := before.Row(i)
		columns, values := after.Row(i)
		for k, j := range columns {
			p := float64(values[k])
			size += p * p
			if at := slices.Index(earlier, j); at >= 0 {
				p -= float64(was[at])
			}
			moved += p * p
		}
	}
	return moved, size
}

// likely leaves out the pairs whose probability is too small to be worth following.
func likely(pairs *sparse.Matrix) *sparse.Matrix {
	return sparse.FromEntries(pairs.Rows(), pairs.Cols, func(add func(i, j int32, value float32)) {
		pairs.Each(func(i, j int32, p float32) {
			if float64(p) > leastFollowed {
				add(i, j, p)
			}
		})
	})
}

// shortlists returns the candidates of each vertex that is in no known pair.
func (m *model) shortlists(s state, products []product, beta float64, most, workers int) []shortlist {
	x := likely(s.pairs)
	xt := x.Transpose()
	lists := make([]shortlist, m.Orders[0])
	room := make([]candidate, most*m.Orders[0])
	parallel.For(workers, len(lists), max(64, len(lists)/32), func(lo, hi int) {
		sums := newAccumulator(m.Orders[1])
		for i := lo; i < hi; i++ {
			if m.known[0][i] {
				continue
			}
			for _, p := range products {
				sums.addProduct(p, i, x, xt)
			}
			earlier, _ := s.pairs.Row(i) // which only their attributes may favour
			for _, j := range earlier {
				sums.add(j, 0)
			}
			lists[i] = room[i*most : i*most : (i+1)*most]
			for _, j := range sums.touched {
				// A vertex that agrees far better with another is no good candidate, even if it is a hub.
				if sum := sums.take(j); !m.known[1][j] {
					lists[i].offer(candidate{j, sum, beta*m.damped(i, int(j), float64(sum)-s.held[j]/2) + s.likeness.of(i, int(j))})
				}
			}
			sums.touched = sums.touched[:0]
		}
	})
	return lists
}

// accumulator adds up one row of a sparse product (Gustavson 1978).
type accumulator struct {
	sums    []float32 // NaN where there is no entry yet
	touched []int32
}

func newAccumulator(n int) *accumulator {
	return &accumulator{sums: slices.Repeat([]float32{float32(math.NaN())}, n)}
}

func (a *accumulator) add(j int32, x float32) {
	if sum := a.sums[j]; sum == sum {
		a.sums[j] = sum + x
	} else {
		a.sums[j], a.touched = x, append(a.touched, j)
	}
}

func (a *accumulator) take(j int32) float32 {
	sum := a.sums[j]
	a.sums[j] = float32(math.NaN())
	return sum
}

// addProduct adds row i of a product.
func (a *accumulator) addProduct(p product, i int, x, xt *sparse.Matrix) {
	if p.across {
		x = xt
	}
	neighbours, weights := p.left.Row(i)
	for k, neighbour := range neighbours {
		counterparts, probabilities := x.Row(int(neighbour))
		for l, counterpart := range counterparts {
			scale := weights[k] * probabilities[l]
			ends, others := p.right.Row(int(counterpart))
			for e, j := range ends {
				a.add(j, scale*others[e])
			}
		}
	}
}
