package lap

import "github.com/vertexnom/vertexnom/internal/host/simd"

//go:generate go run -C ../../../tools/asmgen ./lap -out ../../internal/numeric/lap/kernels_amd64.s -stubs ../../internal/numeric/lap/kernels_amd64.go -pkg lap

// relaxFast does the work of relaxGo on some first columns, and says how many.
func (p *paths) relaxFast(row int, base float64) (columns, nearest int) {
	columns = len(p.losses) &^ 3
	if columns == 0 || simd.Active < simd.AVX2 {
		return 0, 0
	}
	return columns, relaxAVX2(&p.losses[0], &p.open[0], &p.profit.Row(row)[0], &p.from[0], columns, row, base)
}
