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

	// The stack has a vector of each nibble for each group, eight spare ones, and the count of each digit.
	spareAt     = nibbles * digitGroups * 32
	countsAt    = spareAt + 8*32
	countsBytes = digits * digitGroups * 64
)

// digitsAVX2 looks up four bits of 32 half rows at a time, in tables of bytes. The sums of even
// and odd rows are widened as in the fast scan of Faiss (André, Kermarrec and Le Scouarnec 2015).
func digitsAVX2() {
	k := begin("digitsAVX2", "sets the sums of 64 rows, over tiles of 256 columns. Of each 16, the even rows come first. It skips some low digits.",
		"sums *int64, rows *uint64, strideBytes, words int, tables *uint64, skip int", countsAt+countsBytes)
	row := build.GP64()
	at := build.GP64()
	end := build.GP64()
	zero := zeros(1, build.YMM)[0]
	skip := build.Load(build.Param("skip"), build.GP64())
	for i := 0; i < countsBytes; i += 32 {
		build.VMOVDQU(zero, k.tile.Offset(countsAt+i))
	}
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
	build.IMUL3Q(operand.U32(nibbles*32), skip, at)
	build.ADDQ(at, k.tables)
	build.IMUL3Q(operand.U32(digitGroups*64), skip, at)
	build.LEAQ(k.tile.Offset(countsAt).Idx(at, 1), at)
	build.LEAQ(k.tile.Offset(countsAt+countsBytes), end)
	build.Label("digit")
	k.addDigit(operand.Mem{Base: at})
	build.ADDQ(operand.U32(nibbles*32), k.tables)
	build.ADDQ(operand.U32(digitGroups*64), at)
	build.CMPQ(at, end)
	build.JB(operand.LabelRef("digit"))
	build.SUBQ(operand.U8(4), k.words)
	build.JG(operand.LabelRef("tile"))

	build.LEAQ(k.tile.Offset(countsAt), at)
	build.LEAQ(k.tile.Offset(countsAt+digitGroups*64), end)
	build.Label("join")
	joinDigits(operand.Mem{Base: k.sums}, operand.Mem{Base: at})
	build.ADDQ(operand.U32(128), k.sums)
	build.ADDQ(operand.U8(64), at)
	build.CMPQ(at, end)
	build.JB(operand.LabelRef("join"))
	build.VZEROUPPER()
	build.RET()
}

// splitNibbles transposes 32 bytes of the next 16 rows, and stores a vector for each nibble.
func (k kernel) splitNibbles(row reg.Register, dst operand.Mem) {
	eightRows := func() []reg.VecVirtual {
		v := vectors(8, build.YMM)
		for _, r := range v {
			build.VMOVDQU(operand.Mem{Base: row}, r)
			build.PREFETCHT0(operand.Mem{Base: row, Disp: 64}) // the rows are too many to be seen as streams
			build.ADDQ(k.stride, row)
		}
		butterfly(v, 1, build.YMM, func(b, a, dst operand.Op) { build.VPUNPCKLBW(b, a, dst) }, func(b, a, dst operand.Op) { build.VPUNPCKHBW(b, a, dst) })
		butterfly(v, 2, build.YMM, func(b, a, dst operand.Op) { build.VPUNPCKLWD(b, a, dst) }, func(b, a, dst operand.Op) { build.VPUNPCKHWD(b, a, dst) })
		butterfly(v, 4, build.YMM, func(b, a, dst operand.Op) { build.VPUNPCKLDQ(b, a, dst) }, func(b, a, dst operand.Op) { build.VPUNPCKHDQ(b, a, dst) })
		return v
	}
	spare := k.tile.Offset(spareAt)
	for i, r := range eightRows() {
		build.VMOVDQU(r, spare.Offset(32*i))
	}
	later := eightRows()
	mask := build.YMM()
	build.VPBROADCASTD(build.ConstData("lowNibbles", operand.U32(0x0f0f0f0f)), mask)
	for i, r := range later {
		earlier := build.YMM()
		pair := vectors(2, build.YMM)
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
	narrow := vectors(digitGroups, build.YMM)
	table := build.YMM()
	term := build.YMM()
	for nibble := range nibbles {
		build.VMOVDQU(operand.Mem{Base: k.tables, Disp: 32 * nibble}, table)
		if nibble%2 == 0 {
			build.PREFETCHT0(operand.Mem{Base: k.tables, Disp: 32 * (nibbles + nibble)})
		}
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

// joinDigits adds up the counts of one group by Horner's rule, in 64 bits.
func joinDigits(dst, counts operand.Mem) {
	sums := zeros(4, build.YMM)
	term := build.YMM()
	for digit := digits - 1; digit >= 0; digit-- {
		words := counts.Offset(digit * digitGroups * 64)
		even := build.YMM()
		build.VMOVDQU(words.Offset(32), term)
		build.VPSLLW(operand.U8(8), term, term)
		build.VMOVDQU(words, even)
		build.VPSUBW(term, even, even)
		build.VMOVDQU(even, words)
		for i, sum := range sums {
			build.VPSLLQ(operand.U8(6), sum, sum)
			for half := range 2 {
				build.VPMOVZXWQ(words.Offset(i/2*32+half*16+i%2*8), term)
				build.VPADDQ(term, sum, sum)
			}
		}
	}
	for i, sum := range sums {
		build.VMOVDQU(sum, dst.Offset(32*i))
	}
}

// tabulateAVX2 adds digits in all 16 subsets at once, and carries from one digit to the next.
func tabulateAVX2() {
	// Row i picks the first byte of word i%2 in the subsets that hold entry i. Row 4 numbers the subsets.
	picks := build.GLOBL("picks", build.RODATA|build.NOPTR)
	for at := range 5 * 16 {
		switch i, subset := at/16, at%16; {
		case i == 4:
			build.DATA(at, operand.U8(subset))
		case subset>>i&1 == 1:
			build.DATA(at, operand.U8(i%2*8))
		default:
			build.DATA(at, operand.U8(0x80))
		}
	}
	build.TEXT("tabulateAVX2", build.NOSPLIT, "func(tables, quartets *uint64)")
	build.Doc("tabulateAVX2 writes the tables of a tile from its quartets.")
	build.Pragma("noescape")
	tables := operand.Mem{Base: build.Load(build.Param("tables"), build.GP64())}
	quartets := operand.Mem{Base: build.Load(build.Param("quartets"), build.GP64())}
	pick := vectors(5, build.YMM)
	low := build.YMM()
	high := build.YMM()
	left := build.GP64()
	for i, r := range pick {
		build.VBROADCASTI128(picks.Offset(16*i), r)
	}
	build.VPBROADCASTD(build.ConstData("lowSix", operand.U32(0x3f3f3f3f)), low)
	build.VPBROADCASTD(build.ConstData("lowTwo", operand.U32(0x03030303)), high)
	build.MOVQ(operand.U32(nibbles), left)

	build.Label("nibble")
	entries := vectors(2, build.YMM)
	order := build.YMM()
	sum := zeros(1, build.YMM)[0]
	term := build.YMM()
	build.VMOVDQU(quartets, entries[0])
	build.VMOVDQU(quartets.Offset(32), entries[1])
	build.VPXOR(quartets.Offset(64), pick[4], order)
	for digit := range digits {
		for i := range 4 {
			build.VPSHUFB(pick[i], entries[i/2], term)
			build.VPADDB(term, sum, sum)
		}
		build.VPAND(low, sum, term)
		build.VPSHUFB(order, term, term)
		build.VMOVDQU(term, tables.Offset(digit*nibbles*32))
		build.VPSRLW(operand.U8(6), sum, sum)
		build.VPAND(high, sum, sum)
		for _, r := range entries {
			build.VPSRLQ(operand.U8(8), r, r)
		}
	}
	build.ADDQ(operand.U8(32), tables.Base)
	build.ADDQ(operand.U8(96), quartets.Base)
	build.DECQ(left)
	build.JNZ(operand.LabelRef("nibble"))
	build.VZEROUPPER()
	build.RET()
}
