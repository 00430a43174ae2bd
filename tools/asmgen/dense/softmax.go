package main

import (
	"math"
	"sync"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The positions of the constants in expTable.
const (
	negligible = iota // below this, exp is taken to be zero
	rounder           // adding it leaves the nearest integer in the low bits
	log2e
	ln2High
	ln2Low
	taylor // 1/0!, 1/1!, …

	degree = 12 // (½ ln 2)¹³/13! is below 2⁻⁵²
)

// Predicates of VCMPPD.
const (
	less    = operand.U8(0x11)
	atLeast = operand.U8(0x1d)
)

var expTable = sync.OnceValue(func() operand.Mem {
	values := []float64{-500, 3 << 51, math.Log2E, math.Ln2, math.Ln2 - 0x1.62e42fefa39efp-1}
	for i, term := 1, 1.0; i <= degree+1; i++ {
		values = append(values, term)
		term /= float64(i)
	}
	table := build.GLOBL("expTable", build.RODATA|build.NOPTR)
	for i, v := range values {
		build.DATA(8*i, operand.U64(math.Float64bits(v)))
	}
	return table
})

// softmax emits the kernel that normalises the exponentials of each column. It
// leaves, lane by lane, the total of the columns' maxima in tops and the product
// of their normalisers in products.
func (s isa) softmax() {
	table := expTable()
	function("softmax"+s.name, "func(m *float64, stride, rows, cols int, tops, products *[8]float64)", func() {
		m := param("m")
		rowBytes := stride("stride")
		tops := s.vec(0)
		products := s.vec(1)
		constant := s.vec(2)
		load := func(i int) reg.Register {
			build.VBROADCASTSD(table.Offset(8*i), constant)
			return constant
		}
		s.zero(0)
		build.VMOVAPD(load(taylor), products)

		const perVector = 5
		s.overColumns(param("cols"), s.registers/8, []reg.Register{m}, func(vectors int) {
			// each interleaves the vectors, so that their latencies overlap.
			each := func(emit func(v int, r expRegisters)) {
				for v := range vectors {
					i := 3 + perVector*v
					emit(v, expRegisters{s.vec(i), s.vec(i + 1), s.vec(i + 2), s.vec(i + 3), s.vec(i + 4)})
				}
			}
			down := func(row func(p operand.Mem)) {
				p := clone(m)
				repeat("rows", func() {
					row(at(p))
					build.ADDQ(rowBytes, p)
				})
			}
			each(func(v int, r expRegisters) {
				build.VMOVUPD(s.offset(at(m), v), r.top)
				build.VXORPD(r.sum, r.sum, r.sum)
			})
			down(func(p operand.Mem) {
				each(func(v int, r expRegisters) { build.VMAXPD(s.offset(p, v), r.top, r.top) })
			})
			down(func(p operand.Mem) { s.exp(p, each, load) })
			load(taylor)
			each(func(_ int, r expRegisters) {
				build.VADDPD(r.top, tops, tops)
				build.VMULPD(r.sum, products, products)
				build.VDIVPD(r.sum, constant, r.sum)
			})
			down(func(p operand.Mem) {
				each(func(v int, r expRegisters) {
					build.VMULPD(s.offset(p, v), r.sum, r.x)
					build.VMOVUPD(r.x, s.offset(p, v))
				})
			})
		})
		build.VMOVUPD(tops, at(param("tops")))
		build.VMOVUPD(products, at(param("products")))
	})
}

// expRegisters is the state of one vector of columns.
type expRegisters struct{ top, sum, x, exponent, y reg.Register }

// exp replaces the row at p by exp(x−top), and adds that to sum. With
// x−top = k·ln 2 + r and |r| ≤ ½ ln 2, it is 2ᵏ times a polynomial in r.
func (s isa) exp(p operand.Mem, each func(func(int, expRegisters)), load func(int) reg.Register) {
	with := func(i int, emit func(c reg.Register, r expRegisters)) {
		c := load(i)
		each(func(_ int, r expRegisters) { emit(c, r) })
	}
	each(func(v int, r expRegisters) {
		build.VMOVUPD(s.offset(p, v), r.x)
		build.VSUBPD(r.top, r.x, r.x)
	})
	// AVX2 has no register to spare, so the row holds the mask of what to keep.
	limit := load(negligible)
	each(func(v int, r expRegisters) {
		if s.lanes == 8 {
			build.VCMPPD(atLeast, limit, r.x, mask(v))
		} else {
			build.VCMPPD(atLeast, limit, r.x, r.y)
			build.VMOVUPD(r.y, s.offset(p, v))
		}
	})
	with(log2e, func(c reg.Register, r expRegisters) { build.VMULPD(c, r.x, r.exponent) })
	with(rounder, func(c reg.Register, r expRegisters) {
		build.VADDPD(c, r.exponent, r.exponent)
		build.VSUBPD(c, r.exponent, r.y)
		build.VPSLLQ(operand.U8(52), r.exponent, r.exponent)
	})
	for _, part := range []int{ln2High, ln2Low} {
		with(part, func(c reg.Register, r expRegisters) { build.VFNMADD231PD(c, r.y, r.x) })
	}
	with(taylor+degree, func(c reg.Register, r expRegisters) { build.VMOVAPD(c, r.y) })
	for i := degree - 1; i >= 0; i-- {
		with(taylor+i, func(c reg.Register, r expRegisters) { build.VFMADD213PD(c, r.x, r.y) })
	}
	each(func(v int, r expRegisters) {
		if s.lanes == 8 {
			build.VPADDQ_Z(r.exponent, r.y, mask(v), r.y)
		} else {
			build.VPADDQ(r.exponent, r.y, r.y)
			build.VANDPD(s.offset(p, v), r.y, r.y)
		}
		build.VMOVUPD(r.y, s.offset(p, v))
		build.VADDPD(r.y, r.sum, r.sum)
	})
}

// mask returns the AVX-512 mask register of vector v.
func mask(v int) reg.Register { return []reg.Register{reg.K1, reg.K2, reg.K3, reg.K4}[v] }
