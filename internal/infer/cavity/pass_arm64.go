package cavity

// kernels are by width.
var kernels = map[int]kernel{4: pass4NEON, 8: pass8NEON, 16: pass16NEON, 24: pass24NEON}
