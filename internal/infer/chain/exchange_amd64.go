package chain

import "github.com/vertexnom/vertexnom/internal/host/simd"

//go:generate go run -C ../../../tools/asmgen ./counts -out ../../internal/infer/chain/kernels_amd64.s -stubs ../../internal/infer/chain/kernels_amd64.go -pkg chain
//go:generate go run -C ../../../tools/asmgen ./neon ../../internal/infer/chain

// exchange does what exchangeGo does, for rows of at least one word.
func exchange(a, b []uint16, u, v []uint64) {
	switch simd.Active {
	case simd.AVX512:
		exchangeAVX512(&a[0], &b[0], &u[0], &v[0], len(u))
	case simd.AVX2:
		exchangeAVX2(&a[0], &b[0], &u[0], &v[0], len(u))
	default:
		exchangeGo(a, b, u, v)
	}
}
