package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// These are as in package graph.
const tileRowBits, entriesAhead = 12, 24

// tile emits the kernel that adds up the entries of a tile, for 1 to 4 columns.
func tile(columns int) {
	name := fmt.Sprintf("addEntries%dAVX2", columns)
	build.TEXT(name, build.NOSPLIT, "func(sums, x *float64, entries *uint32, count int)")
	build.Doc(fmt.Sprintf("%s does what addEntriesGo does for k = %d. It reads %d entries past the last.", name, columns, entriesAhead))
	build.Pragma("noescape")
	sums := build.Load(build.Param("sums"), build.GP64())
	x := build.Load(build.Param("x"), build.GP64())
	entries := build.Load(build.Param("entries"), build.GP64())
	count := build.Load(build.Param("count"), build.GP64())
	row, column := build.GP64(), build.GP64()
	to := operand.Mem{Base: sums, Index: row, Scale: 8}
	from := operand.Mem{Base: x, Index: column, Scale: 8}
	locate := func(entry int) {
		build.MOVL(operand.Mem{Base: entries, Disp: 4 * entry}, row.As32())
		build.MOVQ(row, column)
		build.ANDQ(operand.U32(1<<tileRowBits-1), row)
		build.SHRQ(operand.U8(tileRowBits), column)
		if columns > 1 {
			build.IMUL3Q(operand.U8(columns), row, row)
			build.IMUL3Q(operand.U8(columns), column, column)
		}
	}
	build.Label("entry")
	locate(entriesAhead)
	build.PREFETCHT0(to)
	build.PREFETCHT0(from)
	if columns == 3 { // such a row may lie in two cache lines
		build.PREFETCHT0(from.Offset(16))
	}
	locate(0)
	if columns > 1 {
		sum := build.XMM()
		if columns == 4 {
			sum = build.YMM()
		}
		build.VMOVUPD(to, sum)
		build.VADDPD(from, sum, sum)
		build.VMOVUPD(sum, to)
	}
	if last := 8 * (columns - 1); columns%2 == 1 {
		sum := build.XMM()
		build.VMOVSD(to.Offset(last), sum)
		build.VADDSD(from.Offset(last), sum, sum)
		build.VMOVSD(sum, to.Offset(last))
	}
	build.ADDQ(operand.U8(4), entries)
	build.DECQ(count)
	build.JNZ(operand.LabelRef("entry"))
	build.VZEROUPPER()
	build.RET()
}
