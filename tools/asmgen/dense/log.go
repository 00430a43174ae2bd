package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// log emits the kernel that takes logarithms in place. With x = 2ᵏ·m, √½ ≤ m < √2 and
// s = (m−1)/(m+1), log x = k·ln 2 + 2(s + s³/3 + s⁵/5 + …).
func (s isa) log() {
	const terms = 8 // the next is below 2⁻⁴⁶
	words := []uint64{1<<63 - math.Float64bits(math.Sqrt2/2), 0xfff << 52, 1 << 63, math.Float64bits(1 << 52),
		math.Float64bits(1<<52 + 2048), math.Float64bits(1), math.Float64bits(math.Ln2)}
	const shift, exponentBits, bias, integer, integerAndBias, one, ln2, series = 0, 1, 2, 3, 4, 5, 6, 7
	for i := range terms {
		words = append(words, math.Float64bits(2/float64(2*i+1)))
	}
	table := build.GLOBL("logConstants", build.RODATA|build.NOPTR)
	for i := range s.lanes * len(words) {
		build.DATA(8*i, operand.U64(words[i/s.lanes]))
	}
	constant := func(i int) operand.Mem { return s.offset(table, i) }
	function("log"+s.name, "func(x *float64, count int)", func() {
		p := param("x")
		s.overColumns(param("count"), 1, []reg.Register{p}, func(int) {
			m := s.vec(0)
			k := s.vec(1)
			square := s.vec(2)
			sum := s.vec(3)
			build.VMOVUPD(at(p), m)
			build.VPADDQ(constant(shift), m, k) // its top 12 bits are k + 2048
			build.VPAND(constant(exponentBits), k, sum)
			build.VPSUBQ(sum, m, m)
			build.VPADDQ(constant(bias), m, m)
			build.VPSRLQ(operand.U8(52), k, k)
			build.VPOR(constant(integer), k, k)
			build.VSUBPD(constant(integerAndBias), k, k)
			build.VADDPD(constant(one), m, sum)
			build.VSUBPD(constant(one), m, m)
			build.VDIVPD(sum, m, m)
			build.VMULPD(m, m, square)
			build.VMOVUPD(constant(series+terms-1), sum)
			for i := terms - 2; i >= 0; i-- {
				build.VFMADD213PD(constant(series+i), square, sum)
			}
			build.VMULPD(m, sum, sum)
			build.VFMADD231PD(constant(ln2), k, sum)
			build.VMOVUPD(sum, at(p))
		})
	})
}
