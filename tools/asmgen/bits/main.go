// Command bits generates the kernels that multiply a bit matrix by vectors.
//
// A kernel looks up the sum that a few bits select from a table held in
// registers, for eight rows at a time. For that the lanes of a vector must hold
// the same word of eight rows, so tiles of words are first transposed onto the
// stack.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	avx512(1)
	avx512(2)
	avx2()
	digitsAVX2()
	tabulateAVX2()
	build.Generate()
}

const floatParams = "sums *float64, rows *uint64, strideBytes, words int, tables *float64"

// kernel holds the arguments and the frame that all the kernels share.
type kernel struct {
	sums, rows, stride, words, tables reg.Register
	tile                              operand.Mem
}

// begin declares a kernel whose tile takes the given number of bytes.
func begin(name, doc, params string, tileBytes int) kernel {
	build.TEXT(name, 0, "func("+params+")")
	build.Doc(name + " " + doc)
	build.Pragma("noescape")
	param := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	k := kernel{param("sums"), param("rows"), param("strideBytes"), param("words"), param("tables"), operand.Mem{Base: build.GP64()}}
	build.LEAQ(build.AllocLocal(tileBytes+64).Offset(63), k.tile.Base)
	build.ANDQ(operand.I8(-64), k.tile.Base)
	return k
}

// loop emits the walk along the rows. For each tile it calls transpose on every
// group of eight rows, and then lookup on each of the tile's eight words. The
// transposed word w of group g is vector w*groups+g of the tile.
func (k kernel) loop(groups, vectorBytes int, vector func() reg.VecVirtual, transpose func([]reg.VecVirtual), lookup func(word operand.Mem)) {
	row := build.GP64()
	at := build.GP64()
	end := build.GP64()
	build.Label("tile")
	build.MOVQ(k.rows, row)
	build.MOVQ(k.tile.Base, at)
	build.LEAQ(k.tile.Offset(groups*vectorBytes), end)
	build.Label("group")
	v := vectors(8, vector)
	for _, r := range v {
		build.VMOVUPD(operand.Mem{Base: row}, r)
		build.ADDQ(k.stride, row)
	}
	transpose(v)
	for w, r := range v {
		build.VMOVUPD(r, operand.Mem{Base: at, Disp: w * groups * vectorBytes})
	}
	build.ADDQ(operand.U8(vectorBytes), at)
	build.CMPQ(at, end)
	build.JB(operand.LabelRef("group"))

	build.ADDQ(operand.U8(vectorBytes), k.rows)
	build.MOVQ(k.rows, row)
	build.MOVQ(k.tile.Base, at)
	build.LEAQ(k.tile.Offset(8*groups*vectorBytes), end)
	build.Label("word")
	build.Comment("The rows are too many for the processor to see them as streams.")
	for range groups {
		build.PREFETCHT0(operand.Mem{Base: row})
		build.ADDQ(k.stride, row)
	}
	lookup(operand.Mem{Base: at})
	build.DECQ(k.words)
	build.JZ(operand.LabelRef("done"))
	build.ADDQ(operand.U32(groups*vectorBytes), at)
	build.CMPQ(at, end)
	build.JB(operand.LabelRef("word"))
	build.JMP(operand.LabelRef("tile"))
	build.Label("done")
}

// avx512 looks up four bits at a time in tables of 16 doubles. The tables of
// the vectors take turns.
func avx512(count int) {
	const groups = 8
	k := begin(fmt.Sprintf("panelAVX512x%d", count), fmt.Sprintf("sets 64 sums for each of %d vectors, from the first words of 64 rows.", count), floatParams, 8*groups*64)
	sums := zeros(count*groups, build.ZMM)
	k.loop(groups, 64, build.ZMM, transpose64, func(word operand.Mem) {
		for nibble := range 16 {
			low := vectors(count, build.ZMM)
			high := vectors(count, build.ZMM)
			for c := range count {
				table := operand.Mem{Base: k.tables, Disp: (nibble*count + c) * 128}
				build.VMOVUPD(table, low[c])
				build.VMOVUPD(table.Offset(64), high[c])
			}
			for g := range groups {
				index := build.ZMM()
				if nibble == 0 {
					build.VMOVUPD(word.Offset(64*g), index)
				} else {
					build.VPSRLQ(operand.U8(4*nibble), word.Offset(64*g), index)
				}
				for c := range count {
					term := index
					if c < count-1 {
						term = build.ZMM()
						build.VMOVAPD(index, term)
					}
					build.VPERMI2PD(high[c], low[c], term)
					build.VADDPD(term, sums[c*groups+g], sums[c*groups+g])
				}
			}
		}
		build.ADDQ(operand.U32(16*count*128), k.tables)
	})
	for i, sum := range sums {
		build.VMOVUPD(sum, operand.Mem{Base: k.sums, Disp: 64 * i})
	}
	build.VZEROUPPER()
	build.RET()
}

// avx2 looks up three bits at a time. A table is the low halves of eight
// doubles and then their high halves, as only 32-bit lanes can be permuted.
func avx2() {
	const groups = 2 // more would need registers that AVX2 lacks
	k := begin("panelAVX2", "sets 16 sums from the first 32-bit words of 16 rows.", floatParams, 8*groups*32)
	sums := zeros(2*groups, build.YMM)
	k.loop(groups, 32, build.YMM, transpose32, func(word operand.Mem) {
		for triple := range 11 {
			table := operand.Mem{Base: k.tables, Disp: 64 * triple}
			lows, highs := build.YMM(), build.YMM()
			build.VMOVUPD(table, lows)
			build.VMOVUPD(table.Offset(32), highs)
			for g := range groups {
				index := build.YMM()
				low := build.YMM()
				high := build.YMM()
				pairs := build.YMM()
				build.VMOVUPD(word.Offset(32*g), index)
				if triple > 0 {
					build.VPSRLD(operand.U8(3*triple), index, index)
				}
				build.VPERMD(lows, index, low)
				build.VPERMD(highs, index, high)
				build.VPUNPCKLDQ(high, low, pairs)
				build.VADDPD(pairs, sums[2*g], sums[2*g])
				build.VPUNPCKHDQ(high, low, pairs)
				build.VADDPD(pairs, sums[2*g+1], sums[2*g+1])
			}
		}
		build.ADDQ(operand.U32(11*64), k.tables)
	})
	build.Comment("Unpacking left the rows in the order 0 1 4 5, 2 3 6 7.")
	for g := range groups {
		for half, pick := range []operand.U8{0x20, 0x31} {
			ordered := build.YMM()
			build.VPERM2F128(pick, sums[2*g+1], sums[2*g], ordered)
			build.VMOVUPD(ordered, operand.Mem{Base: k.sums, Disp: 64*g + 32*half})
		}
	}
	build.VZEROUPPER()
	build.RET()
}

// shuffle emits dst = f(a, b).
type shuffle func(b, a, dst operand.Op)

// butterfly replaces each pair of vectors that are distance apart with its two
// shuffles.
func butterfly(v []reg.VecVirtual, distance int, vector func() reg.VecVirtual, first, second shuffle) {
	for i := range v {
		if i&distance == 0 {
			a := v[i]
			b := v[i+distance]
			result := vector()
			first(b, a, result)
			second(b, a, b)
			v[i] = result
		}
	}
}

// transpose64 transposes 8×8 words of 64 bits.
func transpose64(v []reg.VecVirtual) {
	quarters := func(pick operand.U8) shuffle {
		return func(b, a, dst operand.Op) { build.VSHUFF64X2(pick, b, a, dst) }
	}
	butterfly(v, 1, build.ZMM, func(b, a, dst operand.Op) { build.VPUNPCKLQDQ(b, a, dst) }, func(b, a, dst operand.Op) { build.VPUNPCKHQDQ(b, a, dst) })
	butterfly(v, 2, build.ZMM, quarters(0x88), quarters(0xdd))
	butterfly(v, 4, build.ZMM, quarters(0x88), quarters(0xdd))
}

// transpose32 transposes 8×8 words of 32 bits.
func transpose32(v []reg.VecVirtual) {
	halves := func(pick operand.U8) shuffle {
		return func(b, a, dst operand.Op) { build.VPERM2F128(pick, b, a, dst) }
	}
	butterfly(v, 1, build.YMM, func(b, a, dst operand.Op) { build.VPUNPCKLDQ(b, a, dst) }, func(b, a, dst operand.Op) { build.VPUNPCKHDQ(b, a, dst) })
	butterfly(v, 2, build.YMM, func(b, a, dst operand.Op) { build.VPUNPCKLQDQ(b, a, dst) }, func(b, a, dst operand.Op) { build.VPUNPCKHQDQ(b, a, dst) })
	v[1], v[2], v[5], v[6] = v[2], v[1], v[6], v[5]
	butterfly(v, 4, build.YMM, halves(0x20), halves(0x31))
}

func vectors(count int, vector func() reg.VecVirtual) []reg.VecVirtual {
	v := make([]reg.VecVirtual, count)
	for i := range v {
		v[i] = vector()
	}
	return v
}

func zeros(count int, vector func() reg.VecVirtual) []reg.VecVirtual {
	v := vectors(count, vector)
	for _, r := range v {
		build.VXORPD(r, r, r)
	}
	return v
}
