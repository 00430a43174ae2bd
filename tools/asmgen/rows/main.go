// Command rows generates the kernels that multiply compressed sparse rows by a
// dense matrix. They wait on memory and not on arithmetic, so they prefetch,
// and AVX2 is as wide as they need.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// maxVectors is the most vectors of four sums that a row keeps in registers.
const maxVectors = 12

type arguments struct {
	dst, x, stride, offsets, rows, neighbors, ahead reg.Register
}

func main() {
	build.TEXT("sumRowsAVX2", build.NOSPLIT, "func(dst, x *float64, strideBytes, columns int, offsets *int, rows int, neighbors, ahead *int32, mask *int64)")
	build.Doc(
		"sumRowsAVX2 sets each of rows rows of dst to the sum of the rows of x that its",
		fmt.Sprintf("neighbours name, in the first 1 to %d columns. While it adds neighbors[i] it", 4*maxVectors),
		"prefetches ahead[i]. The mask selects the columns in the last vector of four.")
	build.Pragma("noescape")
	param := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	a := arguments{param("dst"), param("x"), param("strideBytes"), param("offsets"), param("rows"), param("neighbors"), param("ahead")}
	columns := param("columns")
	mask := build.YMM()
	build.VMOVUPD(operand.Mem{Base: param("mask")}, mask)

	build.CMPQ(a.stride, operand.U8(8))
	build.JEQ(operand.LabelRef("scalar"))
	for vectors := 1; vectors < maxVectors; vectors++ {
		build.CMPQ(columns, operand.U8(4*vectors))
		build.JLE(operand.LabelRef(fmt.Sprint("vectors", vectors)))
	}
	for vectors := maxVectors; vectors > 0; vectors-- {
		a.wide(vectors, columns, mask)
	}
	a.scalar()
	for columns := 1; columns <= 4; columns++ {
		tile(columns)
	}
	build.Generate()
}

func (a arguments) scalar() {
	sum := build.XMM()
	u := build.GP64()
	a.loop("scalar", []reg.VecVirtual{sum}, func(neighbor, ahead operand.Mem) {
		build.MOVLQSX(ahead, u)
		build.PREFETCHT0(operand.Mem{Base: a.x, Index: u, Scale: 8})
		build.MOVLQSX(neighbor, u)
		build.VADDSD(operand.Mem{Base: a.x, Index: u, Scale: 8}, sum, sum)
	}, func() {
		build.VMOVSD(sum, operand.Mem{Base: a.dst})
	})
}

func (a arguments) wide(vectors int, columns, mask reg.Register) {
	sums := make([]reg.VecVirtual, vectors)
	for i := range sums {
		sums[i] = build.YMM()
	}
	last := vectors - 1
	row := operand.Mem{Base: build.GP64()}
	tail := build.YMM()
	locate := func(vertex operand.Mem) {
		build.MOVLQSX(vertex, row.Base)
		build.IMULQ(a.stride, row.Base)
		build.ADDQ(a.x, row.Base)
	}
	a.loop(fmt.Sprint("vectors", vectors), sums, func(neighbor, ahead operand.Mem) {
		locate(ahead)
		for at := 0; at < 32*vectors; at += 64 {
			build.PREFETCHT0(row.Offset(at))
		}
		build.PREFETCHT0(row.Idx(columns, 8).Offset(-1))
		locate(neighbor)
		for i, sum := range sums[:last] {
			build.VADDPD(row.Offset(32*i), sum, sum)
		}
		build.VMASKMOVPD(row.Offset(32*last), mask, tail)
		build.VADDPD(tail, sums[last], sums[last])
	}, func() {
		for i, sum := range sums[:last] {
			build.VMOVUPD(sum, operand.Mem{Base: a.dst, Disp: 32 * i})
		}
		build.VMASKMOVPD(sums[last], mask, operand.Mem{Base: a.dst, Disp: 32 * last})
	})
}

// loop emits the walk over the rows and their neighbours, and the return.
func (a arguments) loop(name string, sums []reg.VecVirtual, add func(neighbor, ahead operand.Mem), store func()) {
	i, end := build.GP64(), build.GP64()
	build.Label(name)
	build.MOVQ(operand.Mem{Base: a.offsets}, i)
	build.MOVQ(operand.Mem{Base: a.offsets, Disp: 8}, end)
	for _, sum := range sums {
		build.VXORPD(sum, sum, sum)
	}
	build.CMPQ(i, end)
	build.JGE(operand.LabelRef(name + "_store"))
	build.Label(name + "_add")
	add(operand.Mem{Base: a.neighbors, Index: i, Scale: 4}, operand.Mem{Base: a.ahead, Index: i, Scale: 4})
	build.INCQ(i)
	build.CMPQ(i, end)
	build.JLT(operand.LabelRef(name + "_add"))
	build.Label(name + "_store")
	store()
	build.ADDQ(a.stride, a.dst)
	build.ADDQ(operand.U8(8), a.offsets)
	build.DECQ(a.rows)
	build.JNZ(operand.LabelRef(name))
	build.VZEROUPPER()
	build.RET()
}
