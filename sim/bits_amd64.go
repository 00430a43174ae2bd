package sim

import "github.com/vertexnom/vertexnom/internal/host/simd"

//go:generate go run -C ../tools/asmgen ./coins -out ../../sim/kernels_amd64.s -stubs ../../sim/kernels_amd64.go -pkg sim

// compare is compareGo, but may write on to the end of the last tile.
func compare(below, tied []uint64, leading []tile, state *generators) {
	if simd.Active < simd.AVX2 {
		compareGo(below, tied, leading, state)
		return
	}
	compareAVX2(&below[0], &tied[0], &leading[0][0][0], (len(below)+lanes-1)/lanes, state)
}
