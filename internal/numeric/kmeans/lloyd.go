package kmeans

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

const (
	// Rounding can pass coinciding points between coinciding centres for ever.
	// A step this small against the size of the centres is only rounding, and
	// maxSteps is a backstop far beyond what real data takes.
	roundingStep = 1e-12
	maxSteps     = 100_000

	// Once fewer than one point in calm moves in a step, the run looks only at
	// the points that could move in about lookahead more steps of that length.
	calm      = 400
	lookahead = 16

	unassigned = -1
)

// run is Lloyd's algorithm from one start.
type run struct {
	all     *pointSet
	centers dense.Matrix // a row for each cluster
	totals  dense.Matrix // for each cluster, its coordinate sums and then its size
	changes dense.Matrix // for each piece of work, its change to totals
	steps   int
	cost    float64
	workers int
}

func newRun(points dense.Matrix, known []int, k, workers int) *run {
	return &run{
		all:     &pointSet{points, slices.Repeat([]int32{unassigned}, points.Cols), known},
		centers: dense.New(k, points.Rows),
		totals:  dense.New(k, points.Rows+1),
		changes: dense.New(parallel.Chunks(points.Cols, grain), k*(points.Rows+1)+cacheLine),
		workers: workers,
	}
}

// cacheLine, in float64s, keeps the rows of changes from sharing a line.
const cacheLine = 16

// solve leaves a meaningless result if ctx is cancelled.
func (r *run) solve(ctx context.Context, rng *rand.Rand) {
	r.start(ctx, rng)
	n := r.all.points.Cols
	for ctx.Err() == nil {
		moved, length := r.step(r.all)
		if length == 0 {
			r.cost = r.measure()
			return
		}
		if n > grain && moved < n/calm {
			r.settleBorder(ctx, lookahead*length)
		}
	}
}

// step gives each point of s to its nearest centre and moves the centres to
// the new means. It returns how many points moved and the longest move of a
// centre, which is zero when the run is over.
func (r *run) step(s *pointSet) (moved int, length float64) {
	counts := make([]int, parallel.Chunks(s.points.Cols, grain))
	parallel.For(r.workers, s.points.Cols, grain, func(from, to int) {
		change := r.totals
		change.Data = r.changes.Row(from / grain)
		clear(change.Data)
		s.scan(r.centers, from, to, func(lo, hi int, near *neighbors) {
			counts[from/grain] += s.relabel(change, lo, near.labels[:hi-lo], r.centers)
		})
	})
	for piece, count := range counts {
		moved += count
		floats.Add(r.totals.Data, r.changes.Row(piece)[:len(r.totals.Data)])
	}
	dim := r.centers.Cols
	for k := range r.centers.Rows {
		center := r.centers.Row(k)
		total := r.totals.Row(k)
		if total[dim] == 0 {
			clear(total)
			continue
		}
		var sum float64
		for j, old := range center {
			center[j] = total[j] / total[dim]
			sum += (center[j] - old) * (center[j] - old)
		}
		length = max(length, math.Sqrt(sum))
	}
	r.steps++
	if r.steps >= maxSteps || length <= roundingStep*floats.Norm(r.centers.Data, math.Inf(1)) {
		length = 0
	}
	return moved, length
}

// relabel moves the points from lo on to their nearest permitted centres,
// records the effect on the clusters' totals in change, and counts the moves.
func (s *pointSet) relabel(change dense.Matrix, lo int, nearest []int32, centers dense.Matrix) (moved int) {
	const group = 16 // few labels change, so compare many at once
	labels := s.labels[lo : lo+len(nearest)]
	for g := 0; g < len(nearest); g += group {
		end := min(g+group, len(nearest))
		if end-g == group && *(*[group]int32)(labels[g:]) == *(*[group]int32)(nearest[g:]) {
			continue
		}
		for j := g; j < end; j++ {
			from, to := labels[j], nearest[j]
			if from != to && s.known != nil {
				to = s.permitted(lo+j, to, centers)
			}
			if from == to {
				continue
			}
			if from != unassigned {
				s.addTo(change.Row(int(from)), lo+j, -1)
			}
			s.addTo(change.Row(int(to)), lo+j, 1)
			labels[j] = to
			moved++
		}
	}
	return moved
}

// settleBorder takes steps for as long as every centre stays within slack of
// where it is now. By the triangle inequality, a point whose own centre is the
// nearest by more than 2·slack cannot move meanwhile. Leaving those out makes
// the long tail of a run cheap, and the steps are still exactly Lloyd's.
func (r *run) settleBorder(ctx context.Context, slack float64) {
	n := r.all.points.Cols
	pieces := make([][]int, parallel.Chunks(n, grain))
	parallel.For(r.workers, n, grain, func(from, to int) {
		var found []int
		r.all.scan(r.centers, from, to, func(lo, hi int, near *neighbors) {
			for j, label := range r.all.labels[lo:hi] {
				reach := math.Sqrt(near.best[j]) + 2*slack
				if label != near.labels[j] || near.second[j] <= reach*reach {
					found = append(found, lo+j)
				}
			}
		})
		pieces[from/grain] = found
	})
	indices := slices.Concat(pieces...)
	border := r.all.subset(indices)
	anchor := r.centers
	anchor.Data = slices.Clone(anchor.Data)
	for drift := 0.0; drift <= slack && ctx.Err() == nil; {
		if _, length := r.step(border); length == 0 {
			break
		}
		for k := range anchor.Rows {
			drift = max(drift, floats.Distance(anchor.Row(k), r.centers.Row(k), 2))
		}
	}
	for j, i := range indices {
		r.all.labels[i] = border.labels[j]
	}
}

// measure returns the sum of squared distances from points to their centres.
func (r *run) measure() float64 {
	s := r.all
	costs := make([]float64, parallel.Chunks(s.points.Cols, grain))
	parallel.For(r.workers, s.points.Cols, grain, func(from, to int) {
		s.scan(r.centers, from, to, func(lo, hi int, near *neighbors) {
			for j, label := range s.labels[lo:hi] {
				if label != near.labels[j] {
					near.best[j] = s.distance2(lo+j, r.centers.Row(int(label)))
				}
			}
			costs[from/grain] += dense.Sum(near.best[:hi-lo])
		})
	})
	return dense.Sum(costs)
}
