package main

import "math"

// nearest emits the kernel that finds the nearest centre and the runner-up for each column.
func nearest(f *file) {
	const best, second, labels, distance, scratch, coordinate, index, one, infinity = 0, 4, 8, 12, 16, 20, 21, 22, 23
	const parameters = "labels *int32, best *float64, second *float64, points *float64, pointStride int, centers *float64, centerStride int, k int, dim int, cols int"
	f.function("nearestNEON", parameters, func() {
		toLabels := f.param("labels")
		toBest := f.param("best")
		toSecond := f.param("second")
		points := f.param("points")
		pointStride := f.stride("pointStride")
		centerStride := f.stride("centerStride")
		f.constant(one, 1)
		f.constant(infinity, math.Float64bits(math.Inf(1)))
		f.repeat(f.operand("cols"), columns, func() {
			f.zero(index)
			for v := range across {
				f.move(best+v, infinity)
				f.move(second+v, infinity)
				f.zero(labels + v)
			}
			center := f.param("centers")
			f.repeat(f.operand("k"), 1, func() {
				for v := range across {
					f.zero(distance + v)
				}
				p, c := f.clone(points), f.clone(center)
				f.repeat(f.operand("dim"), 1, func() {
					f.emit("VLD1R.P 8(%s), %s", c, list(doubles(coordinate), 1))
					f.emit("VLD1.P (%s)(%s), %s", p, pointStride, list(doubles(scratch), across))
					for v := range across {
						gap := doubles(scratch + v)
						f.op("fsub", gap, gap, doubles(coordinate))
						f.op("fmla", doubles(distance+v), gap, gap)
					}
				})
				for v := range across {
					least := doubles(best + v)
					next := doubles(second + v)
					d := doubles(distance + v)
					t := doubles(scratch + v)
					f.op("fcmgt", t, least, d)
					f.op("bit", octets(labels+v), octets(index), octets(scratch+v))
					f.op("fmax", t, least, d)
					f.op("fmin", least, least, d)
					f.op("fmin", next, next, t)
				}
				f.op("add", doubles(index), doubles(index), doubles(one))
				f.emit("ADD %s, %s", centerStride, center)
			})
			f.op("uzp1", singles(labels), singles(labels), singles(labels+1))
			f.op("uzp1", singles(labels+1), singles(labels+2), singles(labels+3))
			f.emit("VST1.P %s, 32(%s)", list(singles(labels), 2), toLabels)
			f.emit("VST1.P %s, %d(%s)", list(doubles(best), across), columnBytes, toBest)
			f.emit("VST1.P %s, %d(%s)", list(doubles(second), across), columnBytes, toSecond)
			f.emit("ADD $%d, %s", columnBytes, points)
		})
	})
}
