package cavity

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/host/simd"
)

//go:generate go run -C ../../../tools/asmgen ./cavity -out ../../internal/infer/cavity/kernels_amd64.s -stubs ../../internal/infer/cavity/kernels_amd64.go -pkg cavity
//go:generate go run -C ../../../tools/asmgen ./neon ../../internal/infer/cavity

type kernel func(messages *float32, neighbours *int32, offsets *int, vertices int, own, beliefs, factors *float32, step, kept float32, products, pairs *float32)

func (m *Messages) pass(job work) {
	w, beliefs := job.Beliefs.width, job.Beliefs.values
	if simd.Active == simd.Go || kernels[w] == nil || job.lo == job.hi {
		m.passGo(job)
		return
	}
	var pairs *float32
	if job.pairs != nil {
		pairs = &job.pairs[0]
	}
	kernels[w](&m.values[2*w*m.offsets[job.lo]], &m.neighbours[0], &m.offsets[job.lo], job.hi-job.lo,
		&beliefs[job.lo*w], &beliefs[0], &job.Factors.values[0], float32(job.Step), float32(1-job.Step), &job.products[0], pairs)
}

// passGo is the twin of the assembly kernels. It leaves the padding of each row alone.
func (m *Messages) passGo(job work) {
	k, w := job.Beliefs.k, job.Beliefs.width
	step, kept := float32(job.Step), float32(1-job.Step)
	rows := make([]float32, 3*k)
	x, y, heard := rows[:k], rows[k:][:k], rows[2*k:][:k]
	for v := job.lo; v < job.hi; v++ {
		own := job.Beliefs.values[v*w:][:k]
		mantissas, exponents := job.products[2*w*(v-job.lo):][:k], job.products[2*w*(v-job.lo)+w:][:k]
		fill(mantissas, 1)
		clear(exponents)
		for e := m.offsets[v]; e < m.offsets[v+1]; e++ {
			in, out := m.values[2*w*e:][:k], m.values[2*w*e+w:][:k]
			theirs := job.Beliefs.values[int(m.neighbours[e])*w:][:k]
			var sumX, sumY, z float32
			for a := range x {
				x[a] = theirs[a] / out[a]
				y[a] = own[a] / in[a]
				sumX += x[a]
				sumY += y[a]
			}
			stepX, stepY := step/sumX, step/sumY
			for a := range x {
				var said float32
				heard[a] = 0
				for b, factor := range job.Factors.values[a*w:][:k] {
					heard[a] += factor * x[b]
					said += factor * y[b]
				}
				z += heard[a] * y[a]
				out[a] = stepY*said + kept*out[a]
				in[a] = stepX*heard[a] + kept*in[a]
				multiply(&mantissas[a], &exponents[a], in[a])
			}
			if job.pairs == nil {
				continue
			}
			for a := range x {
				share, sums := x[a]/z, job.pairs[a*w:][:k]
				for b := range sums {
					sums[b] += share * y[b]
				}
			}
			multiply(&job.pairs[w*w], &job.pairs[w*w+w], z)
		}
	}
}

// multiply multiplies a product by x, and moves its exponent to a sum so that it cannot overflow.
func multiply(mantissa, exponent *float32, x float32) {
	const fraction, one = 1<<23 - 1, 127 << 23
	bits := math.Float32bits(*mantissa * x)
	*exponent = math.Float32frombits(math.Float32bits(*exponent) + bits>>23)
	*mantissa = math.Float32frombits(bits&fraction | one)
}
