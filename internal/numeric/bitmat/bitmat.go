// Package bitmat holds square matrices of bits and multiplies them by vectors
// of float64.
package bitmat

import (
	"math/bits"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
)

const (
	// panel is the number of rows that the kernels take together.
	panel = 64
	// line is the number of words in a cache line.
	line = 8
)

// Matrix is a square bit matrix stored by rows. Column j of a row is bit j%64
// of its word j/64. Zeros pad it to whole lines and whole panels.
type Matrix struct {
	n      int
	stride int // words in a row
	words  []uint64
}

// New returns the n×n matrix of zeros.
func New(n int) *Matrix {
	stride := line * parallel.Chunks(n, 64*line)
	return &Matrix{n: n, stride: stride, words: make([]uint64, stride*panel*parallel.Chunks(n, panel))}
}

// Row returns the storage of row i.
func (m *Matrix) Row(i int) []uint64 {
	lo, hi := i*m.stride, (i+1)*m.stride
	return m.words[lo:hi:hi]
}

// Set sets the bit in row i and column j.
func (m *Matrix) Set(i, j int) { m.words[i*m.stride+j>>6] |= 1 << (j & 63) }

// Has reports the bit in row i and column j.
func (m *Matrix) Has(i, j int) bool { return m.words[i*m.stride+j>>6]>>(j&63)&1 != 0 }

// Count returns the number of ones in row i.
func (m *Matrix) Count(i int) int {
	ones := 0
	for _, w := range m.Row(i) {
		ones += bits.OnesCount64(w)
	}
	return ones
}

// AppendOnes appends the columns of the ones in row i to dst, in rising order.
func (m *Matrix) AppendOnes(dst []int32, i int) []int32 {
	for j, w := range m.Row(i) {
		for ; w != 0; w &= w - 1 {
			dst = append(dst, int32(j<<6+bits.TrailingZeros64(w)))
		}
	}
	return dst
}

// Mirror copies the lower triangle to the upper. The diagonal and everything
// above it must be zero.
func (m *Matrix) Mirror(workers int) {
	// A worker writes whole lines, so that no two share one.
	parallel.For(workers, parallel.Chunks(m.n, 64), line, func(lo, hi int) {
		var tile [64]uint64
		for j := range hi {
			for i := max(lo, j); i < hi; i++ {
				from, to := m.words[64*i*m.stride+j:], m.words[64*j*m.stride+i:]
				for r := range tile {
					tile[r] = from[r*m.stride]
				}
				transpose(&tile)
				for r := range tile {
					to[r*m.stride] |= tile[r]
				}
			}
		}
	})
}

// transpose transposes a 64×64 tile by swapping ever smaller off-diagonal
// blocks (Warren, Hacker's Delight, section 7-3), three sizes to a pass.
func transpose(t *[64]uint64) {
	for i := range 8 {
		a := t[i]
		b := t[i+8]
		c := t[i+16]
		d := t[i+24]
		e := t[i+32]
		f := t[i+40]
		g := t[i+48]
		h := t[i+56]
		a, e, b, f = swap(a, e, b, f, 32, 0x00000000ffffffff)
		c, g, d, h = swap(c, g, d, h, 32, 0x00000000ffffffff)
		a, c, b, d = swap(a, c, b, d, 16, 0x0000ffff0000ffff)
		e, g, f, h = swap(e, g, f, h, 16, 0x0000ffff0000ffff)
		t[i], t[i+8], t[i+16], t[i+24] = swap(a, b, c, d, 8, 0x00ff00ff00ff00ff)
		t[i+32], t[i+40], t[i+48], t[i+56] = swap(e, f, g, h, 8, 0x00ff00ff00ff00ff)
	}
	for i := range 8 {
		s := (*[8]uint64)(t[8*i:])
		a, e, b, f := swap(s[0], s[4], s[1], s[5], 4, 0x0f0f0f0f0f0f0f0f)
		c, g, d, h := swap(s[2], s[6], s[3], s[7], 4, 0x0f0f0f0f0f0f0f0f)
		a, c, b, d = swap(a, c, b, d, 2, 0x3333333333333333)
		e, g, f, h = swap(e, g, f, h, 2, 0x3333333333333333)
		s[0], s[1], s[2], s[3] = swap(a, b, c, d, 1, 0x5555555555555555)
		s[4], s[5], s[6], s[7] = swap(e, f, g, h, 1, 0x5555555555555555)
	}
}

// swap exchanges the bits of a under mask<<shift with those of b under mask,
// and likewise for c and d.
func swap(a, b, c, d uint64, shift uint, mask uint64) (_, _, _, _ uint64) {
	x, y := (a>>shift^b)&mask, (c>>shift^d)&mask
	return a ^ x<<shift, b ^ x, c ^ y<<shift, d ^ y
}
