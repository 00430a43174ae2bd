// Command sparse generates the kernels that multiply weighted sparse rows by a
// strip of a dense matrix. They wait on memory, so AVX2 is as wide as they need.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	for _, vectors := range []int{1, 2, 4, 8} {
		strip(vectors)
	}
	build.Generate()
}

func strip(vectors int) {
	name := fmt.Sprint("strip", 4*vectors)
	build.TEXT(name, build.NOSPLIT, "func(dst, x *float64, strideBytes int, offsets *int, rows int, index, ahead *int32, values *float32)")
	build.Doc(fmt.Sprintf("%s sets %d columns in each of rows rows of dst. While it adds the row of", name, 4*vectors),
		"x that index[i] names, times values[i], it prefetches that of ahead[i].")
	build.Pragma("noescape")
	param := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	dst := param("dst")
	x := param("x")
	stride := param("strideBytes")
	offsets := param("offsets")
	rows := param("rows")
	index := param("index")
	ahead := param("ahead")
	values := param("values")
	i := build.GP64()
	end := build.GP64()
	row := operand.Mem{Base: build.GP64()}
	sums := make([]reg.VecVirtual, vectors)
	factor := build.YMM()
	term := build.YMM()
	locate := func(list reg.Register) {
		build.MOVLQSX(operand.Mem{Base: list, Index: i, Scale: 4}, row.Base)
		build.IMULQ(stride, row.Base)
		build.ADDQ(x, row.Base)
	}

	build.MOVQ(operand.Mem{Base: offsets}, i)
	build.Label("row")
	for v := range sums {
		sums[v] = build.YMM()
		build.VXORPD(sums[v], sums[v], sums[v])
	}
	build.ADDQ(operand.U8(8), offsets)
	build.MOVQ(operand.Mem{Base: offsets}, end)
	build.Label("entry")
	build.CMPQ(i, end)
	build.JGE(operand.LabelRef("store"))
	locate(ahead)
	for at := 0; at < 32*vectors; at += 64 {
		build.PREFETCHT0(row.Offset(at))
	}
	locate(index)
	build.VBROADCASTSS(operand.Mem{Base: values, Index: i, Scale: 4}, factor.AsX())
	build.VCVTPS2PD(factor.AsX(), factor)
	for v, sum := range sums {
		// Unfused, so that the sums round as the Go twin's do.
		build.VMULPD(row.Offset(32*v), factor, term)
		build.VADDPD(term, sum, sum)
	}
	build.INCQ(i)
	build.JMP(operand.LabelRef("entry"))
	build.Label("store")
	for v, sum := range sums {
		build.VMOVUPD(sum, operand.Mem{Base: dst, Disp: 32 * v})
	}
	build.ADDQ(stride, dst)
	build.DECQ(rows)
	build.JNZ(operand.LabelRef("row"))
	build.VZEROUPPER()
	build.RET()
}
