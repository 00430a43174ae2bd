package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const productSignature = "func(dst *float64, dstStride int, a *float64, aStride int, b *float64, bStride, bRows, cols int)"

// mulAdd emits dst += a·b for that many rows of dst, holding a tile of dst in
// registers while it runs down b.
func (s isa) mulAdd(rows int) {
	function(fmt.Sprint("mulAdd", rows, s.name), productSignature, func() {
		dst, b := param("dst"), param("b")
		dstStride := newRowStride("dstStride")
		aStride := newRowStride("aStride")
		bStride := stride("bStride")
		widest := 4
		if widest*(rows+1)+1 > s.registers {
			widest = 2
		}
		s.overColumns(param("cols"), widest, []reg.Register{dst, b}, func(vectors int) {
			sum := func(i, v int) reg.Register { return s.vec(i*vectors + v) }
			x := func(v int) reg.Register { return sum(rows, v) }
			scalar := x(vectors)
			for t := range rows * vectors {
				build.VMOVUPD(s.offset(dstStride.row(dst, t/vectors), t%vectors), s.vec(t))
			}
			pa := param("a")
			pb := clone(b)
			repeat("bRows", func() {
				for v := range vectors {
					build.VMOVUPD(s.offset(at(pb), v), x(v))
				}
				for i := range rows {
					build.VBROADCASTSD(aStride.row(pa, i), scalar)
					for v := range vectors {
						build.VFMADD231PD(x(v), scalar, sum(i, v))
					}
				}
				build.ADDQ(operand.U8(8), pa)
				build.ADDQ(bStride, pb)
			})
			for t := range rows * vectors {
				build.VMOVUPD(s.vec(t), s.offset(dstStride.row(dst, t/vectors), t%vectors))
			}
		})
	})
}

// mulT emits dst = a·bᵀ for that many rows of a, against four rows of b at a
// time while there are that many.
func (s isa) mulT(rows int) {
	function(fmt.Sprint("mulT", rows, s.name), productSignature, func() {
		dst := param("dst")
		b := param("b")
		bRows := param("bRows")
		dstStride := newRowStride("dstStride")
		aStride := newRowStride("aStride")
		bStride := newRowStride("bStride")
		for _, group := range []int{4, 2, 1} {
			countDown(bRows, group, func() {
				sums := rows * group
				for t := range sums {
					s.zero(t)
				}
				pa := param("a")
				pb := clone(b)
				s.overColumns(param("cols"), 1, []reg.Register{pa, pb}, func(int) {
					for i := range rows {
						build.VMOVUPD(aStride.row(pa, i), s.vec(sums+i))
					}
					for j := range group {
						build.VMOVUPD(bStride.row(pb, j), s.vec(sums+rows))
						for i := range rows {
							build.VFMADD231PD(s.vec(sums+rows), s.vec(sums+i), s.vec(i*group+j))
						}
					}
				})
				for i := range rows {
					s.storeSums(dstStride.row(dst, i), i*group, group, sums)
				}
				build.ADDQ(operand.U8(8*group), dst)
				build.LEAQ(operand.Mem{Base: b, Index: bStride.one, Scale: uint8(group)}, b)
			})
		}
	})
}

// storeSums stores the totals of count registers, from first on, side by side.
// They must be among the first sixteen, and so must spare if count is 1.
func (s isa) storeSums(dst operand.Mem, first, count, spare int) {
	y := func(i int) reg.Register { return reg.Vector.Lookup(reg.Index(i), reg.S256) }
	x := func(i int) reg.Register { return reg.Vector.Lookup(reg.Index(i), reg.S128) }
	if s.lanes == 8 {
		for t := first; t < first+count; t++ {
			build.VEXTRACTF64X4(operand.U8(1), s.vec(t), y(spare))
			build.VADDPD(y(spare), y(t), y(t))
		}
	}
	for j := 0; j < count; j += 2 {
		t := first + j
		u, half := t+1, t+1
		if count == 1 {
			u, half = t, spare
		}
		build.VHADDPD(y(u), y(t), y(t))
		build.VEXTRACTF128(operand.U8(1), y(t), x(half))
		build.VADDPD(x(half), x(t), x(t))
		if t == u {
			build.VMOVSD(x(t), dst.Offset(8*j))
		} else {
			build.VMOVUPD(x(t), dst.Offset(8*j))
		}
	}
}

// scaleColumns emits dst[i][j] = a[i][j]·x[j].
func (s isa) scaleColumns() {
	const signature = "func(dst *float64, dstStride int, a *float64, aStride int, x *float64, rows, cols int)"
	function("scaleColumns"+s.name, signature, func() {
		dst := param("dst")
		a := param("a")
		dstStride := stride("dstStride")
		aStride := stride("aStride")
		repeat("rows", func() {
			pd := clone(dst)
			pa := clone(a)
			px := param("x")
			s.overColumns(param("cols"), 4, []reg.Register{pd, pa, px}, func(vectors int) {
				for v := range vectors {
					build.VMOVUPD(s.offset(at(px), v), s.vec(v))
					build.VMULPD(s.offset(at(pa), v), s.vec(v), s.vec(v))
					build.VMOVUPD(s.vec(v), s.offset(at(pd), v))
				}
			})
			build.ADDQ(dstStride, dst)
			build.ADDQ(aStride, a)
		})
	})
}
