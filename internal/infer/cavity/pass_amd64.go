package cavity

// kernels are by width.
var kernels = map[int]kernel{4: pass4AVX2, 8: pass8AVX2, 16: pass16AVX2, 24: pass24AVX2}
