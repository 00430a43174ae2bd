package main

import "math"

// The registers of the softmax. Each of the first six is the start of four, and the rest are constants.
const (
	top, sum, argument, multiple, scale, spare              = 0, 4, 8, 12, 16, 20
	negligible, rounder, perUnit, unitHigh, unitLow, taylor = 24, 25, 26, 27, 28, 29
)

// softmax emits the kernel that normalises the exponentials of each column. Lane by lane, it adds
// the columns' maxima to tops, and multiplies products by their normalisers.
func softmax(f *file) {
	f.function("softmaxNEON", "m *float64, stride int, rows int, cols int, tops *[8]float64, products *[8]float64, powers *[256]uint64", func() {
		const high = 0x1.62e42fefp-1 / 256
		for i, c := range []float64{-500, 3 << 51, 256 * math.Log2E, high, math.Ln2/256 - high, 1.0 / 2, 1.0 / 6, 1.0 / 24} {
			f.constant(negligible+i, math.Float64bits(c))
		}
		m := f.param("m")
		stride := f.stride("stride")
		rows := f.param("rows")
		powers := f.param("powers")
		// down loads each row, and stores the given registers in its place unless that is top.
		down := func(result int, body func()) {
			p := f.clone(m)
			f.repeat(rows, 1, func() {
				f.emit("VLD1 (%s), %s", p, list(doubles(argument), across))
				body()
				if result != top {
					f.emit("VST1 %s, (%s)", list(doubles(result), across), p)
				}
				f.emit("ADD %s, %s", stride, p)
			})
		}
		gather := func(name, parameter string, from int) {
			p := f.param(parameter)
			f.emit("VLD1 (%s), %s", p, list(doubles(spare), across))
			each(f, name, spare, spare, from)
			f.emit("VST1 %s, (%s)", list(doubles(spare), across), p)
		}
		f.repeat(f.operand("cols"), columns, func() {
			f.emit("VLD1 (%s), %s", m, list(doubles(top), across))
			for v := range across {
				f.zero(sum + v)
			}
			down(top, func() { each(f, "fmax", top, top, argument) })
			down(scale, func() { exp(f, powers) })
			gather("fadd", "tops", top)
			gather("fmul", "products", sum)
			f.constant(spare, math.Float64bits(1))
			for v := range across {
				f.op("fdiv", doubles(sum+v), doubles(spare), doubles(sum+v))
			}
			down(argument, func() { each(f, "fmul", argument, argument, sum) })
			f.emit("ADD $%d, %s", columnBytes, m)
		})
	})
}

// each emits an instruction for all four vectors, so that their latencies overlap.
func each(f *file, name string, d, n, m int) {
	for v := range across {
		at := func(r int) vector {
			if r < negligible {
				r += v
			}
			if name == "and" {
				return octets(r)
			}
			return doubles(r)
		}
		f.op(name, at(d), at(n), at(m))
	}
}

// exp sets scale to exp(argument − top) and adds that to sum, in the steps of the Go twin addExps.
func exp(f *file, powers string) {
	low, high := f.register(), f.register()
	each(f, "fsub", argument, argument, top)
	for v := range across {
		f.move(multiple+v, rounder)
	}
	each(f, "fmla", multiple, argument, perUnit)
	for v := range across {
		f.emit("VMOV %v, %s", octets(multiple+v).lane(0), low)
		f.emit("VMOV %v, %s", octets(multiple+v).lane(8), high)
		f.emit("FMOVD (%s)(%s<<3), F%d", powers, low, scale+v)
		f.emit("ADD %s<<3, %s, %[1]s", high, powers)
		f.emit("VLD1 (%s), %v", high, doubles(scale+v).lane(1))
		f.emit("VSHL $44, %v, %v", doubles(multiple+v), doubles(spare+v))
	}
	each(f, "add", scale, scale, spare)
	each(f, "fcmge", spare, argument, negligible)
	each(f, "fsub", multiple, multiple, rounder)
	each(f, "fmls", argument, multiple, unitHigh)
	each(f, "fmls", argument, multiple, unitLow)
	each(f, "and", argument, argument, spare)
	each(f, "and", scale, scale, spare)

	const square = multiple
	each(f, "fmul", square, argument, argument)
	for v := range across {
		f.move(spare+v, taylor)
	}
	each(f, "fmla", spare, argument, taylor+1)
	each(f, "fmla", spare, square, taylor+2)
	each(f, "fmla", argument, square, spare)
	each(f, "fmla", scale, scale, argument)
	each(f, "fadd", sum, sum, scale)
}
