// Command cavity generates the kernels of belief propagation, one for each width of a message.
// They follow passGo in internal/infer/cavity line by line, with a block in each lane.
package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lookAhead is the number of edges by which the prefetch leads. The list of neighbours has that padding.
const lookAhead = 16

func main() {
	table := build.GLOBL("constants", build.RODATA|build.NOPTR)
	for i := range 8 {
		build.DATA(4*i, operand.U32(math.Float32bits(1)))
	}
	for i := range 8 {
		build.DATA(32+4*i, operand.U32(1<<23-1))
	}
	for _, width := range []int{4, 8, 16, 24} {
		lanes := min(width, 8)
		kernel{width: width, lanes: lanes, vectors: width / lanes, ones: table, fraction: table.Offset(32)}.emit()
	}
	build.Generate()
}

type kernel struct {
	width, lanes, vectors int
	ones, fraction        operand.Mem
}

func (k kernel) vector() reg.VecVirtual {
	if k.lanes == 4 {
		return build.XMM()
	}
	return build.YMM()
}

// at addresses vector v of row r, in rows of the kernel's width.
func (k kernel) at(base operand.Mem, r, v int) operand.Mem {
	return base.Offset(4 * (r*k.width + v*k.lanes))
}

// each returns a new register for each vector of a row, which fill sets.
func (k kernel) each(fill func(v int, dst reg.VecVirtual)) []reg.VecVirtual {
	row := make([]reg.VecVirtual, k.vectors)
	for v := range row {
		row[v] = k.vector()
		fill(v, row[v])
	}
	return row
}

func (k kernel) broadcast(m operand.Mem) reg.VecVirtual {
	r := k.vector()
	build.VBROADCASTSS(m, r)
	return r
}

// sum returns a vector with the sum of a row in every lane.
func (k kernel) sum(row []reg.VecVirtual) reg.VecVirtual {
	total, other := k.vector(), k.vector()
	build.VMOVAPS(row[0], total)
	for _, r := range row[1:] {
		build.VADDPS(r, total, total)
	}
	if k.lanes == 8 {
		build.VPERM2F128(operand.U8(1), total, total, other)
		build.VADDPS(other, total, total)
	}
	for _, order := range []operand.U8{0x4e, 0xb1} {
		build.VPERMILPS(order, total, other)
		build.VADDPS(other, total, total)
	}
	return total
}

// divide sets a row of the scratch space to beliefs/messages, and returns its sum.
func (k kernel) divide(scratch, beliefs, messages operand.Mem) reg.VecVirtual {
	return k.sum(k.each(func(v int, dst reg.VecVirtual) {
		build.VMOVUPS(k.at(beliefs, 0, v), dst)
		build.VDIVPS(k.at(messages, 0, v), dst, dst)
		build.VMOVUPS(dst, k.at(scratch, 0, v))
	}))
}

// times returns the product of a row in memory with the factors.
func (k kernel) times(row, factors operand.Mem) []reg.VecVirtual {
	x := k.broadcast(row)
	product := k.each(func(v int, dst reg.VecVirtual) { build.VMULPS(k.at(factors, 0, v), x, dst) })
	for a := 1; a < k.width; a++ {
		x = k.broadcast(row.Offset(4 * a))
		for v, dst := range product {
			build.VFMADD231PS(k.at(factors, a, v), x, dst)
		}
	}
	return product
}

// update moves the stored messages a step towards row/sum, and leaves them in row too.
func (k kernel) update(messages operand.Mem, row []reg.VecVirtual, sum, step, kept reg.VecVirtual) {
	build.VDIVPS(sum, step, sum)
	for v, r := range row {
		build.VMULPS(sum, r, r)
		build.VFMADD231PS(k.at(messages, 0, v), kept, r)
		build.VMOVUPS(r, k.at(messages, 0, v))
	}
}

// multiply multiplies a number, whose mantissa and biased exponent are in memory, by x, which it overwrites.
func (k kernel) multiply(mantissa, exponent operand.Mem, x reg.VecVirtual) {
	bits := k.vector()
	build.VMULPS(mantissa, x, x)
	build.VPSRLD(operand.U8(23), x, bits)
	build.VPADDD(exponent, bits, bits)
	build.VMOVDQU(bits, exponent)
	build.VANDPS(k.fraction, x, x)
	build.VORPS(k.ones, x, x)
	build.VMOVUPS(x, mantissa)
}

func (k kernel) emit() {
	name := fmt.Sprint("pass", k.width, "AVX2")
	build.TEXT(name, build.NOSPLIT, "func(messages *float32, neighbours *int32, offsets *int, vertices int, own, beliefs, factors *float32, step, kept float32, products, pairs *float32)")
	build.Pragma("noescape")
	param := func(name string) operand.Mem { return operand.Mem{Base: build.Load(build.Param(name), build.GP64())} }
	scalar := func(name string) reg.VecVirtual {
		r := k.vector()
		build.VBROADCASTSS(build.Load(build.Param(name), build.XMM()), r)
		return r
	}
	in, neighbours, offsets, vertices := param("messages"), param("neighbours"), param("offsets"), param("vertices").Base
	own, beliefs, factors, products, pairs := param("own"), param("beliefs"), param("factors"), param("products"), param("pairs")
	step, kept := scalar("step"), scalar("kept")
	rowBytes := operand.U32(4 * k.width)
	out, x := k.at(in, 1, 0), build.AllocLocal(8*k.width)
	y := k.at(x, 1, 0)
	edge, theirs := build.GP64(), operand.Mem{Base: build.GP64()}
	locate := func(ahead int) {
		build.MOVLQSX(neighbours.Idx(edge, 4).Offset(4*ahead), theirs.Base)
		build.IMUL3Q(rowBytes, theirs.Base, theirs.Base)
		build.ADDQ(beliefs.Base, theirs.Base)
	}

	build.MOVQ(offsets, edge)
	build.Label("vertex")
	build.ADDQ(operand.U8(8), offsets.Base)
	for v := range k.vectors {
		r := k.vector()
		build.VMOVUPS(k.ones, r)
		build.VMOVUPS(r, k.at(products, 0, v))
		build.VXORPS(r, r, r)
		build.VMOVUPS(r, k.at(products, 1, v))
	}
	build.Label("edge")
	build.CMPQ(edge, offsets)
	build.JGE(operand.LabelRef("next"))
	locate(lookAhead)
	for at := 0; at < 4*k.width; at += 64 {
		build.PREFETCHT0(theirs.Offset(at))
	}
	locate(0)
	sumX, sumY := k.divide(x, theirs, out), k.divide(y, own, in)
	k.update(out, k.times(y, factors), sumY, step, kept)
	heard := k.times(x, factors)

	build.TESTQ(pairs.Base, pairs.Base)
	build.JZ(operand.LabelRef("counted"))
	z := k.sum(k.each(func(v int, dst reg.VecVirtual) { build.VMULPS(k.at(y, 0, v), heard[v], dst) }))
	shares := k.each(func(v int, dst reg.VecVirtual) {
		build.VMOVUPS(k.at(y, 0, v), dst)
		build.VDIVPS(z, dst, dst)
	})
	for a := range k.width {
		xa := k.broadcast(x.Offset(4 * a))
		for v, share := range shares {
			r := k.vector()
			build.VMOVUPS(k.at(pairs, a, v), r)
			build.VFMADD231PS(xa, share, r)
			build.VMOVUPS(r, k.at(pairs, a, v))
		}
	}
	k.multiply(k.at(pairs, k.width, 0), k.at(pairs, k.width+1, 0), z)
	build.Label("counted")

	k.update(in, heard, sumX, step, kept)
	for v, r := range heard {
		k.multiply(k.at(products, 0, v), k.at(products, 1, v), r)
	}
	build.ADDQ(2*rowBytes, in.Base)
	build.INCQ(edge)
	build.JMP(operand.LabelRef("edge"))
	build.Label("next")
	build.ADDQ(rowBytes, own.Base)
	build.ADDQ(2*rowBytes, products.Base)
	build.DECQ(vertices)
	build.JNZ(operand.LabelRef("vertex"))
	build.VZEROUPPER()
	build.RET()
}
