package main

import "fmt"

func rowKernels(f *file) {
	for _, width := range []int{1, 2, 3, 4, 5, 6, 7, 8, 16} {
		sumRows(f, width)
	}
}

// sumRows emits the kernel that adds up that many columns of the neighbours' rows, in their order.
// It prefetches the rows that ahead names.
func sumRows(f *file, width int) {
	const term = 8
	f.function(fmt.Sprint("sumRows", width, "NEON"), "dst *float64, x *float64, stride int, offsets *int, rows int, neighbors *int32, ahead *int32", func() {
		dst := f.param("dst")
		x := f.param("x")
		stride := f.stride("stride")
		offsets := f.param("offsets")
		neighbors := f.param("neighbors")
		ahead := f.param("ahead")
		row := f.register()
		later := f.register()
		degree := f.register()
		size := func(v int) string { // of the load or store of vector v
			if 2*v+1 == width {
				return "FMOVD"
			}
			return "FMOVQ"
		}
		vectors := (width + 1) / 2
		f.repeat(f.operand("rows"), 1, func() {
			for v := range vectors {
				f.zero(v)
			}
			f.emit("LDP (%s), (%s, %s)", offsets, row, degree)
			f.emit("SUB %s, %s", row, degree)
			f.unlessZero(degree, func() {
				f.repeat(degree, 1, func() {
					f.emit("MOVWU.P 4(%s), %s", neighbors, row)
					f.emit("MOVWU.P 4(%s), %s", ahead, later)
					f.emit("MADD %s, %s, %s, %[3]s", stride, x, row)
					f.emit("MADD %s, %s, %s, %[3]s", stride, x, later)
					f.emit("PRFM (%s), PLDL1KEEP", later)
					for v := range vectors {
						f.emit("%s %d(%s), F%d", size(v), 16*v, row, term+v)
						f.op("fadd", doubles(v), doubles(v), doubles(term+v))
					}
				})
			})
			for v := range vectors {
				f.emit("%s F%d, %d(%s)", size(v), v, 16*v, dst)
			}
			f.emit("ADD %s, %s", stride, dst)
			f.emit("ADD $8, %s", offsets)
		})
	})
}
