package bitmat

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/host/simd"
)

// AVX2 looks up bytes far faster than doubles. So this method rounds the vector to integers,
// and looks up their sums a digit at a time. Those sums are exact.
const (
	digits    = 8
	digitBits = 6 // so that a byte holds the sum of four
	digitMask = 0x3f3f3f3f3f3f3f3f
	// precision is the bits of the largest entry. A table holds sums of four entries.
	precision = digits*digitBits - 2
	// leastPrecision is the bits that the smallest entry other than 0 must keep.
	leastPrecision = 20

	tileColumns = 256
	tileTables  = digits * tileColumns / 4 * 2 // in words
	// mostTiles is how many the kernel can add up in 16 bits.
	mostTiles = 32
	// leastOrder is the order below which the tables cost more than they save.
	leastOrder = 512
)

// fixedPoint is a vector that has been rounded and tabulated.
type fixedPoint struct {
	unit   float64
	tables []uint64
	// offsets has what the tables add to make their entries positive, for each run of mostTiles.
	offsets []int64
}

// load tabulates the first column of x, which has n rows and the given stride. It reports
// false if this method would be slower than another, or would lose too much of an entry.
func (f *fixedPoint) load(x []float64, n, stride int) bool {
	if simd.Active != simd.AVX2 || n < leastOrder {
		return false
	}
	// Magnitudes are in the order of their bits, with NaN last. Less 1, zero comes last too.
	least, most := uint64(math.MaxUint64), uint64(0)
	for i := range n {
		size := math.Float64bits(x[i*stride]) &^ (1 << 63)
		least, most = min(least, size-1), max(most, size)
	}
	largest := math.Float64frombits(most)
	_, exponent := math.Frexp(largest * (1 + 0x1p-40)) // leaves room for rounding up
	f.unit = math.Ldexp(1, exponent-precision)
	if !(1e-200 < largest && largest < 1e200) || math.Float64frombits(least+1) < f.unit*(1<<leastPrecision) {
		return false
	}
	tiles, scale := parallel.Chunks(n, tileColumns), 1/f.unit
	f.tables = aligned(f.tables, tiles*tileTables)
	clear(f.tables[(tiles-1)*tileTables:]) // for the columns past the last
	f.offsets = append(f.offsets[:0], make([]int64, parallel.Chunks(tiles, mostTiles))...)
	for first := 0; first < n; first += 4 {
		var entries [4]int64
		for i := range min(4, n-first) {
			entries[i] = int64(math.RoundToEven(x[(first+i)*stride] * scale))
		}
		// A vector of tables has those of two nibbles that lie half a tile apart.
		tile, half, nibble := first/tileColumns, first/(tileColumns/2)%2, first/4%32
		f.offsets[tile/mostTiles] += tabulateDigits(f.tables[tile*tileTables+4*nibble+2*half:], &entries)
	}
	return true
}

// tabulateDigits writes a table of 16 bytes for each digit of the sums of the subsets of x. It
// returns the offset that it adds to them.
func tabulateDigits(tables []uint64, x *[4]int64) (offset int64) {
	offset = -(min(x[0], 0) + min(x[1], 0) + min(x[2], 0) + min(x[3], 0))
	// The spare bits of each byte are set, so that they pass a carry on to the next.
	add := func(a, b uint64) uint64 { return ((a | ^uint64(digitMask)) + b) & digitMask }
	a, b, c := spread(x[0]), spread(x[1]), spread(x[2])
	tables = tables[:(digits-1)*tileTables/digits+2]
	for half, s0 := range [2]uint64{spread(offset), spread(offset + x[3])} {
		s1, s2 := add(s0, a), add(s0, b)
		s3 := add(s1, b)
		transposeBytes(tables[half:], tileTables/digits, s0, s1, s2, s3, add(s0, c), add(s1, c), add(s2, c), add(s3, c))
	}
	return offset
}

// spread puts each of the digits of x in a byte.
func spread(x int64) uint64 {
	u := uint64(x)
	u = u&0x0000000000ffffff | u<<8&0x00ffffff00000000
	u = u&0x00000fff00000fff | u<<4&0x0fff00000fff0000
	return u&0x003f003f003f003f | u<<2&0x3f003f003f003f00
}

// multiply sets the sums of the panel of rows from first.
func (f *fixedPoint) multiply(sums *panelSums, m *Matrix, first int) {
	clear(sums[:panel])
	const run = mostTiles * tileColumns / 64 // in words
	for i, offset := range f.offsets {
		// For each half of a tile and each pair of rows, [0] has even + 256·odd, and [1] has odd.
		var counts [digits][panel / 16][2][2][8]uint16
		digitsAVX2(&counts[0][0][0][0][0], &m.Row(first)[i*run], 8*m.stride, min(run, (m.n+63)/64-i*run), &f.tables[i*mostTiles*tileTables])
		for r := range uint(panel / 2) {
			var even, odd int64
			for d := digits - 1; d >= 0; d-- {
				c := &counts[d][r/8]
				low, high := c[1][0][r%8], c[1][1][r%8]
				even = even<<digitBits + int64(c[0][0][r%8]-low<<8) + int64(c[0][1][r%8]-high<<8)
				odd = odd<<digitBits + int64(low) + int64(high)
			}
			sums[2*r] += float64(even-offset) * f.unit
			sums[2*r+1] += float64(odd-offset) * f.unit
		}
	}
}
