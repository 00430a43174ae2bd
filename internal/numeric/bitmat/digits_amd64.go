package bitmat

import (
	"math"
	"math/bits"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/host/simd"
)

// AVX2 looks up bytes far faster than doubles. So this method rounds the vector to integers,
// and looks up their sums a digit at a time. Those sums are exact.
const (
	digits    = 8
	digitBits = 6 // so that a byte holds the sum of four
	// precision is the bits of the largest entry. A table holds sums of four entries.
	precision = digits*digitBits - 2
	// leastPrecision is the bits that the smallest entry other than 0 must keep.
	leastPrecision = 20

	tileColumns = 256
	tileTables  = digits * tileColumns / 4 * 2 // in words
	// runTiles is how many the kernel takes at once. Their tables stay in the second-level cache,
	// and their counts fit 16 bits.
	runTiles = 16
	// leastOrder is the order below which the tables cost more than they save.
	leastOrder = 768
)

// fixedPoint is a vector that has been rounded and tabulated.
type fixedPoint struct {
	unit   float64
	tables []uint64
	// offsets has what the tables add to make their entries positive, for each run of runTiles.
	offsets []int64
	// used has the bits that are set in some entry. Low digits that none uses cost no time.
	used int64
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
	f.offsets = append(f.offsets[:0], make([]int64, parallel.Chunks(tiles, runTiles))...)
	f.used = 0
	for tile := range tiles {
		var q quartets
		first := tile * tileColumns
		offset, used := q.fill(x[first*stride:], min(tileColumns, n-first), stride, scale)
		f.offsets[tile/runTiles] += offset
		f.used |= used
		tabulateAVX2(&f.tables[tile*tileTables], &q[0][0][0][0])
	}
	return true
}

// quartets has the entries of a tile in fours, as three vectors for each nibble: the magnitudes of
// two entries, those of the other two, and their signs as four bits of every byte. The halves of a
// vector lie half a tile apart. A table adds up magnitudes, and so counts a negative entry where
// its bit is 0; that adds the same offset to every row.
type quartets [tileColumns / 8][3][2][2]uint64

// fill rounds n entries of x times scale, and returns the offset and the bits that they use.
func (q *quartets) fill(x []float64, n, stride int, scale float64) (offset, used int64) {
	for i := range uint(n) {
		entry := x[int(i)*stride]
		size, sign := int64(math.Abs(entry)*scale+0.5), math.Float64bits(entry)>>63
		nibble, half := &q[i/4%32], i/128%2
		nibble[i/2%2][half][i%2] = spread(size)
		nibble[2][half][0] |= sign * 0x0101010101010101 << (i % 4)
		nibble[2][half][1] = nibble[2][half][0]
		offset += size * int64(sign)
		used |= size
	}
	return offset, used
}

// spread puts each of the digits of x in a byte.
func spread(x int64) uint64 {
	u := uint64(x)
	u = u&0x0000000000ffffff | u<<8&0x00ffffff00000000
	u = u&0x00000fff00000fff | u<<4&0x0fff00000fff0000
	return u&0x003f003f003f003f | u<<2&0x3f003f003f003f00
}

// multiply sets rows [lo, hi) of the first column of dst, which has the given stride.
func (f *fixedPoint) multiply(dst []float64, stride int, m *Matrix, lo, hi int) {
	const run = runTiles * tileColumns / 64 // in words
	for r := lo; r < hi; r++ {
		dst[r*stride] = 0
	}
	var sums [panel]int64
	skip := bits.TrailingZeros64(uint64(f.used)) / digitBits
	for i, offset := range f.offsets {
		for first := lo; first < hi; first += panel {
			digitsAVX2(&sums[0], &m.Row(first)[i*run], 8*m.stride, min(run, (m.n+63)/64-i*run), &f.tables[i*runTiles*tileTables], skip)
			for r := range min(panel, hi-first) {
				dst[(first+r)*stride] += float64(sums[r&48|r&1<<3|r>>1&7]-offset) * f.unit
			}
		}
	}
}
