package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	digits      = 8  // of six bits in a table's entry, so that a byte holds the sum of four
	digitGroups = 4  // of 16 rows
	nibbles     = 32 // in the 16 bytes of a row that fall to each half of a vector
)

// digitsAVX2 looks up four bits of 32 half rows at a time, in tables of bytes. The sums of even
// and odd rows are widened as in the fast scan of Faiss (André, Kermarrec and Le Scouarnec 2015).
func digitsAVX2() {
	k := begin("digitsAVX2", "adds up each digit for 64 rows, over tiles of 256 columns.",
		"sums *uint16, rows *uint64, strideBytes, words int, tables *uint64", (nibbles*digitGroups+8)*32)
	row, at, end := build.GP64(), build.GP64(), build.GP64()
	build.Label("tile")
	build.MOVQ(k.rows, row)
	build.MOVQ(k.tile.Base, at)
	build.LEAQ(k.tile.Offset(digitGroups*32), end)
	build.Label("group")
	k.splitNibbles(row, operand.Mem{Base: at})
	build.ADDQ(operand.U8(32), at)
	build.CMPQ(at, end)
	build.JB(operand.LabelRef("group"))

	build.ADDQ(operand.U8(32), k.rows)
	build.MOVQ(k.rows, row)
	build.MOVQ(k.sums, at)
	build.LEAQ(operand.Mem{Base: k.sums, Disp: digits * digitGroups * 64}, end)
	build.Label("digit")
	build.Comment("The rows are too many for the processor to see them as streams.")
	for range 16 * digitGroups / digits {
		build.PREFETCHT1(operand.Mem{Base: row, Disp: 32})
		build.ADDQ(k.stride, row)
	}
	k.addDigit(operand.Mem{Base: at})
	build.ADDQ(operand.U32(nibbles*32), k.tables)
	build.ADDQ(operand.U32(digitGroups*64), at)
	build.CMPQ(at, end)
	build.JB(operand.LabelRef("digit"))
	build.SUBQ(operand.U8(4), k.words)
	build.JG(operand.LabelRef("tile"))
	build.VZEROUPPER()
	build.RET()
}

// splitNibbles transposes 32 bytes of the next 16 rows, and stores a vector for each nibble.
func (k kernel) splitNibbles(row reg.Register, dst operand.Mem) {
	eightRows := func() []reg.VecVirtual {
		v := vectors(8, build.YMM)
		for _, r := range v {
			build.VMOVDQU(operand.Mem{Base: row}, r)
			build.ADDQ(k.stride, row)
		}
		butterfly(v, 1, build.YMM, func(b, a, dst operand.Op) { build.VPUNPCKLBW(b, a, dst) }, func(b, a, dst operand.Op) { build.VPUNPCKHBW(b, a, dst) })
		butterfly(v, 2, build.YMM, func(b, a, dst operand.Op) { build.VPUNPCKLWD(b, a, dst) }, func(b, a, dst operand.Op) { build.VPUNPCKHWD(b, a, dst) })
		butterfly(v, 4, build.YMM, func(b, a, dst operand.Op) { build.VPUNPCKLDQ(b, a, dst) }, func(b, a, dst operand.Op) { build.VPUNPCKHDQ(b, a, dst) })
		return v
	}
	spare := k.tile.Offset(nibbles * digitGroups * 32)
	for i, r := range eightRows() {
		build.VMOVDQU(r, spare.Offset(32*i))
	}
	later, mask := eightRows(), build.YMM()
	build.VPBROADCASTD(build.ConstData("lowNibbles", operand.U32(0x0f0f0f0f)), mask)
	for i, r := range later {
		earlier, pair := build.YMM(), vectors(2, build.YMM)
		build.VMOVDQU(spare.Offset(32*i), earlier)
		build.VPUNPCKLQDQ(r, earlier, pair[0])
		build.VPUNPCKHQDQ(r, earlier, pair[1])
		for j, bytes := range pair {
			column := i&1<<3 | i&2<<1 | i&4>>1 | j
			build.VPAND(mask, bytes, earlier)
			build.VMOVDQU(earlier, dst.Offset(2*column*digitGroups*32))
			build.VPSRLW(operand.U8(4), bytes, bytes)
			build.VPAND(mask, bytes, bytes)
			build.VMOVDQU(bytes, dst.Offset((2*column+1)*digitGroups*32))
		}
	}
}

// addDigit adds one digit of a tile to two vectors for each group: the pairs of bytes taken as
// 16-bit words, and their high bytes alone.
func (k kernel) addDigit(sums operand.Mem) {
	wide := vectors(2*digitGroups, build.YMM)
	for i, r := range wide {
		build.VMOVDQU(sums.Offset(32*i), r)
	}
	narrow, table, term := vectors(digitGroups, build.YMM), build.YMM(), build.YMM()
	for nibble := range nibbles {
		build.VMOVDQU(operand.Mem{Base: k.tables, Disp: 32 * nibble}, table)
		for g, sum := range narrow {
			index := k.tile.Offset((nibble*digitGroups + g) * 32)
			if nibble%4 == 0 {
				build.VPSHUFB(index, table, sum)
				continue
			}
			build.VPSHUFB(index, table, term)
			build.VPADDB(term, sum, sum)
			if nibble%4 == 3 {
				build.VPADDW(sum, wide[2*g], wide[2*g])
				build.VPSRLW(operand.U8(8), sum, sum)
				build.VPADDW(sum, wide[2*g+1], wide[2*g+1])
			}
		}
	}
	for i, r := range wide {
		build.VMOVDQU(r, sums.Offset(32*i))
	}
}
