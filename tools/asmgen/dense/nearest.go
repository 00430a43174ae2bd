package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// nearest emits the search for each point's two nearest centres. Labels are
// float64s until they are stored.
func (s isa) nearest() {
	const signature = "func(labels *int32, best, second, points *float64, pointStride int, " +
		"centers *float64, centerStride, k, dim, cols int)"
	function("nearest"+s.name, signature, func() {
		infinity := s.vec(0)
		one := s.vec(1)
		index := s.vec(2)
		coordinate := s.vec(3)
		temp := s.vec(4)
		s.broadcast(math.Inf(1), 0)
		s.broadcast(1, 1)
		labelOut := param("labels")
		bestOut := param("best")
		secondOut := param("second")
		points := param("points")
		pointStride := stride("pointStride")
		centerStride := stride("centerStride")
		s.overColumns(param("cols"), s.registers/8, []reg.Register{bestOut, secondOut, points}, func(vectors int) {
			each := func(emit func(v int, dist, best, second, label reg.Register)) {
				for v := range vectors {
					emit(v, s.vec(5+4*v), s.vec(6+4*v), s.vec(7+4*v), s.vec(8+4*v))
				}
			}
			build.VXORPD(index, index, index)
			each(func(_ int, _, best, second, label reg.Register) {
				build.VMOVAPD(infinity, best)
				build.VMOVAPD(infinity, second)
				build.VMOVAPD(index, label)
			})
			center := param("centers")
			repeat("k", func() {
				each(func(_ int, dist, _, _, _ reg.Register) { build.VXORPD(dist, dist, dist) })
				pc, px := clone(center), clone(points)
				repeat("dim", func() {
					build.VBROADCASTSD(at(pc), coordinate)
					each(func(v int, dist, _, _, _ reg.Register) {
						build.VSUBPD(s.offset(at(px), v), coordinate, temp)
						build.VFMADD231PD(temp, temp, dist)
					})
					build.ADDQ(operand.U8(8), pc)
					build.ADDQ(pointStride, px)
				})
				each(func(v int, dist, best, second, label reg.Register) {
					if s.lanes == 8 {
						build.VCMPPD(less, best, dist, mask(v))
						build.VMOVAPD(index, mask(v), label)
					} else {
						build.VCMPPD(less, best, dist, temp)
						build.VBLENDVPD(temp, index, label, label)
					}
					build.VMAXPD(dist, best, temp)
					build.VMINPD(temp, second, second)
					build.VMINPD(dist, best, best)
				})
				build.VADDPD(one, index, index)
				build.ADDQ(centerStride, center)
			})
			each(func(v int, _, best, second, label reg.Register) {
				build.VMOVUPD(best, s.offset(at(bestOut), v))
				build.VMOVUPD(second, s.offset(at(secondOut), v))
				if s.lanes == 8 {
					build.VCVTTPD2DQ(label, reg.Y4)
					build.VMOVDQU(reg.Y4, at(labelOut))
				} else {
					build.VCVTTPD2DQY(label, reg.X4)
					build.VMOVDQU(reg.X4, at(labelOut))
				}
				build.ADDQ(operand.U8(4*s.lanes), labelOut)
			})
		})
	})
}

// broadcast fills register i with value.
func (s isa) broadcast(value float64, i int) {
	bits := build.GP64()
	low := reg.Vector.Lookup(reg.Index(i), reg.S128)
	build.MOVQ(operand.U64(math.Float64bits(value)), bits)
	build.VMOVQ(bits, low)
	build.VBROADCASTSD(low, s.vec(i))
}
