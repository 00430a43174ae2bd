package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// row is the vectors that hold a number for each block.
type row []reg.VecVirtual

// each returns the row whose vectors fill gives.
func (k kernel) each(fill func(v int) reg.VecVirtual) (r row) {
	for v := range k.width / 8 {
		r = append(r, fill(v))
	}
	return r
}

// sum returns a vector with the sum of a row in every lane. It overwrites the row.
func (r row) sum() reg.VecVirtual {
	for _, x := range r[1:] {
		build.VADDPS(x, r[0], r[0])
	}
	build.VADDPS(swapHalves(r[0]), r[0], r[0])
	return sumHalves(r[0])
}

// wide emits a kernel for a multiple of eight blocks.
func (k kernel) wide() {
	in := k.messages
	out := k.at(k.messages, 1, 0)
	x := build.AllocLocal(8 * k.width)
	y := k.at(x, 1, 0)
	k.loop(func() {
		for v := range k.width / 8 {
			build.VMOVUPS(load(k.ones), k.at(k.products, 0, v))
			build.VMOVUPS(zero(), k.at(k.products, 1, v))
		}
	}, func(theirs operand.Mem) {
		sumX := k.divide(x, theirs, out)
		sumY := k.divide(y, k.own, in)
		heard, said := k.times(x, y)
		k.update(out, said, sumY)
		k.ifCounting("counted", func() { k.count(x, y, heard) })
		k.update(in, heard, sumX)
		for v, r := range heard {
			k.multiply(k.at(k.products, 0, v), k.at(k.products, 1, v), r)
		}
	}, func() {})
	end()
}

// divide sets a row of the scratch space to beliefs/messages, and returns its sum.
func (k kernel) divide(scratch, beliefs, messages operand.Mem) reg.VecVirtual {
	return k.each(func(v int) reg.VecVirtual {
		r := load(k.at(beliefs, 0, v))
		build.VDIVPS(k.at(messages, 0, v), r, r)
		build.VMOVUPS(r, k.at(scratch, 0, v))
		return r
	}).sum()
}

// times returns the products of two rows in memory with the factors.
func (k kernel) times(x, y operand.Mem) (xF, yF row) {
	empty := func(int) reg.VecVirtual { return zero() }
	xF, yF = k.each(empty), k.each(empty)
	for a := range k.width {
		xa := broadcast(x.Offset(4 * a))
		ya := broadcast(y.Offset(4 * a))
		for v := range xF {
			factors := load(k.at(k.factors, a, v))
			build.VFMADD231PS(factors, xa, xF[v])
			build.VFMADD231PS(factors, ya, yF[v])
		}
	}
	return xF, yF
}

// update moves the stored messages a step towards next/sum, and leaves them in next too.
func (k kernel) update(messages operand.Mem, next row, sum reg.VecVirtual) {
	build.VDIVPS(sum, k.step, sum)
	for v, r := range next {
		old := build.YMM()
		build.VMULPS(k.at(messages, 0, v), k.kept, old)
		build.VFMADD213PS(old, sum, r)
		build.VMOVUPS(r, k.at(messages, 0, v))
	}
}

// count adds x·yᵀ/Z to the pairs, and multiplies their product by Z.
func (k kernel) count(x, y operand.Mem, heard row) {
	z := k.each(func(v int) reg.VecVirtual {
		r := build.YMM()
		build.VMULPS(k.at(y, 0, v), heard[v], r)
		return r
	}).sum()
	shares := k.each(func(v int) reg.VecVirtual {
		r := load(k.at(y, 0, v))
		build.VDIVPS(z, r, r)
		return r
	})
	for a := range k.width {
		xa := broadcast(x.Offset(4 * a))
		for v, share := range shares {
			sum := load(k.at(k.pairs, a, v))
			build.VFMADD231PS(xa, share, sum)
			build.VMOVUPS(sum, k.at(k.pairs, a, v))
		}
	}
	k.multiply(k.at(k.pairs, k.width, 0), k.at(k.pairs, k.width+1, 0), z)
}
