package bitmat

import (
	"math"
	"math/bits"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/host/simd"
)

// AVX2 looks up bytes far faster than doubles. So if the entries of a vector are integer multiples
// of one unit, this method looks up their sums a digit at a time. Those sums are exact.
const (
	digits    = 8
	digitBits = 6 // so that a byte holds the sum of four
	// precision is the bits of the largest entry. A table holds sums of four entries.
	precision = digits*digitBits - 2

	tileColumns = 256
	tileTables  = digits * tileColumns / 4 * 2 // in words
	// runTiles is how many the kernel takes at once. Their tables stay in the second-level cache,
	// and their counts fit 16 bits.
	runTiles = 16
	// leastOrder is the order below which the tables cost more than they save.
	leastOrder = 768
)

// fixedPoint is a vector that has been tabulated as integers.
type fixedPoint struct {
	unit   float64
	tables []uint64
	// offsets has what the tables add to make their entries positive, for each run of runTiles.
	offsets []int64
	// used has the bits that are set in some entry. Low digits that none uses cost no time.
	used int64
}

// load tabulates the first column of x, which has n rows and the given stride. It reports
// false if this method would be slower than another, or if an entry has too many bits.
func (f *fixedPoint) load(x []float64, n, stride int) bool {
	if simd.Active != simd.AVX2 || n < leastOrder {
		return false
	}
	var most uint64 // magnitudes are in the order of their bits, with NaN last
	for i := range n {
		most = max(most, math.Float64bits(x[i*stride])&^(1<<63))
	}
	largest := math.Float64frombits(most)
	if !(1e-200 < largest && largest < 1e200) {
		return false
	}
	_, exponent := math.Frexp(largest)
	f.unit = math.Ldexp(1, exponent-precision)
	tiles := parallel.Chunks(n, tileColumns)
	f.tables = aligned(f.tables, tiles*tileTables)
	f.offsets = append(f.offsets[:0], make([]int64, parallel.Chunks(tiles, runTiles))...)
	f.used = 0
	for tile := range tiles {
		var q quartets
		first := tile * tileColumns
		offset, used, exact := q.fill(x[first*stride:], min(tileColumns, n-first), stride, f.unit)
		if !exact {
			return false
		}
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

// fill takes n entries of x, and returns the offset and the bits that they use. It stops at one
// that is no multiple of the unit.
func (q *quartets) fill(x []float64, n, stride int, unit float64) (offset, used int64, exact bool) {
	scale := 1 / unit
	for i := range uint(n) {
		entry := x[int(i)*stride]
		size := int64(math.Abs(entry) * scale)
		sign := math.Float64bits(entry) >> 63
		if float64(size)*unit != math.Abs(entry) {
			return 0, 0, false
		}
		nibble, half := &q[i/4%32], i/128%2
		nibble[i/2%2][half][i%2] = spread(size)
		nibble[2][half][0] |= sign * 0x0101010101010101 << (i % 4)
		nibble[2][half][1] = nibble[2][half][0]
		offset += size * int64(sign)
		used |= size
	}
	return offset, used, true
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
