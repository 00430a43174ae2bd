package bitmat

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/host/simd"
)

//go:generate go run -C ../../../tools/asmgen ./bits -out ../../internal/numeric/bitmat/kernels_amd64.s -stubs ../../internal/numeric/bitmat/kernels_amd64.go -pkg bitmat

var methods = [...]*method{
	simd.Go:     &portable,
	simd.AVX2:   {vectors: 1, rows: panel, tableSize: 2 * 11 * 8, tabulate: tabulateTriples, multiply: multiplyTriples},
	simd.AVX512: {vectors: 2, rows: panel, tableSize: 16 * 16, tabulate: tabulateNibbles, multiply: multiplyNibbles},
}

func chooseMethod() *method { return methods[simd.Active] }

func tabulateNibbles(tables []float64, x *[64]float64, c, count int) {
	for i := range 16 {
		nibbleSums((*[16]float64)(tables[16*(i*count+c):]), (*[4]float64)(x[4*i:]))
	}
}

func multiplyNibbles(sums *panelSums, m *Matrix, first int, tables []float64, count int) {
	kernel := [...]func(*float64, *uint64, int, int, *float64){panelAVX512x1, panelAVX512x2}[count-1]
	kernel(&sums[0], &m.Row(first)[0], 8*m.stride, (m.n+63)/64, &tables[0])
}

// tabulateTriples cuts 32 entries into ten threes and a two, and stores the low
// halves of each table's eight sums ahead of the high halves.
func tabulateTriples(tables []float64, x *[64]float64, _, _ int) {
	for i := range 22 {
		at := i/11*32 + i%11*3
		a, b, c := x[at], x[at+1], 0.0
		if i%11 < 10 {
			c = x[at+2]
		}
		t := (*[8]float64)(tables[8*i:])
		t[0], t[4] = halves(0, a)
		t[1], t[5] = halves(b, a+b)
		t[2], t[6] = halves(c, a+c)
		t[3], t[7] = halves(b+c, a+b+c)
	}
}

func halves(a, b float64) (low, high float64) {
	p, q := math.Float64bits(a), math.Float64bits(b)
	return math.Float64frombits(p&math.MaxUint32 | q<<32), math.Float64frombits(p>>32 | q&^math.MaxUint32)
}

func multiplyTriples(sums *panelSums, m *Matrix, first int, tables []float64, _ int) {
	for r := 0; r < panel && first+r < m.n; r += 16 {
		panelAVX2(&sums[r], &m.Row(first + r)[0], 8*m.stride, (m.n+31)/32, &tables[0])
	}
}
