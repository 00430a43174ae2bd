package main

import "fmt"

// The dense kernels take eight columns at a time, in four vectors.
const columns, columnBytes, across = 8, 64, 4

const productParameters = "dst *float64, dstStride int, a *float64, aStride int, b *float64, bStride int, bRows int, cols int"

func denseKernels(f *file) {
	for height := 1; height <= 4; height++ {
		mulAdd(f, height)
		mulT(f, height)
	}
	scaleColumns(f)
	nearest(f)
	softmax(f)
}

// mulAdd emits dst += a·b for that many rows of dst, which stay in registers.
func mulAdd(f *file, height int) {
	const row, factor = 16, 20
	f.function(fmt.Sprint("mulAdd", height, "NEON"), productParameters, func() {
		dst := f.rows(f.operand("dst"), f.stride("dstStride"), height)
		a := f.param("a")
		b := f.param("b")
		aStride := f.stride("aStride")
		bStride := f.stride("bStride")
		f.repeat(f.operand("cols"), columns, func() {
			for i, p := range dst {
				f.emit("VLD1 (%s), %s", p, list(doubles(across*i), across))
			}
			aRows := f.rows(a, aStride, height)
			bRow := f.clone(b)
			f.repeat(f.operand("bRows"), 1, func() {
				f.emit("VLD1.P (%s)(%s), %s", bRow, bStride, list(doubles(row), across))
				for i, p := range aRows {
					f.emit("FMOVD.P 8(%s), F%d", p, factor+i)
					for v := range across {
						f.op("fmla", doubles(across*i+v), doubles(row+v), doubles(factor+i).lane(0))
					}
				}
			})
			for i, p := range dst {
				f.emit("VST1.P %s, %d(%s)", list(doubles(across*i), across), columnBytes, p)
			}
			f.emit("ADD $%d, %s", columnBytes, b)
		})
	})
}

// mulT emits dst = a·bᵀ for that many rows of dst. It takes two rows of b at a time, and a last odd one twice.
func mulT(f *file, height int) {
	const ofB, ofA = 16, 20
	f.function(fmt.Sprint("mulT", height, "NEON"), productParameters, func() {
		dst := f.rows(f.operand("dst"), f.stride("dstStride"), height)
		a := f.param("a")
		b := f.param("b")
		aStride := f.stride("aStride")
		bStride := f.stride("bStride")
		left := f.param("bRows")
		top, odd := f.newLabel(), f.newLabel()
		f.place(top)
		aRows := f.rows(a, aStride, height)
		bRows := f.rows(b, bStride, 2)
		f.emit("CMP $1, %s", left)
		f.emit("CSEL EQ, %s, %s, %[2]s", bRows[0], bRows[1])
		for sum := range 4 * height {
			f.zero(sum)
		}
		f.repeat(f.operand("cols"), columns/2, func() {
			for j, p := range bRows {
				f.emit("VLD1.P 32(%s), %s", p, list(doubles(ofB+2*j), 2))
			}
			for i, p := range aRows {
				f.emit("VLD1.P 32(%s), %s", p, list(doubles(ofA+2*i), 2))
				for v := range 4 {
					f.op("fmla", doubles(4*i+v), doubles(ofA+2*i+v%2), doubles(ofB+v))
				}
			}
		})
		for i := range height {
			first, second := doubles(4*i), doubles(4*i+2)
			f.op("fadd", first, first, doubles(4*i+1))
			f.op("fadd", second, second, doubles(4*i+3))
			f.op("faddp", first, first, second)
		}
		f.emit("SUBS $2, %s", left)
		f.emit("BLT %s", odd)
		for i, p := range dst {
			f.emit("FMOVQ.P F%d, 16(%s)", 4*i, p)
		}
		f.emit("ADD %s<<1, %s", bStride, b)
		f.emit("BGT %s", top)
		f.emit("RET")
		f.place(odd)
		for i, p := range dst {
			f.emit("FMOVD F%d, (%s)", 4*i, p)
		}
	})
}

func scaleColumns(f *file) {
	const factors, row = 0, 4
	f.function("scaleColumnsNEON", "dst *float64, dstStride int, a *float64, aStride int, x *float64, rows int, cols int", func() {
		dst := f.param("dst")
		dstStride := f.stride("dstStride")
		a := f.param("a")
		aStride := f.stride("aStride")
		x := f.param("x")
		f.repeat(f.operand("cols"), columns, func() {
			f.emit("VLD1.P %d(%s), %s", columnBytes, x, list(doubles(factors), across))
			to, from := f.clone(dst), f.clone(a)
			f.repeat(f.operand("rows"), 1, func() {
				f.emit("VLD1.P (%s)(%s), %s", from, aStride, list(doubles(row), across))
				for v := range across {
					f.op("fmul", doubles(row+v), doubles(row+v), doubles(factors+v))
				}
				f.emit("VST1.P %s, (%s)(%s)", list(doubles(row), across), to, dstStride)
			})
			f.emit("ADD $%d, %s", columnBytes, dst)
			f.emit("ADD $%d, %s", columnBytes, a)
		})
	})
}
