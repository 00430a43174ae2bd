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
		dist := buf[:hi-lo]
		part := points.Slice(0, points.Rows, lo, hi)
		labels, best, second := labels[lo:hi], best[lo:hi], second[lo:hi]
		for j := range dist {
			labels[j] = 0
			best[j] = math.Inf(1)
			second[j] = math.Inf(1)
		}
		for k := range centers.Rows {
			squaredDistances(dist, part, centers.Row(k))
			keepNearer(labels, best, second, dist, int32(k))
		}
	}
}

// squaredDistances sets dist to those from each column of points to the centre.
func squaredDistances(dist []float64, points Matrix, center []float64) {
	row := func(i int) []float64 { return points.Data[i*points.Stride:][:len(dist)] }
	clear(dist)
	i := 0
	for ; i+3 <= len(center); i += 3 {
		x := row(i)
		y := row(i + 1)
		z := row(i + 2)
		cx, cy, cz := center[i], center[i+1], center[i+2]
		for j, sum := range dist {
			dx, dy, dz := x[j]-cx, y[j]-cy, z[j]-cz
			dist[j] = sum + dx*dx + dy*dy + dz*dz
		}
	}
	for ; i < len(center); i++ {
		c := center[i]
		for j, x := range row(i) {
			dist[j] += (x - c) * (x - c)
		}
	}
}

// keepNearer takes the distances to centre k into account. Their bits are in the same order
// as they are, and integers can be selected without a branch.
func keepNearer(labels []int32, best, second, dist []float64, k int32) {
	labels, best, second = labels[:len(dist)], best[:len(dist)], second[:len(dist)]
	for j, distance := range dist {
		d := math.Float64bits(distance)
		least := math.Float64bits(best[j])
		label := labels[j]
		if d < least {
			label = k
		}
		labels[j] = label
		best[j] = math.Float64frombits(min(d, least))
		second[j] = math.Float64frombits(min(max(d, least), math.Float64bits(second[j])))
	}
}
