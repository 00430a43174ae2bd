// Counts generates the kernels that update the chain's neighbour counts.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	laneBits := GLOBL("laneBits", RODATA|NOPTR)
	for lane := range 16 {
		DATA(2*lane, U16(1<<lane))
	}

	exchange("AVX2", 16, YMM, VMOVDQU, func() expander {
		mask := YMM()
		VMOVDQU(laneBits, mask)
		return func(bits Mem, dst reg.VecVirtual) {
			VPBROADCASTW(bits, dst)
			VPAND(mask, dst, dst)
			VPCMPEQW(mask, dst, dst)
		}
	})
	exchange("AVX512", 32, ZMM, func(src, dst Op) { VMOVDQU64(src, dst) }, func() expander {
		return func(bits Mem, dst reg.VecVirtual) {
			k := K()
			KMOVD(bits, k)
			VPMOVM2W(k, dst)
		}
	})
	Generate()
}

// expander sets each lane of dst to -1 where its bit is set, and to 0 elsewhere.
type expander func(bits Mem, dst reg.VecVirtual)

func exchange(level string, lanes int, vector func() reg.VecVirtual, move func(src, dst Op), prepare func() expander) {
	TEXT("exchange"+level, NOSPLIT, "func(a, b *uint16, u, v *uint64, words int)")
	Pragma("noescape")
	a, b := Load(Param("a"), GP64()), Load(Param("b"), GP64())
	u, v := Load(Param("u"), GP64()), Load(Param("v"), GP64())
	words := Load(Param("words"), GP64())
	expand := prepare()

	Label("word")
	for first := 0; first < 64; first += lanes {
		change := vector()
		other := vector()
		counts := vector()
		expand(Mem{Base: u, Disp: first / 8}, change)
		expand(Mem{Base: v, Disp: first / 8}, other)
		VPSUBW(other, change, change)
		inA := Mem{Base: a, Disp: 2 * first}
		inB := Mem{Base: b, Disp: 2 * first}
		VPADDW(inA, change, other)
		move(other, inA)
		move(inB, counts)
		VPSUBW(change, counts, counts)
		move(counts, inB)
	}
	ADDQ(U32(128), a)
	ADDQ(U32(128), b)
	ADDQ(U8(8), u)
	ADDQ(U8(8), v)
	DECQ(words)
	JNZ(LabelRef("word"))
	VZEROUPPER()
	RET()
}
