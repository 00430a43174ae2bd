package reduce

import (
	"cmp"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

// tally sums up the weights of some entries. The zero value has none.
type tally struct {
	rows int
	// deviations is the sum of the squared differences from the mean.
	sum, deviations, least, most float64
	hasFraction                  bool
}

// alike returns the tally of so many entries of one weight.
func alike(rows int, weight float64) tally {
	return tally{rows, float64(rows) * weight, 0, weight, weight, weight != math.Trunc(weight)}
}

// add updates the deviations as Chan, Golub and LeVeque (1979) do, so that large weights do not cancel.
func (t *tally) add(u tally) {
	if t.rows == 0 || u.rows == 0 {
		*t = cmp.Or(*t, u)
		return
	}
	m, n := float64(t.rows), float64(u.rows)
	gap := t.sum/m - u.sum/n
	t.deviations += u.deviations + gap*gap*m*n/(m+n)
	t.rows += u.rows
	t.sum += u.sum
	t.least, t.most = min(t.least, u.least), max(t.most, u.most)
	t.hasFraction = t.hasFraction || u.hasFraction
}

// weight is NaN if there are no entries.
func (t tally) weight(addsUp bool) float64 {
	switch {
	case t.rows == 0:
		return math.NaN()
	case addsUp:
		return t.sum
	}
	return t.most
}

func (t tally) record() graph.Record {
	rows := float64(t.rows)
	return graph.Record{Rows: single(rows), Mean: single(t.sum / rows), SD: single(math.Sqrt(t.deviations / rows)), Least: single(t.least), Most: single(t.most)}
}

// single returns the nearest finite number of single precision. Only an overflow gives NaN.
func single(x float64) float32 {
	if math.IsNaN(x) {
		return math.MaxFloat32
	}
	return float32(max(-math.MaxFloat32, min(x, math.MaxFloat32)))
}

// leastHeld is how many entries are held before their repeats are first looked for. It is a variable for the tests.
var leastHeld = 1 << 21

// compact replaces the entries of each pair by one with their tally, if that would halve them.
// So memory grows with the distinct pairs, and not with the rows of a log.
func (e *Entries) compact() {
	if e.layout.Weights != nil {
		return
	}
	e.interner.flush()
	edges, w := e.interner.edges, e.own
	if e.named != nil {
		w = e.named[0]
	}
	if 2*estimateDistinct(edges) > len(edges) {
		return
	}
	// The weights that stand for something other than an amount stay apart from the rest.
	type key struct {
		graph.Edge
		layer           uint16
		zero, gap, none bool
	}
	numbers := make(map[key]int32, len(e.tallies))
	var tallies []tally
	for i, edge := range edges {
		x := absent
		if i < len(w.values) {
			x = w.values[i]
		}
		k := key{Edge: edge, zero: x == 0, gap: math.IsNaN(x), none: x == absent}
		if e.layers != nil {
			k.layer = e.layers.of[i]
		}
		at, known := numbers[k]
		if !known {
			at = int32(len(tallies))
			tallies = append(grown(tallies), tally{})
			numbers[k], edges[at] = at, edge
			if e.layers != nil {
				e.layers.of[at] = k.layer
			}
		}
		if i < len(e.tallies) {
			tallies[at].add(e.tallies[i])
		} else {
			tallies[at].add(alike(1, x))
		}
	}
	e.tallies, e.held, e.interner.edges = tallies, len(tallies), edges[:len(tallies)]
	if e.layers != nil {
		e.layers.of = e.layers.of[:e.held]
	}
	if w.values != nil {
		w.values = slices.Grow(w.values[:0], e.held)
		for _, t := range tallies {
			w.values = append(w.values, t.most)
		}
	}
}

// estimateDistinct counts the distinct edges in a sample that is chosen by their hashes.
func estimateDistinct(edges []graph.Edge) int {
	const sampled = 1 << 12
	step := uint64(1 + len(edges)/sampled)
	seen := map[graph.Edge]bool{}
	bound := math.MaxUint64 / step
	for _, edge := range edges {
		if (key{low: uint64(edge.U), high: uint32(edge.V)}).mix(0x2545f4914f6cdd1d) <= bound {
			seen[edge] = true
		}
	}
	return len(seen) * int(step)
}
