package dense

import "math"

// logTable holds 1/c and log c for the midpoints c of equal parts of [1, 2).
var logTable = func() (table [256]struct{ inverse, log float64 }) {
	for i := range table {
		c := 1 + (float64(i)+0.5)/256
		table[i].inverse = 1 / c
		table[i].log = math.Log(c)
	}
	return table
}()

// Log replaces each x, which must be positive and normal, by its logarithm to
// within 1e-12, in a fraction of the time of math.Log.
func Log(xs []float64) {
	if set, count := kernelsFor(RowVector(xs)); count > 0 && set.log != nil {
		set.log(&xs[0], count)
		xs = xs[count:]
	}
	logGo(xs)
}

func logGo(xs []float64) {
	for i, x := range xs {
		bits := math.Float64bits(x)
		entry := &logTable[uint8(bits>>44)]
		t := math.Float64frombits(bits&(1<<52-1)|1023<<52)*entry.inverse - 1
		square := t * t
		xs[i] = float64(int(bits>>52)-1023)*math.Ln2 + entry.log + (t + square*(t*(1.0/3)-0.5-square*0.25))
	}
}
