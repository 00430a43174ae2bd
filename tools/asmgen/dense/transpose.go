package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// transpose emits the kernel that transposes 4×4 blocks, which lie a step apart.
func (s isa) transpose() {
	function("transpose"+s.name, "func(dst *float64, dstStride, dstStep int, src *float64, srcStride, srcStep, blocks int)", func() {
		dst := param("dst")
		dstRows := newRowStride("dstStride")
		dstStep := stride("dstStep")
		src := param("src")
		srcRows := newRowStride("srcStride")
		srcStep := stride("srcStep")
		repeat("blocks", func() {
			for half := range 2 {
				pairs := [2]operand.Op{s.vec(0), s.vec(1)} // of two columns, from rows i and i+2
				for i, pair := range pairs {
					build.VBROADCASTF128(srcRows.row(src, i).Offset(16*half), pair)
					build.VINSERTF128(operand.U8(1), srcRows.row(src, i+2).Offset(16*half), pair, pair)
				}
				build.VUNPCKLPD(pairs[1], pairs[0], s.vec(2))
				build.VMOVUPD(s.vec(2), dstRows.row(dst, 2*half))
				build.VUNPCKHPD(pairs[1], pairs[0], s.vec(2))
				build.VMOVUPD(s.vec(2), dstRows.row(dst, 2*half+1))
			}
			build.ADDQ(dstStep, dst)
			build.ADDQ(srcStep, src)
		})
	})
}
