package chain

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/vertexnom/vertexnom/graph"
)

// denseCounts holds the neighbour counts of a bit matrix, a row for each block,
// so that a swap is two vector additions.
type denseCounts struct {
	graph  *graph.Graph
	words  int // of a bit row that hold vertices
	stride int
	counts []uint16
}

func newDenseCounts(g *graph.Graph, labels []int, blocks int) *denseCounts {
	words := (g.Order() + 63) / 64
	d := &denseCounts{graph: g, words: words, stride: 64 * words, counts: make([]uint16, 64*words*blocks)}
	members := make([]uint64, blocks*words)
	for v, k := range labels {
		members[k*words+v/64] |= 1 << (v % 64)
	}
	for v := range labels {
		row := g.Row(v)[:words]
		rest := g.Degree(v)
		for k := 1; k < blocks; k++ {
			count := overlap(row, members[k*words:][:words])
			d.counts[k*d.stride+v] = uint16(count)
			rest -= count
		}
		d.counts[v] = uint16(rest)
	}
	return d
}

// overlap counts the bits that a and b share.
func overlap(a, b []uint64) (count int) {
	b = b[:len(a)]
	for i, word := range a {
		count += bits.OnesCount64(word & b[i])
	}
	return count
}

// difference returns the sum over blocks of gain times how many more neighbours
// u has there than v.
func (d *denseCounts) difference(u, v int, gain []float64) (sum float64) {
	for _, g := range gain {
		sum += g * float64(int(d.counts[u])-int(d.counts[v]))
		u, v = u+d.stride, v+d.stride
	}
	return sum
}

// swap moves u from block i to j, and v from j to i.
func (d *denseCounts) swap(u, v, i, j int) {
	exchange(d.counts[i*d.stride:][:d.stride], d.counts[j*d.stride:][:d.stride], d.graph.Row(u)[:d.words], d.graph.Row(v)[:d.words])
}

// changes has, for a nibble of v above a nibble of u, what four counts gain when read as one word.
// No count leaves its range, so the borrows and carries between them cancel.
var changes = func() (table [256]uint64) {
	spread := func(nibble int) uint64 {
		counts := [4]uint16{uint16(nibble & 1), uint16(nibble >> 1 & 1), uint16(nibble >> 2 & 1), uint16(nibble >> 3)}
		return binary.NativeEndian.Uint64((*[8]byte)(unsafe.Pointer(&counts))[:])
	}
	for i := range table {
		table[i] = spread(i>>4) - spread(i&15)
	}
	return table
}()

// exchangeGo adds the bits of v less those of u to a, and subtracts them from b.
// The counts have 64 entries for each word.
func exchangeGo(a, b []uint16, u, v []uint64) {
	const low = 0x0f0f0f0f0f0f0f0f
	for w, uWord := range u {
		a := (*[4][4]uint64)(unsafe.Pointer((*[64]uint16)(a[64*w:])))
		b := (*[4][4]uint64)(unsafe.Pointer((*[64]uint16)(b[64*w:])))
		even, odd := v[w]&low<<4|uWord&low, v[w]&^low|uWord>>4&low
		for i := range 4 {
			c0 := changes[uint8(even)]
			c1 := changes[uint8(odd)]
			c2 := changes[uint8(even>>8)]
			c3 := changes[uint8(odd>>8)]
			even, odd = even>>16, odd>>16
			a, b := &a[i], &b[i]
			a[0], a[1], a[2], a[3] = a[0]+c0, a[1]+c1, a[2]+c2, a[3]+c3
			b[0], b[1], b[2], b[3] = b[0]-c0, b[1]-c1, b[2]-c2, b[3]-c3
		}
	}
}
