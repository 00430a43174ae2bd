package dense

import "math"

// Nearest finds the row of centers that is nearest to each column of points,
// the first such row on a tie. It stores its index in labels, the squared
// distance to it in best, and that to the runner-up (or +Inf) in second.
func Nearest(labels []int32, best, second []float64, points, centers Matrix) {
	if centers.Cols != points.Rows || centers.Rows == 0 {
		panic(errShape)
	}
	n := points.Cols
	labels, best, second = labels[:n], best[:n], second[:n]
	set, cols := kernelsFor(points)
	if cols > 0 {
		set.nearest(&labels[0], &best[0], &second[0], points.base(), points.Stride,
			centers.base(), centers.Stride, centers.Rows, centers.Cols, cols)
	}
	if cols < n {
		nearestGo(labels[cols:], best[cols:], second[cols:], points.from(cols), centers)
	}
}

func nearestGo(labels []int32, best, second []float64, points, centers Matrix) {
	var buf [128]float64
	for lo := 0; lo < points.Cols; lo += len(buf) {
		hi := min(lo+len(buf), points.Cols)
		dist, labels, best, second := buf[:hi-lo], labels[lo:hi], best[lo:hi], second[lo:hi]
		for j := range dist {
			labels[j], best[j], second[j] = 0, math.Inf(1), math.Inf(1)
		}
		for k := range centers.Rows {
			clear(dist)
			for i, c := range centers.Row(k) {
				for j, x := range points.Row(i)[lo:hi] {
					dist[j] += (x - c) * (x - c)
				}
			}
			for j, d := range dist {
				if d < best[j] {
					labels[j], best[j], second[j] = int32(k), d, best[j]
				} else if d < second[j] {
					second[j] = d
				}
			}
		}
	}
}
