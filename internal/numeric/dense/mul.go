package dense

// MulT sets dst = a·bᵀ: dst[i][j] is the dot product of rows i of a and j of b.
// dst must not overlap a or b.
func MulT(dst, a, b Matrix) {
	if a.Cols != b.Cols || dst.Rows != a.Rows || dst.Cols != b.Rows {
		panic(errShape)
	}
	set, cols := kernelsFor(b)
	if cols > 0 {
		byRows(set.mulT, dst, a, b, cols)
	} else {
		for i := range dst.Rows {
			clear(dst.Row(i))
		}
	}
	if cols < b.Cols {
		addMulTGo(dst, a.from(cols), b.from(cols))
	}
}

// MulAdd sets dst += a·b. dst must not overlap a or b.
func MulAdd(dst, a, b Matrix) {
	if a.Cols != b.Rows || dst.Rows != a.Rows || dst.Cols != b.Cols {
		panic(errShape)
	}
	set, cols := kernelsFor(b)
	if cols > 0 {
		byRows(set.mulAdd, dst, a, b, cols)
	}
	if cols < b.Cols {
		mulAddGo(dst.from(cols), a, b.from(cols))
	}
}

// byRows covers the rows of dst with as few kernels as it can, of even heights.
func byRows(byHeight []productKernel, dst, a, b Matrix, cols int) {
	if dst.Rows == 0 {
		return
	}
	_, _ = dst.base(), a.base()
	for i, calls, first := 0, (dst.Rows+len(byHeight)-1)/len(byHeight), b.base(); calls > 0; calls-- {
		height := (dst.Rows - i) / calls
		byHeight[height-1](&dst.Data[i*dst.Stride], dst.Stride, &a.Data[i*a.Stride], a.Stride, first, b.Stride, b.Rows, cols)
		i += height
	}
}

// addMulTGo sets dst += a·bᵀ.
func addMulTGo(dst, a, b Matrix) {
	for i := range a.Rows {
		x := a.Row(i)
		out := dst.Row(i)
		j := 0
		for ; j+4 <= b.Rows; j += 4 {
			b0 := b.Row(j)[:len(x)]
			b1 := b.Row(j + 1)[:len(x)]
			b2 := b.Row(j + 2)[:len(x)]
			b3 := b.Row(j + 3)[:len(x)]
			s0 := out[j]
			s1 := out[j+1]
			s2 := out[j+2]
			s3 := out[j+3]
			for c, v := range x {
				s0 += v * b0[c]
				s1 += v * b1[c]
				s2 += v * b2[c]
				s3 += v * b3[c]
			}
			out[j], out[j+1], out[j+2], out[j+3] = s0, s1, s2, s3
		}
		for ; j < b.Rows; j++ {
			s := out[j]
			for c, v := range b.Row(j)[:len(x)] {
				s += x[c] * v
			}
			out[j] = s
		}
	}
}

func mulAddGo(dst, a, b Matrix) {
	for i := range a.Rows {
		y := dst.Row(i)
		w := a.Row(i)
		j := 0
		for ; j+4 <= b.Rows; j += 4 {
			b0 := b.Row(j)[:len(y)]
			b1 := b.Row(j + 1)[:len(y)]
			b2 := b.Row(j + 2)[:len(y)]
			b3 := b.Row(j + 3)[:len(y)]
			w0 := w[j]
			w1 := w[j+1]
			w2 := w[j+2]
			w3 := w[j+3]
			for c := range y {
				y[c] += w0*b0[c] + w1*b1[c] + w2*b2[c] + w3*b3[c]
			}
		}
		for ; j < b.Rows; j++ {
			s := w[j]
			for c, v := range b.Row(j)[:len(y)] {
				y[c] += s * v
			}
		}
	}
}

// ScaleColumns sets dst[i][j] = a[i][j]·x[j].
func ScaleColumns(dst, a Matrix, x []float64) {
	if dst.Rows != a.Rows || dst.Cols != a.Cols || len(x) != a.Cols {
		panic(errShape)
	}
	set, cols := kernelsFor(a)
	if cols > 0 {
		set.scaleColumns(dst.base(), dst.Stride, a.base(), a.Stride, &x[0], a.Rows, cols)
	}
	if cols < a.Cols {
		scaleColumnsGo(dst.from(cols), a.from(cols), x[cols:])
	}
}

func scaleColumnsGo(dst, a Matrix, x []float64) {
	for i := range a.Rows {
		y := dst.Row(i)[:len(x)]
		for j, v := range a.Row(i)[:len(x)] {
			y[j] = v * x[j]
		}
	}
}
