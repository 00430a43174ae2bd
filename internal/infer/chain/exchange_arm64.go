package chain

import "github.com/vertexnom/vertexnom/internal/host/simd"

// exchange does what exchangeGo does, for rows of at least one word.
func exchange(a, b []uint16, u, v []uint64) {
	if simd.Active == simd.Go {
		exchangeGo(a, b, u, v)
		return
	}
	exchangeNEON(&a[0], &b[0], &u[0], &v[0], len(u))
}
