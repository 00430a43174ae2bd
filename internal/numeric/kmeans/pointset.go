package kmeans

import (
	"math"
	"sync"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

const (
	block = 512     // points whose distances are held at once
	grain = 1 << 14 // points in one piece of parallel work
)

// pointSet is some points with their present clusters.
type pointSet struct {
	points dense.Matrix
	labels []int32
	known  []int // as for Seeded, or nil
}

// neighbors is the output of dense.Nearest for one block.
type neighbors struct {
	labels       [block]int32
	best, second [block]float64
}

var neighborPool = sync.Pool{New: func() any { return new(neighbors) }}

// scan calls visit for each block [lo, hi) of the points in [from, to), with
// the nearest centres of point i at index i-lo.
func (s *pointSet) scan(centers dense.Matrix, from, to int, visit func(lo, hi int, near *neighbors)) {
	near := neighborPool.Get().(*neighbors)
	defer neighborPool.Put(near)
	for lo := from; lo < to; lo += block {
		hi := min(lo+block, to)
		dense.Nearest(near.labels[:], near.best[:], near.second[:], s.points.Slice(0, s.points.Rows, lo, hi), centers)
		visit(lo, hi, near)
	}
}

// permitted returns the cluster for point i, given its nearest centre.
func (s *pointSet) permitted(i int, nearest int32, centers dense.Matrix) int32 {
	switch known := s.known[i]; {
	case known >= 0:
		return int32(known)
	case known == NotFirst && nearest == 0:
		least := math.Inf(1)
		for k := 1; k < centers.Rows; k++ {
			if d := s.distance2(i, centers.Row(k)); d < least {
				nearest, least = int32(k), d
			}
		}
	}
	return nearest
}

// distance2 returns the squared distance from point i to x.
func (s *pointSet) distance2(i int, x []float64) float64 {
	var sum float64
	for j, c := range x {
		d := s.points.Data[j*s.points.Stride+i] - c
		sum += d * d
	}
	return sum
}

// addTo adds sign·(point i, 1) to a cluster's coordinate sums and count.
func (s *pointSet) addTo(total []float64, i int, sign float64) {
	for j := range s.points.Rows {
		total[j] += sign * s.points.Data[j*s.points.Stride+i]
	}
	total[s.points.Rows] += sign
}

// subset copies the points with the given indices.
func (s *pointSet) subset(indices []int) *pointSet {
	sub := &pointSet{points: s.points.Columns(indices), labels: make([]int32, len(indices))}
	for j, i := range indices {
		sub.labels[j] = s.labels[i]
		if s.known != nil {
			sub.known = append(sub.known, s.known[i])
		}
	}
	return sub
}
