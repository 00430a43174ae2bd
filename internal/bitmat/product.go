package bitmat

// MulVec sets dst = M·x.
func (m *Matrix) MulVec(dst, x []float64, workers int) {
	var buf []int32
	for i := range dst {
		buf = m.AppendOnes(buf[:0], i)
		s := 0.0
		for _, j := range buf {
			s += x[j]
		}
		dst[i] = s
	}
}
