package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// narrow emits the kernel for four blocks. One vector holds both messages of an edge, so the low
// half of a register works towards the message in, and the high half towards the message out.
func (k kernel) narrow() {
	mantissa, exponent := build.YMM(), build.YMM()
	zMantissa := load(k.ones)
	zExponent := zero()
	sums := []reg.VecVirtual{zero(), zero(), zero(), zero()}
	k.loop(func() {
		build.VMOVUPS(k.ones, mantissa)
		build.VXORPS(exponent, exponent, exponent)
	}, func(theirs operand.Mem) {
		old := load(k.messages)
		xy := build.YMM()
		build.VMOVUPS(theirs, xy.AsX())
		build.VINSERTF128(operand.U8(1), k.own, xy, xy)
		build.VDIVPS(swapHalves(old), xy, xy)
		lane := func(a int) reg.VecVirtual {
			r := build.YMM()
			build.VPERMILPS(operand.U8(0x55*a), xy, r)
			return r
		}
		// The work is a long chain, so whatever can start early does, and the product has two halves.
		scale := load(xy)
		build.VDIVPS(sumHalves(scale), k.step, scale)
		next := build.YMM()
		rest := build.YMM()
		row := build.YMM()
		for a, sum := range []reg.VecVirtual{next, rest, next, rest} {
			build.VBROADCASTF128(k.at(k.factors, a, 0), row)
			if a < 2 {
				build.VMULPS(row, lane(a), sum)
			} else {
				build.VFMADD231PS(row, lane(a), sum)
			}
		}
		build.VADDPS(rest, next, next)
		z := load(next)
		build.VMULPS(k.messages, k.kept, row)
		build.VFMADD213PS(row, scale, next)
		build.VMOVUPS(next, k.messages)
		k.multiply(mantissa, exponent, next)
		k.ifCounting("counted", func() {
			shares := swapHalves(xy)
			build.VMULPS(shares, z, z)
			build.VDIVPS(sumHalves(z), shares, shares)
			for a, sum := range sums {
				build.VFMADD231PS(lane(a), shares, sum)
			}
			k.multiply(zMantissa, zExponent, z)
		})
	}, func() {
		build.VMOVUPS(mantissa.AsX(), k.at(k.products, 0, 0))
		build.VMOVUPS(exponent.AsX(), k.at(k.products, 1, 0))
	})
	k.ifCounting("stored", func() {
		for r, x := range append(sums, zMantissa, zExponent) {
			build.VMOVUPS(x.AsX(), k.at(k.pairs, r, 0))
		}
	})
	end()
}
