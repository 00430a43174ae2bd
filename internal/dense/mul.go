package dense

// MulT sets dst = a·bᵀ: dst[i][j] is the dot product of rows i of a and j of b.
func MulT(dst, a, b Matrix) {
	if a.Cols != b.Cols || dst.Rows != a.Rows || dst.Cols != b.Rows {
		panic(errShape)
	}
	for i := range a.Rows {
		x := a.Row(i)
		for j := range b.Rows {
			var s float64
			for c, v := range b.Row(j) {
				s += x[c] * v
			}
			dst.Row(i)[j] = s
		}
	}
}

// MulAdd sets dst += a·b. dst must not overlap a or b.
func MulAdd(dst, a, b Matrix) {
	if a.Cols != b.Rows || dst.Rows != a.Rows || dst.Cols != b.Cols {
		panic(errShape)
	}
	for i := range a.Rows {
		y := dst.Row(i)
		for j, s := range a.Row(i) {
			for c, v := range b.Row(j) {
				y[c] += s * v
			}
		}
	}
}

// ScaleColumns sets dst[i][j] = a[i][j]·x[j].
func ScaleColumns(dst, a Matrix, x []float64) {
	for i := range a.Rows {
		y := dst.Row(i)
		for j, v := range a.Row(i) {
			y[j] = v * x[j]
		}
	}
}
