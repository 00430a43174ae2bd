package sim

import (
	"context"
	"math/bits"

	"github.com/vertexnom/vertexnom/graph"
)

// planes holds the leading binary digits of 64 probabilities: bit j of word i
// is digit i after the point of probability j.
type planes [depth]uint64

const depth = 8

// sampleBits draws 64 pairs at a time. A pair is an edge when a uniform number
// is below its probability, which the first digit where they differ settles.
// So the leading digits of 64 pairs are compared a word at a time, and the one
// pair in 256 that ties goes on alone. Probabilities are cut to 64 binary
// digits, which leaves every float64 above 2⁻¹² as it is.
func (m Model) sampleBits(ctx context.Context, blocks []int, random streams, workers int) (*graph.Graph, error) {
	n, k := len(blocks), len(m.Sizes)
	words := (n + 63) / 64
	members := make([]uint64, k*words)
	for v, l := range blocks {
		members[l*words+v/64] |= 1 << (v % 64)
	}
	leading := make([]planes, k*words)
	trailing := make([]uint64, k*k)
	for b, row := range m.Lambda {
		for l, p := range row {
			digits := uint64(p * 0x1p64)
			trailing[b*k+l] = digits << depth
			for w, columns := range members[l*words:][:words] {
				for i := range depth {
					leading[b*words+w][i] |= columns * (digits >> (63 - i) & 1)
				}
			}
		}
	}
	return graph.FromRows(n, workers, func(v int, row []uint64) {
		if ctx.Err() == nil {
			b := blocks[v]
			drawRow(row, leading[b*words:], trailing[b*k:], blocks[:v], random.at(v))
		}
	})
}

// drawRow draws the edges from one vertex to vertices of the given blocks.
func drawRow(row []uint64, leading []planes, trailing []uint64, blocks []int, s stream) {
	for w := range row {
		below, tied := uint64(0), ^uint64(0)
		for _, digit := range &leading[w] {
			// A random digit differs from a given one by a fair coin, and the
			// number is then the lower if the given digit is 1.
			var differs uint64
			s, differs = s.next()
			differs &= tied
			below |= differs & digit
			tied ^= differs
		}
		for ; tied != 0; tied &= tied - 1 {
			u := 64*w + bits.TrailingZeros64(tied)
			if u >= len(blocks) {
				break
			}
			var rest uint64
			s, rest = s.next()
			_, less := bits.Sub64(rest, trailing[blocks[u]], 0)
			below |= less << (u & 63)
		}
		row[w] = below
	}
}
