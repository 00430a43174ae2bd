package dense

import "math"

// Sum returns the sum of x. Unlike gonum's floats.Sum, it rounds the same way
// wherever x lies in memory.
func Sum(x []float64) float64 {
	var a, b, c, d float64
	for ; len(x) >= 4; x = x[4:] {
		a += x[0]
		b += x[1]
		c += x[2]
		d += x[3]
	}
	for _, v := range x {
		a += v
	}
	return (a + b) + (c + d)
}

// Dot rounds the same way wherever x and y lie in memory, unlike floats.Dot.
func Dot(x, y []float64) (total float64) {
	for i, value := range x {
		total += value * y[i]
	}
	return total
}

// SquaredLengths returns the sum of the squares of each column.
func SquaredLengths(m Matrix) []float64 {
	lengths := make([]float64, m.Cols)
	for i := range m.Rows {
		for j, x := range m.Row(i) {
			lengths[j] += x * x
		}
	}
	return lengths
}

// UnitColumns scales each column to a length near 1. One that is much shorter than most
// stays short, as its direction is a solver's error.
func UnitColumns(m Matrix) {
	lengths := SquaredLengths(m)
	floor := 1e-3*Sum(lengths)/float64(len(lengths)) + math.SmallestNonzeroFloat64
	for v, squared := range lengths {
		lengths[v] = 1 / math.Sqrt(squared+floor)
	}
	ScaleColumns(m, m, lengths)
}

// Coarse rounds x to 32 significant bits. Values that differ only by the errors of rounding then
// almost always tie, so that a choice among them does not depend on the processor.
func Coarse(x float64) float64 { return RoundToBits(x, 32) }

// RoundToBits rounds x to that many significant bits, from 1 to 52.
func RoundToBits(x float64, significant uint) float64 {
	dropped := 53 - significant
	return math.Float64frombits((math.Float64bits(x) + 1<<(dropped-1)) &^ (1<<dropped - 1))
}
