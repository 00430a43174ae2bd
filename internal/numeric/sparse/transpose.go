package sparse

// Transpose returns the transpose, whose rows are in rising order of column.
func (m *Matrix) Transpose() *Matrix {
	// Dealing the entries straight to their rows would miss the cache each time. So they first go
	// to bands of rows, which are few, and then each band, which is small, is sorted.
	const bandBits = 12
	rows := make([]uint16, len(m.Index)) // of each entry, within its band
	t := &Matrix{Cols: m.Rows(), Offsets: make([]int, m.Cols+1), Index: make([]int32, len(m.Index)), Values: make([]float32, len(m.Index))}
	next := make([]int, m.Cols>>bandBits+2)
	for _, j := range m.Index {
		next[j>>bandBits+1]++
	}
	for band := range len(next) - 1 {
		next[band+1] += next[band]
	}
	m.Each(func(i, j int32, value float32) {
		at := &next[j>>bandBits]
		rows[*at], t.Index[*at], t.Values[*at] = uint16(j%(1<<bandBits)), i, value
		*at++
	})
	for first, lo := 0, 0; first < m.Cols; first += 1 << bandBits {
		hi := next[first>>bandBits]
		band := FromEntries(min(1<<bandBits, m.Cols-first), t.Cols, func(add func(i, j int32, value float32)) {
			for at := lo; at < hi; at++ {
				add(int32(rows[at]), t.Index[at], t.Values[at])
			}
		})
		copy(t.Index[lo:], band.Index)
		copy(t.Values[lo:], band.Values)
		for i, offset := range band.Offsets {
			t.Offsets[first+i] = lo + offset
		}
		lo = hi
	}
	return t
}
