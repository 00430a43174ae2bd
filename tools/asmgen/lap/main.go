// Lap generates the kernel of the search for an augmenting path.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const equal, less = 0, 1 // the predicates of VCMPPD

func main() {
	TEXT("relaxAVX2", NOSPLIT, "func(losses, open, profits *float64, from *int, columns, row int, base float64) (nearest int)")
	Doc("relaxAVX2 is relaxGo from column 0, for a positive multiple of 4 columns.")
	Pragma("noescape")
	losses := Load(Param("losses"), GP64())
	open := Load(Param("open"), GP64())
	profits := Load(Param("profits"), GP64())
	from := Load(Param("from"), GP64())
	columns := Load(Param("columns"), GP64())
	column := GP64()
	at := func(slice reg.Register) Mem { return Mem{Base: slice, Index: column, Scale: 8} }
	base := YMM()
	row := YMM()
	least := YMM()
	scalar := XMM()
	VBROADCASTSD(Load(Param("base"), XMM()), base)
	VMOVQ(Load(Param("row"), GP64()), scalar)
	VPBROADCASTQ(scalar, row)
	VMOVUPD(Mem{Base: losses}, least) // a loss can only fall
	XORQ(column, column)

	Label("update")
	through := YMM()
	isLess := YMM()
	earlier := YMM()
	VADDPD(at(open), base, through)
	VSUBPD(at(profits), through, through)
	VCMPPD(U8(less), at(losses), through, isLess)
	VMINPD(at(losses), through, through)
	VMOVUPD(through, at(losses))
	VMINPD(through, least, least)
	VMOVUPD(at(from), earlier)
	VBLENDVPD(isLess, row, earlier, earlier)
	VMOVUPD(earlier, at(from))
	ADDQ(U8(4), column)
	CMPQ(column, columns)
	JL(LabelRef("update"))

	other := YMM()
	for _, lanes := range []U8{0b01001110, 0b10110001} {
		VPERMPD(lanes, least, other)
		VMINPD(other, least, least)
	}

	found := GP64()
	XORQ(column, column)
	Label("find")
	VCMPPD(U8(equal), at(losses), least, other)
	VMOVMSKPD(other, found.As32())
	TESTQ(found, found)
	JNZ(LabelRef("found"))
	ADDQ(U8(4), column)
	CMPQ(column, columns)
	JL(LabelRef("find"))
	XORQ(column, column) // only if a loss is NaN
	INCQ(found)

	Label("found")
	BSFQ(found, found)
	ADDQ(found, column)
	Store(column, ReturnIndex(0))
	VZEROUPPER()
	RET()
	Generate()
}
