package cavity

import "github.com/vertexnom/vertexnom/internal/host/simd"

//go:generate go run -C ../../../tools/asmgen ./cavity -out ../../internal/infer/cavity/kernels_amd64.s -stubs ../../internal/infer/cavity/kernels_amd64.go -pkg cavity

type kernel func(messages *float32, neighbours *int32, offsets *int, vertices int, own, beliefs, factors *float32, step, kept float32, products, pairs *float32)

// kernels are by width.
var kernels = map[int]kernel{4: pass4AVX2, 8: pass8AVX2, 16: pass16AVX2, 24: pass24AVX2}

func (m *Messages) pass(job work) {
	w, beliefs := job.Beliefs.width, job.Beliefs.values
	if simd.Active < simd.AVX2 || kernels[w] == nil || job.lo == job.hi {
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
