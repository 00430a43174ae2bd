package dense

import "github.com/vertexnom/vertexnom/internal/host/simd"

var kernels = []kernelSet{
	simd.AVX2: {
		mulAdd:       []productKernel{mulAdd1AVX2, mulAdd2AVX2, mulAdd3AVX2, mulAdd4AVX2},
		mulT:         []productKernel{mulT1AVX2, mulT2AVX2, mulT3AVX2},
		scaleColumns: scaleColumnsAVX2,
		nearest:      nearestAVX2,
		log:          logAVX2,
		transpose:    transposeAVX2,
		softmax: func(m *float64, stride, rows, cols int) (tops, products [Lanes]float64) {
			products = [Lanes]float64{4: 1, 1, 1, 1} // the kernel fills four lanes
			softmaxAVX2(m, stride, rows, cols, &tops, &products)
			return tops, products
		},
	},
	simd.AVX512: {
		mulAdd:       []productKernel{mulAdd1AVX512, mulAdd2AVX512, mulAdd3AVX512, mulAdd4AVX512},
		mulT:         []productKernel{mulT1AVX512, mulT2AVX512, mulT3AVX512, mulT4AVX512},
		scaleColumns: scaleColumnsAVX512,
		nearest:      nearestAVX512,
		log:          logAVX2,
		transpose:    transposeAVX2,
		softmax: func(m *float64, stride, rows, cols int) (tops, products [Lanes]float64) {
			softmaxAVX512(m, stride, rows, cols, &tops, &products)
			return tops, products
		},
	},
}
