package chain

import (
	"math/bits"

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
		row, rest := g.Row(v)[:words], g.Degree(v)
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

// exchangeGo adds the bits of v less those of u to a, and subtracts them from b.
// The counts have 64 entries for each word.
func exchangeGo(a, b []uint16, u, v []uint64) {
	for w, uWord := range u {
		a, b := (*[64]uint16)(a[64*w:]), (*[64]uint16)(b[64*w:])
		for word := v[w] &^ uWord; word != 0; word &= word - 1 {
			bit := bits.TrailingZeros64(word) & 63
			a[bit]++
			b[bit]--
		}
		for word := uWord &^ v[w]; word != 0; word &= word - 1 {
			bit := bits.TrailingZeros64(word) & 63
			a[bit]--
			b[bit]++
		}
	}
}
