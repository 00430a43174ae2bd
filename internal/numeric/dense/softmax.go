package dense

import (
	"math"
	"math/bits"
)

// negligible is the exponent below which Softmax takes exp to be zero. It keeps
// later products clear of subnormal numbers, which are slow.
const negligible = -500

// Softmax replaces each column x of m by exp(x)/Σexp(x), and returns the total
// over the columns of log Σexp(x). Entries may be −Inf, but each column needs a
// finite maximum.
func Softmax(m Matrix) float64 {
	// A kernel multiplies together a sum, at most m.Rows, from every fourth
	// column or fewer. Taking this many at a time keeps that below 2⁵¹².
	batch := 4 * 512 / bits.Len(uint(m.Rows)|1) / Lanes * Lanes
	total := logSum{product: 1}
	set, cols := kernelsFor(m)
	for lo := 0; lo < cols; lo += batch {
		part := m.Slice(0, m.Rows, lo, min(lo+batch, cols))
		tops, products := set.softmax(part.base(), part.Stride, part.Rows, part.Cols)
		for lane, top := range tops {
			total.add(top, products[lane])
		}
	}
	softmaxGo(m.from(cols), &total)
	return total.sum + math.Log(total.product)
}

// logSum holds sum + log(product), so that one logarithm serves many terms.
type logSum struct{ sum, product float64 }

// add adds x + log(y), for y between 1 and 2⁵¹².
func (s *logSum) add(x, y float64) {
	s.sum += x
	s.product *= y
	if s.product > 0x1p500 {
		s.sum += math.Log(s.product)
		s.product = 1
	}
}

func softmaxGo(m Matrix, total *logSum) {
	var store [2][64]float64
	for lo := 0; lo < m.Cols; lo += len(store[0]) {
		width := min(len(store[0]), m.Cols-lo)
		tops, sums := store[0][:width], store[1][:width]
		row := func(i int) []float64 { return m.Data[i*m.Stride+lo:][:width] }
		copy(tops, row(0))
		for i := 1; i < m.Rows; i++ {
			for j, x := range row(i) {
				tops[j] = max(tops[j], x)
			}
		}
		clear(sums)
		for i := range m.Rows {
			addExps(sums, row(i), tops)
		}
		for j, sum := range sums {
			total.add(tops[j], sum)
			sums[j] = 1 / sum
		}
		for i := range m.Rows {
			row := row(i)
			for j, scale := range sums {
				row[j] *= scale
			}
		}
	}
}

// powers has the bits of 2^(i/256), less i in the place from which a shift carries it into the exponent.
var powers = func() (table [256]uint64) {
	for i := range table {
		table[i] = math.Float64bits(math.Exp2(float64(i)/256)) - uint64(i)<<44
	}
	return table
}()

// addExps replaces each x by exp(x − top), and adds that to its sum. With x − top = k·ln 2/256 + r,
// it is 2^(k/256) times a polynomial in r, whose error is below 2⁻⁵⁴ (Tang 1989).
func addExps(sums, xs, tops []float64) {
	const (
		rounder = 3 << 51               // adding it leaves the nearest integer in the low bits
		high    = 0x1.62e42fefp-1 / 256 // has so few bits that its multiples are exact
		low     = math.Ln2/256 - high
	)
	sums, tops = sums[:len(xs)], tops[:len(xs)]
	for j, x := range xs {
		x -= tops[j]
		if x < negligible {
			xs[j] = 0
			continue
		}
		k := x*(256*math.Log2E) + rounder
		bits := math.Float64bits(k)
		k -= rounder
		r := x - k*high - k*low
		scale := math.Float64frombits(powers[uint8(bits)] + bits<<44)
		square := r * r
		y := scale + scale*(r+square*(0.5+r*(1.0/6)+square*(1.0/24)))
		xs[j] = y
		sums[j] += y
	}
}
