package dense

// Transpose returns a copy of m with its rows as columns.
func Transpose(m Matrix) Matrix {
	t := New(m.Cols, m.Rows)
	TransposeTo(t, m)
	return t
}

// TransposeTo sets t to the transpose of m. They must not overlap.
func TransposeTo(t, m Matrix) {
	if t.Rows != m.Cols || t.Cols != m.Rows {
		panic(errShape)
	}
	set, _ := kernelsFor(m)
	const band = 128 // of the longer side, so that its cache lines are kept until they are used up
	for lo, long := 0, max(m.Rows, m.Cols); lo < long; lo += band {
		hi := min(lo+band, long)
		var to, from Matrix
		if m.Rows == long {
			to = t.Slice(0, t.Rows, lo, hi)
			from = m.Slice(lo, hi, 0, m.Cols)
		} else {
			to = t.Slice(lo, hi, 0, t.Cols)
			from = m.Slice(0, m.Rows, lo, hi)
		}
		if set == nil || set.transpose == nil || min(from.Rows, from.Cols) < 4 {
			transposeGo(to, from)
		} else {
			set.transposeBlocks(to, from)
		}
	}
}

// transposeBlocks covers m with blocks of 4×4, of which the last on each side may overlap the one before.
func (set *kernelSet) transposeBlocks(t, m Matrix) {
	_, _ = t.base(), m.base()
	// A step of one row in m, or of one column, whichever is along its longer side.
	long := m.Rows
	short := m.Cols
	along := [2]int{1, m.Stride}
	across := [2]int{t.Stride, 1}
	if long < short {
		long, short, along, across = short, long, across, along
	}
	strip := func(i, j, blocks int) {
		set.transpose(&t.Data[i*along[0]+j*across[0]], t.Stride, 4*along[0], &m.Data[i*along[1]+j*across[1]], m.Stride, 4*along[1], blocks)
	}
	for j := 0; j < short; j += 4 {
		strip(0, min(j, short-4), long/4)
		if long%4 != 0 {
			strip(long-4, min(j, short-4), 1)
		}
	}
}

func transposeGo(t, m Matrix) {
	if m.Rows < m.Cols {
		for i := range m.Rows {
			for j, x := range m.Row(i) {
				t.Data[j*t.Stride+i] = x
			}
		}
		return
	}
	for j := range m.Cols {
		column := t.Row(j)
		for i := range column {
			column[i] = m.Data[i*m.Stride+j]
		}
	}
}
