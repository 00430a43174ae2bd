package dense

import "github.com/vertexnom/vertexnom/internal/host/simd"

var kernels = []kernelSet{
	simd.NEON: {
		mulAdd:       []productKernel{mulAdd1NEON, mulAdd2NEON, mulAdd3NEON, mulAdd4NEON},
		mulT:         []productKernel{mulT1NEON, mulT2NEON, mulT3NEON, mulT4NEON},
		scaleColumns: scaleColumnsNEON,
		nearest:      nearestNEON,
		softmax: func(m *float64, stride, rows, cols int) (tops, products [Lanes]float64) {
			products = [Lanes]float64{1, 1, 1, 1, 1, 1, 1, 1}
			softmaxNEON(m, stride, rows, cols, &tops, &products, &powers)
			return tops, products
		},
	},
}
