package sim

import (
	"context"
	"math/bits"

	"github.com/vertexnom/vertexnom/graph"
)

const (
	depth = 10 // binary digits that are compared a word at a time
	lanes = 4  // words side by side, each with its own generator
)

// tile holds the leading binary digits of the probabilities for 256 columns.
// Bit j of [i][lane] is digit i after the point, for column 64·lane+j.
type tile [depth][lanes]uint64

// generators holds the four words of a stream for each lane.
type generators = [4][lanes]uint64

// sampleBits draws many pairs at once. A pair is an edge when a uniform number
// is below its probability, which the first digit where they differ settles.
// So the leading digits are compared a word of pairs at a time, and the one
// pair in 1024 that ties goes on alone. Probabilities are cut to 64 binary
// digits, which leaves every float64 above 2⁻¹² as it is.
func (m Model) sampleBits(ctx context.Context, blocks []int, random streams, workers int) (*graph.Graph, error) {
	n, k := len(blocks), len(m.Sizes)
	words, tiles := (n+63)/64, (n+64*lanes-1)/(64*lanes)
	members := make([]uint64, k*words)
	for v, l := range blocks {
		members[l*words+v/64] |= 1 << (v % 64)
	}
	leading := make([]tile, k*tiles)
	trailing := make([]uint64, k*k)
	for b := 0; b < k && ctx.Err() == nil; b++ {
		for l, p := range m.Lambda[b] {
			digits := uint64(p * 0x1p64)
			trailing[b*k+l] = digits << depth
			for w, columns := range members[l*words:][:words] {
				for i := range depth {
					leading[b*tiles+w/lanes][i][w%lanes] |= columns * (digits >> (63 - i) & 1)
				}
			}
		}
	}
	return graph.FromRows(n, workers, func(v int, row []uint64) {
		if ctx.Err() == nil {
			b := blocks[v]
			drawRow(row, leading[b*tiles:], trailing[b*k:], blocks[:v], random)
		}
	})
}

// drawRow draws the edges from vertex len(blocks) to those before it.
func drawRow(row []uint64, leading []tile, trailing []uint64, blocks []int, random streams) {
	first := len(blocks) * (lanes + 1)
	var state generators
	for lane := range min(lanes, len(row)) {
		s := random.at(first + lane)
		state[0][lane], state[1][lane], state[2][lane], state[3][lane] = s.a, s.b, s.c, s.d
	}
	alone := random.at(first + lanes)
	var below, tied [16 * lanes]uint64
	for start := 0; start < len(row); start += len(below) {
		part := row[start:min(start+len(below), len(row))]
		compare(below[:len(part)], tied[:len(part)], leading[start/lanes:], &state)
		copy(part, below[:])
		for w, ties := range tied[:len(part)] {
			for ; ties != 0; ties &= ties - 1 {
				u := 64*(start+w) + bits.TrailingZeros64(ties)
				if u >= len(blocks) {
					break
				}
				var rest uint64
				alone, rest = alone.next()
				_, less := bits.Sub64(rest, trailing[blocks[u]], 0)
				part[w] |= less << (u & 63)
			}
		}
	}
}

// compareGo marks the columns whose random number is below its probability, or
// tied with it, in the leading digits. A random digit differs from a given one
// by a fair coin, and the number is then the lower if the given digit is 1.
func compareGo(below, tied []uint64, leading []tile, state *generators) {
	for lane := range min(lanes, len(below)) {
		s := stream{state[0][lane], state[1][lane], state[2][lane], state[3][lane]}
		for w := lane; w < len(below); w += lanes {
			digits, less, same := &leading[w/lanes], uint64(0), ^uint64(0)
			for i := range digits {
				var differs uint64
				s, differs = s.next()
				differs &= same
				less |= differs & digits[i][lane]
				same ^= differs
			}
			below[w], tied[w] = less, same
		}
		state[0][lane], state[1][lane], state[2][lane], state[3][lane] = s.a, s.b, s.c, s.d
	}
}
