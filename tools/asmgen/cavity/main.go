// Command cavity generates the kernels of belief propagation, one for each width of a message.
// They do what passGo in internal/infer/cavity does, with a block in each lane.
package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lookAhead is the number of edges by which the prefetch leads. The list of neighbours has that padding.
const lookAhead = 32

func main() {
	table := build.GLOBL("constants", build.RODATA|build.NOPTR)
	for i := range 8 {
		build.DATA(4*i, operand.U32(math.Float32bits(1)))
	}
	for i := range 8 {
		build.DATA(32+4*i, operand.U32(1<<23-1))
	}
	begin(4, table).narrow()
	for _, width := range []int{8, 16, 24} {
		begin(width, table).wide()
	}
	build.Generate()
}

// kernel is the registers that every kernel has.
type kernel struct {
	width          int
	ones, fraction operand.Mem

	messages, neighbours, offsets, own, beliefs, factors, products, pairs operand.Mem

	vertices, edge reg.Register
	step, kept     reg.VecVirtual
}

// begin starts a function and loads its arguments.
func begin(width int, table operand.Mem) kernel {
	build.TEXT(fmt.Sprint("pass", width, "AVX2"), build.NOSPLIT,
		"func(messages *float32, neighbours *int32, offsets *int, vertices int, own, beliefs, factors *float32, step, kept float32, products, pairs *float32)")
	build.Pragma("noescape")
	param := func(name string) operand.Mem { return operand.Mem{Base: build.Load(build.Param(name), build.GP64())} }
	scalar := func(name string) reg.VecVirtual { return broadcast(build.Load(build.Param(name), build.XMM())) }
	return kernel{
		width: width, ones: table, fraction: table.Offset(32),
		messages: param("messages"), neighbours: param("neighbours"), offsets: param("offsets"), own: param("own"),
		beliefs: param("beliefs"), factors: param("factors"), products: param("products"), pairs: param("pairs"),
		vertices: param("vertices").Base, edge: build.GP64(), step: scalar("step"), kept: scalar("kept"),
	}
}

// loop emits the loops over the vertices and their edges. The body gets the beliefs of the neighbour.
func (k kernel) loop(before func(), body func(theirs operand.Mem), after func()) {
	rowBytes := operand.U32(4 * k.width)
	theirs := operand.Mem{Base: build.GP64()}
	locate := func(ahead int) {
		build.MOVLQSX(k.neighbours.Idx(k.edge, 4).Offset(4*ahead), theirs.Base)
		build.IMUL3Q(rowBytes, theirs.Base, theirs.Base)
		build.ADDQ(k.beliefs.Base, theirs.Base)
	}
	build.MOVQ(k.offsets, k.edge)
	build.Label("vertex")
	build.ADDQ(operand.U8(8), k.offsets.Base)
	before()
	build.Label("edge")
	build.CMPQ(k.edge, k.offsets)
	build.JGE(operand.LabelRef("next"))
	locate(lookAhead)
	for at := 0; at < 4*k.width; at += 64 {
		build.PREFETCHT0(theirs.Offset(at))
	}
	for at := 0; at < 8*k.width; at += 64 {
		build.PREFETCHT0(k.messages.Offset(2048 + at)) // the processor does not look beyond a page by itself
	}
	locate(0)
	body(theirs)
	build.ADDQ(2*rowBytes, k.messages.Base)
	build.INCQ(k.edge)
	build.JMP(operand.LabelRef("edge"))
	build.Label("next")
	after()
	build.ADDQ(rowBytes, k.own.Base)
	build.ADDQ(2*rowBytes, k.products.Base)
	build.DECQ(k.vertices)
	build.JNZ(operand.LabelRef("vertex"))
}

// ifCounting emits body to run only if there are pairs to count.
func (k kernel) ifCounting(label string, body func()) {
	build.TESTQ(k.pairs.Base, k.pairs.Base)
	build.JZ(operand.LabelRef(label))
	body()
	build.Label(label)
}

// at addresses vector v of row r, in rows of the kernel's width.
func (k kernel) at(base operand.Mem, r, v int) operand.Mem { return base.Offset(4*r*k.width + 32*v) }

// multiply multiplies a number, given as its mantissa and its biased exponent, by x, which it overwrites.
func (k kernel) multiply(mantissa, exponent operand.Op, x reg.VecVirtual) {
	bits := build.YMM()
	build.VMULPS(mantissa, x, x)
	build.VPSRLD(operand.U8(23), x, bits)
	build.VPADDD(exponent, bits, bits)
	build.VMOVDQU(bits, exponent)
	build.VANDPS(k.fraction, x, x)
	build.VORPS(k.ones, x, x)
	build.VMOVUPS(x, mantissa)
}

func broadcast(x operand.Op) reg.VecVirtual {
	r := build.YMM()
	build.VBROADCASTSS(x, r)
	return r
}

func load(x operand.Op) reg.VecVirtual {
	r := build.YMM()
	build.VMOVUPS(x, r)
	return r
}

func zero() reg.VecVirtual {
	r := build.YMM()
	build.VXORPS(r, r, r)
	return r
}

func swapHalves(x reg.VecVirtual) reg.VecVirtual {
	r := build.YMM()
	build.VPERM2F128(operand.U8(1), x, x, r)
	return r
}

// sumHalves sets each lane of x to the sum of its half.
func sumHalves(x reg.VecVirtual) reg.VecVirtual {
	other := build.YMM()
	for _, order := range []operand.U8{0x4e, 0xb1} {
		build.VPERMILPS(order, x, other)
		build.VADDPS(other, x, x)
	}
	return x
}

func end() {
	build.VZEROUPPER()
	build.RET()
}
