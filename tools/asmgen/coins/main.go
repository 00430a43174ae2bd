// Command coins generates the kernel that draws biased random bits.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// depth is the number of bit planes, as in package sim.
const depth = 10

func main() {
	build.TEXT("compareAVX2", build.NOSPLIT, "func(below, tied, planes *uint64, tiles int, state *[4][4]uint64)")
	build.Doc("compareAVX2 is compareGo for at least one tile.")
	build.Pragma("noescape")
	param := func(name string) operand.Mem { return operand.Mem{Base: build.Load(build.Param(name), build.GP64())} }
	belowOut := param("below")
	tiedOut := param("tied")
	planes := param("planes")
	state := param("state")
	tiles := build.Load(build.Param("tiles"), build.GP64())

	s := [4]reg.VecVirtual{build.YMM(), build.YMM(), build.YMM(), build.YMM()}
	for i, word := range s {
		build.VMOVDQU(state.Offset(32*i), word)
	}
	build.Label("tile")
	below, tied := build.YMM(), build.YMM()
	build.VPXOR(below, below, below)
	build.VPCMPEQQ(below, below, tied)
	for i := range depth {
		differs := next(s[0], s[1], s[2], s[3])
		build.VPAND(tied, differs, differs)
		build.VPXOR(differs, tied, tied)
		build.VPAND(planes.Offset(32*i), differs, differs)
		build.VPOR(differs, below, below)
	}
	build.VMOVDQU(below, belowOut)
	build.VMOVDQU(tied, tiedOut)
	build.ADDQ(operand.U8(32), belowOut.Base)
	build.ADDQ(operand.U8(32), tiedOut.Base)
	build.ADDQ(operand.U32(32*depth), planes.Base)
	build.DECQ(tiles)
	build.JNZ(operand.LabelRef("tile"))
	for i, word := range s {
		build.VMOVDQU(word, state.Offset(32*i))
	}
	build.VZEROUPPER()
	build.RET()
	build.Generate()
}

// next advances four xoshiro256++ generators and returns their output.
func next(a, b, c, d reg.VecVirtual) reg.VecVirtual {
	out, shifted := build.YMM(), build.YMM()
	build.VPADDQ(a, d, out)
	rotate(out, 23)
	build.VPADDQ(a, out, out)
	build.VPSLLQ(operand.U8(17), b, shifted)
	build.VPXOR(a, c, c)
	build.VPXOR(b, d, d)
	build.VPXOR(c, b, b)
	build.VPXOR(d, a, a)
	build.VPXOR(shifted, c, c)
	rotate(d, 45)
	return out
}

func rotate(x reg.VecVirtual, left operand.U8) {
	high := build.YMM()
	build.VPSRLQ(64-left, x, high)
	build.VPSLLQ(left, x, x)
	build.VPOR(high, x, x)
}
